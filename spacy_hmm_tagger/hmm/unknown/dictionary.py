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
    lower = list(map(str.lower, words))
    bits = np.zeros(len(words), np.uint8)
    for number, part in enumerate(_PARTS):
        listed, inflected = lemmas.get(part, ()), list(irregular.get(part, ()))
        for ending, replaced in rules.get(part, ()):
            if ending != replaced:
                stems = [
                    lemma.removesuffix(replaced) for lemma in listed if lemma.endswith(replaced)
                ]
                inflected += [stem + ending for stem in stems]
        for forms, bit in ((listed, number), (inflected, number + len(_PARTS))):
            bits[np.fromiter(map(set(forms).__contains__, lower), bool, len(lower))] |= 1 << bit
    return bits
