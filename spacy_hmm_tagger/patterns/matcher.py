"""From a sentence of tagged words to the relations that some patterns find in it."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..tagsets import UNIVERSAL
from .automaton import Automaton, Step
from .lattice import phrase_lattice, strict_lattice
from .negation import Negation
from .noun_phrases import Phrase, is_adverbial
from .structure import Structure
from .syntax import ANY, CLASS, HEAD, Pattern

_LINKING = re.compile("bec[ao]m(?:es?|ing)|remain(?:s|ed|ing)?")  # like "be", these have no object
_TELLING = re.compile("told|(?:tell|ask|warn|urg|advis|assur|inform|remind)(?:e?s|ed?|ing)?")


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
    return not _has_false_subject(sentence, steps) and not _has_false_object(sentence, steps)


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


def _has_false_object(sentence: Structure, steps: Sequence[Step]) -> bool:
    """As "Roadrunner" is in "Coyote says Roadrunner invents a trap"."""
    last = steps[-1]
    phrase = sentence.phrase_at.get(last.edge.head)
    if phrase is None or not last.term.slot or phrase.start <= steps[0].edge.start:
        return False
    verb = phrase.start - 1
    if sentence.role(verb) not in "VI":
        return False
    if CLASS + "VERB" in steps[-2].term.keys and _is_no_direct_object(sentence, phrase):
        return True
    return phrase in sentence.subjects and not sentence.is_german


def _is_no_direct_object(sentence: Structure, phrase: Phrase) -> bool:
    """As in "prices rose last week", "gives Roadrunner a trap" and "asks Roadrunner to stop"."""
    verb = sentence.lower[phrase.start - 1]
    if _LINKING.fullmatch(verb) or (
        _TELLING.fullmatch(verb) and sentence.role(phrase.end) in "ZJWO"
    ):
        return True
    following = sentence.phrase_at.get(phrase.end)
    return is_adverbial(sentence.words, phrase) or (
        following is not None
        and not sentence.is_german
        and sentence.roles[following.start] == "D"
        and not following.is_time
        and following not in sentence.subjects
    )
