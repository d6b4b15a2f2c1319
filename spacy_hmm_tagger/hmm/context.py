"""The lexical context terms as tables for the decoder."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._hash_index import HashIndex
from .counts import Counts
from .smoothing import Events, witten_bell
from .sparse_rows import SparseRows
from .table import Ints, Table, find
from .terms import TERMS, Term, shape


class Classes(NamedTuple):
    """The numbers of some words in lower case and of their shapes. -1 where they are new."""

    words: Ints
    shapes: Ints


class LexicalContext:
    def __init__(self, counts: Counts, order: int) -> None:
        self._n_tags = n_tags = len(counts.labels) + 1
        self._word_numbers = {word: n for n, word in enumerate(counts.strings["word"])}
        self._shape_numbers = {item: n for n, item in enumerate(counts.strings["shape"])}
        self.n_words, self.n_shapes = len(self._word_numbers), len(self._shape_numbers)
        self.known = self.classify(counts.strings["form"])
        if min(self.known.words.min(), self.known.shapes.min()) < 0:
            raise ValueError("a word without its lower case or shape")

        form, _, tag = counts.tables["emissions"].columns
        self._word_tags = Table.count([self.known.words[form] * n_tags + tag]).columns[0]
        self.pairs = HashIndex(len(counts.tables["word_after"]))
        rows = {}
        for name in ("word_before", "word_after"):
            left, right, _ = counts.tables[name].columns
            rows[name] = self.pairs.add((left << 32 | right).astype(np.uint64))[0].astype(np.int64)

        self.tables: dict[str, SparseRows] = {}
        for name, term in TERMS.items():
            table = counts.tables[name]
            if name in rows:
                row, n_rows = rows[name], self.pairs.size
            elif name == "tags_around":  # one row for each listed cell of "tag_before"
                cells = self._keys(counts.tables["tag_before"].columns)
                row, n_rows = find(cells, self._keys(table.columns[:3])), len(cells)
            elif term.columns[0][0] == "shape":
                row, n_rows = self._keys(table.columns[:2]), self.n_shapes * n_tags
            else:
                row = find(self._word_tags, self._keys(table.columns[:2]))
                n_rows = len(self._word_tags)
            if row.max(initial=-1) >= n_rows:
                raise ValueError("context counts for a word that has none")
            self.tables[name] = (
                _log_ratios(term, table, row, n_rows, n_tags)
                if term.order <= order
                else SparseRows.zeros(n_rows, n_tags)
            )

    def _keys(self, columns: Sequence[Ints]) -> Ints:
        keys = columns[0]
        for column in columns[1:]:
            keys = keys * self._n_tags + column
        return keys

    def classify(self, words: Sequence[str]) -> Classes:
        word_number, shape_number = self._word_numbers.get, self._shape_numbers.get
        return Classes(
            np.array([word_number(word.lower(), -1) for word in words], dtype=np.int64),
            np.array([shape_number(shape(word), -1) for word in words], dtype=np.int64),
        )

    def word_rows(self, words: Ints, tags: Ints) -> Ints:
        return find(self._word_tags, words * self._n_tags + tags)

    def shape_rows(self, shapes: Ints, tags: Ints) -> Ints:
        return np.where(shapes < 0, self.n_shapes * self._n_tags, shapes * self._n_tags + tags)


def _log_ratios(term: Term, table: Table, rows: Ints, n_rows: int, n_tags: int) -> SparseRows:
    last = len(table.columns) - 1
    given = [column for column in range(last) if column != term.clue]
    without_clue = table.totals(*given, last) / table.totals(*given)
    seen, backoff = witten_bell(Events(rows, table.counts, without_clue, n_rows), term.caution)
    values, defaults = term.weight * np.log(seen / without_clue), term.weight * np.log(backoff)
    return SparseRows.of(rows, table.columns[last], values, defaults, n_tags)
