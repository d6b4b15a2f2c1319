"""P(tag | word) from the word's spelling and its known relatives: a maximum-entropy model."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._hash_index import HashIndex
from ...files import saved
from ..candidates import Candidates
from ..table import Ints, is_first
from ..word_counts import WordCounts
from ._features import Features, Place
from ._maxent import Maxent
from .word_classes import WordClasses

_MOST_OCCURRENCES = 20
# Epochs, learning rate and L2 penalty, without and with word classes.
_SCHEDULES = {False: (5, 0.3, 2.0), True: (3, 0.2, 3.0)}
# What a guess is worth beside a word's counts, without and with word classes.
_OCCURRENCES = {False: 1, True: 3}
_COMMON_FEATURE = 50  # seen this often, a feature also gets weights against tags it never had
_LEAST_WEIGHT = 0.05
_CANDIDATE_RATIO = 300
_MOST_CANDIDATES = 8  # or a twentieth of a large tagset


class Weights(NamedTuple):
    hashes: NDArray[np.uint64]  # of the features
    offsets: Ints
    tags: NDArray[np.int32]
    values: NDArray[np.float32]

    def state(self) -> list[Any]:
        arrays = (self.hashes, np.diff(self.offsets), self.tags, self.values)
        return [saved.pack_array(array) for array in arrays]

    @classmethod
    def from_state(cls, state: list[Any]) -> "Weights":
        types: tuple[Any, ...] = (np.uint64, np.int64, np.int32, np.float32)
        hashes, sizes, tags, values = map(saved.unpack_array, state, types)
        saved.require(len(hashes) == len(sizes), "inconsistent guesser weights")
        return cls(hashes, np.append(0, sizes.cumsum()), tags, values)

    def pruned(self) -> "Weights":
        """Without the features that hardly count, and rounded so that the rest packs well."""
        strengths = np.maximum.reduceat(np.abs(self.values), self.offsets[:-1])
        keep, sizes = strengths >= min(_LEAST_WEIGHT, strengths.max()), np.diff(self.offsets)
        items = keep.repeat(sizes)
        values = (np.rint(self.values[items] * 128) / 128).astype(np.float32)
        return Weights(
            self.hashes[keep], np.append(0, sizes[keep].cumsum()), self.tags[items], values
        )


class Recipe(NamedTuple):
    """What a guesser is made from, beside the counts. It trains the weights that are missing."""

    classes: WordClasses | None = None
    # Whether it spells out umlauts and can guess without case. The textbook model and ARPA text
    # do without, and so does a model that was saved in format version 1.
    extended: bool = False
    weights: Weights | None = None
    caseless_weights: Weights | None = None


class Guesser:
    def __init__(self, counts: WordCounts, recipe: Recipe) -> None:
        classes, extended, weights, caseless = recipe
        self.features = Features(counts.words, counts.by_word, counts.n_labels, classes, extended)
        weights = weights or _train(counts, self.features, recipe, caseless=False)
        if extended and not caseless:
            caseless = _train(counts.in_lower_case(), self.features, recipe, caseless=True)
        self.recipe = recipe._replace(weights=weights, caseless_weights=caseless)
        occurrences = _OCCURRENCES[classes is not None]
        self.maxent = _maxent(weights, counts.n_labels, occurrences)
        self.caseless_maxent = caseless and _maxent(caseless, counts.n_labels, occurrences)

    def guess(
        self, words: Sequence[str], initial: bool, seen: Candidates | None = None
    ) -> Candidates:
        """P(tag | word) for the likely tags, from the guess and the counts in `seen` together."""
        if seen is None:
            seen = Candidates.from_matrix(np.zeros((len(words), 0)))
        starts, hashes = self.features.of(list(words), np.full(len(words), initial, np.uint8))
        return Candidates(*self.maxent.predict(starts, hashes, seen))


def _maxent(weights: Weights, n_labels: int, occurrences: float = 1) -> Maxent:
    most = max(_MOST_CANDIDATES, n_labels // 20)
    return Maxent(*weights, n_labels, _CANDIDATE_RATIO, most, occurrences)


def _train(counts: WordCounts, extractor: Features, recipe: Recipe, *, caseless: bool) -> Weights:
    epochs, learning_rate, l2 = _SCHEDULES[recipe.classes is not None]
    rare = counts.rare(_MOST_OCCURRENCES)
    word, initial, tag = rare.columns
    first = is_first([word, initial])
    n_examples = int(first.sum())
    targets = Candidates.of(first.cumsum() - 1, tag, rare.counts / rare.totals(0, 1), n_examples)
    words = [counts.words[number] for number in word[first].tolist()]
    places = np.full(n_examples, Place.CASELESS) if caseless else initial[first]
    starts, hashes = extractor.of(words, places.astype(np.uint8))
    features, hashes = HashIndex().add(hashes)
    frequency = np.bincount(features)

    owners, tags = _weight_places(starts, features, targets, frequency, counts.n_labels)
    offsets = np.append(0, np.bincount(owners).cumsum())
    weights = Weights(hashes, offsets, tags.astype(np.int32), np.zeros(len(tags), np.float32))

    maxent = _maxent(weights, counts.n_labels)
    penalties = (l2 / frequency).astype(np.float32)  # adds up to one L2 term in each epoch
    squares = np.full(len(tags), 0.1, dtype=np.float32)
    for epoch in range(epochs):
        # RandomState, since NumPy promises that its stream never changes.
        order = np.random.RandomState(epoch).permutation(n_examples).astype(np.int64)
        rate = learning_rate * (1 - epoch / epochs)
        maxent.train_epoch(order, starts, features, targets, penalties, squares, rate)
    return weights.pruned() if recipe.extended else weights


def _weight_places(
    starts: Ints, features: NDArray[np.int32], targets: Candidates, frequency: Ints, n_labels: int
) -> tuple[Ints, Ints]:
    """Each feature with the tags of its words, or if it is common with all tags. In order."""
    is_common = frequency >= _COMMON_FEATURE
    items = np.flatnonzero(~is_common[features])
    seen = targets.select(np.searchsorted(starts, items, side="right") - 1)
    keys = np.append(
        features[items].astype(np.int64).repeat(seen.sizes) * n_labels + seen.tags,
        np.flatnonzero(is_common)[:, None] * n_labels + np.arange(n_labels),
    )
    keys.sort()
    return np.divmod(keys[is_first([keys])], n_labels)
