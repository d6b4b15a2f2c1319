"""One token a row: vertical files (TreeTagger, TnT, CWB) and CSV."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto

from ...text.boundaries import sentence_starts
from ...text.sentence import Sentence
from ...text.spelling import normalize
from ..escapes import decode_entities, unescape, unguard_formula
from .boundaries import SentenceBuilder
from .cells import QUOTING, SPACE, TAB, Row, head_rows, split_rows
from .columns import Columns, is_number
from .layout import Layout, find_layout, is_remark
from .stray_breaks import StrayBreaks
from .text import (
    KNOWN_TAGS,
    NO_TAG,
    SENTENCE_MARKS,
    UNIVERSAL_TAGS,
    TagWatch,
    TextFile,
    is_surely_tag,
    marks_of,
    quoted,
)

_BLOCK_MARKS = frozenset(
    {"corpus", "text", "doc", "file", "article", "posting", "div", "head", "title", "p", "u"}
)
_WORD_RANGE = re.compile(r"\d+-\d+")
_MOST_INNER_STOPS = 4  # for each empty row after a full stop
_OUR_HEADER = ["sentence", "word", "tag"]


class _Blanks(Enum):
    """What the empty rows of a table stand for."""

    SENTENCES = auto()
    PARAGRAPHS = auto()
    NOTHING = auto()


def read_table(text: TextFile, columns: Columns, separators: Sequence[str]) -> Iterator[Sentence]:
    layout = find_layout(text, separators, columns)
    if layout is None:
        return
    reader = _Reader(text, layout)
    for row in split_rows(text.lines, layout.separator, text.name):
        if not any(row.cells):
            if layout.separator == "," and len(row.cells) > layout.width + 1:
                raise text.error(row.number, f"too many separators for an empty row. {QUOTING}")
            if reader.blanks is not _Blanks.NOTHING:
                reader.blank_line = row.number
        elif row.line[-1:] == ">" and (marks := marks_of(row.line)):
            for mark in marks:
                yield from reader.mark(mark["name"] or "", is_closing=bool(mark["closing"]))
        elif row.number >= layout.first_line and reader.is_token(row):
            yield from reader.token(row)
    yield from reader.finish()
    reader.stray.finish()


class _Reader:
    def __init__(self, text: TextFile, layout: Layout) -> None:
        self.text = text
        self.layout = layout
        self.builder = SentenceBuilder()
        self.blank_line = 0  # of the last empty row, if no token has come since
        self.last_word = ""
        self.stray = StrayBreaks(text)
        self.in_sentence_mark = False
        self.in_block_mark = False
        self.is_numbered = "sentence" in layout.roles or "index" in layout.roles
        self.is_marked = self.is_numbered  # whether sentences can be left as the file has them
        self.labels = {role: "" for role in ("document", "sentence") if role in layout.roles}
        self.index = -1
        self.watch = TagWatch(text, layout.tags)
        self.is_guarded = layout.separator != TAB and layout.header[:3] == _OUR_HEADER
        self.blanks = _Blanks.SENTENCES if self.is_numbered else self._judge_blanks()

    @property
    def after_blank(self) -> bool:
        return self.blank_line > 0

    def _judge_blanks(self) -> _Blanks:
        """Empty rows end sentences, unless most sentences that end in a full stop have none."""
        words: list[str] = []
        blanks: dict[int, int] = {}  # the line, by the place of the next word
        column = self.layout.roles["word"]
        for row in head_rows(self.text, self.layout.separator):
            if any((mark["name"] or "").lower() in SENTENCE_MARKS for mark in marks_of(row.line)):
                return _Blanks.SENTENCES
            if not any(row.cells):
                blanks.setdefault(len(words), row.number)
            elif row.number >= self.layout.first_line and len(row.cells) > max(column, 1):
                words.append(row.cells[column] or NO_TAG)
        inner = blanks.keys() - {0, len(words)}
        stops = set(sentence_starts(words)[1:])
        agreeing, stray = len(inner & stops), len(inner - stops)
        if len(stops - inner) <= max(1, _MOST_INNER_STOPS * agreeing + stray):
            return _Blanks.SENTENCES
        if inner:
            cause = "empty rows are too few to mark the sentences, so these are cut at full stops."
            self.text.warn(blanks[min(inner)], cause)
        return _Blanks.PARAGRAPHS if agreeing >= stray else _Blanks.NOTHING

    def is_token(self, row: Row) -> bool:
        layout = self.layout
        if row.cells == layout.header:
            return False
        if row.line[:1] not in "#%" or not is_remark(row, layout.separator):
            return True
        if row.cells[0] == "#" and len(row.cells) == layout.width and "=" not in row.cells:
            if row.cells[layout.roles["tag"]] in layout.tags:  # of a tagset that we don't know
                return True
            if len(self.builder) and not self.after_blank and not self.watch.is_on:
                self.text.warn(row.number, f"skipped {quoted(row.line)} as a comment.")
        return False

    def finish(self) -> list[Sentence]:
        return self.builder.finish(marked=self.is_marked or self.in_sentence_mark)

    def mark(self, name: str, *, is_closing: bool) -> list[Sentence]:
        if name.lower() in SENTENCE_MARKS:
            self.is_marked |= is_closing or self.after_blank
            sentences = self.finish()
            self.in_sentence_mark = not is_closing
            return sentences
        if name.lower() in _BLOCK_MARKS:
            self.in_block_mark = True
            return [] if self.in_sentence_mark else self.finish()
        return []

    def token(self, row: Row) -> list[Sentence]:
        layout, roles = self.layout, self.layout.roles
        is_regular = len(row.cells) == layout.width and not layout.is_aligned
        cells = row.cells if is_regular else self._cells(row)
        word, tag = cells[roles["word"]], cells[roles["tag"]]
        sentences = []
        may_start = self.blank_line or self.is_numbered
        if may_start and (self._starts_sentence(cells) or not self.last_word):
            if "sentence" in roles:
                self.stray.see_number(row.number, self.labels["sentence"], len(self.builder))
            elif not self.is_numbered and self.last_word:
                self.stray.see_empty_row(self.blank_line, self.last_word, word)
            if len(self.builder):
                self.is_marked |= self.blanks is _Blanks.SENTENCES
                sentences = self.finish()
        self.blank_line, self.last_word = 0, word
        if not word or "\n" in word or "\n" in tag:
            cause = "the word or the tag has a line break." if word else "the word is empty."
            is_csv = self.layout.separator not in (TAB, SPACE)
            raise self.text.error(row.number, f"{cause} {QUOTING}" if is_csv else cause)
        if tag in ("", NO_TAG) and roles["word"] and _WORD_RANGE.fullmatch(cells[0]):
            cause = "a multiword token can be read only from CoNLL-U, with its 10 columns and tabs."
            raise self.text.error(row.number, cause)
        # A first row without a header was judged already.
        if tag not in KNOWN_TAGS and (layout.header or row.number > layout.first_line):
            self.watch.check(row.number, word, tag)
        pos = cells[roles["pos"]] if "pos" in roles else ""
        self.builder.add(
            word if word.isalnum() else self._decoded(word),
            tag if tag.isalnum() else "" if tag == NO_TAG else self._decoded(tag),
            pos if pos in UNIVERSAL_TAGS else "",
            self._decoded(cells[roles["lemma"]]) if "lemma" in roles else "",
        )
        if self.is_numbered or self.in_sentence_mark:
            return sentences
        return sentences + self.builder.overflow()  # Empty lines may part whole documents only.

    def _decoded(self, cell: str) -> str:
        if self.in_sentence_mark or self.in_block_mark:
            cell = decode_entities(cell)
        return unescape(unguard_formula(cell) if self.is_guarded else cell)

    def _starts_sentence(self, cells: list[str]) -> bool:
        roles = self.layout.roles
        if "sentence" in roles:  # Some tables fill the cell in a sentence's first row only.
            before = self.labels
            self.labels = {r: normalize(cells[roles[r]]) or label for r, label in before.items()}
            starts = before != self.labels
        else:
            starts = self.after_blank and not self.in_sentence_mark and not self.is_numbered
        if "index" in roles and is_number(cell := cells[roles["index"]]):
            starts |= int(cell) <= self.index
            self.index = int(cell)
        return starts

    def _cells(self, row: Row) -> list[str]:
        layout = self.layout
        cells = row.cells
        if layout.is_aligned:
            cells = list(filter(None, cells))
        if len(cells) == layout.width or (layout.is_ragged and len(cells) > layout.width):
            return cells
        roles = layout.roles
        by_spaces = row.line.split() if layout.separator == TAB else []
        if len(by_spaces) == layout.width and (
            TAB not in row.line or by_spaces[roles["tag"]] in KNOWN_TAGS
        ):
            return by_spaces
        if len(cells) < layout.width:  # Editors drop empty cells at the end of a row.
            is_valid = len(cells) > max(roles["word"], roles["tag"]) and layout.separator != SPACE
        else:
            has_notes = layout.separator == TAB and bool(cells[roles["tag"]])
            if layout.separator == SPACE:  # A later cell can have a space in it.
                is_early = max(roles["word"], roles["tag"]) < layout.width - 1
                has_notes = is_early and cells[roles["tag"]] in KNOWN_TAGS
            is_valid = has_notes or not any(cells[layout.width :])
        if is_valid and not self._is_displaced(cells):
            return cells + [""] * (layout.width - len(cells))
        cause = f"expected {layout.width} columns, found {len(cells)}: {quoted(row.line)}."
        if len(cells) == 1:
            cause += f" A word without a tag has {NO_TAG} as its tag."
        raise self.text.error(row.number, cause)

    def _is_displaced(self, cells: list[str]) -> bool:
        """Whether a row of unusual width lacks its tag, has a cell before it, or is two rows."""
        width, word, tag = self.layout.width, self.layout.roles["word"], self.layout.roles["tag"]
        is_double = len(cells) == 2 * width and is_surely_tag(cells[width + tag])
        return self.watch.is_odd(cells[tag]) or (is_double and bool(cells[width + word]))
