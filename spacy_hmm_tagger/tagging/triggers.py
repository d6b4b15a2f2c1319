"""The characters without which a regular expression cannot match.

Every affix rule of a tokeniser needs some mark or digit. A word without one needs no search, and
in other words the search can begin near it. This is read off the expression itself, so it holds
for any language and for a user's own rules.
"""

import re
import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._tokenizer import UNBOUNDED, Shortcut

_parser = import_module("re._parser" if sys.version_info >= (3, 11) else "sre_parse")
_BEGINNING = (_parser.AT, _parser.AT_BEGINNING)

Ranges = list[tuple[int, int]]  # of code points, with both ends


class Trigger(NamedTuple):
    characters: Ranges
    lead: int  # the match starts at most so many characters before this one
    trail: int  # the string ends at most so many characters after it
    is_behind: bool = False  # whether it may stand before the match


class Bounds(NamedTuple):
    """Where the matches of one expression can be."""

    # For each character, 0, or 1 more than its `Trigger`'s lead and trail.
    leads: NDArray[np.uint8]
    trails: NDArray[np.uint8]
    ending: tuple[int, str] | None
    behind: int  # a match depends on at most so many characters before its start
    lag: int  # and starts at most so many after its trigger
    is_anchored: bool  # at the start of the string


def shortcut(function: Callable[[str], Any] | None) -> Shortcut | None:
    """For strings without line breaks, a quicker `search`, `match` or `finditer` of a pattern."""
    if function is None:
        return None
    pattern = getattr(function, "__self__", None)
    if not isinstance(pattern, re.Pattern):
        return Shortcut(function)
    parsed = _parser.parse(pattern.pattern, pattern.flags)
    triggers = _triggers(parsed, 0, UNBOUNDED)
    if triggers is None:
        return Shortcut(function)
    leads, trails = np.zeros((2, sys.maxunicode + 1), dtype=np.uint8)
    characters, *distances, are_behind = zip(*triggers, strict=True)
    for table, column in zip((leads, trails), distances, strict=True):
        for distance, ranges in sorted(zip(column, characters, strict=True)):  # the longest stays
            for first, last in ranges:
                table[first : last + 1] = min(distance, UNBOUNDED) + 1
    is_anchored = function.__name__ in ("match", "fullmatch") or all(
        branch and branch[0] == _BEGINNING for branch in _branches(parsed)
    )
    behind = _behind(parsed)
    lag = behind if any(are_behind) else 0
    return Shortcut(function, Bounds(leads, trails, _ending(parsed), behind, lag, is_anchored))


def _branches(parsed: Any) -> list[Any]:
    is_choice = len(parsed) == 1 and parsed[0][0] is _parser.BRANCH
    return parsed[0][1][1] if is_choice else [parsed]


def _behind(part: Any) -> int:
    if not isinstance(part, tuple | list | _parser.SubPattern) or not part:
        return 0
    if part[0] is _parser.AT:
        return int(part[1] in (_parser.AT_BOUNDARY, _parser.AT_NON_BOUNDARY))
    if (part[0] is _parser.ASSERT or part[0] is _parser.ASSERT_NOT) and part[1][0] < 0:
        return part[1][1].getwidth()[1] + _behind(part[1][1])
    return 0 if part[0] is _parser.IN else max(map(_behind, part))


def _ending(parsed: Any) -> tuple[int, str] | None:
    """For suffix rules, as `'s$|\\.\\.+$`: the longest match, and what a longer one is made of."""
    longest, repeated = 0, ""
    for branch in _branches(parsed):
        if not branch or branch[-1] != (_parser.AT, _parser.AT_END):
            return None
        if (width := branch.getwidth()[1]) < UNBOUNDED:
            longest = max(longest, width)
            continue
        for kind, value in branch[:-1]:
            for inner, code in value[2] if kind is _parser.MAX_REPEAT else [(kind, value)]:
                if inner is not _parser.LITERAL or parsed.state.flags & re.IGNORECASE:
                    return None
                repeated += chr(code)
    return longest, repeated


def _triggers(sequence: Any, lead: int, trail: int) -> list[Trigger] | None:
    """Every match of the parsed sequence has one of these. None if no such list was found."""
    widths = [sequence[place : place + 1].getwidth()[1] for place in range(len(sequence))]
    choices = []
    for place in reversed(range(len(sequence))):
        kind, value = sequence[place]
        if kind is _parser.AT and value in (_parser.AT_END, _parser.AT_END_STRING):
            trail = 0
        before = lead + sum(widths[:place])
        if found := _item_triggers(kind, value, sequence.state.flags, before, trail):
            choices.append(found)
        trail += widths[place]
    if len(choices) < 2:
        return choices[0] if choices else None
    return min(choices, key=lambda found: (_letters(found), max(t.lead for t in found)))


def _item_triggers(
    kind: Any, value: Any, flags: int, lead: int, trail: int
) -> list[Trigger] | None:
    if kind in (_parser.LITERAL, _parser.IN):
        ranges = _ranges(value if kind is _parser.IN else [(kind, value)])
        if ranges is None or (flags & re.IGNORECASE and _has_case(ranges)):
            return None
        return [Trigger(ranges, lead, trail)]
    if kind is _parser.BRANCH:
        branches = [_triggers(branch, lead, trail) or [] for branch in value[1]]
        return [trigger for branch in branches for trigger in branch] if all(branches) else None
    if kind is _parser.SUBPATTERN and not (value[1] or value[2]):  # a group that sets no flags
        return _triggers(value[3], lead, trail)
    if kind in (_parser.MAX_REPEAT, _parser.MIN_REPEAT) and value[0] > 0:
        return _triggers(value[2], lead, trail if value[1] == 1 else UNBOUNDED)
    if kind is _parser.ASSERT:
        direction, inner = value
        if direction > 0:
            return _triggers(inner, lead, UNBOUNDED)
        found = _triggers(inner, lead, trail)
        return found and [trigger._replace(is_behind=True) for trigger in found]
    return None


def _ranges(members: list[tuple[Any, Any]]) -> Ranges | None:
    if any(kind not in (_parser.LITERAL, _parser.RANGE) for kind, _ in members):
        return None
    return [value if kind is _parser.RANGE else (value, value) for kind, value in members]


def _has_case(ranges: Ranges) -> bool:
    characters = (chr(code) for first, last in ranges for code in range(first, last + 1))
    return any(character.lower() != character.upper() for character in characters)


def _letters(triggers: list[Trigger]) -> int:
    """How many of the characters are letters, which would trigger a search in most words."""
    below = _letters_below()
    end = len(below) - 1
    ranges = (pair for trigger in triggers for pair in trigger.characters if pair[0] < end)
    return sum(below[min(last + 1, end)] - below[first] for first, last in ranges)


@cache
def _letters_below() -> list[int]:
    return list(accumulate((chr(code).isalpha() for code in range(0x2000)), initial=0))
