"""The training text as the HMM tags it when it has not seen it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...text.sentence import Sentence
from ..candidates import Candidates
from ..counts import Counts
from ..model import Model
from ..search.decoder import BestPath, encode, viterbi
from ..settings import Beam
from ._traits import Traits
from .model import columns_of

FOLDS = 5


class HeldOut(NamedTuple):
    """All folds end to end, with the tag numbers of the whole model.

    After its first `length` words, the text may come again, as cut into halves.
    """

    path: BestPath  # its words are rows of `traits`
    traits: NDArray[np.uint32]
    spaces: NDArray[np.bool_]
    gold: NDArray[np.int32]  # the number of labels for an untagged word
    length: int


def held_out(
    model: Model,
    sentences: Sequence[Sentence],
    folds: int,
    beam: Beam,
    lexicon: Mapping[str, Sequence[str]],
) -> HeldOut:
    """Tag each of some contiguous parts with the model less that part's counts."""
    arrays = []
    traits: list[NDArray[np.uint32]] = []
    parts = list(_parts(model, sentences, folds))
    for part in parts:
        fold = model.without(Counts.of(part, lexical=model.settings.lexical)) or model
        entries, text = encode(fold, [sentence.words for sentence in part], lexicon)
        spaces = np.array([space for s in part for space in s.spaces or [True] * len(s)], bool)
        path = viterbi(entries, text._replace(spaces=spaces), beam, posteriors=True, rough=True)
        assert path.posteriors
        numbers = columns_of(fold.labels, model.labels)
        rows, found = path.words + sum(map(len, traits)), path.posteriors
        by_word = rows, numbers[path.tags], path.starts, spaces, found.sizes
        arrays.append((*by_word, numbers[found.tags], found.values))
        traits.append(Traits(entries, numbers).table())
    rows, tags, starts, spaces, sizes, options, shares = map(
        np.concatenate, zip(*arrays, strict=True)
    )
    posteriors = Candidates(np.append(0, sizes.cumsum()), options.astype(np.int64), shares)
    gold = columns_of([tag for part in parts for s in part for tag in s.tags], model.labels)
    path = BestPath(rows, tags, starts, [], posteriors)
    return HeldOut(path, np.concatenate(traits), spaces, gold, sum(map(len, sentences)))


def _parts(model: Model, sentences: Sequence[Sentence], folds: int) -> Iterator[Sequence[Sentence]]:
    """A sample of a larger corpus needs fewer folds to leave each model as much of the text."""
    if model.word_counts:
        share = sum(map(len, sentences)) / model.word_counts.totals.sum()
        folds = max(1, min(folds, math.ceil(folds * share)))
    # A model of half the text makes other errors, and more of them, to learn from.
    for count in (folds, 2) if folds >= FOLDS else (folds,):
        for first, last in pairwise(len(sentences) * n // count for n in range(count + 1)):
            if first < last:
                yield sentences[first:last]
