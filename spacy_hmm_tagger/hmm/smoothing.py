"""Smoothing, as in Chen and Goodman 1998.

Each method gives the probability of every event that was seen, and a back-off weight for every
context: an event that was not seen has that weight times its lower-order probability.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .table import Floats, Ints, Table

METHODS = (
    "none",
    "jelinek_mercer",
    "deleted_interpolation",
    "absolute_discounting",
    "good_turing",
    "witten_bell",
    "kneser_ney",
)


@dataclass(frozen=True)
class Events:
    """The seen events of one order. The arrays have one item for each event."""

    context: Ints
    count: Ints
    lower: Floats  # the event's probability under the next lower order
    n_contexts: int

    def by_context(self, values: Floats | Ints | None) -> Floats:
        return np.bincount(self.context, values, self.n_contexts).astype(np.float64)

    @cached_property
    def total(self) -> Floats:
        """Of each context. 1 where it is 0, so that it can divide."""
        return np.maximum(self.by_context(self.count), 1)

    @cached_property
    def types(self) -> Floats:
        return self.by_context(None)


class Smoothed(NamedTuple):
    seen: Floats
    backoff: Floats


def smooth(method: str, events: Events, *, weight: float, caution: float = 1) -> Smoothed:
    """`weight` is that of the lower order, for the two methods that interpolate linearly."""
    if method == "none":
        return jelinek_mercer(events, 0)
    if method in ("jelinek_mercer", "deleted_interpolation"):
        return jelinek_mercer(events, weight)
    if method == "witten_bell":
        return witten_bell(events, caution)
    if method == "good_turing":
        return katz_backoff(events)
    if method == "kneser_ney":
        return kneser_ney(events)
    return absolute_discounting(events)


def jelinek_mercer(events: Events, weight: float) -> Smoothed:
    own = (1 - weight) * events.count / events.total[events.context]
    return _interpolate(events, own, np.full(events.n_contexts, float(weight)))


def witten_bell(events: Events, caution: float = 1) -> Smoothed:
    novel = caution * events.types
    total = events.total + novel
    return _interpolate(events, events.count / total[events.context], novel / total)


def absolute_discounting(events: Events) -> Smoothed:
    discount = ney_discount(events.count)
    own = (events.count - discount) / events.total[events.context]
    return _interpolate(events, own, discount * events.types / events.total)


def kneser_ney(events: Events) -> Smoothed:
    """Absolute discounting, where each lower order was estimated from `continuation_counts`."""
    return absolute_discounting(events)


def katz_backoff(events: Events) -> Smoothed:
    """What the Good-Turing discounts free goes to the unseen events alone (Katz 1987)."""
    seen = simple_good_turing(events.count) / events.total[events.context]
    kept = events.by_context(seen)
    unseen = 1 - events.by_context(events.lower)
    has_unseen = unseen > 1e-12
    seen = np.where(has_unseen[events.context], seen, seen / kept[events.context])
    return Smoothed(seen, np.where(has_unseen, (1 - kept) / np.maximum(unseen, 1e-12), 0))


def _interpolate(events: Events, own: Floats, backoff: Floats) -> Smoothed:
    backoff[events.types == 0] = 1
    return Smoothed(own + backoff[events.context] * events.lower, backoff)


def ney_discount(counts: Ints) -> float:
    """n1 / (n1 + 2 n2), or one half for a corpus that lacks either count."""
    once, twice = int((counts == 1).sum()), int((counts == 2).sum())
    return once / (once + 2 * twice) if once and twice else 0.5


def simple_good_turing(counts: Ints) -> Floats:
    """r* for each count r (Gale and Sampson 1995)."""
    r, inverse, n = np.unique(counts, return_inverse=True, return_counts=True)
    discounted = r - ney_discount(counts)
    if len(r) < 2:
        return discounted[inverse].astype(np.float64)
    gaps = np.append(r[1:], 2 * r[-1] - r[-2]) - np.append(0, r[:-1])
    x, y = np.log(r) - np.log(r).mean(), np.log(2 * n / gaps)
    slope = (x * y).sum() / (x * x).sum()
    adjusted = r * (1 + 1 / r) ** (slope + 1)
    for i in range(len(r) - 1):  # Turing's estimate, while it differs significantly
        ratio = n[i + 1] / n[i]
        turing, deviation = (r[i] + 1) * ratio, (r[i] + 1) * np.sqrt(ratio / n[i] * (1 + ratio))
        if r[i + 1] != r[i] + 1 or abs(turing - adjusted[i]) <= 1.96 * deviation:
            break
        adjusted[i] = turing
    # Few events can give r* >= r, which would leave nothing for the unseen ones.
    return np.where(adjusted < r, adjusted, discounted)[inverse]


def continuation_counts(table: Table) -> Table:
    """Kneser-Ney's lower order: in how many contexts an event was seen, not how often."""
    return Table.count(table.columns[1:])


def deleted_interpolation(table: Table) -> Sequence[float]:
    """The weight of each order, lowest first (Brants 2000, figure 1). A tie goes to the lower."""
    last = len(table.columns) - 1
    held_out = [
        (table.totals(*range(first, last + 1)) - 1)
        / np.maximum(table.totals(*range(first, last)) - 1, 1)
        for first in range(last, -1, -1)
    ]
    votes = np.bincount(np.argmax(held_out, axis=0), table.counts, last + 1)
    return (votes / votes.sum()).tolist()
