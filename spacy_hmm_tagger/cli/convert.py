"""`convert`: any corpus to a DocBin, or to another format that we write."""

from functools import cache
from pathlib import Path
from typing import Annotated

import typer

from ..corpus import read_corpus
from ..corpus.contractions import Tokenizer
from ..corpus.docs import SENTENCES_PER_DOC
from ..corpus.writers.output import OUTPUT_FORMATS, SUFFIXES, format_for, write_sentences
from ..errors import TaggerError, check_choice
from ..files.reading import source_name
from ..files.writing import atomic_file
from ..messages import counted
from ..training.summary import CorpusSummary
from .app import app
from .options import ColumnsOption, CorpusArgument, EncodingOption, FormatOption


@app.command()
def convert(
    corpus: CorpusArgument,
    output: Annotated[
        str, typer.Argument(metavar="OUT", help="The file to write, or - for standard output.")
    ],
    lang: Annotated[
        str | None,
        typer.Option(
            "--lang",
            metavar="CODE",
            help="The language: multiword tokens are split only where its tokeniser splits them.",
        ),
    ] = None,
    to: Annotated[
        str | None,
        typer.Option(
            "--to",
            metavar="NAME",
            help=f"The output format: {', '.join(OUTPUT_FORMATS)}. Default: by OUT's extension.",
        ),
    ] = None,
    sentences_per_doc: Annotated[
        int,
        typer.Option("--sentences-per-doc", "-n", min=1, help="The size of a DocBin's documents."),
    ] = SENTENCES_PER_DOC,
    lemmas: Annotated[
        bool | None,
        typer.Option(
            "--lemmas/--no-lemmas",
            help="Write the lemmas. Default: if there are any, except in word/TAG.",
            show_default=False,
        ),
    ] = None,
    format: FormatOption = None,
    encoding: EncodingOption = None,
    columns: ColumnsOption = None,
) -> None:
    """Convert a tagged corpus to spaCy's DocBin, or to another format."""
    to = format_for(output, to)
    if to is None:
        endings = ", ".join(SUFFIXES.values())
        raise TaggerError(f"Which format is {output} to have? End it in {endings}, or use --to.")
    check_choice("--to", to, OUTPUT_FORMATS)
    tokenizer = None if lang is None else _tokenizer(lang)
    if "-" not in (corpus, output) and Path(output).resolve().is_relative_to(
        Path(corpus).resolve()
    ):
        raise TaggerError(f"{output} would replace or join the corpus. Write it somewhere else.")
    summary = CorpusSummary(source_name(corpus))
    sentences = read_corpus(
        corpus, format=format, encoding=encoding, columns=columns, tokenizer=tokenizer
    )
    with atomic_file(output, "wb") as stream:
        write_sentences(
            summary.watch(sentences), stream, to, sentences_per_doc=sentences_per_doc, lemmas=lemmas
        )
    place = "standard output" if output == "-" else output
    typer.echo(
        f"Wrote {counted(summary.sentences, 'sentence')} and "
        f"{counted(summary.tags.total(), 'token')} with {summary.describe_tags(lang)} to {place}.",
        err=output == "-",
    )


def _tokenizer(lang: str) -> Tokenizer:
    from spacy.util import get_lang_class

    try:
        language = get_lang_class(lang)
    except (ImportError, AttributeError, TypeError, ValueError):
        raise TaggerError(f"spaCy has no language {lang!r}. Use a code such as de or en.") from None
    # Made only when a multiword token needs it, since some tokenisers need further packages.
    load = cache(lambda: language().tokenizer)
    return lambda text: load()(text)
