"""Tag probabilities and the n best tag sequences, kept in `doc.user_data`."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from spacy.tokens import Doc, Span, Token

from ...hmm.search.decoder import Text, lattice
from ...hmm.search.entries import Entries
from ...hmm.search.lattice import Lattice
from ...hmm.settings import Beam
from ..arrays.batch import Annotations, Batch, extension_key
from ..arrays.words import Posteriors

PROBABILITIES, GUESSED, N_BEST = "tag_probs", "is_guessed", "n_best_from_here"


class TagSequence(NamedTuple):
    tags: tuple[str, ...]  # one for each token that is not whitespace
    probability: float  # given the words
    log_score: float  # for a textbook model, log P(words, tags)


class BestSequences(NamedTuple):
    sentence: Span
    sequences: list[TagSequence]


def sentence_lattices(
    entries: Entries, text: Text, starts: NDArray[np.bool_], beam: Beam
) -> Iterator[tuple[slice, Lattice]]:
    for first, last in pairwise([*np.flatnonzero(starts).tolist(), len(starts)]):
        words = slice(first, last)
        yield (
            words,
            lattice(entries, Text(text.words[words], text.starts[words], text.given[words]), beam),
        )


def note_confidence(
    batch: Batch,
    annotations: Annotations,
    entries: Entries,
    lattices: Iterator[tuple[slice, Lattice]],
    *,
    probabilities: bool,
    n_best: int,
) -> None:
    labels = entries.model.labels
    places = batch.locate(np.arange(len(batch)))
    guessed = entries.details["guessed"][batch.words.rows].tolist()
    offsets = [doc.to_array("IDX").tolist() for doc in batch.docs]
    for words, sentence in lattices:
        number = places[words.start][0]
        starts = [offsets[number][token] for _, token in places[words]]
        data = annotations.user_data.setdefault(number, {})
        if probabilities:
            rows = zip(starts, sentence.posteriors(), guessed[words], strict=True)
            for start, shares, is_guessed in rows:
                data[extension_key(PROBABILITIES, start)] = {
                    labels[tag]: p for tag, p in shares.items()
                }
                data[extension_key(GUESSED, start)] = is_guessed
        if n_best:
            sequences = [
                ([labels[tag] for tag in tags], math.exp(min(score - sentence.total, 0)), score)
                for tags, score in sentence.best_paths(n_best)
            ]
            data[extension_key(N_BEST, starts[0])] = (starts[-1] - starts[0], sequences)


def posteriors_of(lattices: Iterator[tuple[slice, Lattice]]) -> Posteriors:
    shares = [word for _, sentence in lattices for word in sentence.posteriors()]
    return Posteriors(
        np.cumsum([0, *map(len, shares)]),
        np.array([tag for word in shares for tag in word], dtype=np.int32),
        np.array([share for word in shares for share in word.values()]),
    )


def tag_probabilities(doc: Doc) -> Iterator[float | None]:
    """Each word's `token._.tag_prob`, without the two slow `token._` objects that it builds."""
    stored: Any = doc.user_data
    for token in doc:
        if not token.text.isspace():
            shares = stored.get(extension_key(PROBABILITIES, token.idx))
            yield None if shares is None else shares.get(token.tag_, 0.0)


def get_tag_probs(token: Token) -> dict[str, float] | None:
    return _stored(token).get(extension_key(PROBABILITIES, token.idx))


def set_tag_probs(token: Token, shares: dict[str, float] | None) -> None:
    _stored(token)[extension_key(PROBABILITIES, token.idx)] = shares


def get_is_guessed(token: Token) -> bool | None:
    return _stored(token).get(extension_key(GUESSED, token.idx))


def set_is_guessed(token: Token, is_guessed: bool | None) -> None:
    _stored(token)[extension_key(GUESSED, token.idx)] = is_guessed


def _stored(token: Token) -> dict[Any, Any]:
    return token.doc.user_data


def get_tag_prob(token: Token) -> float | None:
    shares = get_tag_probs(token)
    return None if shares is None else shares.get(token.tag_, 0.0)


def get_n_best(doc: Doc) -> list[BestSequences] | None:
    user_data: Any = doc.user_data
    offsets = [token.idx for token in doc]
    found = []
    for token in doc:
        if stored := user_data.get(extension_key(N_BEST, token.idx)):
            length, sequences = stored
            span = doc[token.i : bisect_right(offsets, token.idx + length)]
            sequences = [TagSequence(tuple(tags), *numbers) for tags, *numbers in sequences]
            found.append(BestSequences(span, sequences))
    return found or None
