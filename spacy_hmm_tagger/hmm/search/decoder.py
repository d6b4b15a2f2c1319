"""From words to tags."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...text.spelling import normalize
from ..candidates import Candidates
from ..model import Model
from ..settings import Beam
from ._entries import Entries
from ._viterbi import Search
from .lattice import Lattice


class Text(NamedTuple):
    words: NDArray[np.int32]  # rows of the entries
    starts: NDArray[np.int8]  # 1 starts a sentence, -1 does not, 0 is not known
    given: NDArray[np.int32] | None = None  # a tag that the word must keep, or a negative number
    spaces: NDArray[np.bool_] | None = None  # whether whitespace follows


class BestPath(NamedTuple):
    words: NDArray[np.int32]  # the entry that each word was read as
    tags: NDArray[np.int32]
    starts: NDArray[np.bool_]
    impossible: list[int]  # the words at which the path had to take a step of probability 0
    posteriors: Candidates | None  # P(tag | text), over the paths within the beam


def viterbi(
    entries: Entries,
    text: Text,
    beam: Beam,
    *,
    posteriors: bool = False,
    rough: bool = False,
    sure: float = math.inf,
) -> BestPath:
    """The best tags. With `posteriors`, forward-backward runs over the same trellis.

    `rough` ones take half the time, and serve the second look as well. To save more, a word whose
    tag is as likely as `sure` may be given none, unless it is a mark.
    """
    words, starts, bonus = entries.prepare(text.words, text.starts, text.spaces)
    search = Search(entries, beam, words, starts, bonus, text.given)
    tags, found_starts, impossible, shares = search.viterbi(posteriors, rough, sure)
    return BestPath(words, tags, found_starts, impossible, Candidates(*shares) if shares else None)


def lattices(
    entries: Entries, text: Text, path: BestPath, beam: Beam
) -> Iterator[tuple[slice, Lattice]]:
    """For each sentence of the best path, all paths within the beam."""
    starts, bonus = np.where(path.starts, 1, -1).astype(np.int8), np.zeros(len(path.words), "f4")
    for first, last in pairwise([*np.flatnonzero(path.starts).tolist(), len(starts)]):
        span = slice(first, last)
        given = None if text.given is None else text.given[span]
        search = Search(entries, beam, path.words[span], starts[span], bonus[span], given)
        nodes, edges, total, shares = search.lattice()
        yield span, Lattice(nodes, edges, total, Candidates(*shares))


def lattice(entries: Entries, text: Text, beam: Beam) -> Lattice:
    """That of a text of one sentence."""
    [(_, found)] = lattices(entries, text, viterbi(entries, text, beam), beam)
    return found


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
    path = viterbi(*encode(model, sentences, lexicon or {}), beam)
    tags = iter([model.labels[tag] for tag in path.tags.tolist()])
    return [[next(tags) for _ in sentence] for sentence in sentences]
