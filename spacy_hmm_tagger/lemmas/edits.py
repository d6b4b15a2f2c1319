"""What must change in a word to give its lemma. Both are in lower case here."""

from typing import NamedTuple

from ._spelling import shared_start

# Letters taken out and put in. Longer changes are too rare to learn.
_CHANGE_SIZES = ((1, 1), (1, 0), (2, 0), (2, 1), (1, 2), (3, 0), (0, 1), (0, 2), (2, 2), (4, 0))
_LEAST_KEPT_AFTER_FRONT = 3


class EndEdit(NamedTuple):
    cut: str
    add: str


class StemEdit(NamedTuple):
    """At the front (`ge` in `gegründet`) or inside (`zu` in `anzukommen`, `ä` in `Häuser`)."""

    old: str
    new: str
    is_inside: bool


def find_edits(word: str, lemma: str) -> tuple[StemEdit | None, EndEdit]:
    """The edits that keep the most letters. Of equal ones, the earliest in the word."""
    shared = shared_start(word, lemma)
    best: tuple[StemEdit | None, EndEdit] = None, EndEdit(word[shared:], lemma[shared:])
    most_kept = shared + 0.5  # a second edit must pay for itself
    for start in range(shared + 1 if shared < len(lemma) - 1 else 0):
        for taken, put in _CHANGE_SIZES:
            if (start and not taken) or (put and start < shared):
                continue
            rest, lemma_rest = word[start + taken :], lemma[start + put :]
            run = shared_start(rest, lemma_rest)
            if run >= (1 if start else _LEAST_KEPT_AFTER_FRONT) and start + run > most_kept:
                most_kept = start + run
                change = StemEdit(word[start:][:taken], lemma[start:][:put], start > 0)
                best = change, EndEdit(rest[run:], lemma_rest[run:])
    return best
