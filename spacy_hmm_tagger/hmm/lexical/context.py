"""The lexical context terms as tables for the search."""

from collections.abc import Sequence
from functools import cached_property
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._hash_index import HashIndex
from ...text.spelling import with_plain_keys
from ..counts import Counts
from ..search._viterbi import TERM_UNIT
from ..search.sparse_rows import Cells, interleave
from ..smoothing import Events, witten_bell
from ..table import Ints, Table
from ._shapes import shape
from .terms import TERMS

# The search expects the terms in this order.
_BY_WORD = ("tag_before", "tag_after", "second_tag_before", "second_tag_after")
_BY_SHAPE = ("shape_tag_before",)
_BY_PAIR = ("word_before", "word_after")

_CACHE_LINE = 64
_COMMON_PAIRS = (8, 2)  # counts from which a pair of words goes first, to stay in the cache
# With a huge tagset, the rarest words go without terms of their own.
_MOST_BYTES = 256_000_000
_MOST_SHAPE_ROWS = 2**16


class Clues(NamedTuple):
    """For each known form, the number of its lower case and of its shape."""

    words: Ints
    shapes: Ints


class ClueRows:
    """`values[row, term, tag]`, with a row for each clue and tag that training saw together."""

    def __init__(
        self, counts: Counts, names: Sequence[str], seen: Table, order: int, most_rows: int
    ) -> None:
        width = -(-(len(counts.labels) + 1) // _CACHE_LINE) * _CACHE_LINE
        n_rows = min(len(seen) + 1, most_rows, _MOST_BYTES // (len(names) * width))
        # The commonest first: the rows that are read most then share few memory pages.
        commonest = np.argsort(-seen.counts, kind="stable")[: n_rows - 1]
        self.index = HashIndex(n_rows)
        self.index.add(_keys(*seen.columns)[commonest])

        size = n_rows * len(names) * width
        memory = np.zeros(size + _CACHE_LINE, dtype=np.int8)
        self.values = memory[-memory.ctypes.data % _CACHE_LINE :][:size].reshape(n_rows, -1, width)
        for number, name in enumerate(names):
            table = counts.tables[name]
            cells = _log_ratios(name, table, self.rows(*table.columns[:2]), n_rows, order)
            self.values[:, number] = cells.defaults[:, None]
            self.values[cells.rows, number, cells.columns] = cells.values
        self.values[0] = 0

    def rows(self, clues: Ints, tags: Ints) -> NDArray[np.int32]:
        """Row 0, which adds nothing, where the clue never had the tag."""
        return self.index.get(_keys(clues, tags), -1) + 1


class LexicalContext:
    def __init__(self, counts: Counts, order: int) -> None:
        words, shapes = (
            dict(zip(counts.strings[kind], count(), strict=False)) for kind in ("word", "shape")
        )
        self.n_words, self.n_shapes = len(words), len(shapes)
        self.word_numbers, self.shape_numbers = with_plain_keys(words), shapes
        forms = counts.strings["form"]
        self.known = Clues(
            np.array([words.get(form.lower(), -1) for form in forms], dtype=np.int64),
            np.array([shapes.get(shape(form), -1) for form in forms], dtype=np.int64),
        )
        if min(self.known.words.min(), self.known.shapes.min()) < 0:
            raise ValueError("a word without its lower case or shape")

        emissions = counts.tables["emissions"]
        form, initial, tag = emissions.columns
        seen = [Table.count([clue[form], tag], emissions.counts) for clue in self.known]
        self.by_word = ClueRows(counts, _BY_WORD, seen[0], order, 2**31)
        self.by_shape = ClueRows(counts, _BY_SHAPE, seen[1], order, _MOST_SHAPE_ROWS)

        self.is_capital = np.array([item[:1] in "AX" for item in shapes])
        inside, has_capital = emissions.counts * (1 - initial), self.is_capital[self.known.shapes]
        # How often each word stood inside a sentence with a capital, and without.
        self.inside_counts = [
            np.bincount(self.known.words[form], inside * case[form], self.n_words).astype(float)
            for case in (has_capital, ~has_capital)
        ]

        tables = {name: counts.tables[name] for name in _BY_PAIR}
        keys = {name: _keys(*table.columns[:2]) for name, table in tables.items()}
        self.pairs = HashIndex(len(after := tables["word_after"]))
        for least in _COMMON_PAIRS:
            self.pairs.add(keys["word_after"][after.counts >= least])
        rows = {name: self.pairs.add(keys.pop(name))[0] for name in tables}
        n_rows = self.pairs.size + 1
        cells = [_log_ratios(name, tables[name], rows[name], n_rows, order) for name in tables]
        self.by_pair = interleave(cells, n_rows, len(counts.labels) + 1)

    @cached_property
    def capital_surprises(self) -> NDArray[np.uint8]:
        """For each word, -log P(capital) inside a sentence, in tenths."""
        capitals, others = self.inside_counts
        return (10 * np.log1p(others / (capitals + 1))).clip(0, 255).astype(np.uint8)


def _keys(high: Ints, low: Ints) -> NDArray[np.uint64]:
    return (high << 32 | low).view(np.uint64)


def _log_ratios(name: str, table: Table, rows: NDArray[np.int32], n_rows: int, order: int) -> Cells:
    term, contexts = TERMS[name], rows.astype(np.int64)
    given = 1 - term.clue
    without_clue = table.totals(given, 2) / table.totals(given)
    seen, backoff = witten_bell(Events(contexts, table.counts, without_clue, n_rows), term.caution)
    scale = term.weight / TERM_UNIT if term.order <= order else 0
    values, defaults = (
        np.rint(scale * np.log(ratios)).clip(-128, 127).astype(np.int8)
        for ratios in (seen / without_clue, backoff)
    )
    return Cells(contexts, table.columns[2], values, defaults)
