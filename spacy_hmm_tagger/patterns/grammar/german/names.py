"""Whether the nouns after a phrase are the rest of a name, or a phrase of their own.

Taggers see a common noun in "Anna *Koch*" and "Cornell *University*". Most nouns after a name are
of this kind. But joining the others would cost an object: "weil Anna *Käse* kauft".
"""

from collections.abc import Sequence

from ..roles import Role, rule
from ..tagged_words import Word
from . import lexicon

_NOUNS = rule("(?<= NOUNS ) NOUNS{1,7}")
_FIRST_PHRASE_AND_VERB = rule("(?: DETERMINER ADJECTIVE? )? NOUNS{1,3} FINITE")
_UP_TO_ARTICLE = rule(
    "NOUN (?: ADVERBS | PREPOSITION DETERMINER? ADJECTIVE? [NOUNS NUMBER] ){0,3} (?= DETERMINER )"
)
_TITLE = rule("(?<= NOUN ) QUOTE PHRASE_WORDS{0,8} NOUNS QUOTE (?! [AND COMMA] QUOTE )")
_BEFORE_ARGUMENT = Role.FINITE + Role.SUBORDINATOR + Role.ADVERB
_VERB_DISTANCE = 8


def rest_of_name(
    words: Sequence[Word], lower: Sequence[str], roles: str, start: int, end: int
) -> int:
    """How many of the words after a phrase belong to it."""
    nouns = _NOUNS.match(roles, end)
    if not nouns or lower[end] in lexicon.PARTS_OF_TIME:
        return 0
    last = nouns.end()
    goes_on = (
        (roles[last] == Role.QUOTE and Role.QUOTE in roles[max(start - 1, 0) : end])
        or len(lower[end]) == 1  # "Vitamin C"
        or lower[end] in lexicon.GENERATIONS
        or (lower[end] in lexicon.ACADEMIC_TITLES and lower[end - 1] in lexicon.TITLES)
        or not lexicon.IN_NAMES.isdisjoint(lower[end:last])
        or (roles[end - 1] == Role.NAME and _is_no_object(words, lower, roles, start, end))
    )
    return last - end if goes_on else 0


def after_title(lower: Sequence[str], roles: str, start: int, end: int) -> int:
    """One phrase in 'den Film "Titanic"', but two with a dative: 'wirft dem Koch "Verrat" vor'."""
    title = _TITLE.match(roles, end) if roles[start] == Role.DETERMINER else None
    may_be_dative = lower[start].endswith("m") or (
        lower[start].endswith("n") and lower[end - 1].endswith(("en", "rn", "ln"))
    )
    is_apart = may_be_dative and roles[start - 1] != Role.PREPOSITION
    return title.end() if title and not is_apart else end


def _is_no_object(
    words: Sequence[Word], lower: Sequence[str], roles: str, start: int, noun: int
) -> bool:
    before, has_article = roles[start - 1], roles[start] == Role.DETERMINER
    if roles[noun + 1] == Role.NOUN and (has_article or before == Role.PREPOSITION):
        return True  # unlike the title in "traf in Ulm Kanzler Holt"
    if has_article:
        # "den Davis *Cup*", unlike "die Türkei", "den USA" and "der Koch Karl", which are complete
        is_complete = noun - start == 2 and (
            lower[start] in ("die", "der") or words[noun - 1].text.isupper()
        )
        return not (is_complete or Role.NOUN in roles[start:noun])
    if before in Role.COMMA + Role.DASH:
        return noun - start == 1  # a first name in a list
    near = lower[max(start - _VERB_DISTANCE, 0) : noun + _VERB_DISTANCE]
    is_free = before in _BEFORE_ARGUMENT and lexicon.GIVING.isdisjoint(near)
    return is_free and _has_other_argument(lower, roles, start, noun)


def _has_other_argument(lower: Sequence[str], roles: str, start: int, noun: int) -> bool:
    """As the verb has in "*Bo* traf Anna Koch" and "Dann kauft Anna Koch *das Haus*"."""
    if _FIRST_PHRASE_AND_VERB.fullmatch(roles, 0, start):
        return lower[start - 2] not in lexicon.TIME_NOUNS and not lower[0].endswith("em")
    found = _UP_TO_ARTICLE.match(roles, noun)
    return found is not None and not lower[found.end()].endswith(("er", "es", "em"))
