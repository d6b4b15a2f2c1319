"""From a sentence of tagged words to the relations that some patterns find in it."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from ..tagsets import UNIVERSAL
from .agreement import fits_clause, fits_text, takes_particle
from .grammar.analysis import Analysis
from .grammar.clauses import Clause
from .grammar.mood import Mood, find_moods
from .grammar.roles import Role
from .grammar.strict import StrictAnalysis
from .language.any_order import Search
from .language.automaton import END, NO_STATES, Automaton, Lattice, States, Step
from .language.syntax import (
    ANY,
    CLASS,
    ENTITY,
    HEAD,
    LEMMA,
    Pattern,
    terms_of,
)
from .lattice import LatticeBuilder
from .negation import Negation
from .readings import has_edges, readings
from .screening import Screen

MAX_MATCHES_IN_CLAUSE = 2000
_NO_NOUN = Role.PRONOUN + Role.NUMBER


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
    mood: Mood


class _Found(NamedTuple):
    number: int  # of the pattern
    steps: list[Step]
    clause: Clause | None  # of its first verb


class PatternMatcher:
    def __init__(self, patterns: Sequence[tuple[str, Pattern]], strict: bool) -> None:
        self._patterns = patterns
        self._strict = strict
        self._automaton = Automaton([pattern.tree for _, pattern in patterns])
        self._builder = LatticeBuilder(self._automaton.keys)
        self._of_clauses = {n for n, (_, each) in enumerate(patterns) if _describes_clause(each)}
        self._from_verb = {n for n in self._of_clauses if _begins_with_lemma(patterns[n][1])}
        self.fine_tags = sorted(
            {*self._values(CLASS), *self._values(HEAD)} - {ANY, *UNIVERSAL.tags}
        )
        self._screen = Screen([pattern.tree for _, pattern in patterns], strict)
        self.lemmas = self._values(LEMMA)
        self.entity_types = self._values(ENTITY)

    def _values(self, prefix: str) -> list[str]:
        return sorted(key[len(prefix) :] for key in self._automaton.keys if key.startswith(prefix))

    def find(self, sentence: Analysis) -> list[Match]:
        """Patterns with one label that find the same slots give one match between them."""
        if not self._screen.passes(sentence):
            return []
        reading = StrictAnalysis(sentence) if self._strict else sentence
        lattice = (self._builder.strict if self._strict else self._builder.with_phrases)(reading)
        found = list(self._in_text_order(sentence, lattice))
        if not self._strict:
            found = _fullest([*found, *self._in_plain_order(sentence, lattice)])
        if not found:
            return []
        negation = Negation(reading)
        moods = find_moods(sentence) if any(one.clause for one in found) else {}
        seen: dict[object, set[Clause | None]] = {}
        matches = []
        for number, steps, clause in found:
            label, pattern = self._patterns[number]
            is_statement = self._strict or pattern.slots or clause
            if is_statement and negation.covers(steps):
                continue
            slots = _fill_slots(sentence, steps)
            start = sentence.words[min(step.edge.start for step in steps)].start
            last = max(step.edge.end for step in steps) - 1
            if not self._strict and clause and takes_particle(sentence, clause, steps):
                last = max(last, clause.particle or 0)
            end = sentence.words[last].end
            heads = frozenset((name, extent.head) for name, extent in slots.items())
            earlier = seen.setdefault((label, heads or start), set())
            if earlier and (self._strict or not clause or clause in earlier or None in earlier):
                continue
            earlier.add(clause)
            slots = {name: slots[name] for name in pattern.slots if name in slots}
            matches.append(Match(label, start, end, slots, moods[clause] if clause else "asserted"))
        return matches

    def _in_text_order(self, sentence: Analysis, lattice: Lattice) -> Iterator[_Found]:
        ahead = self._automaton.mark(lattice, 0, {len(lattice.edges): NO_STATES})
        for number, steps in self._automaton.find(lattice, ahead):
            verbs = (
                step.edge.head for step in steps if sentence.roles[step.edge.head] in Role.VERBS
            )
            verb = next(verbs, None)
            clause = None if verb is None else sentence.clause_of_verb.get(verb)
            if self._strict:
                yield _Found(number, steps, clause)
            elif fits_text(sentence, steps):
                yield _Found(number, steps, clause)
                for others in self._with_conjuncts(sentence, lattice, ahead, steps):
                    yield _Found(number, others, clause)

    def _with_conjuncts(
        self, sentence: Analysis, lattice: Lattice, ahead: Mapping[int, States], steps: list[Step]
    ) -> Iterator[list[Step]]:
        """A match that ends in the first member of a list holds for the others too."""
        last = steps[-1]
        part = sentence.part_of(last.edge.head) if last.term.slot else None
        if not (part and part.phrase and part.conjuncts):
            return
        outside = [step for step in steps if step.edge.start < part.phrase.start]
        if not outside or any(step.term.slot == last.term.slot for step in outside):
            return
        for member in part.conjuncts:
            wanted = steps[len(outside)].wanted
            more, wanted, end = self._automaton.walk(
                lattice, member.start, wanted, ahead, opens=False
            )
            if (
                more
                and END in wanted
                and end <= member.end
                and more[-1].term.slot == last.term.slot
            ):
                yield outside + more

    def _in_plain_order(self, sentence: Analysis, lattice: Lattice) -> Iterator[_Found]:
        if not self._of_clauses:
            return
        for clause in sentence.clauses:
            if not (
                self._screen.admits(sentence.roles, clause) and self._may_match(clause, lattice)
            ):
                continue
            for reading in readings(sentence, clause, lattice.edges, bool(self._from_verb)):
                allowed = self._from_verb if reading.verb == 0 else self._of_clauses
                matches = Search(self._automaton, lattice, reading).matches(allowed)
                for number, steps in islice(matches, MAX_MATCHES_IN_CLAUSE):
                    if fits_clause(sentence, clause, steps):
                        yield _Found(number, steps, clause)

    def _may_match(self, clause: Clause, lattice: Lattice) -> bool:
        """A quick test that rules out most clauses."""
        edges = lattice.edges
        if not edges[clause.verb]:
            return False
        objects = (clause.direct_object, clause.complement)
        return (
            clause.is_passive
            or clause.particle is not None
            or any(part and has_edges(part, edges) for part in objects)
            or any(edges[part.start] for part in clause.adverbials)
            or any(edges[word] for word in clause.group if word != clause.verb)
            or any(
                self._automaton.before(NO_STATES, edge.keys, True) for edge in edges[clause.verb]
            )
        )


def noun_phrases(sentence: Analysis) -> list[tuple[int, int, int]]:
    """Each one's start, end and head. They are too many to make an `Extent` of each."""
    words, roles = sentence.words, sentence.roles
    return [
        (words[phrase.start].start, words[phrase.end - 1].end, words[phrase.head].core)
        for phrase in sentence.phrases
        if roles[phrase.head] not in _NO_NOUN
    ]


