"""`extract`: relations from text or from a tagged corpus, as a table or as JSON Lines."""

import csv
import json
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, groupby, islice
from pathlib import Path
from typing import IO, Annotated, Any, cast

import typer
from spacy.language import Language
from spacy.tokens import Doc

from ..corpus import Sentence
from ..corpus.docs import make_doc
from ..corpus.escapes import guard_formula
from ..corpus.readers.reader import corpus_files
from ..corpus.readers.text import UNIVERSAL_TAGS
from ..errors import InputError, TaggerError, check_choice
from ..files.pipelines import load_model
from ..files.reading import Source, source_name
from ..files.writing import atomic_file
from ..patterns.language.pattern_file import read_patterns
from ..pipeline.arrays.notes import sentence_starts_of
from ..pipeline.patterns.extractor import PatternExtractor, entity_types_of
from ..pipeline.patterns.relations import get_relations
from ..tagging.documents import read_docs
from ..text.spelling import is_blank
from .app import app
from .options import ColumnsOption, EncodingOption
from .results import check_outputs

_FORMATS = ("table", "csv", "jsonl")
_SENTENCES_IN_DOC = 200
_CONTEXT = 12  # words on either side of a match
# What a pattern may need beyond a corpus's own tags, and what the components for that may need
_BEYOND_TAGS = {"token.lemma", "doc.ents", "doc.tensor", "doc._.trf_data", "doc._.relations"}

Record = dict[str, Any]


@app.command()
def extract(
    model: Annotated[str, typer.Argument(metavar="MODEL", help="A pipeline that sets tags.")],
    patterns: Annotated[
        str, typer.Argument(metavar="PATTERNS", help="A file of patterns: text or JSON Lines.")
    ],
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[FILE]...", help="Texts, tagged corpora or folders. Default: standard input."
        ),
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
    concordance: Annotated[
        bool,
        typer.Option("--concordance", help="Show each match between its left and right context."),
    ] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Match word by word: a slot is a single noun.")
    ] = False,
    pretokenized: Annotated[
        bool,
        typer.Option("--pretokenized", help="One sentence a line, with spaces between tokens."),
    ] = False,
    plain_text: Annotated[
        bool, typer.Option("--plain-text", help="Read each file as text, whatever it looks like.")
    ] = False,
    encoding: EncodingOption = None,
    columns: ColumnsOption = None,
) -> None:
    """Find relations such as "X invents a Y" in text."""
    files = files or ["-"]
    format = format or _format_for(output)
    check_choice("--format", format, _FORMATS)
    if patterns == "-" and "-" in files:
        raise TaggerError("The patterns and the text cannot both come from standard input.")
    check_outputs([output], [patterns, *files])
    sources = [file for name in files for file in _files_in(name, leaving_out=patterns)]
    check_outputs([output], map(str, sources))
    nlp = load_model(model)
    entries = read_patterns(patterns, entity_types=entity_types_of(nlp))
    extractor = _add_only_extractor(nlp, strict)
    extractor.add_patterns(entries)
    docs = read_docs(
        nlp,
        sources,
        pretokenized=pretokenized,
        encoding=encoding,
        plain_text=plain_text,
        columns=columns,
        on_corpus=partial(_corpus_docs, nlp),
    )
    found = _find_records(docs, concordance)
    records = chain(list(islice(found, 1)), found)  # so that an early error follows no header
    with atomic_file(output) as file:
        if format == "jsonl":
            file.writelines(json.dumps(record, ensure_ascii=False) + "\n" for record in records)
        else:
            if format == "csv" and output != "-":
                file.write("\ufeff")  # without it, Excel misreads umlauts
            _write_table(records, extractor.slot_names, concordance, file, is_csv=format == "csv")


def _format_for(output: str) -> str:
    suffix = Path(output.lower().removesuffix(".gz")).suffix
    return {".csv": "csv", ".jsonl": "jsonl", ".json": "jsonl"}.get(suffix, "table")


