"""Files with one token a line. Their marks and further columns pass through."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..corpus.escapes import unescape
from ..corpus.readers.text import is_comment
from ..text.spelling import is_blank
from . import blocks
from .blocks import BLANK_LINE, Cutter, Lines, WordBlock, cut_after
from .markup import Mark, has_marks, marks_in_line, without_entities
from .output import Renderer, with_marks
from .tagged import Tagged

_SENTENCE_MARK = re.compile(r"^\s?</?s[\s>]", re.MULTILINE)
_BLANK_AFTER_TOKEN = re.compile(rf"(?m)^[^<\n]*[^<\s][^<\n]*{BLANK_LINE}")
_LAST_STOP = re.compile(r"(?s:.*)\n[.?!](?:\t.*)?\n(?=\w)")
_after_line = cut_after("\n")


def _inner_cut(text: str) -> int:
    found = _LAST_STOP.match(text, 0, blocks.BLOCK_SIZE)
    return found.end() if found else _after_line(text)


_CUTTER = Cutter(rf"</s>\n|{BLANK_LINE}", _inner_cut, "in one line. Is this one token a line?")


class VerticalBlock(NamedTuple):
    lines: Lines
    has_marks: bool
    has_sentence_marks: bool
    has_sentences: bool  # by marks or blank lines. Otherwise it is running text.


def vertical_blocks(
    pieces: Iterable[str], name: str, is_plain: bool, is_typed: bool
) -> Iterator[VerticalBlock]:
    is_marked = has_sentence_marks = has_sentences = False
    parts = _typed_sentences(pieces) if is_typed else [pieces]
    for lines in (lines for part in parts for lines in _CUTTER.cut(part, name)):
        text = lines.text
        is_marked = is_marked or (not is_plain and has_marks(text))
        has_sentence_marks = has_sentence_marks or bool(is_marked and _SENTENCE_MARK.search(text))
        has_sentences = has_sentences or has_sentence_marks or bool(_BLANK_AFTER_TOKEN.search(text))
        are_whole = has_sentences and not lines.is_fragment
        yield VerticalBlock(lines, is_marked, has_sentence_marks, are_whole)


def _typed_sentences(lines: Iterable[str]) -> Iterator[list[str]]:
    typed = []
    for line in lines:
        typed.append(line)
        if line.strip() in ("", "</s>"):
            yield typed
            typed = []
    yield typed


class VerticalFile:
    """One block, taken apart."""

    def __init__(self, block: VerticalBlock, keep_tags: bool) -> None:
        self._block = block
        self.words = words = WordBlock(tags=[] if keep_tags else None)
        self._cells: list[str] = []
        self._further: list[str] = []
        self._marks: list[tuple[int, Mark]] = []
        start = 1
        for line in block.lines.text.removesuffix("\n").split("\n"):
            cell, tab, further = line.lstrip("\t").partition("\t")
            word = cell.strip()
            marks = marks_in_line(line) if block.has_marks and word[:1] == "<" else []
            if marks or not word or is_blank(word) or (word[1:] and not tab and is_comment(word)):
                is_inline = all(mark.is_inline for mark in marks)
                is_empty = not line.strip()
                if block.has_sentence_marks:
                    ends = is_empty or any(mark.name == "s" for mark in marks)
                else:
                    ends = is_empty or not is_inline
                start = 1 if ends else start
                if not is_empty or block.has_sentence_marks:
                    self._marks.append((len(words.texts), Mark(line, is_inline)))
                continue
            if not word.isalpha():
                word = self._decoded(word)
            if words.tags is not None:
                tag, tab, further = further.partition("\t")
                words.tags.append("" if tag.strip() in ("", "_") else self._decoded(tag.strip()))
            words.texts.append(word)
            words.starts.append(start)
            self._cells.append(cell)
            self._further.append(tab + further)
            start = -block.has_sentences

    def _decoded(self, cell: str) -> str:
        text = cell
        if len(cell) > 2 and cell[0] == cell[-1] == '"' and not self._block.has_marks:
            text = cell[1:-1].replace('""', '"')  # as a spreadsheet quotes it
        text = unicodedata.normalize("NFC", unescape(without_entities(text)))
        return cell if is_blank(text) else text

    def filled(self, tagged: Tagged, renderer: Renderer) -> bytes:
        """The new columns come straight after the word."""
        (run,) = renderer.template(tagged).runs
        cells = self._cells
        if not self._block.has_marks:  # so `<` and `&` may not be escaped yet
            spelt = renderer.cells(tagged, run.pieces[:1])
            pairs = zip(cells, spelt, strict=True)
            cells = [new if without_entities(old) == old else old for old, new in pairs]
        new_columns = renderer.cells(tagged, run.pieces[1:])
        rows = list(map("".join, zip(cells, new_columns, self._further, strict=True)))
        frame = None if self._block.has_sentence_marks else run
        return with_marks(rows, tagged.starts, self._marks, frame)
