"""A matrix in which most of each row is one default value, laid out for the decoder."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .table import Floats, Ints, is_first

BLOCK = np.dtype([("listed", "u8"), ("first", "i4"), ("default", "i4")])


class SparseRows(NamedTuple):
    """A block covers 64 columns. A listed cell's value is found by counting the bits before it."""

    blocks: NDArray[np.void]
    values: Floats  # the listed cells in order, then the defaults

    @classmethod
    def of(
        cls, rows: Ints, columns: Ints, values: Floats, defaults: Floats, n_columns: int
    ) -> "SparseRows":
        """The cells must be in order. One more row, all 0, follows those with `defaults`."""
        width = (n_columns + 63) // 64
        blocks = np.zeros((len(defaults) + 1, width), dtype=BLOCK)
        blocks["default"] = len(values) + np.arange(len(defaults) + 1)[:, None]
        blocks = blocks.ravel()
        places = rows * width + (columns >> 6)
        firsts = np.flatnonzero(is_first([places]))
        bits = np.uint64(1) << (columns & 63).astype(np.uint64)
        blocks["first"][places[firsts]] = firsts
        blocks["listed"][places[firsts]] = np.bitwise_or.reduceat(bits, firsts)
        return cls(blocks, np.concatenate([values, defaults, [0.0]]))

    @classmethod
    def zeros(cls, n_rows: int, n_columns: int) -> "SparseRows":
        nothing = np.empty(0, dtype=np.int64)
        return cls.of(nothing, nothing, np.empty(0), np.zeros(n_rows), n_columns)
