"""Learning the second look from text that the HMM has not seen.

Its weights are the mean of two models'. The corrector learns what to add to the HMM's posteriors.
The rival learns to tag without them, so it makes other errors and learns from far more words.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..candidates import Candidates
from ..model import Model
from ..search.decoder import BestPath
from ..table import Ints
from . import templates
from ._weights import slots_of, train_epoch
from .folds import HeldOut
from .landmarks import choose_landmarks
from .model import FLOOR, TRUST, Rescorer, SecondLook


class _Course(NamedTuple):
    share: float  # in the mean
    epochs: tuple[int, int]  # on each half of the examples, and then on all
    rate: float  # at first; it falls to 0
    damping: float  # AdaGrad's starting sum of squares


_CORRECTOR = _Course(0.7, (1, 2), 0.12, 3)
_RIVAL = _Course(0.3, (1, 2), 0.3, 4)
_SURE = 0.99  # the corrector also learns from words that are too sure to be worth it in tagging
_MARGIN = 1.5  # by which the rival learns to put the right tag ahead
_AMPLE_EXAMPLES = 40_000  # with fewer, the rival is too weak for its whole share
_LEAST_EXAMPLES = 800  # for the corrector, in the first reading of the text
_STRETCH = 500  # words that stay on one side of the held-out split
_MOST_CELLS = 40_000_000  # candidates times templates, which bounds time and memory
_MOST_ROWS = 2**22
_ROWS_PER_EXAMPLE = 512
_RATE_STEPS = 8


class Training(NamedTuple):
    look: SecondLook | None  # None if there is too little to learn from
    tags: NDArray[np.int32]  # of the text, by weights that have not seen the word


def train(model: Model, text: HeldOut) -> Training:
    labels, posteriors = model.labels, text.path.posteriors
    assert posteriors
    is_right = posteriors.tags == text.gold.repeat(posteriors.sizes)
    is_usable = np.logical_or.reduceat(is_right, posteriors.offsets[:-1])
    look = SecondLook(labels, (), (), np.zeros(len(labels) + 2, np.int8))
    unsure = Rescorer(look, labels, _SURE).unsure(text.traits, text.path, text.spaces)
    unsure = unsure[is_usable[unsure]]
    if (unsure < text.length).sum() < _LEAST_EXAMPLES:
        return Training(None, text.path.tags[: text.length])

    correcting, rival = (
        templates.usable(own, model.word_classes) for own in (templates.CORRECTOR, templates.RIVAL)
    )
    unsure = _thinned(unsure, posteriors, len(correcting))
    options, gold = _trusted(posteriors.select(unsure)), text.gold[unsure]
    right = np.flatnonzero(options.tags == gold[options.words])
    landmarks = choose_landmarks(text.path, unsure, options, right, len(labels))
    look = replace(look, landmarks=[labels[tag] for tag in landmarks])

    n_rows = min(2 ** (_ROWS_PER_EXAMPLE * len(unsure)).bit_length(), _MOST_ROWS)
    weights = np.zeros((3, n_rows + len(labels) + 1), np.float32)
    options = options._replace(values=np.log(options.values))
    _learn(_CORRECTOR, replace(look, templates=correcting), text, unsure, options, weights)

    words = _thinned(np.flatnonzero(is_usable & (posteriors.sizes > 1)), posteriors, len(rival))
    options, gold = posteriors.select(words), text.gold[words]
    options = options._replace(values=-_MARGIN * (options.tags == gold[options.words]))
    # It reads the neighbours' right tags, so as not to take on the HMM's errors with them.
    mended = text._replace(
        path=text.path._replace(tags=np.where(is_usable, text.gold, text.path.tags))
    )
    course = _RIVAL._replace(share=_RIVAL.share * min(len(words) / _AMPLE_EXAMPLES, 1))
    _learn(course, replace(look, templates=rival), mended, words, options, weights)

    look = replace(look, templates=list(dict.fromkeys(correcting + rival)))
    first, second, whole = (replace(look, slots=slots_of(row)) for row in weights)
    is_second = _halves(np.arange(text.length), text.length)
    return Training(whole, np.where(is_second, _tags(first, text), _tags(second, text)))


def _thinned(words: Ints, posteriors: Candidates, n_templates: int) -> Ints:
    """As many as `_MOST_CELLS` allows, evenly spread."""
    most, sizes = _MOST_CELLS // n_templates, posteriors.sizes
    while (total := int(sizes[words].sum())) > most:
        kept = len(words) * most // total
        words = words[np.arange(kept) * len(words) // kept]
    return words


def _trusted(posteriors: Candidates) -> Candidates:
    """The probabilities that the corrector starts from. Its share of their log is `TRUST`."""
    owners, base = posteriors.words, (posteriors.values + FLOOR) ** (TRUST / _CORRECTOR.share)
    return posteriors._replace(values=base / np.bincount(owners, base)[owners])


def _halves(words: Ints, length: int) -> NDArray[np.bool_]:
    """Both readings of a word fall on the same side."""
    return words % length // _STRETCH % 2 == 1


def _learn(
    course: _Course,
    look: SecondLook,
    text: HeldOut,
    words: Ints,
    options: Candidates,
    weights: NDArray[np.float32],
) -> None:
    """Adds to the rows of `weights` those from the first half, the second, and all of the words.

    `options` has the scores that the weights add to.
    """
    rescorer = Rescorer(look, look.labels)
    features = rescorer.features_at(text.traits, text.path, text.spaces, words)[1]
    n_columns, gold, is_second = len(look.labels) + 1, text.gold[words], _halves(words, text.length)
    state = np.zeros((weights.shape[1], 2), np.float32)

    def fit(row: int, chosen: Ints, epochs: int) -> None:
        state[:, 1] = course.damping
        state[:n_columns, 1] = np.inf  # feature 0 is an absent one
        # RandomState, since NumPy promises that its stream never changes.
        orders = [np.random.RandomState(epoch).permutation(chosen) for epoch in range(epochs)]
        parts = np.array_split(np.concatenate(orders).astype(np.int64), _RATE_STEPS)
        for done, order in enumerate(parts):
            rate = course.rate * (1 - done / _RATE_STEPS)
            train_epoch(order, options, gold, features, state, n_columns, rate)
        weights[row] += course.share * state[:, 0]

    fit(0, np.flatnonzero(~is_second), course.epochs[0])
    first, state[:, 0] = state[:, 0].copy(), 0
    fit(1, np.flatnonzero(is_second), course.epochs[0])
    state[:, 0] = (state[:, 0] + first) / 2  # which saves an epoch
    fit(2, np.arange(len(words)), course.epochs[1])


def _tags(look: SecondLook, text: HeldOut) -> NDArray[np.int32]:
    """Those of the first reading, after the second look."""
    path, end = text.path, text.length
    assert path.posteriors
    offsets, options, shares = path.posteriors
    copy = Candidates(offsets[: end + 1], options[: offsets[end]], shares[: offsets[end]].copy())
    path = BestPath(path.words[:end], path.tags[:end].copy(), path.starts[:end], [], copy)
    Rescorer(look, look.labels).rescore(text.traits, path, text.spaces[:end])
    return path.tags
