"""From words to tags."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...text.sentence import Sentence
from ...text.spelling import normalize
from ..lexical import boundaries
from ..model import Model
from ..settings import Beam
from ._viterbi import Search
from .entries import Entries
from .lattice import Lattice


class Text(NamedTuple):
    words: NDArray[np.int32]  # rows of the entries
    starts: NDArray[np.int8]  # 1 starts a sentence, -1 does not, 0 is not known
    given: NDArray[np.int32]  # a tag that the word must keep, or a negative number


class BestPath(NamedTuple):
    tags: NDArray[np.int32]
    starts: NDArray[np.bool_]
    impossible: NDArray[np.bool_]  # where the path had to take a step of probability 0


def best_path(entries: Entries, text: Text, beam: Beam) -> BestPath:
    if not len(text.words):
        return BestPath(text.words, np.zeros(0, bool), np.zeros(0, bool))
    starts = text.starts.copy()
    starts[0] = 1
    if not starts.all():
        odds = entries.entries["end_odds"][text.words[:-1]]
        odds += entries.entries["start_odds"][text.words[1:]]
        starts[1:] -= (odds < boundaries.LEAST_ODDS) & (starts[1:] == 0)
    return BestPath(*_search(entries, text._replace(starts=starts), beam).best_path())


def lattice(entries: Entries, text: Text, beam: Beam) -> Lattice:
    """All paths within the beam through a text of one sentence."""
    starts = np.full(len(text.words), -1, dtype=np.int8)
    starts[0] = 1
    return Lattice(*_search(entries, text._replace(starts=starts), beam).lattice())


def _search(entries: Entries, text: Text, beam: Beam) -> Search:
    entries.prepare_starts(text.words[text.starts >= 0])
    margin = math.inf if beam.threshold is None else math.log(beam.threshold)
    limit = min(beam.limit or 2**31, 2**31)
    return Search(entries.model.scores, entries.entries, entries.candidates, *text, margin, limit)


def encode(
    model: Model, sentences: Sequence[Sequence[str]], lexicon: Mapping[str, Sequence[str]]
) -> tuple[Entries, Text]:
    """Plain lists of words, ready for the search."""
    rows: dict[str, int] = {}
    words = [rows.setdefault(word, len(rows)) for sentence in sentences for word in sentence]
    entries = Entries(model, lexicon)
    entries.add([normalize(word) for word in rows])
    starts = np.full(len(words) + 1, -1, dtype=np.int8)
    starts[np.cumsum([0, *map(len, sentences)])] = 1
    free = np.full(len(words), -1, dtype=np.int32)
    return entries, Text(np.array(words, dtype=np.int32), starts[:-1], free)


def tag_sentences(
    model: Model,
    sentences: Sequence[Sequence[str]],
    beam: Beam,
    lexicon: Mapping[str, Sequence[str]] | None = None,
) -> list[list[str]]:
    path = best_path(*encode(model, sentences, lexicon or {}), beam)
    tags = iter([model.labels[tag] for tag in path.tags.tolist()])
    return [[next(tags) for _ in sentence] for sentence in sentences]


def held_out_tags(
    model: Model,
    sentences: Sequence[Sentence],
    folds: int,
    beam: Beam,
    lexicon: Mapping[str, Sequence[str]],
) -> list[list[str]]:
    """Tag each of some contiguous parts with a model like `model`, trained on the others."""
    tags: list[list[str]] = []
    for first, last in pairwise(len(sentences) * fold // folds for fold in range(folds + 1)):
        if first == last:
            continue
        others = [*sentences[:first], *sentences[last:]]
        can_train = model.counts and any(any(sentence.tags) for sentence in others)
        fold = Model.train(others, model.settings) if can_train else model
        words = [sentence.words for sentence in sentences[first:last]]
        tags += tag_sentences(fold, words, beam, lexicon)
    return tags
