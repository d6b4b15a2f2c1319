"""A matrix in which most of each row is one default value, laid out for the search."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..table import Ints, is_first

_BLOCK = np.dtype([("listed", "u8"), ("first", "i4"), ("default", "i4")])
_ROWS_AT_ONCE = 50_000


class Cells(NamedTuple):
    """The listed cells. Those of one row stand together, with their columns in order."""

    rows: Ints
    columns: Ints
    values: NDArray[Any]
    defaults: NDArray[Any]  # by row; a row without listed cells is all 0


class SparseRows(NamedTuple):
    """A block covers 64 columns. A listed cell's value is found by counting the bits before it.

    Cache misses are most of the search's time, so values that it reads together lie together.
    """

    blocks: NDArray[np.void]
    values: NDArray[Any]  # 0, then each row's default and listed cells


def interleave(tables: Sequence[Cells], n_rows: int, n_columns: int) -> SparseRows:
    """Row `r` of table `t` becomes row `r * len(tables) + t`."""
    width = (n_columns + 63) // 64
    listed = (np.bincount(cells.rows, minlength=n_rows).astype(np.int32) for cells in tables)
    sizes = np.stack([count + (count > 0) for count in listed], 1).ravel()
    starts = 1 + sizes.cumsum(dtype=np.int32) - sizes
    blocks = np.zeros(len(sizes) * width, dtype=_BLOCK)
    values = np.zeros(1 + sizes.sum(), dtype=tables[0].values.dtype)
    for number, cells in enumerate(tables):
        for part in _whole_rows(cells.rows):
            rows, columns = cells.rows[part] * len(tables) + number, cells.columns[part]
            firsts = np.flatnonzero(is_first([rows]))
            defaults = starts[rows[firsts]]
            places = np.arange(len(rows)) + (defaults + 1 - firsts).repeat(sizes[rows[firsts]] - 1)
            values[places] = cells.values[part]
            values[defaults] = cells.defaults[cells.rows[part][firsts]]
            blocks["default"].reshape(-1, width)[rows[firsts]] = defaults[:, None]

            block = rows * width + (columns >> 6)
            firsts = np.flatnonzero(is_first([block]))
            bits = np.uint64(1) << (columns & 63).astype(np.uint64)
            blocks["first"][block[firsts]] = places[firsts]
            blocks["listed"][block[firsts]] = np.bitwise_or.reduceat(bits, firsts)
    return SparseRows(blocks, values)


def _whole_rows(rows: Ints) -> list[slice]:
    """Parts whose temporary arrays are small. All at once, they would be training's peak."""
    cuts = np.flatnonzero(is_first([rows]))[::_ROWS_AT_ONCE].tolist()
    return [slice(first, end) for first, end in pairwise([*cuts, len(rows)])]