def _describes_clause(pattern: Pattern) -> bool:
    """A row of tags, `ANY` and a repeated slot all speak of words that follow each other."""
    terms = list(terms_of(pattern.tree))
    return (
        len(terms) > 1
        and bool(pattern.slots or any(key.startswith(LEMMA) for key in pattern.keys))
        and not any(CLASS + ANY in term.keys or (term.slot and repeats) for term, repeats in terms)
    )


def _begins_with_lemma(pattern: Pattern) -> bool:
    """Only these match from the verb on, since `sagte X` asks for the subject after it."""
    first, _ = next(terms_of(pattern.tree))
    return any(key.startswith(LEMMA) for key in first.keys)


def _fullest(found: list[_Found]) -> list[_Found]:
    """Of a pattern's matches in one clause, those that fill most of its optional slots."""
    if len(found) < 2:
        return found
    sizes = [len({step.term.slot for step in steps} - {""}) for _, steps, _ in found]
    most: dict[tuple[int, Clause | None], int] = {}
    for (number, _, clause), size in zip(found, sizes, strict=True):
        most[number, clause] = max(size, most.get((number, clause), 0)) if clause else 0
    return [
        one for one, size in zip(found, sizes, strict=True) if size >= most[one.number, one.clause]
    ]


def _fill_slots(sentence: Analysis, steps: Sequence[Step]) -> dict[str, Extent]:
    """A slot that is repeated stretches from its first phrase to its last."""
    words = sentence.words
    slots: dict[str, Extent] = {}
    for term, edge, _ in steps:
        if term.slot:
            new = Extent(words[edge.start].start, words[edge.end - 1].end, words[edge.head].core)
            slots[term.slot] = slots[term.slot]._replace(end=new.end) if term.slot in slots else new
    return slots
