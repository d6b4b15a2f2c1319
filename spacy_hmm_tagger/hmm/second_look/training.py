"""Learning the second look from the HMM's errors on text that it has not seen."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._hash_index import HashIndex
from ..candidates import Candidates
from ..model import Model
from ..table import Ints
from ._weights import Weights, train_epoch
from .folds import HeldOut
from .landmarks import choose_landmarks
from .model import FLOOR, TRUST, Rescorer, SecondLook
from .templates import CLASS_TEMPLATES, DICTIONARY_TEMPLATES, HERE, TEMPLATES

_SURE = 0.99  # it also learns from words that are too sure to be worth its time in tagging
_EPOCHS = 3
_RATE = 0.12  # at first; it falls to 0
_DAMPING = 3  # AdaGrad's starting sum of squares
_LEAST_WEIGHT = 0.05
_LEAST_EXAMPLES = 800  # in the first reading of the text
_STRETCH = 500  # words that stay on one side of the held-out split
_MOST_CELLS = 24_000_000  # candidates times templates, which bounds the memory
_BATCH = 4096  # options, whose temporary arrays then stay in the cache
_SLOTS_PER_WEIGHT = 4
_TAG_BITS = 16  # of a weight's key, below those of its feature


class Training(NamedTuple):
    look: SecondLook | None  # None if there is too little to learn from
    tags: NDArray[np.int32]  # of the text, by weights that have not seen the word


def train(model: Model, text: HeldOut) -> Training:
    labels, posteriors = model.labels, text.path.posteriors
    assert posteriors
    templates: tuple[str, ...] = TEMPLATES
    if classes := model.word_classes:
        templates += CLASS_TEMPLATES + (DICTIONARY_TEMPLATES if len(classes.parts) else ())
    look = SecondLook(labels, (), templates, np.zeros(len(labels) + 2, np.int16))
    unsure = _features(replace(look, templates=()), text)[0]
    kept = _examples(posteriors.select(unsure), text.gold[unsure], len(templates))
    if (unsure[kept] < text.length).sum() < _LEAST_EXAMPLES:
        return Training(None, text.path.tags[: text.length])

    unsure = unsure[kept]
    options = posteriors.select(unsure)
    owners, base = options.words, (options.values + FLOOR) ** TRUST
    options = options._replace(values=base / np.bincount(owners, base)[owners])
    gold = np.flatnonzero(options.tags == text.gold[unsure][owners])
    landmarks = choose_landmarks(text.path, unsure, options, gold, len(labels))
    look = replace(look, landmarks=[labels[tag] for tag in landmarks])
    keys, numbers = _weight_numbers(options, _features(look, text)[1][kept])

    tags, everything = text.path.tags.copy(), np.arange(len(unsure))
    # Both readings of a word must fall on the same side.
    for is_held_out in (unsure % text.length // _STRETCH % 2 == half for half in (0, 1)):
        weights = _fit(keys, numbers, options, gold, everything[~is_held_out])
        sums = [weights[numbers[part]].sum(axis=1) for part in _batches(len(numbers))]
        scores = np.log(options.values) + np.concatenate(sums)
        is_best = scores == np.maximum.reduceat(scores, options.offsets[:-1])[owners]
        chosen = is_best & is_held_out[owners]
        tags[unsure[owners[chosen]]] = options.tags[chosen]

    slots = _pruned(keys, _fit(keys, numbers, options, gold, everything), len(labels) + 1)
    return Training(replace(look, slots=slots), tags[: text.length])


def _features(look: SecondLook, text: HeldOut) -> tuple[Ints, NDArray[np.uint32]]:
    rescorer = Rescorer(look, look.labels, _SURE)
    places, features = rescorer.features(text.traits, text.path, text.spaces)
    return places[:, HERE], features


def _examples(options: Candidates, gold: NDArray[np.int32], n_templates: int) -> Ints:
    """The words whose right tag is among their options, thinned out if they are too many."""
    usable = options.words[options.tags == gold[options.words]]
    return usable[:: 1 + int(options.sizes[usable].sum()) * n_templates // _MOST_CELLS]


def _weight_numbers(
    options: Candidates, features: NDArray[np.uint32]
) -> tuple[NDArray[np.uint64], NDArray[np.int32]]:
    """A key for each feature and tag that occur together, and for each option its keys' places."""
    owners = options.words
    numbers = np.empty((len(owners), features.shape[1]), np.int32)
    index, keys = HashIndex(numbers.size // 16), []
    for part in _batches(len(owners)):
        cells = features[owners[part]].astype(np.uint64) << _TAG_BITS
        cells |= options.tags[part, None].astype(np.uint64)
        found, new = index.add(cells.ravel().view(np.uint64))
        numbers[part] = found.reshape(cells.shape)
        keys.append(new.copy())
    return np.concatenate(keys), numbers


def _batches(n_options: int) -> list[slice]:
    return [slice(first, first + _BATCH) for first in range(0, n_options, _BATCH)]


def _fit(
    keys: NDArray[np.uint64],
    numbers: NDArray[np.int32],
    options: Candidates,
    gold: Ints,
    examples: Ints,
) -> NDArray[np.float32]:
    state, base = np.zeros((len(keys), 2), dtype=np.float32), np.log(options.values)
    state[:, 1] = np.where(keys >> _TAG_BITS, _DAMPING, np.inf)  # feature 0 is an absent one
    # RandomState, since NumPy promises that its stream never changes.
    epochs = [np.random.RandomState(epoch).permutation(examples) for epoch in range(_EPOCHS)]
    parts = np.array_split(np.concatenate(epochs).astype(np.int64), 4 * _EPOCHS)
    for done, order in enumerate(parts):
        rate = _RATE * (1 - done / len(parts))
        train_epoch(order, options.offsets, gold, base, numbers, state, rate)
    return state[:, 0]


def _pruned(
    keys: NDArray[np.uint64], weights: NDArray[np.float32], n_columns: int
) -> NDArray[np.int16]:
    large = np.flatnonzero(np.abs(weights) >= _LEAST_WEIGHT)
    slots = np.zeros(2 ** (_SLOTS_PER_WEIGHT * len(large)).bit_length() + n_columns, np.int16)
    features, columns = np.divmod(keys[large].astype(np.int64), 2**_TAG_BITS)
    Weights(slots, n_columns).store(features.astype(np.uint32), columns, weights[large])
    return slots
