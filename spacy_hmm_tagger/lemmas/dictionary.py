"""A list of words with their lemmas but without tags, packed so that a model can carry it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..files import saved
from ._lemmatizer import Dictionary
from ._spelling import shared_start

# About 2 MB. Of a longer list the shortest words stay, since edits do best on long ones.
MOST_WORDS = 500_000


def pack_dictionary(lemmas: Mapping[str, str]) -> dict[str, Any]:
    # Such lists leave out words that are their own lemma, which are worth knowing too.
    entries = {lemma: lemma for lemma in lemmas.values()}
    # They have no tags either: the noun `Spitze` stands under the verb `spitzen`.
    entries |= {w: lemma for w, lemma in lemmas.items() if w[:1].isupper() == lemma[:1].isupper()}
    small: dict[str, str] = {}
    capitalised: dict[str, str] = {}
    for word in sorted(entries, key=len)[:MOST_WORDS]:
        if "\n" not in word:
            (capitalised if word[:1].isupper() else small)[word.lower()] = entries[word].lower()
    rows = sorted(capitalised.items()) + sorted(small.items())
    edits: dict[tuple[int, str], int] = {}
    numbers = []
    for word, lemma in rows:
        shared = shared_start(word, lemma)
        numbers.append(edits.setdefault((len(word) - shared, lemma[shared:]), len(edits)))
    lines = "".join(f"{word}\n" for word, _ in rows).encode()
    return {
        "lines": saved.pack_array(np.frombuffer(lines, np.uint8)),
        "capitalised": len(capitalised),
        "edit_numbers": saved.pack_array(np.array(numbers, np.int32)),
        "edits": list(edits),
    }


def unpack_dictionary(packed: dict[str, Any]) -> Dictionary:
    lines = saved.unpack_array(packed["lines"], np.uint8).tobytes().decode()
    numbers = saved.unpack_array(packed["edit_numbers"], np.int32)
    return Dictionary(lines, packed["capitalised"], numbers, packed["edits"])
