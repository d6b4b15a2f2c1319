"""What the second look reads. A template such as `word & tag[+1]` joins one or two traits."""

import re
import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..table import Ints

TRAITS = (
    *("word", "shape", "case", "likely_tags", "frequency", "case_counts"),
    *("class", "class8", "title_class", "case_ranks", "parts", "kind"),
    *("tag", "spacing", "first", "capitals"),
)
PLACES = ("-2", "-1", "0", "+1", "+2", "landmark", "next_landmark", "uncommon", "last_capital")
HERE = PLACES.index("0")

# Each of these gains on held-out text. The word alone and its ending do not: the HMM has them.
TEMPLATES = (
    *("likely_tags", "tag", "shape", "frequency & tag"),
    *("case_counts & first", "capitals", "word[last_capital]"),
    *("word[-2]", "word[+2]", "word[-2] & word[-1]", "tag[-2]", "likely_tags[+1]"),
    *("case & word[-1]", "case & word[+1]", "tag & word[-1]"),
    *("word & likely_tags[-1]", "word & likely_tags[+1]"),
    *("likely_tags & tag[-1]", "likely_tags & tag[+1]"),
    *("tag[landmark]", "word[landmark]", "tag[next_landmark]"),
    *("word[uncommon]", "word & word[uncommon]"),
    # The kernel expects `spacing` in second place.
    *("word & spacing", "shape[-1] & spacing"),
)
CLASS_TEMPLATES = (
    *("case_ranks", "title_class & case", "class[-1]", "class[landmark]"),
    *("class8 & tag[-1]", "class8 & tag[+1]", "class8 & class8[+1]"),
)
DICTIONARY_TEMPLATES = ("parts & likely_tags", "parts[-1]", "parts[+1]")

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
