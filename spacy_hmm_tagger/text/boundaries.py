"""The one rule for where the sentences of a text begin, used wherever no HMM has decided."""

import re
from collections.abc import Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from ._boundaries import apply_rule as apply_rule
from .spelling import is_blank, is_full_stop, normalize


class Kind(IntEnum):
    """All that the rule needs to know about a word."""

    WORD = 0
    LOWER_CASE = 1
    CONTINUATION = 2  # no sentence begins with a comma
    SINGLE_QUOTE = 3
    DOUBLE_QUOTE = 4
    CLOSER = 5
    WORD_WITH_STOP = 6
    OTHER_STOP = 7  # such as "..." and "?!"
    PLAIN_STOP = 8
    SPACE = 9
    BLANK_LINE = 10


_MARKS = {
    **dict.fromkeys(",;:", Kind.CONTINUATION),
    **dict.fromkeys([*")]}」』", "''", "-RRB-", "-RCB-", "-RSB-"], Kind.CLOSER),
    **dict.fromkeys(".?!", Kind.PLAIN_STOP),
    "'": Kind.SINGLE_QUOTE,
    '"': Kind.DOUBLE_QUOTE,
}
# Tokenisers keep these whole, though no name goes on after them. Four digits are no ordinal.
_WITH_STOP = re.compile(r"(?:\d{4,}|inc|ltd|corp|etc|usw)\.", re.IGNORECASE)
_BLANK_LINE = re.compile(r"\n[^\n]*\n|\r\r|[\f\u2029]")
_WORD, _LOWER_CASE = Kind.WORD, Kind.LOWER_CASE  # an enum's members are slow to look up


def kind_of(word: str) -> Kind:
    """`word` is normalized."""
    if not word.isalnum():
        if word in _MARKS:
            return _MARKS[word]
        if is_blank(word):
            return Kind.BLANK_LINE if _BLANK_LINE.search(word) else Kind.SPACE
        if is_full_stop(word):
            return Kind.OTHER_STOP
        if _WITH_STOP.fullmatch(word):
            return Kind.WORD_WITH_STOP
    return _LOWER_CASE if word[:1].islower() else _WORD


def sentence_starts(words: Sequence[str], spaces: Sequence[bool] | None = None) -> list[int]:
    """The first word of each sentence. `spaces` says whether a space follows each word."""
    if not words:
        return [0]
    kinds = np.array([kind_of(normalize(word)) for word in words], dtype=np.int8)
    marks = np.zeros(len(words), dtype=np.int8)
    marks[0] = 1
    spaced = np.array(spaces or [True] * len(words), dtype=bool)
    return np.flatnonzero(apply_rule(kinds, spaced, marks)).tolist()


def after_every_stop(
    kinds: NDArray[np.int8], spaces: NDArray[np.bool_], marks: NDArray[np.int8]
) -> NDArray[np.bool_]:
    """Only for Brill rules saved in format version 1, which must tag as they did."""
    starts = marks == 1
    ends = (kinds == Kind.PLAIN_STOP) | (kinds == Kind.OTHER_STOP)
    closers = (kinds >= Kind.SINGLE_QUOTE) & (kinds <= Kind.CLOSER) & ~starts
    ends[1:] |= ends[:-1] & closers[1:] & (~spaces[:-1] | spaces[1:])
    starts[1:] |= ends[:-1] & ~ends[1:] & (marks[1:] == 0)
    return starts
