"""The candidate tags of each word type met so far, scored and laid out for the search."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ...text.spelling import known_spelling
from ..candidates import Candidates
from ..emissions import UNKNOWN
from ..lexical.boundaries import after_full_stops
from ..lexical.context import Classes
from ..lexical.terms import EMISSION_WEIGHT, PRIOR_WEIGHT
from ..model import Model, log_score
from ..table import Ints
from ._scores import CANDIDATE, ENTRY

_DETAILS = np.dtype([("form", "i8"), ("shape", "i8"), ("restricted", "?"), ("guessed", "?")])
_UNSEEN_SHARE = 1e-3  # of the best score, for a tag that only the user's lexicon allows
_KEPT_LETTERS = 64  # at each end of a word: more than any unknown-word method reads
_MOST_CELLS = 1_000_000  # words times tags that are scored at once, which bounds the memory

Item = TypeVar("Item", bound=np.generic)


class Entries:
    """A word has two lists of candidates: one for the start of a sentence, made when needed."""

    def __init__(self, model: Model, lexicon: Mapping[str, Sequence[str]]) -> None:
        self.model = model
        self.entries = np.zeros(256, dtype=ENTRY)
        self.details = np.zeros(256, dtype=_DETAILS)
        self.candidates = np.zeros(1024, dtype=CANDIDATE)
        self.n_candidates = 0
        self._lexicon = lexicon
        self._label_numbers = {label: number for number, label in enumerate(model.labels)}
        self._words: list[str] = []
        self._allowed: dict[int, list[int]] = {}

    @property
    def nbytes(self) -> int:
        return self.entries.nbytes + self.details.nbytes + self.candidates.nbytes

    def add(self, words: list[str]) -> None:
        model, first = self.model, len(self._words)
        rows = slice(first, first + len(words))
        self.entries = _with_room(self.entries, rows.stop)
        self.details = _with_room(self.details, rows.stop)
        entries, details = self.entries[rows], self.details[rows]
        if self._lexicon:
            for n, word in enumerate(words):
                tags = self._lexicon.get(word, ())
                if allowed := [self._label_numbers[t] for t in tags if t in self._label_numbers]:
                    self._allowed[first + n] = allowed
                    details["restricted"][n] = True

        numbers = model.emissions.numbers
        forms = np.array([numbers.get(word, UNKNOWN) for word in words], dtype=np.int64)
        self._words += words
        for n in np.flatnonzero(forms == UNKNOWN).tolist():
            word = known_spelling(words[n], numbers)
            if word is not words[n]:
                forms[n] = numbers[word]
            elif len(word) > 2 * _KEPT_LETTERS:
                word = word[:_KEPT_LETTERS] + word[-_KEPT_LETTERS:]
            self._words[first + n] = word
        details["form"] = forms
        details["guessed"] = (forms == UNKNOWN) & ~details["restricted"]

        if model.context and model.boundary_odds:
            unknown = np.flatnonzero(forms == UNKNOWN)
            classes = Classes(*(known[forms] for known in model.context.known))
            classes.words[unknown], classes.shapes[unknown] = model.context.classify(
                self._words_at(first + unknown)
            )
            entries["word"], details["shape"] = classes
            entries["start_odds"], entries["end_odds"] = model.boundary_odds.of(forms, classes)
        else:
            entries["word"] = UNKNOWN
            entries["start_odds"], entries["end_odds"] = after_full_stops(words)
        self._score(np.arange(rows.start, rows.stop), initial=False)

    def prepare_likely_starts(self) -> None:
        self.prepare_starts(np.flatnonzero(self.entries["start_odds"] > 0).astype(np.int32))

    def prepare_starts(self, rows: NDArray[np.int32]) -> None:
        missing = rows[self.entries["initial_size"][rows] == 0]
        if len(missing):
            self._score(np.flatnonzero(np.bincount(missing - missing.min())) + missing.min(), True)

    def _words_at(self, rows: Ints) -> list[str]:
        return [self._words[row] for row in rows.tolist()]

    def _score(self, rows: Ints, initial: bool) -> None:
        step = _MOST_CELLS // len(self.model.labels)
        for first in range(0, len(rows), step):
            self._score_some(rows[first : first + step], initial)

    def _score_some(self, rows: Ints, initial: bool) -> None:
        model = self.model
        if initial and model.guesser and model.counts_in_any_case:
            # The capital is no evidence here, so "Can" pools its counts with "can".
            seen = model.counts_in_any_case.select(self.entries["word"][rows].astype(np.int64))
            guessed = model.guesser.guess(self._words_at(rows), True, seen)
            self._store(rows, guessed.divided_by(model.prior), initial)
            return
        forms = self.details["form"][rows]
        known, unknown = rows[forms != UNKNOWN], rows[forms == UNKNOWN]
        if len(known):
            self._store(known, model.emissions.of(forms[forms != UNKNOWN]), initial)
        if len(unknown):
            self._store(
                unknown, model.unknown_word_scores(self._words_at(unknown), initial), initial
            )

    def _store(self, rows: Ints, emissions: Candidates, initial: bool) -> None:
        """`emissions` is P(word | tag), or proportional to it."""
        model = self.model
        special = self.details["restricted"][rows] | (emissions.sizes == 0)
        if special.any():
            self._store_plain(rows[~special], emissions.select(np.flatnonzero(~special)), initial)
            rows = rows[special]
            matrix = emissions.select(np.flatnonzero(special)).matrix(len(model.labels))
            possible = np.ones(matrix.shape, dtype=bool)  # an impossible word may take any tag
            for n, row in enumerate(rows.tolist()):
                if (allowed := self._allowed.get(row)) is not None:
                    possible[n] = False
                    possible[n, allowed] = True
                    unseen = _UNSEEN_SHARE * matrix[n].max() or 1
                    matrix[n] = np.where(matrix[n] > 0, matrix[n], unseen)
            words, tags = np.nonzero(possible)
            emissions = Candidates.of(words, tags, matrix[words, tags], len(rows))
        self._store_plain(rows, emissions, initial)

    def _store_plain(self, rows: Ints, emissions: Candidates, initial: bool) -> None:
        first, self.n_candidates = self.n_candidates, self.n_candidates + len(emissions.tags)
        self.candidates = _with_room(self.candidates, self.n_candidates)
        candidates = self.candidates[first : self.n_candidates]
        candidates["tag"] = tags = emissions.tags
        if context := self.model.context:
            words, prior = emissions.words, self.model.prior[tags]
            joint = emissions.values * prior
            posterior = joint / np.maximum(np.bincount(words, joint)[words], 1e-300)
            candidates["score"] = log_score(posterior, EMISSION_WEIGHT) - PRIOR_WEIGHT * np.log(
                prior
            )
            owners = rows[words]
            lower = self.entries["word"][owners].astype(np.int64)
            candidates["word_row"] = context.by_word.rows(lower, tags)
            candidates["shape_row"] = context.by_shape.rows(self.details["shape"][owners], tags)
        else:
            candidates["score"] = log_score(emissions.values)
        prefix = "initial_" if initial else ""
        self.entries[prefix + "first"][rows] = first + emissions.offsets[:-1]
        self.entries[prefix + "size"][rows] = emissions.sizes


def _with_room(array: NDArray[Item], size: int) -> NDArray[Item]:
    if size <= len(array):
        return array
    larger = np.zeros(size + size // 2, dtype=array.dtype)
    larger[: len(array)] = array
    return larger
