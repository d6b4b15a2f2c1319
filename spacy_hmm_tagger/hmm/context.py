"""The lexical context terms as tables for the decoder."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .._hash_index import HashIndex
from ._viterbi import TERM_UNIT
from .counts import Counts
from .smoothing import Events, witten_bell
from .sparse_rows import Cells, SparseRows, interleave
from .table import Ints, Table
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

        emissions = counts.tables["emissions"]
        form, _, tag = emissions.columns
        word_tags = Table.count([self.known.words[form] * n_tags + tag], emissions.counts)
        # The commonest first: the rows that are read most then share few memory pages.
        keys = word_tags.columns[0][np.argsort(-word_tags.counts, kind="stable")]
        self._word_tags = HashIndex(len(keys))
        self._word_tags.add(keys.view(np.uint64))

        self.pairs = HashIndex(len(counts.tables["word_after"]))

        def pair_rows(left: Ints, right: Ints) -> Ints:
            return self.pairs.add((left << 32 | right).astype(np.uint64))[0].astype(np.int64)

        # In the order in which the search expects them.
        self.tables = tuple(
            _lay_out({name: counts.tables[name] for name in names}, rows_of, order, n_tags, n_rows)
            for names, rows_of, n_rows in (
                (
                    ("tag_before", "tag_after", "second_tag_before", "second_tag_after"),
                    self.word_rows,
                    len(keys) + 1,
                ),
                (
                    ("shape_tag_before",),
                    self.shape_rows,
                    self.n_shapes * n_tags + 1,
                ),
                (("word_before", "word_after"), pair_rows, 1),
            )
        )

    def classify(self, words: Sequence[str]) -> Classes:
        word_number, shape_number = self._word_numbers.get, self._shape_numbers.get
        return Classes(
            np.array([word_number(word.lower(), -1) for word in words], dtype=np.int64),
            np.array([shape_number(shape(word), -1) for word in words], dtype=np.int64),
        )

    def word_rows(self, words: Ints, tags: Ints) -> Ints:
        """Row 0, which is empty, where the word never had the tag."""
        keys = (words * self._n_tags + tags).view(np.uint64)
        return self._word_tags.get(keys, -1).astype(np.int64) + 1

    def shape_rows(self, shapes: Ints, tags: Ints) -> Ints:
        return np.where(shapes < 0, 0, 1 + shapes * self._n_tags + tags)


def _lay_out(
    tables: Mapping[str, Table],
    rows_of: Callable[[Ints, Ints], Ints],
    order: int,
    n_tags: int,
    least_rows: int,
) -> SparseRows:
    rows = {name: rows_of(*table.columns[:2]) for name, table in tables.items()}
    n_rows = max(least_rows, *(1 + int(row.max(initial=0)) for row in rows.values()))
    cells = [_log_ratios(TERMS[name], tables[name], rows[name], n_rows, order) for name in tables]
    return interleave(cells, n_rows, n_tags)


def _log_ratios(term: Term, table: Table, rows: Ints, n_rows: int, order: int) -> Cells:
    given = 1 - term.clue
    without_clue = table.totals(given, 2) / table.totals(given)
    seen, backoff = witten_bell(Events(rows, table.counts, without_clue, n_rows), term.caution)
    scale = term.weight / TERM_UNIT if term.order <= order else 0
    values, defaults = (
        np.rint(scale * np.log(ratios)).astype(np.int16)
        for ratios in (seen / without_clue, backoff)
    )
    return Cells(rows, table.columns[2], values, defaults)
