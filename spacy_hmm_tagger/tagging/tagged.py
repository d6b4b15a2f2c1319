"""What tagging a block gives, whichever way it went."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._hash_index import HashIndex


class Column(NamedTuple):
    """A value for each word. Blocks may share `values`, which then only grows."""

    values: Sequence[Any]
    numbers: NDArray[np.int32]

    def tolist(self) -> list[Any]:
        return list(map(self.values.__getitem__, self.numbers.tolist()))


class Distinct:
    """Makes columns from integer keys, and works out each key's value once."""

    def __init__(self) -> None:
        self._index = HashIndex()
        self.values: list[Any] = []

    def column(self, keys: NDArray[Any], values_of: Callable[[Any], Any]) -> Column:
        """`values_of` gets an array of the keys that are new."""
        numbers, new = self._index.add(keys.astype(np.uint64, copy=False))
        self.values += values_of(new)
        return Column(self.values, numbers)


@dataclass
class Tagged:
    words: Column
    tags: Column
    pos: Column
    lemmas: Column | None
    probabilities: NDArray[np.float64] | None  # NaN for a word without one
    spaces: NDArray[np.bool_] | None
    starts: NDArray[np.bool_]


def marks_of(starts: NDArray[np.bool_]) -> NDArray[np.int8]:
    """As spaCy marks them: 1 starts a sentence and -1 does not."""
    return np.where(starts, np.int8(1), np.int8(-1))
