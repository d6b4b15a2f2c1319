"""What the second look reads. A template such as `word & tag[+1]` joins one or two traits."""

import re
import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..table import Ints
from ..unknown.word_classes import WordClasses

TRAITS = (
    *("word", "shape", "case", "likely_tags", "frequency", "case_counts", "suffix4", "prefix4"),
    *("class", "usual_class", "title_class", "case_ranks", "parts", "kind"),
    *("tag", "spacing", "first", "capitals", "style"),
)
# Traits that are the lowest bits of another.
_SHORTER = {
    **{f"{affix}{n}": (f"{affix}4", 8 * n) for affix in ("suffix", "prefix") for n in (1, 2, 3)},
    **{f"class{n}": ("class", 2 + n) for n in (6, 8)},
}
PLACES = (
    *("-3", "-2", "-1", "0", "+1", "+2"),
    *("landmark", "next_landmark", "uncommon", "last_capital", "start"),
)
HERE = PLACES.index("0")

# These were chosen by their gain on held-out text. The kernel expects `spacing` in second place.
_SHARED = (
    *("shape", "word & spacing", "word & likely_tags[-1]", "word & likely_tags[+1]"),
    *("word[landmark]", "word[last_capital]", "word & word[uncommon]", "class[-1]"),
)
CORRECTOR = (
    *_SHARED,
    *("likely_tags", "tag", "frequency & tag", "case_counts & first", "capitals"),
    *("word[-2]", "word[+2]", "word[-2] & word[-1]", "tag[-2]", "likely_tags[+1]"),
    *("case & word[-1]", "case & word[+1]", "tag & word[-1]", "shape[-1] & spacing"),
    *("likely_tags & tag[-1]", "likely_tags & tag[+1]"),
    *("tag[landmark]", "tag[next_landmark]", "word[uncommon]"),
    *("case_ranks", "title_class & case", "class[landmark]"),
    *("class8 & tag[-1]", "class8 & tag[+1]", "class8 & class8[+1]"),
    *("parts & likely_tags", "parts[-1]", "parts[+1]"),
)
# The word's own `likely_tags` would let the rival lean on the HMM's counts, and repeat its errors.
RIVAL = (
    *_SHARED,
    *("word", "suffix1", "suffix2", "suffix3", "suffix4", "prefix2", "prefix3", "prefix4"),
    *("style & case", "shape & shape[-1]", "suffix3[-1]", "suffix2[+1]", "suffix3[+1]"),
    *("word[-3]", "word[-1]", "word[+1]", "word[start]", "likely_tags[-1]"),
    *("word & word[-1]", "word & word[+1]", "word[-1] & word[+1]"),
    *("tag[-3] & tag[-2]", "tag[-2] & tag[-1]", "tag[-1] & tag[+1]", "tag[+1] & tag[+2]"),
    *("word[+1] & tag[+2]", "suffix2 & tag[+1]"),
    *("word & word[landmark]", "word & tag[next_landmark]", "word[-1] & tag[landmark]"),
    *("usual_class", "class[-2]", "class[+1]", "class6[-1]", "class6[+1]", "parts"),
    *("class6[-2] & class6[-1]", "class6[+1] & class6[+2]"),
    *("class & class[-1]", "word & class8[+1]"),
)
_OF_CLASSES = ("class", "class6", "class8", "usual_class", "title_class", "case_ranks")

_PART = re.compile(r"(\w+)(?:\[(.+)\])?")


class Part(NamedTuple):
    text: str
    trait: str
    place: int


def parts_of(template: str) -> list[Part]:
    parts = []
    for text in template.split(" & ", 1):
        match = _PART.fullmatch(text)
        if not (match and match[1] in (*TRAITS, *_SHORTER) and (match[2] or "0") in PLACES):
            raise ValueError("an unknown feature")
        parts.append(Part(text, match[1], PLACES.index(match[2] or "0")))
    return parts


def usable(templates: Sequence[str], classes: WordClasses | None) -> list[str]:
    """Without those that need word classes or a dictionary that the model lacks."""
    missing = {*_OF_CLASSES, "parts"} if not classes else set() if len(classes.parts) else {"parts"}
    return [t for t in templates if missing.isdisjoint(part.trait for part in parts_of(t))]


def compile_templates(templates: Sequence[str]) -> Ints:
    """For each, a seed, then for both values their cell among places by traits, and a mask."""
    rows = []
    for template in templates:
        parts, row = parts_of(template), [zlib.crc32(template.encode())]
        for part in (parts[0], parts[-1]):
            trait, bits = _SHORTER.get(part.trait, (part.trait, 32))
            row += [part.place * len(TRAITS) + TRAITS.index(trait), 2**bits - 1]
        rows.append(row)
    return np.array(rows, dtype=np.int64).reshape(-1, 5)
