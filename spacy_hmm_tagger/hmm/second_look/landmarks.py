"""The tags that matter from afar. In English and German they turn out to be those of verbs,
conjunctions and commas: whether a clause has its verb yet is more than a trigram can see."""

import numpy as np
from numpy.typing import NDArray

from ..candidates import Candidates
from ..search.decoder import BestPath
from ..table import Ints

_TRIED = 20
_CAUTION = 200


def choose_landmarks(
    path: BestPath, unsure: Ints, options: Candidates, gold: Ints, n_labels: int
) -> list[int]:
    """Those tags of which the nearest one before a word best explains the HMM's errors.

    `options` has the probabilities of the `unsure` words' tags, and `gold` the right items.
    """
    _, tags, shares = options
    owners, variances = options.words, shares * (1 - shares)
    errors = -shares
    errors[gold] += 1
    # What weights for the tag alone, or with the one two places before, would mend doesn't count.
    near = path.tags[np.maximum(unsure - 2, 0)][owners] * n_labels + tags
    for cells in (tags, near):
        errors -= (
            variances * (np.bincount(cells, errors) / (np.bincount(cells, variances) + 1))[cells]
        )
    sentence_starts = np.flatnonzero(path.starts)
    firsts = sentence_starts[np.searchsorted(sentence_starts, unsure, side="right") - 1]

    def gain(is_landmark: NDArray[np.bool_]) -> float:
        places = np.append(-1, np.flatnonzero(is_landmark[path.tags]))
        # The word just before is passed over, since the HMM sees it.
        nearest = places[np.maximum(np.searchsorted(places, unsure - 1) - 1, 0)]
        numbers = np.where(nearest >= firsts, is_landmark.cumsum()[path.tags[nearest]], 0)
        cells = numbers[owners] * n_labels + tags
        return _score_test(np.bincount(cells, errors), np.bincount(cells, variances))

    labels = np.arange(n_labels)
    common = np.argsort(-np.bincount(path.tags), kind="stable")[: 2 * _TRIED].tolist()
    ranked = sorted(common, key=lambda tag: -gain(labels == tag))
    chosen, best = np.zeros(n_labels, dtype=bool), 0.0
    for tag in ranked[:_TRIED]:
        more = chosen | (labels == tag)
        if (score := gain(more)) > best:
            chosen, best = more, score
    return np.flatnonzero(chosen).tolist()


def _score_test(errors: NDArray[np.number], variances: NDArray[np.number]) -> float:
    """Rao's estimate of what a weight for each cell would gain, less what chance would give."""
    return float(((errors**2 - variances) / (variances + _CAUTION)).sum())
