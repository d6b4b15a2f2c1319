"""Where a sentence may end in text without sentence marks. The search decides."""

from collections.abc import Sequence

import numpy as np

from ...text.spelling import is_full_stop
from ..counts import Counts
from ..table import Floats, Ints
from .context import Classes, LexicalContext

# Log odds of a boundary between two words, below which the search does not try one.
LEAST_ODDS = -3.0
ODDS_WEIGHT = 0.25
_NEVER = -1e4


class BoundaryOdds:
    """Naive Bayes over the words on both sides, each backing off to its shape."""

    def __init__(self, counts: Counts, context: LexicalContext) -> None:
        emissions = counts.tables["emissions"]
        form, initial, _ = emissions.columns
        prior = ((emissions.counts * initial).sum() + 0.5) / (emissions.counts.sum() + 1)
        self._prior_odds = _log_odds(np.array(prior))

        shapes = context.known.shapes
        self._start_by_shape = _shares(shapes[form], initial, emissions.counts, context.n_shapes)
        self._start_by_form = _shares(form, initial, emissions.counts, len(shapes))
        ends = counts.tables["ends"]
        word, shape, final = ends.columns
        self._end_by_shape = _shares(shape, final, ends.counts, context.n_shapes)
        self._end_by_word = _shares(word, final, ends.counts, context.n_words)
        self._prior = prior

    def of(self, forms: Ints, classes: Classes) -> tuple[Floats, Floats]:
        """What each word adds to the log odds of a boundary before it, and after it."""
        start = _estimate(self._start_by_shape, classes.shapes, self._prior)
        end = _estimate(self._end_by_shape, classes.shapes, self._prior)
        return (
            _log_odds(_estimate(self._start_by_form, forms, start)) - self._prior_odds,
            _log_odds(_estimate(self._end_by_word, classes.words, end)),
        )


def after_full_stops(words: Sequence[str]) -> tuple[Floats, Floats]:
    """For the textbook model, whose own probabilities are then all that counts."""
    return np.zeros(len(words)), np.array([0 if is_full_stop(word) else _NEVER for word in words])


def _shares(keys: Ints, hits: Ints, counts: Ints, size: int) -> Floats:
    """Hits and totals by key. Key -1, for something new, has neither."""
    return np.stack([np.bincount(keys, c, size + 1) for c in (counts * hits, counts)]).astype(float)


def _estimate(shares: Floats, keys: Ints, fallback: Floats | float) -> Floats:
    hits, totals = shares[:, keys]
    return (hits + 3 * fallback) / (totals + 3)


def _log_odds(probability: Floats) -> Floats:
    probability = probability.clip(1e-9, 1 - 1e-9)
    return np.log(probability / (1 - probability))
