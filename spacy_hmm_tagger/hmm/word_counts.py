"""How often each word had each tag."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .candidates import Candidates
from .table import Floats, Ints, Table


@dataclass(frozen=True)
class WordCounts:
    words: list[str]
    table: Table  # word, whether it starts a sentence, tag
    n_labels: int

    @cached_property
    def by_word(self) -> Candidates:
        return self.grouped(np.arange(len(self.words)), len(self.words))

    def grouped(self, group_of_word: Ints, n_groups: int) -> Candidates:
        word, _, tag = self.table.columns
        table = Table.count([group_of_word[word], tag], self.table.counts)
        group, tag = table.columns
        return Candidates.of(group, tag, table.counts.astype(np.float64), n_groups)

    def in_lower_case(self) -> "WordCounts":
        """With no word counted as the start of a sentence."""
        numbers: dict[str, int] = {}
        groups = np.array([numbers.setdefault(word.lower(), len(numbers)) for word in self.words])
        word, initial, tag = self.table.columns
        table = Table.count([groups[word], np.zeros_like(initial), tag], self.table.counts)
        return WordCounts(list(numbers), table, self.n_labels)

    @cached_property
    def totals(self) -> Floats:
        return np.bincount(self.table.columns[0], self.table.counts).astype(np.float64)

    @cached_property
    def prior(self) -> Floats:
        """P(tag) among the words, that is, without sentence boundaries."""
        counts = np.bincount(self.table.columns[2], self.table.counts, self.n_labels)
        return counts / counts.sum()

    def rare(self, most: int) -> Table:
        """The counts of the words that resemble unknown ones best."""
        return self.table.where(self.totals[self.table.columns[0]] <= max(most, self.totals.min()))
