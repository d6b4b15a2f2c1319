"""What the second look reads. A template such as `word & tag[+1]` joins one or two traits."""

import re
import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..table import Ints

TRAITS = (
    *("word", "shape", "case", "suffix", "likely_tags", "frequency"),
    *("class", "class8", "lower_class", "title_class"),
    *("tag", "spacing"),
)
PLACES = ("-3", "-2", "-1", "0", "+1", "+2", "+3", "landmark")
HERE = PLACES.index("0")

TEMPLATES = (
    *("word", "shape", "suffix", "likely_tags", "tag"),
    *("word[-2]", "word[-1]", "word[+1]", "word[+2]", "case & word[-1]", "case & word[+1]"),
    *("likely_tags[-1]", "likely_tags[+1]", "word & likely_tags[-1]", "word & likely_tags[+1]"),
    *(
        "shape[+1]",
        "shape[+2]",
        "shape[-1] & shape",
        "shape & shape[+1]",
        "case[+1] & frequency[+1]",
    ),
    *("tag[-3]", "tag[-2]", "tag[-1] & tag[+1]", "word & tag[+1]", "case & tag[+1]"),
    *("likely_tags & tag[-1]", "likely_tags & tag[+1]"),
    *("tag[landmark]", "word[landmark]"),
    # The kernel expects `spacing` in second place.
    *("word & spacing", "case & spacing", "shape[-1] & spacing", "shape[+1] & spacing"),
)
CLASS_TEMPLATES = (
    *("class", "lower_class & case", "title_class & case"),
    *("class8 & tag[-1]", "class8 & tag[+1]"),
)

_PART = re.compile(r"(\w+)(?:\[(.+)\])?")


class Part(NamedTuple):
    text: str
    trait: str
    place: int


def parts_of(template: str) -> list[Part]:
    parts = []
    for text in template.split(" & ", 1):
        match = _PART.fullmatch(text)
        if not (match and match[1] in TRAITS and (match[2] or "0") in PLACES):
            raise ValueError("an unknown feature")
        parts.append(Part(text, match[1], PLACES.index(match[2] or "0")))
    return parts


def compile_templates(templates: Sequence[str]) -> Ints:
    """For each, a seed for its hashes, and where its two values stand among places by traits."""
    rows = []
    for template in templates:
        cells = [p.place * len(TRAITS) + TRAITS.index(p.trait) for p in parts_of(template)]
        rows.append([zlib.crc32(template.encode()), cells[0], cells[-1]])
    return np.array(rows, dtype=np.int64).reshape(-1, 3)
