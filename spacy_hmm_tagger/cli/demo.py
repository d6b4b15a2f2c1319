"""`demo`: train on the bundled sample, and show tags, scores and relations."""

import time
from typing import Annotated, Any

import typer
from spacy.training import Example

from ..corpus import read_corpus
from ..corpus.docs import make_doc
from ..errors import check_choice
from ..patterns.language.pattern_file import read_patterns
from ..sample import LANGUAGES, sample_path
from ..training.pipelines import train_pipeline
from .app import app

_NAMES = {"de": "German (STTS)", "en": "English (Penn)"}
_SENTENCES = {
    "de": "Am blauen Himmel ziehen die Wolken.",
    "en": "John caught a fly, but the others can still fly away.",
}


@app.command()
def demo(
    lang: Annotated[
        str | None, typer.Option("--lang", metavar="CODE", help="de or en. Default: both.")
    ] = None,
) -> None:
    """Train on the bundled sample, then show tags, scores and relations."""
    if lang is not None:
        check_choice("--lang", lang, LANGUAGES)
    for code in [lang] if lang else LANGUAGES:
        _show(code)
    typer.echo(
        "These scores come from the small, model-labelled sample, not from a real corpus, and do\n"
        "not show the tagger's accuracy. For a real model, run:\n"
        "  spacy-hmm-tagger download en model-en    (or de)"
    )


def _show(lang: str) -> None:
    sentences = list(read_corpus(sample_path(f"{lang}-train.txt")))
    started = time.perf_counter()
    nlp = train_pipeline(sentences, lang)
    seconds = time.perf_counter() - started
    typer.secho(_NAMES[lang], bold=True)
    typer.echo(f"Trained on {len(sentences)} sentences of the bundled sample in {seconds:.1f} s.\n")
    typer.echo("  " + " ".join(f"{token.text}/{token.tag_}" for token in nlp(_SENTENCES[lang])))

    held_out = list(read_corpus(sample_path(f"{lang}-dev.txt")))
    pair = (make_doc(nlp.vocab, held_out, tagged=tagged) for tagged in (False, True))
    scores = nlp.evaluate([Example(*pair)])
    typer.echo(
        f"\nAccuracy on {len(held_out)} held-out sample sentences: {scores['tag_acc']:.1%} "
        f"(known words {scores['tag_acc_known']:.1%}, unknown {scores['tag_acc_unknown']:.1%})\n"
    )

    extractor: Any = nlp.add_pipe("pattern_extractor")
    extractor.add_patterns(read_patterns(sample_path(f"{lang}-patterns.txt")))
    typer.echo("Relations that the example patterns find:\n")
    for relation in nlp(sample_path(f"{lang}-text.txt").read_text("utf-8"))._.relations:
        heads = ", ".join(span.root.text for span in relation.slots.values())
        typer.echo(f"  {relation.label}({heads}): {' '.join(relation.span.text.split())}")
    typer.echo()
