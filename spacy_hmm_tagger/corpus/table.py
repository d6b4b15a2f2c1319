"""One token a row: vertical files (TreeTagger, TnT, CWB) and CSV."""

import re
from collections.abc import Iterator, Sequence
from html import unescape as decode_entities

from .boundaries import SentenceBuilder
from .cells import SPACE, TAB, Row, split_rows
from .columns import Columns, is_number
from .escapes import unescape
from .layout import Layout, find_layout, is_remark
from .sentence import Sentence
from .text import KNOWN_TAGS, NO_TAG, UNIVERSAL_TAGS, TextFile, match_mark, quoted

_SENTENCE_MARKS = frozenset({"s", "sent", "sentence", "satz"})
_BLOCK_MARKS = frozenset(
    {"corpus", "text", "doc", "file", "article", "posting", "div", "head", "title", "p", "u"}
)
_QUOTING = 'In CSV, a separator needs quotes, as in ",", and a quote is """".'
_ENTITY = re.compile(r"&(?:lt|gt|amp|quot|apos|#\d{1,7}|#x[0-9A-Fa-f]{1,6});")


def read_table(text: TextFile, columns: Columns, separators: Sequence[str]) -> Iterator[Sentence]:
    layout = find_layout(text, separators, columns)
    if layout is None:
        return
    reader = _Reader(text, layout)
    for row in split_rows(text.lines, layout.separator, text.name):
        if not any(row.cells):
            if layout.separator == "," and len(row.cells) > layout.width + 1:
                raise text.error(row.number, f"too many separators for an empty row. {_QUOTING}")
            reader.after_blank = True
        elif mark := match_mark(row.line):
            yield from reader.mark((mark["name"] or "").lower(), is_closing=bool(mark["closing"]))
        elif row.number >= layout.first_line and _is_token(row, layout):
            yield from reader.token(row)
    yield from reader.finish()


def _is_token(row: Row, layout: Layout) -> bool:
    is_document_start = row.cells[0] == "-DOCSTART-" and len(row.cells) > 3  # CoNLL-2003
    return not (row.cells == layout.header or is_document_start or is_remark(row, layout.separator))


class _Reader:
    def __init__(self, text: TextFile, layout: Layout) -> None:
        self.text = text
        self.layout = layout
        self.builder = SentenceBuilder()
        self.after_blank = False
        self.in_sentence_mark = False
        self.in_block_mark = False
        self.is_numbered = "sentence" in layout.roles or "index" in layout.roles
        self.is_marked = self.is_numbered  # whether sentences can be left as the file has them
        self.sentence_id = ""
        self.index = -1

    def finish(self) -> list[Sentence]:
        return self.builder.finish(marked=self.is_marked or self.in_sentence_mark)

    def mark(self, name: str, *, is_closing: bool) -> list[Sentence]:
        if name in _SENTENCE_MARKS:
            self.is_marked |= is_closing or self.after_blank
            sentences = self.finish()
            self.in_sentence_mark = not is_closing
            return sentences
        if name in _BLOCK_MARKS:
            self.in_block_mark = True
            return [] if self.in_sentence_mark else self.finish()
        return []

    def token(self, row: Row) -> list[Sentence]:
        cells = self._cells(row)
        roles = self.layout.roles
        sentences = []
        if self._starts_sentence(cells) and len(self.builder):
            self.is_marked = True
            sentences = self.finish()
        self.after_blank = False
        word, tag = cells[roles["word"]], cells[roles["tag"]]
        if not word or "\n" in word or "\n" in tag:
            cause = "the word or the tag has a line break." if word else "the word is empty."
            is_csv = self.layout.separator not in (TAB, SPACE)
            raise self.text.error(row.number, f"{cause} {_QUOTING}" if is_csv else cause)
        if "&" in word and (self.in_sentence_mark or self.in_block_mark):
            word = _ENTITY.sub(lambda found: decode_entities(found[0]) or found[0], word)
        pos = cells[roles["pos"]] if "pos" in roles else ""
        self.builder.add(
            unescape(word),
            "" if tag == NO_TAG else unescape(tag),
            pos if pos in UNIVERSAL_TAGS else "",
        )
        if self.is_numbered or self.in_sentence_mark:
            return sentences
        return sentences + self.builder.overflow()  # Empty lines may part whole documents only.

    def _starts_sentence(self, cells: list[str]) -> bool:
        roles = self.layout.roles
        if "sentence" in roles:  # Some tables fill the cell in a sentence's first row only.
            before, self.sentence_id = (
                self.sentence_id,
                cells[roles["sentence"]] or self.sentence_id,
            )
            starts = before != self.sentence_id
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
        if len(cells) == layout.width:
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
        if is_valid:
            return cells + [""] * (layout.width - len(cells))
        cause = f"expected {layout.width} columns, found {len(cells)}: {quoted(row.line)}."
        if len(cells) == 1:
            cause += f" A word without a tag has {NO_TAG} as its tag."
        raise self.text.error(row.number, cause)
