"""`agree`: two taggings of one text."""

from typing import Annotated

import typer

from ..corpus import read_corpus
from ..errors import TaggerError
from ..evaluation.agreement import pair_taggings
from ..evaluation.result import Evaluation, Result
from ..files.reading import source_name
from .app import app
from .options import ColumnsOption, EncodingOption, FormatOption
from .results import HtmlOption, JsonOption, PerTagOption, check_outputs, notes_on, publish


@app.command()
def agree(
    first: Annotated[str, typer.Argument(metavar="FIRST", help="A tagged file or folder.")],
    second: Annotated[str, typer.Argument(metavar="SECOND", help="The same tokens, tagged anew.")],
    json_file: JsonOption = None,
    html_file: HtmlOption = None,
    per_tag: PerTagOption = False,
    format: FormatOption = None,
    encoding: EncodingOption = None,
    columns: ColumnsOption = None,
) -> None:
    """Measure the agreement between two tagged files with the same tokens."""
    check_outputs([json_file, html_file], [first, second])
    if first == second == "-":
        raise TaggerError("Only one of the two taggings can come from standard input.")
    a, b = (
        read_corpus(source, format=format, encoding=encoding, columns=columns)
        for source in (first, second)
    )
    names = source_name(first), source_name(second)
    result = Result(names[1], pair_taggings(a, b, names))
    evaluation = Evaluation(names[0], result, notes=notes_on(first, [result]), is_agreement=True)
    publish(evaluation, json_file, html_file, per_tag)
