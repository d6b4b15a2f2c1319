"""Finding a corpus's files and handing each to the reader of its format."""

import os
import re
from collections.abc import Callable, Generator, Iterator
from functools import partial
from pathlib import Path

from ...errors import InputError, TaggerError, check_choice
from ...files.decoding import decode, warn_about
from ...files.reading import Source, peek, read_blocks, source_name, split_lines
from ...text.sentence import Sentence
from ..contractions import Splitter, Tokenizer
from ..docbin import is_docbin, read_docbin
from ..docs import sentences_of
from .check import check_coverage, checked
from .columns import Columns, parse_columns
from .conll import DIALECTS, from_spreadsheet, read_conll
from .detection import CSV_SEPARATORS, VERTICAL_SEPARATORS, detect_format
from .json_formats import is_json, read_json
from .negra import read_negra
from .table import read_table
from .text import KNOWN_TAGS, TextFile
from .trees import read_trees
from .word_tag import read_word_tag
from .xml_formats import detect_xml, is_in_header, read_xml

_LINE_READERS: dict[str, Callable[[TextFile, Columns], Iterator[Sentence]]] = {
    "vertical": partial(read_table, separators=VERTICAL_SEPARATORS),
    "vrt": partial(read_table, separators=VERTICAL_SEPARATORS),
    "csv": partial(read_table, separators=CSV_SEPARATORS),
    "word-tag": partial(read_word_tag, separator="/"),
    "word_tag": partial(read_word_tag, separator="_"),
    "trees": read_trees,
    "negra": read_negra,
}
_XML_FORMATS = ("bnc", "tiger")
FORMATS = (*DIALECTS, *_LINE_READERS, "jsonl", *_XML_FORMATS, "docbin")

_HEAD = 60_000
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
    tokenizer: Tokenizer | None = None,
) -> Iterator[Sentence]:
    """Stream the sentences of a file, of a folder, or of standard input ("-").

    `format` is one of `FORMATS` and `columns` is written like "word=1,tag=3". Both are found from
    the content, like the encoding, unless they are given. With a `tokenizer`, such as
    `nlp.tokenizer`, multiword tokens are split only where it splits them.
    """
    reader = _Reader(format, encoding, columns, tokenizer)
    for file in corpus_files(source):
        yield from reader.read(read_blocks(file), source_name(file))
    name = source_name(source)
    reader.require_words(name)
    tagged = reader.words - reader.untagged
    check_coverage(tagged, reader.words, name, reader.last_format, reader.columns)


def read_stream(
    blocks: Iterator[bytes],
    name: str,
    *,
    encoding: str | None = None,
    columns: str | None = None,
    tokenizer: Tokenizer | None = None,
) -> Iterator[Sentence]:
    """As `read_corpus`, for an open file that is to be tagged, and so may have few tags."""
    reader = _Reader(None, encoding, columns, tokenizer)
    yield from reader.read(blocks, name)
    reader.require_words(name)


class _Reader:
    """Reads the files of one corpus."""

    def __init__(
        self,
        format: str | None,
        encoding: str | None,
        columns: str | None,
        tokenizer: Tokenizer | None,
    ) -> None:
        if format is not None:
            check_choice("format", format, FORMATS)
        self.format, self.encoding = format, encoding
        self.columns = parse_columns(columns)
        self.drops_lemmas = self.columns.get("lemma") == "none"
        if self.drops_lemmas:
            del self.columns["lemma"]
        self.splitter = Splitter(tokenizer) if tokenizer else None
        self.last_format = ""
        self.words = self.untagged = 0
        self.tags: set[str] = set()

    def read(self, blocks: Iterator[bytes], name: str) -> Generator[Sentence, None, None]:
        format, sentences = self._open(blocks, name)
        self.last_format = format or self.last_format
        tags: set[str] = set()
        for sentence in checked(sentences, name, format, self.columns, is_named=bool(self.format)):
            self.words += len(sentence.tags)
            self.untagged += sentence.tags.count("")
            tags.update(sentence.tags)
            if self.drops_lemmas:
                sentence.lemmas = None
            yield sentence
        tags.discard("")
        if _are_unrelated(tags, self.tags):
            cause = "it shares no tag with the files before it. Do they all belong to the corpus?"
            warn_about(name, None, cause)
        self.tags |= tags

    def require_words(self, name: str) -> None:
        if not self.words:
            raise InputError(name, None, "there are no tagged sentences in it.")

    def _open(self, blocks: Iterator[bytes], name: str) -> tuple[str, Iterator[Sentence]]:
        format, columns = self.format, self.columns
        first, blocks = peek(blocks, 4096, b"")
        if is_docbin(first) and format not in (None, "docbin"):
            raise InputError(name, None, f"this is a DocBin, but the format is given as {format}.")
        if format == "docbin" or is_docbin(first):
            return "docbin", self._read_docbin(blocks, name)
        head, pieces = peek(decode(blocks, name, self.encoding), _HEAD, "")
        size = _HEAD
        while format is None and len(head) >= size and is_in_header(head):
            head, pieces = peek(pieces, size := 2 * len(head), "")
        # JSON after a stray line is still JSON, so that the error names that line.
        format = format or detect_xml(head) or ("jsonl" if is_json(head, stray_lines=2) else None)
        if format in _XML_FORMATS:
            return format, read_xml(pieces, name, columns, format)
        if format == "jsonl":
            return format, read_json(pieces, name, columns)
        text = TextFile(name, split_lines(pieces, name))
        if not text.head:
            return "", iter(())
        if format is None or format in DIALECTS:
            text = from_spreadsheet(text)
        format = format or detect_format(text, columns)
        if format in DIALECTS:
            return format, read_conll(text, columns, format, self.splitter)
        return format, _LINE_READERS[format](text, columns)

    def _read_docbin(self, blocks: Iterator[bytes], name: str) -> Iterator[Sentence]:
        from spacy.vocab import Vocab

        if self.columns:
            raise InputError(name, None, "a DocBin has no columns to choose from.")
        for doc in read_docbin(blocks, name, Vocab()):
            try:
                sentences = sentences_of(doc, self.splitter)
            except TaggerError as error:
                raise InputError(name, None, str(error)) from None
            except KeyError:
                raise InputError(
                    name, None, "this DocBin is damaged: a string is missing."
                ) from None
            yield from sentences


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
