"""English noun phrases: a determiner, attributes, and a run of nouns whose last is the head."""

import re
from collections.abc import Iterator, Sequence

from ..clauses import BRACKETED
from ..dates import Dates
from ..phrases import AFTER_DETERMINER, WITHOUT_DETERMINER, Phrase, is_year, opens_quote
from ..roles import Role, rule
from ..tagged_words import Word
from . import lexicon

_NOUNS = "NOUNS (?: NOUNS | (?<= NAME ) NUMBER (?! NOUNS ) ){0,7}"  # "stone walls", "Apollo 11"
_PHRASE = rule(f"""
    (?: DETERMINER{{1,2}}
        (?: QUOTE [ADJECTIVE NOUNS]{{1,3}} QUOTE (?= NOUN ) )?  # a *"stone"* wall
        {AFTER_DETERMINER}
        (?: NAME{{1,3}} [ADJECTIVE NUMBER]{{1,2}} )?         # a *New York-based* firm
      | {WITHOUT_DETERMINER} )
    {_NOUNS}
    (?: POSSESSIVE {AFTER_DETERMINER} {_NOUNS} ){{0,2}}      # my aunt*'s two cats*
  | DAY | PRONOUN
  | NUMBER{{1,8}}                                            # $ 1.2 million
""")
_JOINT_IN_NAME = rule("(?<= NAME ) [PREPOSITION AND COMMA] (?= NAME )")
_JOINT_IN_COMPOUND = rule("(?<= NOUNS ) [OTHER STOP PREPOSITION] (?= NOUNS )")
_COMPOUND = rule("NOUNS{2,4}")
_ADJECTIVE_AND_NOUN = rule("ADJECTIVE{1,2} NOUN{1,3}")
_VERB = rule("ADVERB? FINITE")
_REST_OF_SUBJECT = rule(f"(?: AND NAME{{1,3}} )? (?: {BRACKETED} )? ADVERB? VERBS")
_DAY = r"(?:the )?\d\d?(?:st|nd|rd|th)? "
_YEAR = "(?:, |of )?{year} "
_DATES = Dates(  # Monday, May 3, 1950; the 3rd of May; May of 1950
    f"(?:{{weekday}} (?:, )?)?(?:{_DAY}(?:of )?{{month}} |{{month}} {_DAY})(?:{_YEAR})?"
    f"|{{month}} {_YEAR}",
    lexicon.MONTHS,
    lexicon.WEEKDAYS,
)
_COUNTED = rule("(?<= COMMA NUMBER ) [NOUN ADJECTIVE]")  # "On May 3, 2000 *men* left"


def find_phrases(words: Sequence[Word], lower: Sequence[str], roles: str) -> Iterator[Phrase]:
    """In order and without overlap."""

    def link(joint: re.Match[str]) -> str:
        at = joint.start()  # "Bank of America", "Procter & Gamble", "Acme, Inc."
        is_inside = lower[at] in ("of", "&") or lower[at + 1] in lexicon.AFTER_COMMA_IN_NAME
        return Role.NAME if is_inside else joint.group()

    def link_compound(joint: re.Match[str]) -> str:
        return Role.NOUN if lower[joint.start()] == "/" else joint.group()

    linked = _JOINT_IN_NAME.sub(link, roles)
    if "/" in lower:  # "a washer / dryer socket"
        linked = _JOINT_IN_COMPOUND.sub(link_compound, linked)
    dates, end = _DATES.find(lower, roles), 0
    while found := _PHRASE.search(linked, end):
        start, end = found.span()
        head = start
        if lower[end] in ("and", "or") and words[end - 1].tag in ("NN", "NNP"):
            rest = _COMPOUND.match(linked, end + 1)  # "age and skill ranges"
            if rest and words[rest.end() - 1].tag == "NNS":
                end = rest.end()
        if roles[end] == Role.ADJECTIVE and words[end - 1].tag == "NN":
            end = _after_inner_adjective(words, lower, linked, start, end)
        if end - start > 1:
            end = _before_next_phrase(words, lower, linked, start, end)
            is_plain = roles[end - 1] == Role.NOUN and Role.NAME not in roles[start:end]
            head = end - 1 if is_plain else _head(words, lower, roles, start, end)
        is_time = roles[head] == Role.DAY or says_when(lower, start, end)
        if head in dates and not _COUNTED.match(roles, dates[head][1]):
            (head, last), is_time = dates[head], True
            end = max(end, last)
        if roles[end] == Role.QUOTE:
            end += opens_quote(roles, start, end)
        yield Phrase(start, end, head, is_time)


