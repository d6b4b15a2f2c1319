"""Tagged blocks as bytes. Each distinct word, tag and lemma is spelt once."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..corpus.writers.templates import Field, Piece, Run, Template, template
from ._joiner import Pieces, join
from .markup import Mark
from .tagged import Column, Distinct, Tagged

# Only the process that writes knows a sentence's number. Until then this character stands for the
# next number, and the one after it for the same again. Formats escape both.
_NEXT_ID, _SAME_ID = "\0", "\1"
_BOOLEANS, _IDS = (False, True), (_SAME_ID, _NEXT_ID)
_STEPS = 10_000  # of a probability, which has four decimals


class Renderer:
    def __init__(self, format: str) -> None:
        self._template = cache(lambda fields: template(format, fields))
        self._spelt: dict[Any, tuple[Sequence[Any], Pieces]] = {}
        self._indices, self._shares, self._notes = Distinct(), Distinct(), Distinct()

    def template(self, tagged: Tagged) -> Template:
        used_pos = np.flatnonzero(np.bincount(tagged.pos.numbers)).tolist()
        present = {
            "lemma": tagged.lemmas is not None,
            "probability": tagged.probabilities is not None,
            "pos": any(map(tagged.pos.values.__getitem__, used_pos)),
            "space": tagged.spaces is not None,
        }
        return self._template(tuple(filter(present.get, present)))

    def sentences(self, tagged: Tagged) -> bytes:
        return self._join(tagged, self.template(tagged).runs)

    def cells(self, tagged: Tagged, pieces: tuple[Piece, ...]) -> list[str]:
        """What these pieces give for each word."""
        return self._join(tagged, [Run("", pieces, "\n", "\n")]).decode().split("\n")[:-1]

    def _join(self, tagged: Tagged, runs: Sequence[Run]) -> bytes:
        if not len(tagged.starts):
            return b""
        bounds = np.append(np.flatnonzero(tagged.starts), len(tagged.starts)).astype(np.int64)
        parts = []
        for run in runs:
            frame = Pieces()
            frame.extend([run.before.replace("{id}", _NEXT_ID), run.between, run.after])
            parts.append((frame, [self._field(piece, tagged, bounds) for piece in run.pieces]))
        return join(parts, bounds)

    def _field(
        self, piece: Piece, tagged: Tagged, bounds: NDArray[np.int64]
    ) -> tuple[Pieces, NDArray[np.int32]]:
        values, numbers = self._column(piece.field, tagged, bounds)
        if piece not in self._spelt or self._spelt[piece][0] is not values:
            self._spelt[piece] = values, Pieces()
        spelt = self._spelt[piece][1]
        spelt.extend(map(piece.spell, values[len(spelt) :]))
        return spelt, numbers

    def _column(self, field: Field, tagged: Tagged, bounds: NDArray[np.int64]) -> Column:
        size = len(tagged.starts)
        spaces = np.ones(size, dtype=bool) if tagged.spaces is None else tagged.spaces
        match field:
            case "word":
                return tagged.words
            case "tag":
                return tagged.tags
            case "pos":
                return tagged.pos
            case "lemma":
                return tagged.lemmas or Column(("",), np.zeros(size, dtype=np.int32))
            case "probability":
                return self._shares.column(_steps(tagged), lambda new: map(_share, new.tolist()))
            case "space":
                return Column(_BOOLEANS, spaces.astype(np.int32))
            case "misc":
                return self._notes.column(
                    2 * _steps(tagged) + spaces,
                    lambda new: [(bool(key % 2), _share(key // 2)) for key in new.tolist()],
                )
            case "gap":
                gaps = spaces.astype(np.int32)
                gaps[bounds[1:] - 1] = False
                return Column(_BOOLEANS, gaps)
            case "index":
                indices = np.arange(1, size + 1) - bounds[:-1].repeat(np.diff(bounds))
                return self._indices.column(indices, np.ndarray.tolist)
            case "id":
                return Column(_IDS, tagged.starts.astype(np.int32))


def _steps(tagged: Tagged) -> NDArray[np.int64]:
    """Each probability in steps from 1, or 0 if there is none."""
    if tagged.probabilities is None:
        return np.zeros(len(tagged.starts), dtype=np.int64)
    return np.fmax(np.rint(tagged.probabilities * _STEPS) + 1, 0).astype(np.int64)


def _share(steps: int) -> float | None:
    return (steps - 1) / _STEPS if steps else None


def number_sentences(output: bytes, count: int) -> tuple[bytes, int]:
    """Fill in the numbers after `count`. Also gives the last one."""
    if _NEXT_ID.encode() not in output:
        return output, count
    first, *sentences = output.split(_NEXT_ID.encode())
    parts, same = [first], _SAME_ID.encode()
    for number, sentence in enumerate(sentences, count + 1):
        digits = b"%d" % number
        parts += digits, sentence.replace(same, digits)
    return b"".join(parts), count + len(sentences)


def with_marks(
    rows: list[str], starts: NDArray[np.bool_], marks: list[tuple[int, Mark]], frame: Run | None
) -> bytes:
    """A line for each word and each mark, which is given with the number of words before it.

    `frame` adds the start and the end of each sentence.
    """
    marks_at: dict[int, list[Mark]] = {}
    for place, mark in marks:
        marks_at.setdefault(place, []).append(mark)
    edges = {*np.flatnonzero(starts).tolist(), len(rows)} if frame else set()
    lines = [row + "\n" for row in rows] + [""]
    for place in edges | marks_at.keys():
        here = marks_at.get(place, [])
        texts = [mark.text + "\n" for mark in here]
        if frame and place in edges:
            # What is inline goes inside the sentence that it belongs to.
            first = next(
                (i for i, m in enumerate(here) if not (m.is_inline and m.closes)), len(here)
            )
            last = max(
                (i + 1 for i, m in enumerate(here) if not m.is_inline or m.closes), default=0
            )
            texts.insert(last, frame.before if place < len(rows) else "")
            texts.insert(first, frame.after.removeprefix("\n") if place else "")
        lines[place] = "".join(texts) + lines[place]
    return "".join(lines).encode()
