"""Templates: rules with their tags and values left open, written as `tag[-1] and word[0]`."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from ..errors import TaggerError
from .features import FEATURES

REACH = 30  # the furthest that a condition looks
FIRST, LAST = -99, 99  # the offsets of the clause's first and last word
MAX_SLOTS = 4

SLOT = re.compile(r"(\w+)(?:\s*\[([^\]]*)\])?")
_OFFSET = re.compile(r"[-+]?[0-9]{1,9}")
_EDGES = {"first": FIRST, "last": LAST}


class Slot(NamedTuple):
    """A feature of any one word from offset `first` to offset `last`."""

    feature: str
    first: int = 0
    last: int = 0

    @property
    def is_own_word(self) -> bool:
        return self.first == self.last == 0

    def __str__(self) -> str:
        if self.is_own_word and self.feature not in ("tag", "word", "lower"):
            return self.feature
        names = {offset: name for name, offset in _EDGES.items()}
        first, last = (names.get(offset, offset) for offset in (self.first, self.last))
        return f"{self.feature}[{first}]" if first == last else f"{self.feature}[{first}..{last}]"


Template = tuple[Slot, ...]


@lru_cache(maxsize=256)  # a saved model repeats a few slots many times
def parse_slot(text: str) -> Slot:
    match = SLOT.fullmatch(text.strip())
    if not match:
        raise TaggerError(f"{text.strip()!r} is not a feature with a position, such as tag[-1].")
    feature, position = match.groups("0")
    if feature != "tag" and feature not in FEATURES:
        raise TaggerError(
            f"there is no feature {feature!r}. There are: tag, {', '.join(FEATURES)}."
        )
    ends = [_parse_offset(end.strip()) for end in position.split("..", 1)]
    if ends[0] > ends[-1]:
        raise TaggerError(f"the range [{position}] runs backwards. Write the left end first.")
    return Slot(feature, ends[0], ends[-1])


def _parse_offset(text: str) -> int:
    if text in _EDGES:
        return _EDGES[text]
    if not _OFFSET.fullmatch(text) or abs(int(text)) > REACH:
        raise TaggerError(
            f"{text!r} is not a position. Write a number from -{REACH} to {REACH}, first or last, "
            f"or a range such as -3..-1."
        )
    return int(text)


def parse_templates(source: str | Iterable[str]) -> list[Template]:
    """Each item is the name of a set or a template."""
    templates: list[Template] = []
    for item in [source] if isinstance(source, str) else source:
        if item in TEMPLATE_SETS:
            templates += parse_templates(TEMPLATE_SETS[item])
            continue
        try:
            template = tuple(map(parse_slot, re.split(r"\sand\s", item)))
        except TaggerError as error:
            names = ", ".join(TEMPLATE_SETS)
            raise TaggerError(f"Template {item!r}: {error} The named sets are: {names}.") from None
        if len(template) > MAX_SLOTS:
            raise TaggerError(f"Template {item!r} has more than {MAX_SLOTS} parts.")
        templates.append(template)
    distinct: dict[frozenset[Slot], Template] = {}
    for template in templates:
        distinct.setdefault(frozenset(template), template)
    return list(distinct.values())


def _mirrored(*templates: str) -> list[str]:
    """Each template, followed by its mirror image."""
    both = []
    for template in templates:
        slots = map(parse_slot, template.split(" and "))
        both += [template, " and ".join(str(Slot(name, -b, -a)) for name, a, b in slots)]
    return both


# Earlier templates win ties, so the simpler ones come first.
TEMPLATE_SETS: dict[str, list[str]] = {
    # Brill 1995, sections 4.1, 4.2 and 4.3
    "nonlexical": [
        *_mirrored("tag[-1]", "tag[-2]", "tag[-2..-1]", "tag[-3..-1]", "tag[-1] and tag[-2]"),
        "tag[-1] and tag[1]",
    ],
    "lexical": [
        "nonlexical",
        *_mirrored(
            "word[0]",
            "word[-1]",
            "word[-2]",
            "word[-2..-1]",
            "word[0] and word[-1]",
            "word[0] and tag[-1]",
            "word[-1] and tag[-1]",
            "word[0] and word[-1] and tag[-1]",
        ),
    ],
    "unknown": [
        *("suffix", "prefix", "cut_suffix", "cut_prefix", "add_suffix", "add_prefix"),
        *("char", "follows", "precedes"),
    ],
    # Chosen on the dev splits. The clause-wide ones span the German verb bracket.
    "extended": [
        "lexical",
        *_mirrored(
            "word[0] and tag[-1] and tag[1]",
            "shape and tag[-1]",
            "tag[first]",
            "tag[first..-1]",
            "tag[first] and tag[1]",
            "tag[first..-1] and tag[1]",
            "tag[-1] and tag[last]",
        ),
    ],
    # Without the four that gained nothing there: `add_prefix` and `add_suffix`, which are slow to
    # set up, and `follows` and `precedes`, which tie a tag to the whole document.
    "unknown_extended": [
        *("suffix", "prefix", "cut_suffix", "cut_prefix", "char", "shape", "other_case"),
        *("word[-1]", "word[1]", "shape and suffix", "shape and other_case"),
        *("other_case and tag[-1]", "shape and tag[-1]"),
    ],
}
