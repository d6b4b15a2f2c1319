"""Dates of several words, which the rules for noun phrases would cut at a comma or a number."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import accumulate

from .phrases import YEAR
from .roles import Role

is_date_in_figures = re.compile(r"\d\d?\.\d\d?\.(?:\d\d){1,2}\.?").fullmatch  # 3.5.1950


class Dates:
    """`form` is a regular expression over words in lower case, each followed by a space."""

    def __init__(self, form: str, months: frozenset[str], weekdays: Iterable[str]) -> None:
        self._months = months
        month, weekday = ("|".join(map(re.escape, sorted(words))) for words in (months, weekdays))
        form = form.format(month=f"(?:{month})", weekday=f"(?:{weekday})", year=YEAR.pattern)
        self._form = re.compile(rf"(?<!\S){form}")

    def find(self, lower: Sequence[str], roles: str) -> dict[int, tuple[int, int]]:
        """From each word of a date, up to its month, to that month and the date's end."""
        if self._months.isdisjoint(lower):
            return {}
        starts = [0, *accumulate(len(text) + 1 for text in lower)]
        dates = {}
        for found in self._form.finditer(" ".join(lower)):
            start, end = (bisect_left(starts, place) for place in found.span())
            for at in range(start, end):
                if lower[at] in self._months and roles[at] in Role.NOUNS:  # unlike the verb "may"
                    dates.update(dict.fromkeys(range(start, at + 1), (at, end)))
        return dates
