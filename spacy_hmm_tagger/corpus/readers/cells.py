"""Lines to cells, for tabs, spaces and CSV."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...errors import InputError
from ...files.reading import Line
from .text import marks_of

TAB, SPACE = "\t", " "
MAX_LINES_IN_CELL = 100

_QUOTED = re.compile(r'"([^"]*(?:""[^"]*)*)"')

_LEFT_BARE = re.compile(r'|""|[\d.]*\d')  # R quotes all cells but numbers.


class Row(NamedTuple):
    number: int
    line: str  # without the padding that spreadsheets add
    cells: list[str]


def split_rows(lines: Iterable[Line], separator: str, name: str) -> Iterator[Row]:
    lines = iter(lines)
    for number, line in lines:
        bare = line.strip().rstrip(separator + SPACE)
        if marks_of(bare):
            cells = [bare]
        elif separator == SPACE:
            cells = bare.split()
            cells = _unquoted(cells) if '"' in line else cells
        elif separator == TAB:
            cells = [cell.strip() or cell.strip(SPACE) for cell in line.split(TAB)]
            cells = _unquoted(cells) if '"' in line else cells
        elif '"' in line:
            cells = _csv_cells(line, separator, lines, name, number)
        else:
            cells = [cell.strip() for cell in line.split(separator)]
        yield Row(number, bare, cells)


def _unquoted(cells: list[str]) -> list[str]:
    """Outside CSV a quote is an ordinary character, unless a spreadsheet or R put it there."""
    matches = [_QUOTED.fullmatch(cell) if len(cell) > 2 else None for cell in cells]
    all_quoted = all(
        found or _LEFT_BARE.fullmatch(cell) for found, cell in zip(matches, cells, strict=True)
    )
    return [
        found[1].replace('""', '"')
        if found and (all_quoted or re.search('[",;]', found[1]))
        else cell
        for found, cell in zip(matches, cells, strict=True)
    ]


def _csv_cells(
    line: str, separator: str, more: Iterator[Line], name: str, number: int
) -> list[str]:
    """Python's `csv` has a process-wide limit on a cell's length, and forgives open quotes."""
    cell = re.compile(rf' *(?:{_QUOTED.pattern}\s*|(?![ "])([^{separator}]*))({separator}|\Z)')
    cells = []
    position = joined = 0
    while True:
        if found := cell.match(line, position):
            cells.append((found[2] if found[1] is None else found[1].replace('""', '"')).strip())
            if not found[3]:
                return cells
            position = found.end()
        elif (
            line.count('"', position) % 2
            and joined < MAX_LINES_IN_CELL
            and (following := next(more, None))
        ):
            line += "\n" + following[1]
            joined += 1
        else:
            raise InputError(name, number, 'a quote is not closed. In CSV, the token " is """".')