def _files_in(name: str, leaving_out: str) -> list[Source]:
    """The patterns may lie in the folder that is searched."""
    pattern_file = Path(leaving_out).resolve()
    found = [f for f in corpus_files(name) if f == name or Path(f).resolve() != pattern_file]
    if not found:
        raise InputError(name, None, "this folder has no file to search.")
    return found


def _add_only_extractor(nlp: Language, strict: bool) -> PatternExtractor:
    for name, component in nlp.components:
        if isinstance(component, PatternExtractor):
            nlp.remove_pipe(name)
    return cast(PatternExtractor, nlp.add_pipe("pattern_extractor", config={"strict": strict}))


def _corpus_docs(nlp: Language, sentences: Iterator[Sentence]) -> Iterator[Doc]:
    """With the corpus's own tags and lemmas. A tagger runs only on sentences that lack tags."""
    taggers = [
        name for name in nlp.pipe_names if _BEYOND_TAGS.isdisjoint(nlp.get_pipe_meta(name).assigns)
    ]
    for is_tagged, alike in groupby(sentences, _has_tags):
        while batch := list(islice(alike, _SENTENCES_IN_DOC)):
            with nlp.memory_zone():
                yield nlp(make_doc(nlp.vocab, batch), disable=taggers if is_tagged else [])


def _has_tags(sentence: Sentence) -> bool:
    """For most of its words: a stray tag or two would leave the patterns nothing to match."""
    universal = sum(pos in UNIVERSAL_TAGS for pos in sentence.pos or ())
    return 2 * max(sum(map(bool, sentence.tags)), universal) > len(sentence)


def _find_records(docs: Iterable[tuple[Source, Doc]], concordance: bool) -> Iterator[Record]:
    current, earlier = None, 0  # a file, and how many of its sentences the earlier documents had
    for source, doc in docs:
        if source is not current:
            current, earlier = source, 0
        bounds = [*sentence_starts_of(doc), len(doc)]
        relations = get_relations(doc)
        words = [token.i for token in doc if not is_blank(token.text)] if relations else []
        for relation in relations:
            span = relation.span
            number = bisect_right(bounds, span.start)
            tokens = (bounds[number - 1], span.start, span.end, bounds[number])
            first, start, end, last = (bisect_left(words, token) for token in tokens)
            record: Record = {
                "file": source_name(source),
                "sentence": earlier + number,
                "start": start - first + 1,
                "end": end - first,
                "label": relation.label,
                "mood": relation.mood,
                "slots": {
                    name: {"text": slot.text, "head": slot.root.text}
                    for name, slot in relation.slots.items()
                },
                "match": span.text,
            }
            if concordance:
                record["left"] = _text(doc, words[max(first, start - _CONTEXT) : start])
                record["right"] = _text(doc, words[end : min(last, end + _CONTEXT)])
            yield record
        earlier += len(bounds) - 1


def _text(doc: Doc, words: Sequence[int]) -> str:
    return doc[words[0] : words[-1] + 1].text if words else ""


def _write_table(
    records: Iterable[Record],
    slot_names: Sequence[str],
    concordance: bool,
    file: IO[str],
    is_csv: bool,
) -> None:
    if is_csv:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL, lineterminator="\n")
    else:
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
    match = ["left", "match", "right"] if concordance else ["match"]
    columns = [*match, "file", "sentence", "start", "end", "mood"]
    slot_columns = [column for name in slot_names for column in (name, f"{name} head")]
    writer.writerow(["label", *slot_columns, *columns])
    for record in records:
        slots = [record["slots"].get(name, {"text": "", "head": ""}) for name in slot_names]
        cells = [cell for slot in slots for cell in (slot["text"], slot["head"])]
        row = [record["label"], *cells, *(str(record[column]) for column in columns)]
        writer.writerow(guard_formula(" ".join(cell.split())) for cell in row)
