"""English noun phrases: a determiner, attributes, and a run of nouns whose last is the head."""

import re
from collections.abc import Iterator, Sequence

from ..clauses import BRACKETED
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
  | NUMBER{{1,5}}                                            # $ 1.2 million
""")
_JOINT_IN_NAME = rule("(?<= NAME ) [PREPOSITION AND COMMA] (?= NAME )")
_JOINT_IN_COMPOUND = rule("(?<= NOUNS ) [OTHER STOP PREPOSITION] (?= NOUNS )")
_COMPOUND = rule("NOUNS{2,4}")
_VERB = rule("ADVERB? FINITE")
_REST_OF_SUBJECT = rule(f"(?: AND NAME{{1,3}} )? (?: {BRACKETED} )? ADVERB? VERBS")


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
    end = 0
    while found := _PHRASE.search(linked, end):
        start, end = found.span()
        head = start
        if lower[end] in ("and", "or") and words[end - 1].tag in ("NN", "NNP"):
            rest = _COMPOUND.match(linked, end + 1)  # "age and skill ranges"
            if rest and words[rest.end() - 1].tag == "NNS":
                end = rest.end()
        if end - start > 1:
            end = _before_next_phrase(words, lower, linked, start, end)
            is_plain = roles[end - 1] == Role.NOUN and Role.NAME not in roles[start:end]
            head = end - 1 if is_plain else _head(words, lower, roles, start, end)
            if lower[head] in lexicon.MONTHS and lower[end] == "," and is_year(lower[end + 1]):
                end += 2 if roles[end + 2] not in Role.NOUN + Role.ADJECTIVE else 0  # "May 3, 1950"
        is_time = roles[head] == Role.DAY or says_when(lower, start, end)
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


def _before_next_phrase(
    words: Sequence[Word], lower: Sequence[str], roles: str, start: int, end: int
) -> int:
    """Leave the subject out, in "In the morning Coyote runs" and "builds a trap Bo hates"."""
    for at in range(start + 1, end):  # "Every day Coyote", "In May 1990 Acme"
        is_name_after_time = roles[at] == Role.NAME and says_when(lower, start, at)
        if is_name_after_time and (at > start + 1 or _VERB.match(roles, end)):
            return at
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
