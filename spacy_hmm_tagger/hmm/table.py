"""Counts of tuples of small integers."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..files import saved

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Table:
    """Different tuples in ascending order, held by column, with a count for each."""

    columns: tuple[Ints, ...]
    counts: Ints

    @classmethod
    def count(cls, columns: Sequence[Ints], counts: Ints | None = None) -> "Table":
        """Add up equal tuples. Without `counts`, each counts once."""
        keys, order = sort_with_order(tuple_keys(columns))
        firsts = np.flatnonzero(is_first([keys]))
        if counts is None or not len(keys):
            totals = np.diff(firsts, append=len(keys))
        else:
            totals = np.add.reduceat(counts[order], firsts)
        rows = order[firsts]
        return cls(tuple(column[rows] for column in columns), totals)

    def minus(self, columns: Sequence[Ints], counts: Ints) -> "Table":
        """Take away counts of different tuples that the table has."""
        keys = tuple_keys([np.append(*pair) for pair in zip(self.columns, columns, strict=True)])
        left = self.counts.copy()
        left[np.searchsorted(keys[: len(self)], keys[len(self) :])] -= counts
        return Table(self.columns, left).where(left > 0)

    def marginal(self, *columns: int) -> "Table":
        return Table.count([self.columns[column] for column in columns], self.counts)

    def where(self, keep: NDArray[np.bool_]) -> "Table":
        return Table(tuple(column[keep] for column in self.columns), self.counts[keep])

    def totals(self, *columns: int) -> Floats:
        """For each row, the count of all rows that agree with it in these columns."""
        if not columns:
            return np.full(len(self), float(self.counts.sum()))
        keys = tuple_keys([self.columns[column] for column in columns])
        if keys.max(initial=0) > 16 * len(keys):
            keys = np.unique(keys, return_inverse=True)[1]
        return np.bincount(keys, self.counts).astype(np.float64)[keys]

    def __len__(self) -> int:
        return len(self.counts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and np.array_equal(
            [*self.columns, self.counts], [*other.columns, other.counts]
        )

    def state(self) -> list[Any]:
        return [saved.pack_array(array) for array in (*self.columns, self.counts)]

    @classmethod
    def from_state(cls, state: list[Any], sizes: Sequence[int]) -> "Table":
        """`sizes` bounds each column. The kernels rely on these checks."""
        *columns, counts = (saved.unpack_array(array, np.int64) for array in state)
        saved.require(((counts > 0) & (counts < 2**40)).all(), "an impossible count")
        for column, size in zip(columns, sizes, strict=True):
            saved.require(len(column) == len(counts), "columns of different lengths")
            saved.require(((column >= 0) & (column < size)).all(), "a number out of range")
        saved.require((np.diff(tuple_keys(columns)) > 0).all(), "counts out of order")
        return cls(tuple(columns), counts)


def tuple_keys(columns: Sequence[Ints]) -> Ints:
    """One integer for each tuple, which sorts as the tuples do."""
    sizes = [int(column.max(initial=0)) + 1 for column in columns]
    if prod(sizes) >= 2**63:
        return np.unique(np.stack(columns, axis=1), axis=0, return_inverse=True)[1].ravel()
    keys = columns[0]
    for column, size in zip(columns[1:], sizes[1:], strict=True):
        keys = keys * size + column
    return keys


def sort_with_order(keys: Ints) -> tuple[Ints, Ints]:
    """The sorted keys, none negative, and where each came from. Equal ones keep their order."""
    bits = len(keys).bit_length()
    if int(keys.max(initial=0)).bit_length() + bits > 63:
        order = keys.argsort(kind="stable")
        return keys[order], order
    # NumPy sorts values several times as fast as it finds their order.
    packed = keys.astype(np.int64, copy=False) << bits | np.arange(len(keys))
    packed.sort()
    return packed >> bits, packed & (2**bits - 1)


def is_first(columns: Sequence[Ints]) -> NDArray[np.bool_]:
    """Where a run of equal tuples begins."""
    first = np.zeros(len(columns[0]), dtype=bool)
    first[:1] = True
    for column in columns:
        first[1:] |= column[1:] != column[:-1]
    return first


def find(sorted_keys: Ints, keys: Ints) -> Ints:
    """The place of each key, or `len(sorted_keys)` for one that is not there."""
    places = np.searchsorted(sorted_keys, keys)
    if len(sorted_keys):
        places[sorted_keys.take(places, mode="clip") != keys] = len(sorted_keys)
    return places
