"""Lines to cells, for tabs, spaces and CSV."""

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from ...errors import InputError
from ...files.reading import Line
from .text import TextFile, marks_of

TAB, SPACE = "\t", " "
MAX_BREAKS_IN_CELL = 100
QUOTING = 'In CSV, a separator needs quotes, as in ",", and a quote is """".'

_QUOTED = re.compile(r'"([^"]*(?:""[^"]*)*)"')
_PADDED = re.compile(r'"\s+[,;]')
_LEFT_BARE = re.compile(r'|""|[\d.]*\d')  # R quotes all cells but numbers.


class Row(NamedTuple):
    number: int
    line: str  # without the padding that spreadsheets add
    cells: list[str]


def split_rows(lines: Iterable[Line], separator: str, name: str) -> Iterator[Row]:
    lines = iter(lines)
    for number, line in lines:
        bare = line.strip().rstrip(separator + SPACE)
        if bare[-1:] == ">" and marks_of(bare):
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
        if (
            bare[:1] == '"' and not any(cells[1:]) and marks_of(cells[0])
        ):  # A spreadsheet quoted it.
            bare = cells[0]
        yield Row(number, bare, cells)


def head_rows(text: TextFile, separator: str) -> Iterator[Row]:
    """The first rows, up to any fault. Reading proper reports it, if this is the separator."""
    with suppress(InputError):
        yield from split_rows(text.head, separator, text.name)


def has_bare_quote(line: str) -> bool:
    """Then no spreadsheet wrote this tab-separated line."""
    return any('"' in cell and not _QUOTED.fullmatch(cell.strip()) for cell in line.split(TAB))


def _unquoted(cells: list[str]) -> list[str]:
    """Outside CSV a quote is an ordinary character, unless a spreadsheet or R put it there."""
    matches = [
        _QUOTED.fullmatch(cell) if len(cell) > 2 or len(cells) != 2 else None for cell in cells
    ]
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
    # Strictness refuses an open quote, but also spaces that line the columns up.
    is_padded = _PADDED.search(line) and line.count('"') % 2 == 0
    lines: Iterable[str] = [line.strip() + "\n"]
    if line.count('"') % 2:
        lines = chain(lines, _continuation(more, name, number))
    try:
        cells = next(
            csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=not is_padded)
        )
    except csv.Error as error:
        cause = f"a quote is not closed. {QUOTING}"
        if "limit" in str(error):
            cause = f"a cell is longer than {csv.field_size_limit():,} characters."
        raise InputError(name, number, cause) from None
    return [cell.strip() for cell in cells]


def _continuation(more: Iterator[Line], name: str, number: int) -> Iterator[str]:
    for breaks, (_, line) in enumerate(more, 1):
        if breaks > MAX_BREAKS_IN_CELL:
            cause = f"a quote is not closed within {MAX_BREAKS_IN_CELL} line breaks. {QUOTING}"
            raise InputError(name, number, cause)
        yield line.rstrip() + "\n"
