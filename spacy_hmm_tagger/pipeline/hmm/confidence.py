"""Tag probabilities and the n best tag sequences, kept in `doc.user_data`."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from spacy.tokens import Doc, Span, Token

from ...hmm.search._entries import Entries
from ...hmm.search.decoder import BestPath
from ...hmm.search.lattice import Lattice, ranked_tags
from ...text.spelling import is_blank
from ..arrays.batch import Annotations, Batch, extension_key

PROBABILITIES, GUESSED, N_BEST = "tag_probs", "is_guessed", "n_best_from_here"


class TagSequence(NamedTuple):
    tags: tuple[str, ...]  # one for each token that is not whitespace
    probability: float  # given the words
    log_score: float  # for a textbook model, log P(words, tags)


class BestSequences(NamedTuple):
    sentence: Span
    sequences: list[TagSequence]


def note_probabilities(
    batch: Batch, annotations: Annotations, entries: Entries, path: BestPath
) -> None:
    assert path.posteriors
    labels = entries.model.labels
    for (number, _), start, shares, is_guessed in zip(
        batch.locate(np.arange(len(batch))),
        batch.character_offsets(),
        ranked_tags(path.posteriors),
        entries.guessed(path.words).tolist(),
        strict=True,
    ):
        data = annotations.user_data.setdefault(number, {})
        data[extension_key(PROBABILITIES, start)] = {labels[tag]: p for tag, p in shares.items()}
        data[extension_key(GUESSED, start)] = is_guessed


def note_n_best(
    batch: Batch,
    annotations: Annotations,
    labels: Sequence[str],
    lattices: Iterator[tuple[slice, Lattice]],
    n_best: int,
) -> None:
    places, offsets = (
        batch.locate(np.arange(len(batch))),
        batch.character_offsets(),
    )
    for words, sentence in lattices:
        first, last = offsets[words.start], offsets[words.stop - 1]
        sequences = [
            ([labels[tag] for tag in tags], math.exp(min(score - sentence.total, 0)), score)
            for tags, score in sentence.best_paths(n_best)
        ]
        data = annotations.user_data.setdefault(places[words.start][0], {})
        data[extension_key(N_BEST, first)] = (last - first, sequences)


def tag_probabilities(doc: Doc) -> Iterator[float | None]:
    """Each word's `token._.tag_prob`, without the two slow `token._` objects that it builds."""
    stored: Any = doc.user_data
    for token in doc:
        if not is_blank(token.text):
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
