"""A file as blocks, read as what it is: text, one token a line, CoNLL-U or another corpus."""

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from spacy.language import Language

from ..corpus.readers.reader import read_stream
from ..corpus.readers.roles import is_header
from ..corpus.sniffing import sniff
from ..errors import InputError, TaggerError
from ..files.decoding import decode, warn_about
from ..files.reading import Source, peek, read_blocks, source_name
from ..text.boundaries import sentence_starts
from ..text.sentence import Sentence
from ..text.spelling import is_blank, is_full_stop
from . import blocks
from .blocks import BLANK_LINE, Cutter, Layout, TextBlock, WordBlock, cut_after, text_blocks
from .conllu import ConlluBlock, conllu_blocks, declared_columns
from .markup import has_marks, hide_marks
from .vertical import VerticalBlock, vertical_blocks

Block = TextBlock | WordBlock | ConlluBlock | VerticalBlock

_HEAD = 1 << 16  # bytes, however few a pipe gives at a time
_TABLE_ADVICE = (
    "If it is a table, name its columns with --columns word=N,tag=N, or save the words alone, "
    "one a line, as for `tag --token-per-line`."
)
_HEAD_LINES = 60
_LONGEST_SENTENCE = 3_000  # characters, in which a cut looks for one
_SENTENCES_IN_BLOCK = 1_000
_SENTENCE_MARK = re.compile(r"</?s(?: [^>]*)?>")
_NUMBERING = re.compile(r"\d\S*")
_WORD = re.compile(r"\S+")
_after_space = cut_after(r"\s")
_after_plain_space = cut_after("[ \t]")


@dataclass(frozen=True)
class Reading:
    """What the user says of the input."""

    layout: Layout = Layout.RAW
    encoding: str | None = None
    plain_text: bool = False
    keep_tags: bool = False
    columns: str | None = None  # with these, every file is a corpus

    def __post_init__(self) -> None:
        if self.columns and (self.plain_text or self.layout is not Layout.RAW):
            flag = "plain-text" if self.plain_text else self.layout.value
            raise TaggerError(f"--columns is for a corpus, and --{flag} for text. Give only one.")


def is_typed(source: Source) -> bool:
    """Whether someone at a terminal waits for an answer to each line."""
    return os.fspath(source) == "-" and sys.stdin is not None and sys.stdin.isatty()


class Input:
    """An open file, of which only the beginning has been looked at."""

    def __init__(
        self, source: Source, reading: Reading, progress: Callable[[int], object] = lambda _: None
    ) -> None:
        self.name = source_name(source)
        self._reading = reading
        self._is_typed = is_typed(source)
        self._bytes = _counted(read_blocks(source), progress)
        self.format: str | None = None  # of a corpus
        self._head = ""
        if reading.columns:
            self.format = "table"
        elif not (reading.plain_text or self._is_typed):
            self.format, rest = sniff(peek(self._bytes, _HEAD, b"")[1], reading.encoding)
            head = next(rest)
            self._bytes = chain([head], rest)
            # Only marks, tabs and line ends matter here, and they are the same in most encodings.
            self._head = head.replace(b"\0", b"").decode("latin-1").lstrip("ï»¿ÿþ")
        self._has_crlf = "\r\n" in self._head
        self._head = self._head.replace("\r\n", "\n")
        is_conllu = self.format == "conllu"
        self._is_conllu = is_conllu and {"ID", "FORM", "XPOS"} <= {*declared_columns(self._head)}
        is_list = reading.layout is Layout.TOKEN_PER_LINE
        self._is_vertical = (is_list and not self.format) or (
            self.format == "vertical"
            and (is_list or reading.layout is Layout.RAW)
            and _has_words_first(self._head)
        )

    @property
    def usual_output(self) -> str:
        """The format that keeps what this file has."""
        if self._is_conllu:
            return "conllu"
        if self._is_vertical and self._reading.layout is Layout.RAW:
            return "vrt" if has_marks(self._head) else "vertical"
        if self._is_vertical and has_marks(_SENTENCE_MARK.sub("", self._head)):
            return "vrt"
        return "word-tag"

    def blocks(self, nlp: Language, output: str) -> Iterator[Block]:
        reading, name = self._reading, self.name
        if self._is_conllu:
            return conllu_blocks(self._text(), name, declared_columns(self._head), self._has_crlf)
        if self._is_vertical:
            if output not in ("vrt", "vertical") and self.usual_output == "vrt":
                warn_about(name, None, "its marks are left out. --format vrt keeps them.")
            return vertical_blocks(self._text(), name, reading.plain_text, self._is_typed)
        if self.format == "vertical" and _has_words_first(self._head):
            cause = "it seems to have one token a line, but each line is tagged as a sentence."
            warn_about(name, None, f"{cause} Is the file meant for --token-per-line?")
        elif self.format:
            if not reading.columns:
                cause = f"it is a corpus ({self.format}), so its words are tagged as they stand."
                warn_about(name, None, f"{cause} To read it as text: --plain-text")
            return _corpus_blocks(self.sentences(nlp), reading.keep_tags)
        if reading.keep_tags:
            cause = "--keep-tags needs a corpus or one token a line, but this is read as text."
            raise InputError(name, None, cause)
        return self.texts(nlp, keep_marks=output == "vrt")

    def sentences(self, nlp: Language) -> Iterator[Sentence]:
        """The file as a tagged corpus."""
        encoding, columns = self._reading.encoding, self._reading.columns
        return read_stream(
            self._bytes, self.name, encoding=encoding, columns=columns, tokenizer=nlp.tokenizer
        )

    def texts(self, nlp: Language, keep_marks: bool = False) -> Iterator[TextBlock]:
        """The file as text, whatever it looks like."""
        layout = self._reading.layout
        is_raw = layout is not Layout.PRETOKENIZED
        if layout is Layout.RAW and (separators := _row_separators(self._head)):
            cause = f"its lines have {separators} and no spaces, but it is read as text."
            warn_about(self.name, None, f"{cause} {_TABLE_ADVICE}")
        cutter = Cutter(
            BLANK_LINE if layout is Layout.RAW else "\n",
            lambda text: _sentence_cut(text, nlp if is_raw else None),
            "without a space. Is this text?",
        )
        # Files that were joined have byte-order marks in the middle.
        whole: Iterable[str] = (piece.replace("\ufeff", "") for piece in self._text())
        for pieces in ([line] for line in whole) if self._is_typed else [whole]:
            if not self._reading.plain_text:
                pieces = hide_marks(pieces, self.name, keep=keep_marks, only_lines=not is_raw)
            yield from text_blocks(cutter.cut(pieces, self.name), layout)

    def _text(self) -> Iterator[str]:
        pieces = decode(self._bytes, self.name, self._reading.encoding)
        for first in pieces:
            yield first.removeprefix("\ufeff")
            yield from pieces


