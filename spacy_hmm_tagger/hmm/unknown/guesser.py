"""P(tag | word) from the word's spelling and its known relatives: a maximum-entropy model."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._hash_index import HashIndex
from ...files import saved
from ..candidates import Candidates
from ..table import Ints, Table, is_first
from ..word_counts import WordCounts
from ._features import Features
from ._maxent import Maxent

_MOST_OCCURRENCES = 20
_EPOCHS = 5
_LEARNING_RATE = 0.3
_L2 = 2.0
_COMMON_FEATURE = 50  # seen this often, a feature also gets weights against tags it never had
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


class Guesser:
    def __init__(self, counts: WordCounts, weights: Weights | None = None) -> None:
        """Trains, unless it is given the weights."""
        self._features = Features(counts.words, counts.by_word, counts.n_labels)
        self.weights = _train(counts, self._features) if weights is None else weights
        hashes, offsets, tags, values = self.weights
        self._maxent = Maxent(offsets, tags, values, counts.n_labels)
        self._most_candidates = max(_MOST_CANDIDATES, counts.n_labels // 20)
        self._index = HashIndex(len(hashes))
        self._index.add(hashes)

    def guess(
        self, words: Sequence[str], initial: bool, seen: Candidates | None = None
    ) -> Candidates:
        """P(tag | word) for the likely tags. The guess counts as one occurrence beside `seen`."""
        if seen is None:
            seen = Candidates.from_matrix(np.zeros((len(words), 0)))
        starts, hashes = self._features.of(list(words), np.full(len(words), initial, np.uint8))
        features = self._index.get(hashes, -1)
        return Candidates(
            *self._maxent.predict(starts, features, seen, _CANDIDATE_RATIO, self._most_candidates)
        )


def _train(counts: WordCounts, extractor: Features) -> Weights:
    rare = counts.rare(_MOST_OCCURRENCES)
    word, initial, tag = rare.columns
    first = is_first([word, initial])
    n_examples = int(first.sum())
    targets = Candidates.of(first.cumsum() - 1, tag, rare.counts / rare.totals(0, 1), n_examples)
    words = [counts.words[number] for number in word[first].tolist()]
    starts, all_hashes = extractor.of(words, initial[first].astype(np.uint8))
    features, hashes = HashIndex().add(all_hashes)
    frequency = np.bincount(features)

    seen = targets.select(np.arange(n_examples).repeat(np.diff(starts)))
    common = np.flatnonzero(frequency >= _COMMON_FEATURE)
    all_tags = np.arange(counts.n_labels)
    owners, tags = Table.count(
        [
            np.append(features.repeat(seen.sizes), common.repeat(len(all_tags))),
            np.append(seen.tags, np.tile(all_tags, len(common))),
        ]
    ).columns
    offsets = np.append(0, np.bincount(owners).cumsum())
    weights = Weights(hashes, offsets, tags.astype(np.int32), np.zeros(len(tags), np.float32))

    maxent = Maxent(offsets, weights.tags, weights.values, counts.n_labels)
    penalties = (_L2 / frequency).astype(np.float32)  # adds up to one L2 term in each epoch
    squares = np.full(len(tags), 0.1, dtype=np.float32)
    for epoch in range(_EPOCHS):
        # RandomState, since NumPy promises that its stream never changes.
        order = np.random.RandomState(epoch).permutation(n_examples).astype(np.int64)
        rate = _LEARNING_RATE * (1 - epoch / _EPOCHS)
        maxent.train_epoch(order, starts, features, targets, penalties, squares, rate)
    return weights
