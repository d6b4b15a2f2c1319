"""Where the sentences of running text begin.

The rule sees only the tokens from a full stop to the next word, so a text can be cut at any
sentence start without moving the others.
"""

from collections.abc import Iterable

import numpy as np
from spacy.tokens import Doc

from ..pipeline.arrays.notes import sentence_starts_of as find_sentence_starts

__all__ = ["find_sentence_starts", "set_sentence_starts"]


def set_sentence_starts(doc: Doc, starts: Iterable[int]) -> None:
    marks = np.full(len(doc), -1, dtype=np.int64)
    marks[list(starts)] = 1
    doc.from_array(["SENT_START"], marks.view(np.uint64))  # type: ignore[arg-type]
