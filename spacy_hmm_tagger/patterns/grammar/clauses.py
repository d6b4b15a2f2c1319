"""Clauses and their parts, as the grammars of both languages describe them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from .phrases import Phrase
from .roles import Role, rule

MAX_CONJUNCTS = 40
MAX_ATTRIBUTES = 6
MAX_ADVERBIALS = 12  # that a match may reorder
MAX_ASIDE = 60  # words

BRACKETED = f"""
    OPEN_BRACKET [^OPEN_BRACKET CLOSE_BRACKET]{{0,{MAX_ASIDE}}} CLOSE_BRACKET
  | DASH [^DASH STOP]{{1,{MAX_ASIDE}}} DASH (?= ADVERBS{{0,3}} FINITE )
"""
_BRACKETED = rule(BRACKETED)
_MAY_OPEN_BRACKET = Role.OPEN_BRACKET + Role.DASH
_BEFORE_PHRASE = rule(
    "PREPOSITION (?: QUOTE | ADVERBS{1,2} (?= [NUMBER ADJECTIVE DETERMINER NOUNS] ) )?"
)  # "for about 90"


@dataclass(slots=True, eq=False)
class Part:
    """A noun phrase, with its preposition if it has one, or any other single word."""

    role: str  # NOUN for any noun phrase, PREPOSITION for one with a preposition
    start: int
    end: int
    head: int
    phrase: Phrase | None = None
    attributes: Sequence["Part"] = ()  # "of the king", "des Königs"
    conjuncts: Sequence["Part"] = ()  # the further members of a list that it begins

    @property
    def phrase_start(self) -> int:
        return self.phrase.start if self.phrase else self.start

    @property
    def is_time(self) -> bool:
        return self.phrase is not None and self.phrase.is_time

    @property
    def is_participant(self) -> bool:
        """A noun phrase that has no preposition and does not say when."""
        return self.role == Role.NOUN and not self.is_time

    @property
    def is_long_conjunction(self) -> bool:
        return self.role == Role.AND and self.end > self.start + 1

    @property
    def last(self) -> "Part":
        return self.attributes[-1] if self.attributes else self

    @property
    def members(self) -> list["Part"]:
        return [self, *self.conjuncts]

    def drop_preposition(self) -> None:
        """For one that turns out to be a particle or a subordinator."""
        self.role, self.start = Role.NOUN, self.phrase_start

    def attach(self, attribute: "Part") -> None:
        self.attributes = [*self.attributes, attribute, *attribute.attributes][:MAX_ATTRIBUTES]

    def conjoin(self, members: Sequence["Part"]) -> None:
        self.conjuncts = [*self.conjuncts, *members][: MAX_CONJUNCTS - 1]


EDGE = Part(Role.EDGE, -1, -1, -1)


@dataclass(slots=True, eq=False)
class Clause:
    verb: int  # the main verb
    group: list[int]  # with its auxiliaries, and in English the adverbs between them
    finite: int | None = None  # None for an infinitive or a participle on its own
    subject: Part | None = None
    follows_subject: bool = False  # only the subject's modifiers stand before the verb group
    direct_object: Part | None = None
    # Any other noun phrase that the verb needs: "gives *Bo* a trap", "is *a genius*".
    complement: Part | None = None
    adverbials: list[Part] = field(default_factory=list)
    particle: int | None = None
    is_passive: bool = False
    agent: Part | None = None  # "by Holt"
    opener: int | None = None  # the subordinator or relative word
    is_infinitive: bool = False  # with "to" or "zu"

    @property
    def arguments(self) -> list[Part]:
        return [part for part in (self.subject, self.direct_object, self.complement) if part]

    def replace(self, pronoun: Part | None, noun: Part) -> None:
        parts = (self.subject, self.direct_object, self.complement)
        self.subject, self.direct_object, self.complement = (
            noun if part is pronoun else part for part in parts
        )


def split_into_parts(roles: str, size: int, phrases: Sequence[Phrase]) -> Iterator[list[Part]]:
    """The parts of a sentence less its quotation marks, and apart from them those in brackets.

    Each list ends with `EDGE`s, so that a grammar may look beyond either end.
    """
    starting = {phrase.start: phrase for phrase in phrases}

    def parts_between(at: int, end: int) -> list[Part]:
        parts = []
        while at < end:
            role = roles[at]
            inner = at
            if role == Role.PREPOSITION:
                inner = at + 1
                if inner not in starting and (opening := _BEFORE_PHRASE.match(roles, at)):
                    inner = opening.end()
            if phrase := starting.get(inner):
                parts.append(
                    Part(role if inner > at else Role.NOUN, at, phrase.end, phrase.head, phrase)
                )
                at = phrase.end
            elif role == Role.AND and parts and parts[-1].role == role and parts[-1].end == at:
                parts[-1].end = at = at + 1  # "as well as"
            elif role in _MAY_OPEN_BRACKET and (found := _BRACKETED.match(roles, at)):
                brackets.append((at + 1, found.end() - 1))
                at = found.end()
            else:
                if role != Role.QUOTE:
                    parts.append(Part(role, at, at + 1, at))
                at += 1
        return [*parts, EDGE, EDGE, EDGE]

    brackets = [(0, size)]
    while brackets:
        yield parts_between(*brackets.pop())


def attach_attributes(parts: list[Part], is_attribute: Callable[[Part, Part], bool]) -> list[Part]:
    """Make one part of "the king" and "of Spain"."""
    joined = [parts[0]]
    for part in parts[1:]:
        if part.phrase and joined[-1].phrase and is_attribute(joined[-1].last, part):
            joined[-1].attach(part)
        else:
            joined.append(part)
    return joined
