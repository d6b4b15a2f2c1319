"""Lemma accuracy with predicted tags, on gold tokens and sentences.

    python benchmarks/lemmas.py ../shared/corpora [--split dev] [--lang en]

The German training mix has no lemmas, so GSD's development split joins it for the test split.
For `--split dev`, each quarter of that split is scored with lemmas from the other three.
"""

import argparse
import time
from collections import Counter
from itertools import pairwise
from pathlib import Path

import spacy

from spacy_hmm_tagger.corpus import Sentence, read_corpus
from spacy_hmm_tagger.corpus.docs import make_docs
from spacy_hmm_tagger.training.pipelines import train_pipeline

FOLDS = 4
Fold = tuple[list[Sentence], list[Sentence]]  # to learn lemmas from, and to score


def report(name: str, lang: str, tagged: list[Sentence], folds: list[Fold]) -> None:
    tagger = train_pipeline(tagged, lang, lemmas=False, word_classes="auto")
    for lookups in (False, True):
        counts: Counter[str] = Counter()
        for training, test in folds:
            lemmatizer = spacy.blank(lang).add_pipe("tag_lemmatizer", config={"lookups": lookups})
            started = time.process_time()
            lemmatizer.fit(training)
            seconds = time.process_time() - started
            docs = lemmatizer.pipe(tagger.pipe(make_docs(tagger.vocab, test, 1, tagged=False)))
            for sentence, doc in zip(test, docs, strict=True):
                for token, tag, lemma in zip(
                    doc, sentence.tags, sentence.lemmas or (), strict=False
                ):
                    if lemma:
                        counts["words"] += 1
                        counts["predicted"] += token.lemma_ == lemma
                        counts["gold"] += lemmatizer.lemma(token.text, tag) == lemma
        print(
            f"| {name} | {'yes' if lemmatizer.has_dictionary else 'no'} "
            f"| {100 * counts['predicted'] / counts['words']:.2f} "
            f"| {100 * counts['gold'] / counts['words']:.2f} "
            f"| {seconds:.1f} s | {len(lemmatizer.to_bytes()) / 1e6:.1f} MB |"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--split", choices=["dev", "test"], default="test")
    parser.add_argument("--lang", nargs="+", choices=["en", "de"], default=["en", "de"])
    options = parser.parse_args()

    def read(name: str) -> list[Sentence]:
        return list(read_corpus(options.corpora / f"{name}.conllu"))

    print("| Corpus | Dictionary | Predicted tags | Gold tags | Learning | Size |")
    print("|---|---|---|---|---|---|")
    if "en" in options.lang:
        ewt = read("en_ewt-ud-train")
        report(f"EWT {options.split}", "en", ewt, [(ewt, read(f"en_ewt-ud-{options.split}"))])
    if "de" in options.lang:
        mix, dev = read("de_mix-train"), read("de_gsd-ud-dev")
        if options.split == "test":
            report("GSD test", "de", mix + dev, [(dev, read("de_gsd-ud-test"))])
        else:
            parts = pairwise(len(dev) * fold // FOLDS for fold in range(FOLDS + 1))
            report("GSD dev", "de", mix, [(dev[:a] + dev[b:], dev[a:b]) for a, b in parts])


if __name__ == "__main__":
    main()
