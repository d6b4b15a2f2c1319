"""How often words start and end a sentence, for text without sentence marks."""

import numpy as np
from numpy.typing import NDArray

from ..._hash_index import HashIndex
from ..counts import Counts
from ..table import Floats, Ints
from ._odds import OddsTable
from ._shapes import outlines_of
from .context import LexicalContext

_MOST_OCCURRENCES = 5  # of the words that stand in for new ones


def boundary_odds(counts: Counts, context: LexicalContext, version: int) -> OddsTable:
    """A word's own share of starts and ends, which backs off to that of the words like it."""
    starts, ends = counts.tables["emissions"], counts.tables["ends"]
    (form, initial, _), (word, shape, final) = starts.columns, ends.columns
    words, shapes = context.known
    prior = ((starts.counts * initial).sum() + 0.5) / (starts.counts.sum() + 1)
    by_known = (
        _shares(form, initial, starts.counts, len(words)),
        _shares(words[form], initial, starts.counts, context.n_words),
        _shares(word, final, ends.counts, context.n_words),
    )
    if version == 1:
        by_shape = (
            _shares(shapes[form], initial, starts.counts, context.n_shapes),
            _shares(shape, final, ends.counts, context.n_shapes),
        )
        return OddsTable(prior, by_known, by_shape, None, None)

    outlines, index = outlines_of(counts.strings["word"]), HashIndex()
    capitals, others = context.inside_counts
    # An occurrence does not count towards its own grade, as that of a new word cannot.
    grades = _capital_grades(capitals[words[form]] - (1 - initial), others[words[form]])
    start_groups = index.add(outlines[words[form]] + grades * context.is_capital[shapes[form]])[0]
    end_groups = index.add(outlines[word] + context.is_capital[shape])[0]
    rare_starts, rare_ends = (
        table.counts * (table.totals(*columns) <= _MOST_OCCURRENCES)
        for table, columns in ((starts, [0]), (ends, [0, 1]))
    )
    by_outline = (
        _shares(start_groups, initial, rare_starts, index.size),
        _shares(end_groups, final, rare_ends, index.size),
    )
    return OddsTable(prior, by_known, by_outline, index, _capital_grades(capitals, others))


def _capital_grades(capitals: Floats, others: Floats) -> NDArray[np.uint8]:
    """Whether a word is never (1), sometimes (2) or mostly (3) in lower case inside a sentence."""
    return (1 + (others > 0) + (others >= 3 * (capitals.clip(0) + 1))).astype(np.uint8)


def _shares(keys: NDArray[np.integer], hits: Ints, counts: Ints, size: int) -> Floats:
    """A row of hits and total for each key."""
    return np.stack([np.bincount(keys, c, size) for c in (counts * hits, counts)], 1).astype(float)
