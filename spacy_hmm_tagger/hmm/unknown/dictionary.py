"""The parts of speech that spaCy's lemmatiser tables allow a word. In English they are WordNet's.

Brown clusters give a word its commonest use. A dictionary also knows the others.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

TABLES = ("lemma_index", "lemma_exc", "lemma_rules")
_PARTS = ("noun", "verb", "adj", "adv")


def parts_of_speech(words: list[str], tables: Mapping[str, Any]) -> NDArray[np.uint8]:
    """For each word, a bit for each part of which it is a lemma, then for each an inflection."""
    lemmas, irregular, rules = (tables[name] for name in TABLES)
    bits: dict[str, int] = {}
    for number, part in enumerate(_PARTS):
        listed = set(lemmas.get(part, ()))
        inflected = set(irregular.get(part, ()))
        for ending, replaced in rules.get(part, ()):
            if ending != replaced:
                inflected.update(
                    lemma.removesuffix(replaced) + ending
                    for lemma in listed
                    if lemma.endswith(replaced)
                )
        for forms, bit in ((listed, 1 << number), (inflected, 1 << number + len(_PARTS))):
            for form in forms:
                bits[form] = bits.get(form, 0) | bit
    return np.array([bits.get(word.lower(), 0) for word in words], np.uint8)