def says_when(lower: Sequence[str], start: int, end: int) -> bool:
    if end - start == 1:
        return lower[start] in lexicon.WEEKDAYS or is_year(lower[start])
    if lower[start] in lexicon.MONTHS or lower[start + 1] in lexicon.MONTHS:
        return lower[start][0].isdigit() or lower[end - 1][0].isdigit()
    return (
        end - start == 2
        and lower[start] in lexicon.BEFORE_TIME_NOUN
        and lower[start + 1] in lexicon.TIME_NOUNS
    )


def _after_inner_adjective(
    words: Sequence[Word], lower: Sequence[str], roles: str, start: int, end: int
) -> int:
    """One phrase in "a five year *legal battle*", but two in "gives a boy *good advice*"."""
    rest = _ADJECTIVE_AND_NOUN.match(roles, end)
    if not rest or words[rest.end() - 1].tag != "NN" or roles[start] != Role.DETERMINER:
        return end
    is_governed = roles[start - 1] == Role.PREPOSITION or lower[start - 1] in lexicon.GIVING
    has_time = says_when(lower, start, end) or says_when(lower, end, rest.end())
    return end if is_governed or has_time or lower[end] == "next" else rest.end()


def _before_next_phrase(
    words: Sequence[Word], lower: Sequence[str], roles: str, start: int, end: int
) -> int:
    """Leave the subject out, in "In the morning Coyote runs" and "builds a trap Bo hates"."""
    for at in range(start + 1, end):  # "Every day Coyote", "In May 1990 Acme"
        is_name_after_time = roles[at] == Role.NAME and says_when(lower, start, at)
        if is_name_after_time and (at > start + 1 or _VERB.match(roles, end)):
            return at
    day = end - 1 - (roles[end - 1] == Role.NUMBER)  # "bought Acme Monday", "bought Acme May 3"
    is_day = lower[day] in (lexicon.WEEKDAYS if day == end - 1 else lexicon.MONTHS)
    if is_day and day > start and roles[day - 1] in Role.NOUNS:
        return end if lower[day - 1] in lexicon.BEFORE_DAY else day
    before = start - 2 - (roles[start - 2] == Role.PREPOSITION)  # "From under his hat Bo"
    is_fronted = roles[start - 1] == Role.PREPOSITION and roles[before] in Role.BREAKS + Role.AND
    has_determiner = roles[start] == Role.DETERMINER
    if not (_REST_OF_SUBJECT if is_fronted and has_determiner else _VERB).match(roles, end):
        return end
    is_object = roles[start - 1] in Role.VERBS and lower[start] in ("a", "an")
    noun = roles.rfind(Role.NOUN + Role.NAME, start, end)
    is_no_title = words[noun].tag == "NNS" or lower[noun] in lexicon.CIRCUMSTANCES
    if noun >= 0 and (is_fronted or is_object or is_no_title):
        return noun + 1
    return end - 1 if is_fronted and roles[end - 2] in Role.NOUNS else end


def _head(words: Sequence[Word], lower: Sequence[str], roles: str, start: int, end: int) -> int:
    owned = max(roles.rfind(Role.POSSESSIVE, start, end), start)
    joint = roles.find(Role.NAME + Role.PREPOSITION + Role.NAME, owned, end)
    if joint >= 0:
        end = joint + 1  # "*Bank* of America"
    if lower[end - 1] in lexicon.GENERATIONS and end - start > 1:
        end -= 1 + (lower[end - 2] == ",")  # "Martin Luther *King* Jr."
    noun = roles.rfind(Role.NOUN, owned, end)
    if (
        noun >= 0
        and roles[owned] in Role.DETERMINER + Role.POSSESSIVE
        and words[noun].text.islower()
    ):
        return noun  # "my *friend* Coyote"
    last = max(noun, roles.rfind(Role.NAME, start, end))
    return last if last >= 0 else end - 1
