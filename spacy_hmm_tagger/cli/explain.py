"""`explain`: a sentence's trellis, its best path, and what then changed a tag."""

from typing import Annotated

import typer
from spacy.tokens import Doc

from .. import explaining
from ..files.pipelines import load_model
from ..files.writing import atomic_file
from .app import app


@app.command()
def explain(
    model: Annotated[str, typer.Argument(metavar="MODEL", help="A trained pipeline.")],
    text: Annotated[list[str], typer.Argument(metavar="TEXT", help="A sentence, or a few.")],
    svg: Annotated[
        str | None, typer.Option("--svg", metavar="FILE", help="Also write a picture.")
    ] = None,
    html: Annotated[
        str | None, typer.Option("--html", metavar="FILE", help="Also write it as a web page.")
    ] = None,
    pretokenized: Annotated[
        bool, typer.Option("--pretokenized", help="One sentence, with spaces between tokens.")
    ] = False,
) -> None:
    """Show why each word of a sentence gets its tag."""
    nlp = load_model(model)
    sentence: str | Doc = " ".join(text)
    if pretokenized and (words := " ".join(text).split()):
        sentence = Doc(nlp.vocab, words, sent_starts=[True, *[False] * (len(words) - 1)])
    explanation = explaining.explain(nlp, sentence)
    typer.echo(explanation, err="-" in (svg, html))
    for path, render in ((svg, explanation.svg), (html, explanation.html)):
        if path:
            with atomic_file(path) as file:
                file.write(render())
