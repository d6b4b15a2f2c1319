"""How a table is laid out: its separator, its header and titles, and its columns."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from ..errors import InputError
from .cells import SPACE, TAB, Row, split_rows
from .columns import Columns, is_number, locate, plain_name
from .roles import choose_columns, is_header, is_tag_name
from .text import KNOWN_TAGS, MAX_TITLE_LINES, TextFile, is_comment, match_mark, quoted, share

_EXCEL_HINT = re.compile(r"sep=[,;]?")


@dataclass
class Layout:
    separator: str
    roles: dict[str, int]
    width: int
    is_aligned: bool  # several tabs in a row only line the columns up, as in TnT's files
    header: list[str]
    first_line: int


class Sample:
    """The first rows of a file, as one separator cuts them."""

    def __init__(self, text: TextFile, separator: str, columns: Columns) -> None:
        self.separator = separator
        self.rows: list[Row] = []
        with suppress(InputError):  # Reading proper reports it, if this is the separator.
            for row in split_rows(text.head, separator, text.name):
                is_hint = row.number == 1 and _EXCEL_HINT.fullmatch(row.line)
                if row.cells and not (is_hint or match_mark(row.line) or is_remark(row, separator)):
                    self.rows.append(row)
        self.titles: list[Row] = []
        self.header: list[str] = []
        named = {plain_name(column) for column in columns.values() if not is_number(column)}
        for index, row in enumerate(self.rows[:MAX_TITLE_LINES]):
            if named <= set(map(plain_name, row.cells)) if named else is_header(row.cells):
                self.titles, self.header = self.rows[:index], row.cells
                self.rows = self.rows[index + 1 :]
                break
            if any(cell in KNOWN_TAGS and cell.isalpha() for cell in row.cells):
                break
        widths = Counter(len(row.cells) for row in self.rows if len(row.cells) > 1)
        self.width = widths.most_common(1)[0][0] if widths else 0

    @property
    def is_evident(self) -> bool:
        """Whether a header or a column of well-known tags shows that this is a table."""
        columns = zip(
            *(row.cells for row in self.rows if len(row.cells) == self.width), strict=True
        )
        has_tags = any(
            share(cell in KNOWN_TAGS for cell in column if cell not in ("", "_")) > 0.6
            and any(cell.isalpha() for cell in column)
            for column in columns
        )
        return len(self.header) > 1 or (has_tags and self.regularity > 0.3)

    @property
    def regularity(self) -> float:
        if self.separator == SPACE:
            return share(len(row.cells) == self.width for row in self.rows)
        return share(len(row.cells) > 1 for row in self.rows)


def best_sample(text: TextFile, separators: Sequence[str], columns: Columns) -> Sample:
    samples = [Sample(text, separator, columns) for separator in separators]
    if separators[0] == TAB and samples[0].regularity > 0.5:
        return samples[0]
    return max(samples, key=lambda sample: (sample.is_evident, sample.regularity))


def find_layout(text: TextFile, separators: Sequence[str], columns: Columns) -> Layout | None:
    """None if the file has no rows."""
    sample = best_sample(text, separators, columns)
    if not sample.rows:
        return None
    if not sample.width:
        row = sample.rows[0]
        raise text.error(row.number, f"expected a word and a tag, found {quoted(row.line)}.")
    is_aligned = _is_aligned(sample, columns)
    rows = [list(filter(None, row.cells)) if is_aligned else row.cells for row in sample.rows]
    width = len(sample.header) or Counter(len(r) for r in rows if len(r) > 1).most_common(1)[0][0]
    full = [row for row in rows if len(row) == width or (len(row) > 1 and sample.header)]
    table = [(row + [""] * width)[:width] for row in full]
    roles = choose_columns(table, sample.header, locate(columns, sample.header, width, text), text)
    tags = [row[roles["tag"]] for row in table]
    body = sample.rows if sample.header else _without_titles(sample, roles["tag"], tags, text)
    for row in sample.titles:
        text.skip_title(row.number, row.line)
    return Layout(sample.separator, roles, width, is_aligned, sample.header, body[0].number)


def is_remark(row: Row, separator: str) -> bool:
    """Whether the row is a comment. `#` with a tag after it is a token."""
    if not row.line.startswith(("#", "%%")) or TAB in row.line:
        return False
    if separator not in (TAB, SPACE) and len(row.cells) > 1 and SPACE not in row.cells[0]:
        return False
    _, *rest = row.line.split()
    has_tag = len(rest) > 0 and "=" not in rest and (rest[0].isupper() or rest[0] in KNOWN_TAGS)
    if separator == SPACE:
        return not has_tag and (is_comment(row.line) or "=" in rest)
    return len(rest) > 1 or not has_tag if rest else len(row.cells) == 1


def _is_aligned(sample: Sample, columns: Columns) -> bool:
    if sample.separator != TAB or sample.header:
        return False
    rows = [row.line.split(TAB) for row in sample.rows if TAB in row.line]
    counts = {len(row) - row.count("") for row in rows}
    widths = {len(row) for row in rows}
    return len(counts) == 1 and widths != counts and (len(widths) > 1 or not columns)


def _without_titles(sample: Sample, column: int, tags: list[str], text: TextFile) -> list[Row]:
    """Move the first rows to the titles while they neither fit the table nor have a tag."""
    usual = {tag for tag, count in Counter(tags).items() if count > 1} - {""} | KNOWN_TAGS
    capitals_only = len(tags) > 2 and not any(re.search("[a-z ]", tag) for tag in tags[1:])
    for index, row in enumerate(sample.rows[: min(MAX_TITLE_LINES, len(sample.rows) - 1)]):
        cells = row.cells if len(row.cells) > 1 else row.line.split()
        tag = cells[column] if column < len(cells) else ""
        if index == 0 and is_tag_name(tag):
            sample.header = row.cells
            return sample.rows[1:]
        is_untagged = len(row.cells) == sample.width and not tag and tags.count("") > 1
        if (is_untagged and SPACE not in row.line) or tag in usual or tag == "_":
            return sample.rows[index:]
        is_odd = capitals_only and re.search("[a-z]", tag) is not None
        fits = len(row.cells) == sample.width and tag
        if sample.separator == TAB and TAB in row.line and tag and SPACE not in tag:
            if is_odd:
                text.warn(row.number, f"read {quoted(row.line)} as a token. Is it a header?")
            return sample.rows[index:]
        if fits and not is_odd:
            return sample.rows[index:]
        sample.titles.append(row)
    return sample.rows[len(sample.titles) :]
