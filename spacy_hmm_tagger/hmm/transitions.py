"""P(tag | the tags before it). The last tag number is the sentence boundary."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from .lexical.terms import TRANSITION_CAUTION
from .settings import Settings
from .smoothing import Events, continuation_counts, deleted_interpolation, smooth
from .table import Floats, Ints, Table, find, is_first


def _no_ints() -> Ints:
    return np.empty(0, dtype=np.int64)


@dataclass(frozen=True)
class Trigrams:
    """Only those that were seen, since all of them would not fit for a large tagset."""

    histories: Ints = field(default_factory=_no_ints)  # older tag * number of tags + newer tag
    backoff: Floats = field(default_factory=lambda: np.empty(0))  # of each history
    history: Ints = field(default_factory=_no_ints)  # of each trigram, a place in `histories`
    tag: Ints = field(default_factory=_no_ints)
    probability: Floats = field(default_factory=lambda: np.empty(0))


@dataclass(frozen=True)
class Transitions:
    bigrams: Floats  # [previous tag, tag]; at order 0 all rows are the same
    trigrams: Trigrams = field(default_factory=Trigrams)
    has_end: bool = True  # if not, ending a sentence has the factor 1 after every tag

    def after(self, older: int, newer: int) -> Floats:
        """The probability of each tag after these two."""
        trigrams = self.trigrams
        (row,) = find(trigrams.histories, np.array([older * len(self.bigrams) + newer]))
        if row == len(trigrams.histories):
            return self.bigrams[newer]
        probabilities = trigrams.backoff[row] * self.bigrams[newer]
        seen = slice(*np.searchsorted(trigrams.history, [row, row + 1]))
        probabilities[trigrams.tag[seen]] = trigrams.probability[seen]
        return probabilities


def estimate_transitions(trigrams: Table, n_tags: int, settings: Settings) -> Transitions:
    method = settings.smoothing
    caution = TRANSITION_CAUTION if settings.lexical else 1
    tables = [trigrams.marginal(*range(2 - settings.order, 3))]  # the lowest order comes first
    while (width := len(tables[0].columns)) > 1:
        tables.insert(
            0,
            continuation_counts(tables[0])
            if method == "kneser_ney"
            else tables[0].marginal(*range(1, width)),
        )
    weights = [settings.smoothing_weight] * 3
    if method == "deleted_interpolation":
        # One sum over all orders, rewritten as each order interpolated with the one below.
        below = np.cumsum([0, *deleted_interpolation(tables[-1])])
        weights = [a / b if b else 1 for a, b in pairwise(below)]

    unigrams = np.bincount(tables[0].columns[0], tables[0].counts, n_tags) / tables[0].counts.sum()
    bigrams = np.tile(unigrams, (n_tags + 1, 1))  # one more row, for an untagged word
    if settings.order >= 1:
        previous, tag = tables[1].columns
        events = Events(previous, tables[1].counts, unigrams[tag], n_tags + 1)
        seen, backoff = smooth(method, events, weight=weights[1], caution=caution)
        bigrams *= backoff[:, None]
        bigrams[previous, tag] = seen
    if settings.order < 2:
        return Transitions(bigrams[:n_tags])

    table = trigrams.where((trigrams.columns[0] < n_tags) & (trigrams.columns[1] < n_tags))
    older, newer, tag = table.columns
    first = is_first([older, newer])
    history = np.cumsum(first) - 1
    events = Events(history, table.counts, bigrams[newer, tag], int(first.sum()))
    seen, backoff = smooth(method, events, weight=weights[2], caution=caution)
    histories = (older * n_tags + newer)[first]
    return Transitions(bigrams[:n_tags], Trigrams(histories, backoff, history, tag, seen))
