"""Finding a corpus's files and handing each to the reader of its format."""

from collections.abc import Iterator
from pathlib import Path

from ..files.reading import Source, read_lines
from .sentence import Sentence

FORMATS = ("docbin", "conllu", "word-tag")


def read_corpus(
    source: Source,
    *,
    format: str | None = None,
    encoding: str | None = None,
    columns: str | None = None,
) -> Iterator[Sentence]:
    suffix = Path(source).suffix
    if format == "docbin" or suffix == ".spacy":
        from spacy.tokens import DocBin
        from spacy.vocab import Vocab

        from .docs import sentences_of

        for doc in DocBin().from_disk(Path(source)).get_docs(Vocab()):
            yield from sentences_of(doc)
    elif format == "conllu" or suffix == ".conllu":
        yield from _conllu(read_lines(source, encoding=encoding))
    else:
        for _, line in read_lines(source, encoding=encoding):
            if pairs := [item.rpartition("/") for item in line.split()]:
                yield Sentence([pair[0] for pair in pairs], [pair[2] for pair in pairs])


def _conllu(lines: Iterator[tuple[int, str]]) -> Iterator[Sentence]:
    rows: list[list[str]] = []
    for _, line in lines:
        if line and not line.startswith("#"):
            rows.append(line.split("\t"))
        elif rows:
            yield _sentence(rows)
            rows = []
    if rows:
        yield _sentence(rows)


def _sentence(rows: list[list[str]]) -> Sentence:
    tokens = []
    skip = 0
    for index, row in enumerate(rows):
        space = "SpaceAfter=No" not in row[9]
        if "-" in row[0] and rows[index + 2][4] in ("ART", "NE"):
            tokens.append((row[1], "APPRART", "ADP", space))
            skip = 2
        elif skip:
            skip -= 1
        elif row[0].isdigit():
            tokens.append((row[1], row[4], row[3].strip("_"), space))
    words, tags, pos, spaces = map(list, zip(*tokens, strict=True))
    return Sentence(words, tags, pos if any(pos) else None, spaces)
