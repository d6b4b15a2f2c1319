"""Noun phrases without what follows their head, and what both languages build them from."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from .roles import Role

YEAR = re.compile(r"(?:1\d|2[01])\d\d\.?")


@dataclass(slots=True)
class Phrase:
    start: int
    end: int
    head: int
    is_time: bool = False  # "last week" is seldom a subject or an object
    is_name: bool = False  # though its head is tagged as a common noun: "Cornell University"
    inner: Sequence["Phrase"] = ()  # "ein von *Bo* gebautes Haus"


def attributes(adverb: str) -> str:
    """The rule for what stands between determiner and noun: "two very big, red and heavy"."""
    return f"""(?:
          {adverb}{{0,3}} ADJECTIVE (?: COMMA? AND | COMMA )? (?= ADVERBS{{0,3}} ADJECTIVE )
        | {adverb}{{0,3}} ADJECTIVE
        | NUMBER
        | QUOTE
    ){{0,8}}"""


# After a determiner any adverb belongs to the phrase. Without one, none opens it but one of degree.
AFTER_DETERMINER = attributes("ADVERBS")
WITHOUT_DETERMINER = "(?! [QUOTE ADVERB] )" + attributes("ADVERBS")


def opens_quote(roles: str, start: int, end: int) -> bool:
    return roles.count(Role.QUOTE, start, end) % 2 == 1


def is_year(text: str) -> bool:
    return YEAR.fullmatch(text) is not None
