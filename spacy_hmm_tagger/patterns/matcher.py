"""From a sentence of tagged words to the relations that some patterns find in it."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..tagsets import UNIVERSAL
from .grammar.noun_phrases import Phrase, is_adverbial
from .grammar.roles import is_english_auxiliary
from .grammar.structure import Structure
from .language.automaton import Automaton, Step
from .language.syntax import ANY, CLASS, HEAD, Pattern
from .lattice import phrase_lattice, strict_lattice
from .negation import Negation

_WITHOUT_OBJECT = re.compile("went|gone|(?:be)?came|(?:go|(?:be)?com|remain|last)(?:e?s|ed?|ing)?")
# What follows these is the one addressed, unless it is something told.
_TELLING = re.compile("told|(?:tell|ask|warn|urg|advis|assur|inform|remind)(?:e?s|ed?|ing)?")
_TOLD = re.compile("stor(?:y|ies)|(?:tale|truth|lie|joke|secret|question|favou?r|time|caution)s?")
# What follows these is the subject of a clause, if a verb is still to come.
_SAYING = re.compile("said|thought|(?:say|think|believ|suppos|hop)(?:e?s|ed?|ing)?")
_GIVING = re.compile("gave|given|(?:giv|ow|grant|lend)(?:e?s|ed?|ing)?")
_MAY_BE_FINITE = re.compile(".*(?:s|ed)|put|cut|hit|set|let|beat|read|cost|hurt|shut|quit|spread")
_LATER_VERB = re.compile("[^!]{0,20}[VI]")


class Extent(NamedTuple):
    """Token indices."""

    start: int
    end: int
    head: int


class Match(NamedTuple):
    label: str
    start: int
    end: int
    slots: dict[str, Extent]


class PatternMatcher:
    def __init__(self, patterns: Sequence[tuple[str, Pattern]], strict: bool) -> None:
        self._patterns = patterns
        self._strict = strict
        self._automaton = Automaton([pattern.tree for _, pattern in patterns])
        keys = [key for key in self._automaton.keys if key.startswith((CLASS, HEAD))]
        self.fine_tags = sorted({key.partition(" ")[2] for key in keys} - {ANY, *UNIVERSAL.tags})

    def find(self, sentence: Structure) -> Iterator[Match]:
        """Patterns with one label that find the same slots give one match between them."""
        lattice = strict_lattice(sentence) if self._strict else phrase_lattice(sentence)
        negation = None
        seen = set()
        for number, steps in self._automaton.find(lattice):
            negation = negation or Negation(sentence)
            if negation.covers(steps) or not (self._strict or _fits_structure(sentence, steps)):
                continue
            label, pattern = self._patterns[number]
            slots = _fill_slots(sentence, steps)
            heads = frozenset((name, extent.head) for name, extent in slots.items())
            start = sentence.words[steps[0].edge.start].start
            if (identity := (label, heads or start)) not in seen:
                seen.add(identity)
                end = sentence.words[steps[-1].edge.end - 1].end
                yield Match(label, start, end, {n: slots[n] for n in pattern.slots if n in slots})


def noun_phrases(sentence: Structure) -> Iterator[Extent]:
    words = sentence.words
    for start, end, head, _ in sentence.phrases:
        if sentence.roles[head] != "O":
            yield Extent(words[start].start, words[end - 1].end, words[head].core)


def _fill_slots(sentence: Structure, steps: Sequence[Step]) -> dict[str, Extent]:
    """A slot that is repeated stretches from its first phrase to its last."""
    words = sentence.words
    slots: dict[str, Extent] = {}
    for term, edge in steps:
        if term.slot:
            new = Extent(words[edge.start].start, words[edge.end - 1].end, words[edge.head].core)
            slots[term.slot] = slots.get(term.slot, new)._replace(end=new.end)
    return slots


def _fits_structure(sentence: Structure, steps: Sequence[Step]) -> bool:
    return not (
        _has_false_subject(sentence, steps)
        or _has_false_verb(sentence, steps)
        or _has_false_object(sentence, steps)
    )


def _has_false_subject(sentence: Structure, steps: Sequence[Step]) -> bool:
    """As "Spain" is in "the king of Spain invents a catapult"."""
    phrase = sentence.phrase_at.get(steps[0].edge.start)
    if phrase is None or phrase not in sentence.non_subjects:
        return False
    inside = [step for step in steps if step.edge.start < phrase.end]
    if len(inside) == len(steps) or not inside[-1].term.slot:
        return False
    following = steps[len(inside)].edge.start
    group = sentence.roles[phrase.end : following + 2]
    return "V" in group and (sentence.roles[following] in "VI" or group.endswith("RV"))


def _has_false_verb(sentence: Structure, steps: Sequence[Step]) -> bool:
    """As "think" is in "a security think tank": it does not agree with the noun before it."""
    if len(steps) < 2 or not steps[0].term.slot or CLASS + "VERB" not in steps[1].term.keys:
        return False
    noun, verb = steps[0].edge, steps[1].edge
    return (
        noun.end == verb.start
        and sentence.words[noun.head].tag in ("NN", "NNP")
        and sentence.words[verb.head].tag in ("VB", "VBP")
        and not sentence.lower[noun.head].endswith("s")
        and not _MAY_BE_FINITE.fullmatch(sentence.lower[verb.head])
        and not (noun.start and is_english_auxiliary(sentence.words[noun.start - 1]))  # a question
    )


def _has_false_object(sentence: Structure, steps: Sequence[Step]) -> bool:
    """As "Roadrunner" is in "Coyote says Roadrunner invents a trap"."""
    last = steps[-1]
    phrase = sentence.phrase_at.get(last.edge.head)
    if len(steps) < 2 or not last.term.slot or not phrase or phrase.start <= steps[0].edge.start:
        return False
    term, edge = steps[-2]
    if CLASS + "VERB" in term.keys and _is_no_direct_object(sentence, edge.head, phrase):
        return True
    verb = edge.head if edge.end == phrase.start else phrase.start - 1
    return sentence.role(verb) in "VI" and phrase in sentence.subjects and not sentence.is_german


def _is_no_direct_object(sentence: Structure, verb_at: int, phrase: Phrase) -> bool:
    """As in "prices rose last week", "gives Roadrunner a trap" and "asks Roadrunner to stop"."""
    verb = sentence.lower[verb_at]
    if _WITHOUT_OBJECT.fullmatch(verb) or is_adverbial(sentence.words, phrase):
        return True
    if _TELLING.fullmatch(verb):
        return not _TOLD.fullmatch(sentence.lower[phrase.head])
    if _SAYING.fullmatch(verb) and _LATER_VERB.match(sentence.roles, phrase.end):
        return True
    following = sentence.phrase_at.get(phrase.end)
    return (
        following is not None
        and not sentence.is_german
        and (sentence.roles[following.start] == "D" or _GIVING.fullmatch(verb) is not None)
        and not following.is_time
        and following not in sentence.subjects
    )
