"""Base noun phrases, found by regular expressions over the letters of `roles`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from .roles import word_set
from .tagged_words import Word

# Every repeat is bounded, which keeps the search linear on endless runs of one word class.
_ADJECTIVES = "(?:{adverb}{{0,3}}A(?:,?K|,)?(?=[RY]{{0,3}}A)|{adverb}{{0,3}}A|[CQ]){{0,8}}"
_FREE = _ADJECTIVES.format(adverb="[RY]")  # after a determiner, an adverb must be part of it
_BARE = "(?!Q)" + _ADJECTIVES.format(adverb="Y")
_ENGLISH_NOUNS = "[NE](?:[NE]|(?<=E)C(?![NE])){0,7}"
_ENGLISH = re.compile(
    f"(?:D{{1,2}}{_FREE}(?:E{{1,3}}[AC]{{1,2}})?|{_BARE}){_ENGLISH_NOUNS}"
    f"(?:S{_FREE}{_ENGLISH_NOUNS}){{0,2}}|T|O"
)
# "ein von Hand gebautes Katapult" and "ein 100 Jahre altes Haus" hold a phrase of their own.
_GERMAN_ATTRIBUTE = "(?:(?:[RY]?PD?A?[NE]{1,2}|CN(?=A+N))(?=[RY]?A))?"
_GERMAN = re.compile(
    f"(?:D{{1,2}}{_GERMAN_ATTRIBUTE}{_FREE}|{_BARE})(?:E{{1,6}}N?|NE{{0,6}}(?:(?<=E)N(?=[V,]))?)|O"
)

_VERB = re.compile("R?V")

_WEEKDAYS = word_set(
    "monday tuesday wednesday thursday friday saturday sunday "
    "montag dienstag mittwoch donnerstag freitag samstag sonntag"
)
_TIME_NOUNS = _WEEKDAYS | word_set(
    "time day week weekend month year morning afternoon evening night summer winter spring "
    "mal tag woche wochenende monat jahr morgen abend nacht sommer"
)
_MEASURES = _TIME_NOUNS | word_set(
    "second minute min hour % percent cent point degree mile yard foot feet metre meter kilometre "
    "kilometer km"
)
_AFTER_MEASURE = word_set("ago apart away earlier later longer")
_GENERATIONS = word_set("jr jr. sr sr. ii iii iv vi vii viii")
_TIME_WORDS = re.compile("last|next|this|every|each|(?:letzt|nächst|dies|jed|vergangen)e[ns]?")


class Phrase(NamedTuple):
    start: int
    end: int
    head: int
    is_time: bool = False  # "last week" is seldom a subject or an object


def find_phrases(words: Sequence[Word], roles: str, is_german: bool) -> list[Phrase]:
    """The phrases around nouns, names and pronouns, in order and without overlap."""
    linked = _link_names(words, roles)
    grammar = _GERMAN if is_german else _ENGLISH
    phrases = []
    position = 0
    while found := grammar.search(linked, position):
        start, end = found.span()
        if not is_german:
            end = _english_end(words, linked, start, end)
        head = (_german_head if is_german else _english_head)(words, roles, start, end)
        is_time = roles[head] == "T" or _is_time(words[start:end])
        if roles.count("Q", start, end) % 2 and roles[end : end + 1] == "Q":
            end += 1
        phrases.append(Phrase(start, end, head, is_time))
        position = end
    return phrases


def is_adverbial(words: Sequence[Word], phrase: Phrase) -> bool:
    """Whether the phrase, after a verb, more likely says when or how much than what."""
    head = words[phrase.head].text.lower()
    before = words[phrase.start : phrase.head]
    following = words[phrase.end].text.lower() if phrase.end < len(words) else ""
    if phrase.is_time or (head in ("bit", "lot") and before and following != "of"):
        return True
    return head.removesuffix("s") in _MEASURES and (
        following in _AFTER_MEASURE
        or any(word.pos == "NUM" or word.text in ("every", "several", "long") for word in before)
    )


def _link_names(words: Sequence[Word], roles: str) -> str:
    """Count the joint in "Bank of America" and "Procter & Gamble" as part of the name."""
    return re.sub(
        "(?<=E)[PK](?=E)",
        lambda joint: "E" if words[joint.start()].text in ("of", "&") else joint.group(),
        roles,
    )


def _is_time(words: Sequence[Word]) -> bool:
    if len(words) == 1:
        return words[0].text.lower() in _WEEKDAYS
    return (
        len(words) == 2
        and words[1].text.lower() in _TIME_NOUNS
        and _TIME_WORDS.fullmatch(words[0].text.lower()) is not None
    )


def _english_end(words: Sequence[Word], roles: str, start: int, end: int) -> int:
    """Leave the subject out, in "In the morning Coyote runs" and "builds a trap Bo hates"."""
    if end - start > 2 and _is_time(words[start : start + 2]) and roles[start + 2] == "E":
        return start + 2
    if not _VERB.match(roles, end):
        return end
    is_fronted = start == 1 and roles[0] == "P"
    is_object = start > 0 and roles[start - 1] in "VI" and words[start].text in ("a", "an")
    noun = roles.rfind("NE", start, end)
    if noun >= 0 and (is_fronted or is_object or words[noun].tag == "NNS"):
        return noun + 1
    return end - 1 if is_fronted and roles[end - 2] in "NE" else end


def _is_generation(word: Word) -> bool:
    """As in "Martin Luther King Jr." and "Henry VIII"."""
    return word.text.lower() in _GENERATIONS


def _english_head(words: Sequence[Word], roles: str, start: int, end: int) -> int:
    if end - start == 1:
        return start
    owned = max(roles.rfind("S", start, end), start)
    end = next((i for i in range(owned + 1, end) if roles[i - 1 : i + 2] == "EPE"), end)
    if roles[end - 2 : end] == "EE" and _is_generation(words[end - 1]):
        end -= 1 + (words[end - 2].text == ",")
    last = max(roles.rfind("N", start, end), roles.rfind("E", start, end))
    noun = roles.rfind("N", owned, end)
    has_determiner = roles[owned] in "DS"
    # In "my friend Coyote" the name is an apposition.
    return noun if noun >= 0 and has_determiner and words[noun].text.islower() else last


def _german_head(words: Sequence[Word], roles: str, start: int, end: int) -> int:
    noun = roles.rfind("N", max(roles.rfind("A", start, end), start), end)
    return noun if noun >= 0 and roles[start] == "D" else end - 1
