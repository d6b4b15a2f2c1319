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
_PLAIN_COPY_EVERY = 4  # sentences


class HeldOut(NamedTuple):
    """All folds end to end, with the tag numbers of the whole model."""

    path: BestPath  # its words are rows of `traits`
    traits: NDArray[np.uint32]
    spaces: NDArray[np.bool_]
    gold: NDArray[np.int32]  # the number of labels for an untagged word
    is_copy: NDArray[np.bool_]


def held_out(
    model: Model,
    sentences: Sequence[Sentence],
    folds: int,
    beam: Beam,
    lexicon: Mapping[str, Sequence[str]],
) -> HeldOut:
    """Tag each of some contiguous parts with the model less that part's counts.

    Some sentences come again in lower case and without spacing, so that such text is learnt too.
    """
    arrays = []
    traits: list[NDArray[np.uint32]] = []
    for part in _parts(model, sentences, folds):
        fold = model.without(Counts.of(part, lexical=model.settings.lexical)) or model
        copies = [_plain_copy(s) for s in part[::_PLAIN_COPY_EVERY] if model.context]
        both = [*part, *copies]
        entries, text = encode(fold, [sentence.words for sentence in both], lexicon)
        spaces = np.array([space for s in both for space in s.spaces or [True] * len(s)], bool)
        path = viterbi(entries, text._replace(spaces=spaces), beam, posteriors=True)
        assert path.posteriors
        numbers = columns_of(fold.labels, model.labels)
        arrays.append(
            (
                *(path.words + sum(map(len, traits)), numbers[path.tags], path.starts),
                *(path.posteriors.sizes, numbers[path.posteriors.tags], path.posteriors.values),
                spaces,
                columns_of([tag for sentence in both for tag in sentence.tags], model.labels),
                np.arange(len(spaces)) >= sum(map(len, part)),
            )
        )
        traits.append(Traits(entries, numbers).table())
    words, tags, starts, sizes, options, shares, *rest = map(
        np.concatenate, zip(*arrays, strict=True)
    )
    posteriors = Candidates(np.append(0, sizes.cumsum()), options.astype(np.int64), shares)
    return HeldOut(BestPath(words, tags, starts, [], posteriors), np.concatenate(traits), *rest)


def _parts(model: Model, sentences: Sequence[Sentence], folds: int) -> Iterator[Sequence[Sentence]]:
    """A sample of a larger corpus needs fewer folds to leave each model as much of the text."""
    if model.word_counts:
        share = sum(map(len, sentences)) / model.word_counts.totals.sum()
        folds = max(1, min(folds, math.ceil(folds * share)))
    for first, last in pairwise(len(sentences) * fold // folds for fold in range(folds + 1)):
        if first < last:
            yield sentences[first:last]


def _plain_copy(sentence: Sentence) -> Sentence:
    return Sentence([word.lower() for word in sentence.words], sentence.tags)
