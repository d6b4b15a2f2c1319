"""`export` and `import`: the HMM as readable text, and a pipeline from such text."""

from typing import Annotated

import spacy
import typer

from ..files.pipelines import check_destination, load_model, save_model
from ..messages import counted
from .app import app
from .components import hmm_tagger_of
from .options import EncodingOption


@app.command()
def export(
    model: Annotated[str, typer.Argument(metavar="MODEL", help="A pipeline with an hmm_tagger.")],
    output: Annotated[
        str, typer.Argument(metavar="OUT.arpa", help="The file to write, or - for standard output.")
    ],
) -> None:
    """Write the HMM's first-order tables as ARPA-style text."""
    nlp = load_model(model)
    hmm_tagger_of(nlp, model).export_arpa(output)
    if any(getattr(pipe, "rules", ()) for _, pipe in nlp.pipeline):
        typer.echo("The Brill rules are left out too: the `rules` command exports them.", err=True)
    typer.echo(f"Wrote {output}.", err=output == "-")


@app.command("import")
def import_(
    file: Annotated[str, typer.Argument(metavar="FILE.arpa", help="ARPA-style text.")],
    model: Annotated[str, typer.Argument(metavar="MODEL", help="The folder to save to.")],
    lang: Annotated[
        str, typer.Option("--lang", metavar="CODE", help="The tokeniser's language, such as en.")
    ],
    encoding: EncodingOption = None,
) -> None:
    """Make a pipeline from ARPA-style text, without training."""
    check_destination(model)
    nlp = spacy.blank(lang)
    nlp.add_pipe("hmm_tagger", config={"order": 1, "lexical": False})
    tagger = hmm_tagger_of(nlp, model)
    tagger.load_arpa(file, encoding=encoding)
    save_model(nlp, model)
    tags, words = counted(len(tagger.labels), "tag"), counted(len(tagger.tag_dictionary), "word")
    typer.echo(f"Read {tags} and {words}. Saved to {model}.")
