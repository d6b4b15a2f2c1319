"""Trains, scores, applies and packages each language's pipeline. Run by project.yml."""

import argparse
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import spacy
from corpora import converted, describe, is_sample, plain_messages

from spacy_hmm_tagger.cli.extract import extract as extract_relations
from spacy_hmm_tagger.cli.results import notes_on, save
from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.evaluation.experiments import rule_curve
from spacy_hmm_tagger.evaluation.result import Evaluation
from spacy_hmm_tagger.evaluation.running import evaluate_pipeline
from spacy_hmm_tagger.evaluation.tables import score_table
from spacy_hmm_tagger.files.pipelines import load_model
from spacy_hmm_tagger.sample import LANGUAGES
from spacy_hmm_tagger.training.pipelines import train_pipeline


def train(lang: str) -> None:
    run_spacy("train", f"configs/{lang}.cfg", "--output", f"training/{lang}")


def current_model(lang: str) -> str:
    """The pipeline's folder, trained first if it is older than its corpus or its config."""
    model = f"training/{lang}/model-best"
    saved = Path(model, "meta.json")
    inputs = [f"configs/{lang}.cfg", converted(lang)["train"]]
    if not saved.is_file() or any(Path(p).stat().st_mtime > saved.stat().st_mtime for p in inputs):
        train(lang)
    return model


def evaluate(lang: str) -> None:
    model, corpus = current_model(lang), converted(lang)
    training, test = (list(read_corpus(corpus[split])) for split in ("train", "test"))
    measure = partial(evaluate_pipeline, sentences=test)
    nlp = load_model(model)
    rivals = [
        measure(train_pipeline(training, lang, tagger="unigram"), name="Unigram baseline"),
        measure(spacy.load(model, exclude=["brill_tagger"]), name="HMM"),
        measure(train_pipeline(training, lang, tagger="brill"), name="Brill"),
    ]
    result = measure(nlp, name="HMM with Brill")
    result.rule_curve = rule_curve(nlp, partial(measure, name=result.name))
    notes = [describe(lang), *notes_on(corpus["test"], [result])]
    name = f"{corpus['test']} ({'SAMPLE' if is_sample(lang) else 'real corpus'})"
    files = f"metrics/{lang}.json", f"metrics/{lang}.html"
    evaluation = Evaluation(name, result, rivals, notes=notes)
    save(evaluation, *files)
    print(evaluation.heading, score_table(evaluation), f"Wrote {' and '.join(files)}", sep="\n\n")


def extract(lang: str) -> None:
    patterns, text = (f"assets/sample/{lang}-{name}.txt" for name in ("patterns", "text"))
    output = f"metrics/{lang}-relations.tsv"
    extract_relations(current_model(lang), patterns, [text], output=output)
    print(Path(output).read_text(encoding="utf-8-sig"))
    print(f"Wrote {output}")


def package(lang: str, name: str, version: str) -> None:
    # A package travels without this output, so its name must give the sample away.
    name += "_sample" if is_sample(lang) else ""
    model = current_model(lang)
    run_spacy("package", model, "packages", "--name", name, "--version", version, "--force")


def run_spacy(*args: str) -> None:
    print("Running command: spacy", *args, flush=True)
    if status := subprocess.run([sys.executable, "-m", "spacy", *args]).returncode:
        sys.exit(status)


def main(args: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("step", choices=["train", "evaluate", "extract", "package"])
    parser.add_argument("langs", nargs="+", choices=LANGUAGES)
    parser.add_argument("--name")
    parser.add_argument("--version")
    options = parser.parse_args(args)
    steps: dict[str, Callable[[str], None]] = {
        "train": train,
        "evaluate": evaluate,
        "extract": extract,
        "package": partial(package, name=options.name, version=options.version),
    }
    for lang in options.langs:
        print(f"\n{describe(lang)}", flush=True)
        with plain_messages():
            steps[options.step](lang)


if __name__ == "__main__":
    main(sys.argv[1:])
