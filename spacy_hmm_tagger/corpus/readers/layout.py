"""How a table is laid out: its separator, its header and titles, and its columns."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from .cells import SPACE, TAB, Row, head_rows, split_rows
from .columns import Columns, is_number, locate, plain_name
from .roles import WORD_NAMES, choose_columns, is_header, is_tag_name
from .text import (
    KNOWN_TAGS,
    MAX_TITLE_LINES,
    NO_TAG,
    SENTENCE_MARKS,
    TagWatch,
    TextFile,
    is_comment,
    is_markup,
    is_surely_tag,
    marks_of,
    quoted,
    share,
)

_EXCEL_HINT = re.compile(r'"?sep=[,;]?"?')
_LEAST_RAGGED = 11
_NEVER_A_TOKEN = re.compile(r"#|%%|%%\S.*|#[\w.]+=.*")  # if it is all that the row has


@dataclass
class Layout:
    separator: str
    roles: dict[str, int]
    width: int
    is_aligned: bool  # several tabs in a row only line the columns up, as in TnT's files
    header: list[str]
    first_line: int
    tags: list[str]  # of the first rows
    is_ragged: bool


class Sample:
    """The first rows of a file, as one separator cuts them."""

    def __init__(self, text: TextFile, separator: str, columns: Columns) -> None:
        self.separator = separator
        self.rows: list[Row] = []
        self.is_in_sentence = False  # whether `<s>` comes before the first row
        for row in head_rows(text, separator):
            if not self.rows and is_markup(row.line):
                names = {(mark["name"] or "").lower() for mark in marks_of(row.line)}
                self.is_in_sentence |= not names.isdisjoint(SENTENCE_MARKS)
                if not self.is_in_sentence:
                    continue
            is_hint = row.number == 1 and _EXCEL_HINT.fullmatch(row.line)
            if any(row.cells) and not (is_hint or is_remark(row, separator)):
                self.rows.append(row)
        self.titles: list[Row] = []
        self.header: list[str] = []
        if not self.is_in_sentence:
            self._take_header(columns)
        self.is_aligned = separator == TAB and not self.header and self._is_aligned(columns)
        if self.is_aligned:
            self.rows = [row._replace(cells=list(filter(None, row.cells))) for row in self.rows]
        widths = Counter(len(row.cells) for row in self.rows if len(row.cells) > 1)
        # CoNLL-2012 has one more column for each predicate of a sentence.
        self.is_ragged = not self.header and len(widths) > 1 and min(widths) >= _LEAST_RAGGED
        if self.is_ragged:
            self.rows = [row._replace(cells=row.cells[:_LEAST_RAGGED]) for row in self.rows]
            widths = Counter([_LEAST_RAGGED])
        self.width = len(self.header) or max(widths, key=widths.__getitem__, default=0)

    @property
    def is_evident(self) -> bool:
        """Whether a header or a column of well-known tags shows that this is a table."""
        is_plausible = self.regularity > 0.3 or not self.rows
        return is_plausible and (len(self.header) > 1 or self._has_tags())

    @property
    def regularity(self) -> float:
        """The share of rows that this separator cuts into likely columns."""
        if not any(self.separator in row.line for row in self.rows):
            return 0.0
        if self.separator == SPACE:
            if self.is_ragged and not self._has_tags():  # Lines of prose are long too.
                return 0.0
            return share(len(row.cells) == self.width for row in self.rows)
        if self.separator == TAB:
            return share(len(row.cells) > 1 for row in self.rows)
        return share(sum(SPACE not in cell for cell in row.cells) > 1 for row in self.rows)

    def table(self) -> list[list[str]]:
        """The rows that have the usual number of cells, or all rows under a header."""
        rows = (row.cells for row in self.rows if self.header or len(row.cells) == self.width)
        return [(cells + [""] * self.width)[: self.width] for cells in rows]

    def _has_tags(self) -> bool:
        return any(
            share(cell in KNOWN_TAGS for cell in column if cell not in ("", NO_TAG)) > 0.6
            and any(map(is_surely_tag, column))
            for column in zip(*self.table(), strict=True)
        )

    def _take_header(self, columns: Columns) -> None:
        named = {plain_name(column) for column in columns.values() if not is_number(column)}
        for index, row in enumerate(self.rows[: MAX_TITLE_LINES + 1]):
            if named <= set(map(plain_name, row.cells)) if named else is_header(row.cells):
                self.titles, self.header = self.rows[:index], row.cells
                self.rows = self.rows[index + 1 :]
                if self._has_row_names():
                    self.header = ["", *self.header]
                return
            if any(map(is_surely_tag, row.cells)):
                return

    def _has_row_names(self) -> bool:
        """R's `write.table` numbers the rows in a column that the header leaves out."""
        width = len(self.header) + 1
        return bool(self.rows) and all(
            len(row.cells) == width and is_number(row.cells[0]) for row in self.rows
        )

    def _is_aligned(self, columns: Columns) -> bool:
        rows = [row.line.split(TAB) for row in self.rows if TAB in row.line]
        counts = {len(row) - row.count("") for row in rows}
        widths = {len(row) for row in rows}
        return len(counts) == 1 and widths != counts and (len(widths) > 1 or not columns)


