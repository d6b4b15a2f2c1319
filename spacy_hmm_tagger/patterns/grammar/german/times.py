"""German phrases that say when. They are seldom a subject or an object."""

import re
from collections.abc import Sequence

from ..dates import Dates, is_date_in_figures
from ..phrases import YEAR, is_year
from ..roles import Role
from . import lexicon

DATES = Dates(  # Montag, den 3. Mai 1950
    r"(?:{weekday} (?:, )?(?:de[mn] )?)?\d\d?\. {month} (?:{year} )?",
    lexicon.MONTHS,
    lexicon.WEEKDAYS,
)
_is_years = re.compile(rf"{YEAR.pattern}(?:[-/](?:\d\d){{1,2}})?").fullmatch  # 1939, 1939-44
_TIME_WORDS = lexicon.TIME_NOUNS | lexicon.PARTS_OF_TIME | lexicon.WHILES


def says_when(lower: Sequence[str], roles: str, start: int, end: int, head: int) -> bool:
    if lower[head] not in _TIME_WORDS and not lower[head][:1].isdigit():
        return False
    if end - start == 1 and (lower[head] in lexicon.WEEKDAYS or _is_years(lower[head])):
        return True
    if lower[start] in lexicon.PARTS_OF_TIME and end - start == 1:  # "Mitte des Jahres"
        return lower[end] in ("der", "des") or is_year(lower[end])
    if lower[head] in lexicon.WHILES and lower[start] in ("eine", "einen"):
        return True
    return lower[head] in lexicon.TIME_NOUNS and (
        lower[end] in lexicon.AFTER_MEASURE
        or lower[head] in ("mal", "tages")
        or lower[head] in lexicon.MONTHS
        or lower[head - 1] in lexicon.COUNTING_TIME
        or Role.NUMBER in roles[start:head]
        or (head > start and lower[head - 1].startswith(lexicon.BEFORE_TIME_NOUN))
    )


def length_of_leading_time(lower: Sequence[str], roles: str, start: int) -> int:
    """In what looks like one phrase: "*1990* Siemens", "*letztes Jahr* Siemens". Else 0."""
    if _is_years(lower[start]) and not _goes_with_noun(lower, roles, start):
        return 1
    is_named_day = lower[start] in lexicon.CALENDAR and lower[start - 1] in ("am", "im")
    if is_named_day or is_date_in_figures(lower[start]):  # "gründete am Montag Siemens"
        return 1
    return 2 if says_when(lower, roles, start, start + 2, start + 1) else 0


def _goes_with_noun(lower: Sequence[str], roles: str, figure: int) -> bool:
    """Though it looks like a year: "1250 Meter", "mit 1250 Gästen", "enthält 1250 Werke"."""
    before, text, after = lower[figure - 1], lower[figure], lower[figure + 1]
    if before in lexicon.BEFORE_COUNT or after in lexicon.UNITS or after.endswith(lexicon.METRES):
        return True
    if before in lexicon.WITH_ARTICLE and roles[figure + 1] == Role.ADJECTIVE:
        return True  # "im 1990 gebauten Haus"
    is_round = text.endswith("00") and text < "1800" and before != "um"
    is_present = roles[figure - 1] == Role.FINITE and before.endswith("t")
    return roles[figure + 1] == Role.NOUN and (
        is_round or (is_present and before not in lexicon.AUXILIARIES)
    )
