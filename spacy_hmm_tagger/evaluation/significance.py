"""How far an accuracy, or a difference of two, is owed to the choice of test sentences.

One wrong tag brings on the next, so whole sentences are resampled, never tokens. Sentences with
equal counts are drawn together, which makes the time independent of the corpus's size.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .outcome import Outcome

SEED = 0
RESAMPLES = 2_000
PERMUTATIONS = 9_999
SIGNIFICANT = 0.05

Interval = tuple[float, float]
Counts = NDArray[np.float64]


@dataclass(frozen=True)
class Difference:
    """The second tagger's accuracy less the first's, with a 95% interval and a two-sided p."""

    value: float
    interval: Interval | None
    p_value: float

    def to_json(self) -> dict[str, float | Interval | None]:
        return {
            "difference": self.value,
            "difference_interval": self.interval,
            "p_value": self.p_value,
        }


def confidence_interval(outcomes: Sequence[Outcome]) -> Interval | None:
    """The 95% percentile bootstrap interval of the accuracy. One sentence has none."""
    counts = _counts(outcomes)
    return _middle(_accuracy(_bootstrap(counts))) if len(counts) > 1 else None


def paired_test(first: Sequence[Outcome], second: Sequence[Outcome]) -> Difference:
    """Approximate randomisation (Noreen 1989) for two taggings of the same sentences."""
    a, b = _counts(first), _counts(second)
    total_a, total_b = a.sum(axis=0), b.sum(axis=0)
    observed = float(_accuracy(total_b) - _accuracy(total_a))

    kinds, sentences = np.unique(b - a, axis=0, return_counts=True)
    generator = np.random.default_rng(SEED)
    swapped = generator.binomial(sentences, 0.5, (PERMUTATIONS, len(kinds))) @ kinds
    by_chance = _accuracy(total_b - swapped) - _accuracy(total_a + swapped)
    as_extreme = np.count_nonzero(np.abs(by_chance) >= abs(observed) - 1e-12)

    resampled = _bootstrap(np.hstack([a, b]))
    interval = _middle(_accuracy(resampled[:, 2:]) - _accuracy(resampled[:, :2]))
    return Difference(
        observed, interval if len(a) > 1 else None, (int(as_extreme) + 1) / (PERMUTATIONS + 1)
    )


def _counts(outcomes: Sequence[Outcome]) -> Counts:
    return np.array([(o.correct, o.weight) for o in outcomes if o.total], dtype=np.float64)


def _accuracy(totals: Counts) -> Counts:
    return totals[..., 0] / totals[..., 1]


def _bootstrap(counts: Counts) -> Counts:
    """The column sums of each resample of the rows."""
    kinds, sentences = np.unique(counts, axis=0, return_counts=True)
    generator = np.random.default_rng(SEED)
    return generator.multinomial(len(counts), sentences / len(counts), RESAMPLES) @ kinds


def _middle(values: Counts) -> Interval:
    low, high = np.quantile(values, [0.025, 0.975])
    return float(low), float(high)