def _counted(pieces: Iterable[bytes], progress: Callable[[int], object]) -> Iterator[bytes]:
    for piece in pieces:
        yield piece
        progress(len(piece))


def _has_words_first(head: str) -> bool:
    """Whether a table's lines begin with the word and a tab. Other tables need a corpus reader."""
    lines = (line for line in head.split("\n") if line.strip() and line[0] not in "<#%")
    rows = [line.split("\t") for line in islice(lines, _HEAD_LINES)]
    odd = sum(" " in row[0].strip() or bool(_NUMBERING.fullmatch(row[0])) for row in rows)
    return not rows or (odd < len(rows) / 2 and not (len(rows[0]) > 1 and is_header(rows[0])))


def _row_separators(head: str) -> str | None:
    """Of a table that is not recognised, as it is short or has no known tags."""
    lines = [line for line in map(str.strip, head.split("\n")[:_HEAD_LINES]) if line]
    for name, separator, least in (("tabs", "\t", 1), ("commas", ",", 3), ("semicolons", ";", 3)):
        rows = sum(separator in line and " " not in line for line in lines)
        if rows >= max(least, 0.9 * len(lines)):
            return name
    return None


def _corpus_blocks(sentences: Iterator[Sentence], keep_tags: bool) -> Iterator[WordBlock]:
    while batch := list(islice(sentences, _SENTENCES_IN_BLOCK)):
        texts, starts, spaces, tags = [], [], [], []
        for sentence in batch:
            places = [place for place, word in enumerate(sentence.words) if not is_blank(word)]
            texts += [sentence.words[place] for place in places]
            starts += [1 if place == places[0] else -1 for place in places]
            spaces += [not sentence.spaces or sentence.spaces[place] for place in places]
            tags += [sentence.tags[place] for place in places]
        has_spaces = any(sentence.spaces for sentence in batch)
        yield WordBlock(texts, starts, spaces if has_spaces else None, tags if keep_tags else None)


def _sentence_cut(text: str, nlp: Language | None) -> int:
    """A sentence start near the block's end, or else a space. Raw text needs `nlp`."""
    start = max(0, blocks.BLOCK_SIZE - _LONGEST_SENTENCE)
    found = list(_WORD.finditer(text, start, blocks.BLOCK_SIZE))[1:-1]  # these two may be cut off
    for last in reversed(range(3, len(found))):
        if _starts_sentence([word[0] for word in found[last - 3 : last + 1]], nlp):
            return found[last].start()
    return _after_space(text) if nlp else _after_plain_space(text)


def _starts_sentence(words: list[str], nlp: Language | None) -> bool:
    """Whether the last word does."""
    if not any(map(is_full_stop, words[-2][-3:])) or max(map(len, words)) > 100:
        return False
    if nlp is None:
        return len(words) - 1 in sentence_starts(words)
    with nlp.memory_zone():
        doc = nlp.tokenizer(" ".join(words) + " ")
        starts = sentence_starts([t.text for t in doc], [bool(t.whitespace_) for t in doc])
        return any(doc[start].idx == len(doc.text) - len(words[-1]) - 1 for start in starts)
