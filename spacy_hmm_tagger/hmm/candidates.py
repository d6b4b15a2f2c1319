"""For each of some words, its possible tags with a number for each."""

from typing import NamedTuple

import numpy as np

from .table import Floats, Ints


class Candidates(NamedTuple):
    offsets: Ints  # word `n` has the items from `offsets[n]` to `offsets[n + 1]`
    tags: Ints
    values: Floats

    @classmethod
    def of(cls, words: Ints, tags: Ints, values: Floats, n_words: int) -> "Candidates":
        """`words` must ascend."""
        offsets = np.zeros(n_words + 1, dtype=np.int64)
        np.bincount(words, minlength=n_words).cumsum(out=offsets[1:])
        return cls(offsets, tags, values)

    @classmethod
    def from_matrix(cls, matrix: Floats) -> "Candidates":
        words, tags = np.nonzero(matrix)
        return cls.of(words, tags, matrix[words, tags], len(matrix))

    @property
    def sizes(self) -> Ints:
        return self.offsets[1:] - self.offsets[:-1]

    @property
    def words(self) -> Ints:
        """The word of each item."""
        return np.arange(len(self.offsets) - 1).repeat(self.sizes)

    def matrix(self, n_labels: int) -> Floats:
        matrix = np.zeros((len(self.offsets) - 1, n_labels))
        matrix[self.words, self.tags] = self.values
        return matrix

    def select(self, words: Ints) -> "Candidates":
        """The candidates of these words. A negative number has none."""
        firsts = self.offsets[words]
        sizes = np.where(words < 0, 0, self.offsets[words + 1] - firsts)
        offsets = np.zeros(len(words) + 1, dtype=np.int64)
        sizes.cumsum(out=offsets[1:])
        items = np.arange(offsets[-1]) + (firsts - offsets[:-1]).repeat(sizes)
        return Candidates(offsets, self.tags[items], self.values[items])

    def divided_by(self, by_tag: Floats) -> "Candidates":
        return self._replace(values=self.values / by_tag[self.tags])
