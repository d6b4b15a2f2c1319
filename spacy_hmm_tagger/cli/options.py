"""The arguments and flags that every command which reads a corpus shares."""

from typing import Annotated

import typer

from ..corpus import FORMATS

# A string, since `Path` would turn "./-" into the name for standard input.
CorpusArgument = Annotated[
    str,
    typer.Argument(metavar="CORPUS", help="A tagged file or folder, or - for standard input."),
]
FormatOption = Annotated[
    str | None,
    typer.Option(
        "--format",
        metavar="NAME",
        help=f"The corpus's format: {', '.join(FORMATS)}. Default: detected from the content.",
    ),
]
EncodingOption = Annotated[
    str | None,
    typer.Option(
        "--encoding",
        metavar="NAME",
        help="The input's encoding, such as cp1250. Default: UTF-8, UTF-16 or Windows-1252.",
    ),
]
ColumnsOption = Annotated[
    str | None,
    typer.Option(
        "--columns",
        metavar="word=N,tag=N",
        help="The columns to read, by number (from 1) or by name. "
        "Roles: word, tag, pos, lemma, sentence.",
    ),
]