def best_sample(text: TextFile, separators: Sequence[str], columns: Columns) -> Sample:
    """The first separator is the tab, which no table has by chance."""
    tabbed = Sample(text, separators[0], columns)
    if tabbed.regularity > 0.5:
        return tabbed
    samples = [tabbed, *(Sample(text, separator, columns) for separator in separators[1:])]
    return max(samples, key=lambda sample: (sample.is_evident, sample.regularity))


def find_layout(text: TextFile, separators: Sequence[str], columns: Columns) -> Layout | None:
    """None if the file has no rows."""
    sample = best_sample(text, separators, columns)
    if not sample.rows:
        list(split_rows(text.head, sample.separator, text.name))  # Is a broken row the cause?
        return None
    if not sample.width:
        row = sample.rows[0]
        raise text.error(row.number, f"expected a word and a tag, found {quoted(row.line)}.")
    table = sample.table()
    chosen = locate(columns, sample.header, sample.width, text)
    roles = choose_columns(table, sample.header, chosen, text)
    tags = [row[roles["tag"]] for row in table]
    if not sample.header and not sample.is_in_sentence:
        _take_titles(sample, roles["tag"], tags, text)
    for row in sample.titles:
        text.skip_title(row.number, row.line)
    first_line = sample.rows[0].number
    return Layout(
        sample.separator,
        roles,
        sample.width,
        sample.is_aligned,
        sample.header,
        first_line,
        tags,
        sample.is_ragged,
    )


def is_remark(row: Row, separator: str) -> bool:
    """Whether the row is an XML mark or a comment. `#` with a tag after it is a token."""
    if not row.line.startswith(("#", "%%")):
        return bool(marks_of(row.line))
    first, *rest = row.line.split()
    if separator != SPACE and len(row.cells) > 1 and SPACE not in row.cells[0]:
        return first == "%%" and SPACE in row.cells[1]
    if TAB in row.line or not rest:
        return _NEVER_A_TOKEN.fullmatch(row.line) is not None
    if first == "%%" and rest[1:] and rest[0] not in KNOWN_TAGS:
        return True
    has_tag = rest[0] in KNOWN_TAGS or (rest[0].isupper() and (separator == SPACE or not rest[1:]))
    if separator == SPACE:
        has_tag = has_tag or not is_comment(row.line) or any(map(is_surely_tag, rest))
    return "=" in rest or not has_tag


def _take_titles(sample: Sample, column: int, tags: list[str], text: TextFile) -> None:
    """Move the first rows to the titles while they are unlike the others and have no tag."""
    usual = {tag for tag, count in Counter(tags).items() if tag and count > 1}
    usual |= {NO_TAG, *KNOWN_TAGS}
    capitals_only = len(tags) > 2 and not any(re.search("[a-z ]", tag) for tag in tags[1:])
    others_are_known = TagWatch(text, tags[1:]).is_on
    while len(sample.rows) > 1 and len(sample.titles) <= MAX_TITLE_LINES:
        row = sample.rows[0]
        cells = row.cells if len(row.cells) > 1 else row.line.split()
        tag = cells[column] if column < len(cells) else ""
        if is_tag_name(tag) and len(row.cells) == sample.width:
            sample.header = sample.rows.pop(0).cells
            return
        is_odd = capitals_only and re.search("[a-z]", tag) is not None
        if others_are_known and tag not in usual:
            is_odd |= is_number(tag) or plain_name(cells[0]) in WORD_NAMES
        if not tag:  # as in partly tagged data?
            is_token = (
                len(row.cells) == sample.width and tags.count("") > 1 and SPACE not in row.line
            )
        elif sample.separator == TAB and TAB in row.line and SPACE not in tag:
            is_token = True
            if is_odd:
                cause = "Is it a header? Then give its names, as in --columns word=NAME,tag=NAME"
                text.warn(row.number, f"read {quoted(row.line)} as a token. {cause}")
        else:
            is_token = len(row.cells) == sample.width and not is_odd
        if is_token or tag in usual or any(cell.isalpha() and cell in usual for cell in cells):
            return
        sample.titles.append(sample.rows.pop(0))
