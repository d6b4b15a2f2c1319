"""`extract`: relations from text, as a table or as JSON Lines."""

import csv
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO, Annotated, Any, cast

import typer
from spacy.language import Language
from spacy.tokens import Span

from ..errors import TaggerError, check_choice
from ..files.pipelines import load_model
from ..files.reading import source_name
from ..files.writing import atomic_file
from ..patterns.language.pattern_file import read_patterns
from ..pipeline.patterns.extractor import PatternExtractor
from ..pipeline.patterns.relations import get_relations
from ..tagging.streaming import Layout, VocabBudget, make_docs, read_chunks
from .app import app
from .options import EncodingOption
from .results import check_outputs

_FORMATS = ("table", "csv", "jsonl")
_FORMULA_START = re.compile("[=+@＝＋＠－-]")

Record = dict[str, Any]


@app.command()
def extract(
    model: Annotated[str, typer.Argument(metavar="MODEL", help="A pipeline that sets tags.")],
    patterns: Annotated[
        str, typer.Argument(metavar="PATTERNS", help="A file of patterns: text or JSON Lines.")
    ],
    files: Annotated[
        list[str] | None,
        typer.Argument(metavar="[FILE]...", help="Text files. Default: standard input."),
    ] = None,
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FILE", help="Default: standard output.")
    ] = "-",
    format: Annotated[
        str | None,
        typer.Option(
            "--format",
            metavar="NAME",
            help="table (tab-separated), csv or jsonl. Default: by the output's name, else table.",
        ),
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Match word by word: a slot is a single noun.")
    ] = False,
    pretokenized: Annotated[
        bool,
        typer.Option("--pretokenized", help="One sentence a line, with spaces between tokens."),
    ] = False,
    encoding: EncodingOption = None,
) -> None:
    """Find relations such as "X invents a Y" in text."""
    files = files or ["-"]
    format = format or _format_for(output)
    check_choice("--format", format, _FORMATS)
    if patterns == "-" and "-" in files:
        raise TaggerError("The patterns and the text cannot both come from standard input.")
    check_outputs([output], [patterns, *files])
    entries = read_patterns(patterns)
    nlp = load_model(model)
    extractor = _add_only_extractor(nlp, strict)
    extractor.add_patterns(entries)
    layout = Layout.SENTENCE_PER_LINE if pretokenized else Layout.RAW
    records = _find_records(nlp, files, layout, encoding)
    with atomic_file(output) as file:
        if format == "jsonl":
            file.writelines(json.dumps(record, ensure_ascii=False) + "\n" for record in records)
        else:
            if format == "csv" and output != "-":
                file.write("\ufeff")  # without it, Excel misreads umlauts
            _write_table(records, extractor.slot_names, file, is_csv=format == "csv")


def _format_for(output: str) -> str:
    suffix = Path(output.lower().removesuffix(".gz")).suffix
    return {".csv": "csv", ".jsonl": "jsonl", ".json": "jsonl"}.get(suffix, "table")


def _add_only_extractor(nlp: Language, strict: bool) -> PatternExtractor:
    for name, component in nlp.components:
        if isinstance(component, PatternExtractor):
            nlp.remove_pipe(name)
    return cast(PatternExtractor, nlp.add_pipe("pattern_extractor", config={"strict": strict}))


def _find_records(
    nlp: Language, files: Sequence[str], layout: Layout, encoding: str | None
) -> Iterator[Record]:
    budget = VocabBudget(nlp)
    for file in files:
        for chunk in read_chunks(nlp, file, layout, encoding):
            with budget.zone(chunk):
                records = [
                    {
                        "file": source_name(file),
                        "label": relation.label,
                        "slots": {name: _slot(span) for name, span in relation.slots.items()},
                        "match": relation.span.text,
                    }
                    for doc in nlp.pipe(make_docs(nlp, chunk))
                    for relation in get_relations(doc)
                ]
            yield from records


def _slot(span: Span) -> dict[str, str]:
    return {"text": span.text, "head": span.root.text}


def _write_table(
    records: Iterable[Record], slot_names: Sequence[str], file: IO[str], is_csv: bool
) -> None:
    if is_csv:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL, lineterminator="\n")
    else:
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
    slot_columns = [column for name in slot_names for column in (name, f"{name} head")]
    writer.writerow(["label", *slot_columns, "match", "file"])
    for record in records:
        slots = [record["slots"].get(name, {"text": "", "head": ""}) for name in slot_names]
        cells = [cell for slot in slots for cell in (slot["text"], slot["head"])]
        writer.writerow(map(_inert, [record["label"], *cells, record["match"], record["file"]]))


def _inert(cell: str) -> str:
    """On one line, and never a formula to a spreadsheet."""
    cell = " ".join(cell.split())
    return "'" + cell if _FORMULA_START.match(cell) else cell
