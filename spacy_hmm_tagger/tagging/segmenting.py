"""Where the sentences of running text begin.

The rule sees only the tokens from a full stop to the next word, so a text can be cut at any
sentence start without moving the others.
"""

from collections.abc import Iterable

import numpy as np
from spacy.strings import get_string_id
from spacy.tokens import Doc

from ..text.spelling import is_full_stop, normalize

# German tokenisers keep "1990." whole, as an ordinal. With four digits it is a year and a stop.
_YEAR_AND_STOP = get_string_id("dddd.")
_CLOSING_BRACKETS = frozenset(")]}）」』")
_QUOTES = frozenset(("'", '"', "''"))
_CONTINUATIONS = frozenset(",;:")


def find_sentence_starts(doc: Doc) -> list[int]:
    """The first token of each sentence, in a document without whitespace tokens."""
    orths, spaces, shapes, is_punct = doc.to_array(["ORTH", "SPACY", "SHAPE", "IS_PUNCT"]).T
    strings = doc.vocab.strings

    def word(index: int) -> str:
        return normalize(strings[int(orths[index])]) if index < len(doc) else ""

    def closes(index: int) -> bool:
        mark = word(index)
        attached_quote = mark in _QUOTES and not spaces[index - 1]
        return attached_quote or mark in _CLOSING_BRACKETS or is_full_stop(mark)

    starts = [0]
    after = 0
    for stop in np.flatnonzero(is_punct | (shapes == _YEAR_AND_STOP)).tolist():
        if stop < after or (is_punct[stop] and not is_full_stop(word(stop))):
            continue
        after = stop + 1
        while after < len(doc) and closes(after):
            after += 1
        following = word(after)
        # People who write without capitals still end their sentences with a plain stop.
        goes_on = following[:1].islower() and word(after - 1) not in (".", "?", "!")
        if following and following not in _CONTINUATIONS and not goes_on:
            starts.append(after)
    return starts


def set_sentence_starts(doc: Doc, starts: Iterable[int]) -> None:
    marks = np.full(len(doc), -1, dtype=np.int64)
    marks[list(starts)] = 1
    doc.from_array(["SENT_START"], marks.view(np.uint64))  # type: ignore[arg-type]
