"""How often words start and end a sentence. `_odds.pxd` scores a text from that."""

import numpy as np

from ..counts import Counts
from ..table import Floats, Ints
from .context import LexicalContext


class BoundaryOdds:
    """Naive Bayes over the words on both sides, each backing off to its shape."""

    def __init__(self, counts: Counts, context: LexicalContext) -> None:
        emissions = counts.tables["emissions"]
        form, initial, _ = emissions.columns
        self.prior = ((emissions.counts * initial).sum() + 0.5) / (emissions.counts.sum() + 1)

        words, shapes = context.known
        self.start_by_shape = _shares(shapes[form], initial, emissions.counts, context.n_shapes)
        self.start_by_form = _shares(form, initial, emissions.counts, len(shapes))
        self.start_by_word = _shares(words[form], initial, emissions.counts, context.n_words)
        ends = counts.tables["ends"]
        word, shape, final = ends.columns
        self.end_by_shape = _shares(shape, final, ends.counts, context.n_shapes)
        self.end_by_word = _shares(word, final, ends.counts, context.n_words)


def _shares(keys: Ints, hits: Ints, counts: Ints, size: int) -> Floats:
    """A row of hits and total for each key."""
    return np.stack([np.bincount(keys, c, size) for c in (counts * hits, counts)], 1).astype(float)
