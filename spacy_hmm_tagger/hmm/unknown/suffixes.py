"""Suffix analysis for unknown words (Samuelsson 1993), as TnT uses it (Brants 2000)."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

import numpy as np

from ..candidates import Candidates
from ..table import Floats
from ..word_counts import WordCounts

_MOST_OCCURRENCES = 10
_LONGEST_SUFFIX = 4  # TnT goes to 10, which did worse on both dev splits


class SuffixAnalysis:
    def __init__(self, counts: WordCounts) -> None:
        self._prior = counts.prior
        self._sigma = float(self._prior.std(ddof=1)) if counts.n_labels > 1 else 0.0
        rare = counts.rare(_MOST_OCCURRENCES)
        keys = [_key(counts.words[word]) for word in rare.columns[0].tolist()]
        order = sorted(range(len(keys)), key=keys.__getitem__)
        self._keys = [keys[item] for item in order]
        self._tags, self._counts = rare.columns[2][order], rare.counts[order]

    def guess(self, words: Sequence[str], initial: bool) -> Candidates:
        """P(tag | word). Capitals count the same at the start of a sentence."""
        rows = [self._probabilities(word) for word in words]
        return Candidates.from_matrix(np.reshape(rows, (len(words), len(self._prior))))

    def _probabilities(self, word: str) -> Floats:
        key = _key(word)
        probabilities = self._prior
        first, last = 0, len(self._keys)
        for length in range(2, len(key) + 1):
            first = bisect_left(self._keys, key[:length], first, last)
            last = bisect_right(self._keys, key[:length], first, last, key=lambda k: k[:length])
            if first == last:
                break
            counts = np.bincount(self._tags[first:last], self._counts[first:last], len(self._prior))
            probabilities = (counts / counts.sum() + self._sigma * probabilities) / (
                1 + self._sigma
            )
        return probabilities


def _key(word: str) -> str:
    """Sorts words with the same case and the same suffix next to each other."""
    return ("X" if word[:1].isupper() else "x") + word[: -_LONGEST_SUFFIX - 1 : -1]
