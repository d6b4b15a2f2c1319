"""Finding a corpus's files and handing each to the reader of its format."""

import os
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from ...errors import InputError, TaggerError, check_choice
from ...files.decoding import decode, warn_about
from ...files.reading import Source, peek, read_blocks, source_name, split_lines
from ...text.sentence import Sentence
from ..docbin import is_docbin, read_docbin
from .columns import Columns, parse_columns
from .conll import read_conll
from .detection import CSV_SEPARATORS, VERTICAL_SEPARATORS, detect_format
from .jsonl import read_jsonl
from .table import read_table
from .text import KNOWN_TAGS, TextFile
from .word_tag import read_word_tag
from .xml_formats import detect_xml, read_xml

_LINE_READERS: dict[str, Callable[[TextFile, Columns], Iterator[Sentence]]] = {
    "conllu": partial(read_conll, dialect="conllu"),
    "conllx": partial(read_conll, dialect="conllx"),
    "conll2009": partial(read_conll, dialect="conll2009"),
    "vertical": partial(read_table, separators=VERTICAL_SEPARATORS),
    "csv": partial(read_table, separators=CSV_SEPARATORS),
    "word-tag": partial(read_word_tag, separator="/"),
    "word_tag": partial(read_word_tag, separator="_"),
    "jsonl": read_jsonl,
}
_XML_FORMATS = ("bnc", "tiger")
FORMATS = (*_LINE_READERS, *_XML_FORMATS, "docbin")

_XML_HEAD = 250_000  # TIGER lists its tagset before the first sentence.
_NOT_CORPUS = re.compile(
    r"\..*|__MACOSX|~\$.*|.*~|Thumbs\.db|desktop\.ini|stats\.xml|.*\.(md|log|dtd|xsd|pdf)"
    r"|(README|LICEN[CS]E|COPYING|NOTICE|CONTENTS|CHANGELOG)(\.\w+)?",
    re.IGNORECASE,
)


def read_corpus(
    source: Source,
    *,
    format: str | None = None,
    encoding: str | None = None,
    columns: str | None = None,
) -> Iterator[Sentence]:
    """Stream the sentences of a file, of a folder, or of standard input ("-").

    `format` is one of `FORMATS` and `columns` is written like "word=1,tag=3". Both are found from
    the content, like the encoding, unless they are given.
    """
    if format is not None:
        check_choice("format", format, FORMATS)
    chosen = parse_columns(columns)
    is_empty = True
    earlier_tags: set[str] = set()
    for file in corpus_files(source):
        tags: set[str] = set()
        for sentence in _read_file(file, format, encoding, chosen):
            is_empty = False
            tags.update(filter(None, sentence.tags))
            yield sentence
        if _are_unrelated(tags, earlier_tags):
            cause = "it shares no tag with the files before it. Do they all belong to the corpus?"
            warn_about(source_name(file), None, cause)
        earlier_tags |= tags
    if is_empty:
        raise InputError(source_name(source), None, "there are no tagged sentences in it.")


def _are_unrelated(tags: set[str], others: set[str]) -> bool:
    """A stray table, such as the Brown corpus's list of genres, reads as words and tags."""
    are_familiar = tags & KNOWN_TAGS and others & KNOWN_TAGS
    return bool(tags and others) and tags.isdisjoint(others) and not are_familiar


def corpus_files(source: Source) -> Iterator[Source]:
    """The source itself, or a folder's files by name, without hidden ones and documentation."""
    if os.fspath(source) in ("-", "") or not os.path.isdir(source):  # noqa: PTH112 (never raises)
        yield source
    else:
        yield from _walk(Path(source), set())


def _walk(folder: Path, seen: set[Path]) -> Iterator[Path]:
    seen.add(folder.resolve())
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        raise InputError(folder, None, f"{error.strerror}.") from None
    for path in paths:
        if _NOT_CORPUS.fullmatch(path.name):
            continue
        if not path.is_dir():
            yield path
        elif path.resolve() not in seen:  # A link can lead in a circle.
            yield from _walk(path, seen)


def _read_file(
    source: Source, format: str | None, encoding: str | None, columns: Columns
) -> Iterator[Sentence]:
    name = source_name(source)
    first, blocks = peek(read_blocks(source), 4096, b"")
    if is_docbin(first) and format not in (None, "docbin"):
        raise InputError(name, None, f"this is a DocBin, but the format is given as {format}.")
    if format == "docbin" or is_docbin(first):
        return _read_docbin(blocks, name, columns)
    head, pieces = peek(decode(blocks, name, encoding), _XML_HEAD, "")
    format = format or detect_xml(head)
    if format in _XML_FORMATS:
        return read_xml(pieces, name, columns, format)
    text = TextFile(name, split_lines(pieces, name))
    if not text.head:
        return iter(())
    return _LINE_READERS[format or detect_format(text, columns)](text, columns)


def _read_docbin(blocks: Iterator[bytes], name: str, columns: Columns) -> Iterator[Sentence]:
    from spacy.vocab import Vocab

    from ..docs import sentences_of

    if columns:
        raise InputError(name, None, "a DocBin has no columns to choose from.")
    for doc in read_docbin(blocks, name, Vocab()):
        try:
            sentences = sentences_of(doc)
        except TaggerError as error:
            raise InputError(name, None, str(error)) from None
        except KeyError:
            raise InputError(name, None, "this DocBin is damaged: a string is missing.") from None
        yield from sentences
