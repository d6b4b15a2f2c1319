"""P(word | tag)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..text.spelling import with_plain_keys
from .candidates import Candidates
from .settings import Settings
from .smoothing import Events, continuation_counts, deleted_interpolation, smooth
from .table import Floats, Ints
from .unknown.guesser import Guesser
from .word_counts import WordCounts

UNKNOWN = -1


@dataclass(frozen=True)
class Emissions:
    """A pair that is not `listed` has the probability `backoff[tag] * unigrams[word]`."""

    words: list[str]
    listed: Candidates
    backoff: Floats
    unigrams: Floats  # ends with the share of all unknown words together

    @cached_property
    def numbers(self) -> dict[str, int]:
        return with_plain_keys({word: number for number, word in enumerate(self.words)})

    def of(self, words: Ints) -> Candidates:
        listed = self.listed.select(words)
        if not self.backoff.any():
            return listed
        matrix = np.outer(self.unigrams[words], self.backoff)
        matrix[listed.words, listed.tags] = listed.values
        return Candidates.from_matrix(matrix)


def default_emissions(counts: WordCounts, guesser: Guesser) -> tuple[Candidates, Floats]:
    """P(word | tag) and P(tag), by Bayes' rule from

    P(tag | word) = (count(word, tag) + k * guess(tag | word)) / (count(word) + k),

    where k is 1, or more for the better guess that word classes give.
    """
    tag_given_word = guesser.guess(counts.words, False, seen=counts.by_word)
    joint = tag_given_word.values * counts.totals[tag_given_word.words]
    by_tag = np.bincount(tag_given_word.tags, joint, counts.n_labels).astype(np.float64)
    by_tag[by_tag == 0] = 1  # a tag that is never likely enough to be a candidate
    return tag_given_word._replace(values=joint).divided_by(by_tag), by_tag / by_tag.sum()


def estimate_emissions(
    counts: WordCounts, settings: Settings, guesser: Guesser | None
) -> tuple[Emissions, Floats]:
    """The emissions, and the P(tag) with which Bayes' rule turns them into P(tag | word)."""
    n_words, method = len(counts.words), settings.emission_method
    if guesser and method == "guesser":
        listed, prior = default_emissions(counts, guesser)
        no_backoff = np.zeros(counts.n_labels), np.zeros(n_words + 1)
        return Emissions(counts.words, listed, *no_backoff), prior

    table = counts.table.marginal(2, 0)
    lower = continuation_counts(table).counts if method == "kneser_ney" else counts.totals
    # As in Witten-Bell, an unknown word is as likely as a new type was during training.
    unigrams = np.append(lower, n_words) / (lower.sum() + n_words)
    weight = settings.smoothing_weight
    if method == "deleted_interpolation":
        weight = deleted_interpolation(table)[0]
    pairs = counts.by_word
    events = Events(
        pairs.tags, pairs.values.astype(np.int64), unigrams[pairs.words], counts.n_labels
    )
    seen, backoff = smooth(method, events, weight=weight)
    return Emissions(counts.words, pairs._replace(values=seen), backoff, unigrams), counts.prior
