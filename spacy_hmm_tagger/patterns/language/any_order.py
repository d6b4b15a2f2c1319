"""Matching stretches of a sentence in another order than the text's.

A reading is a row of places, and each place offers a choice of stretches. The automaton's two
passes run from place to place as they do from word to word.
"""

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from .automaton import END, NO_STATES, Automaton, Lattice, States, Step, Wanted

MAX_REPEATS = 3  # stretches that one match takes from a place that repeats


class Stretch(NamedTuple):
    start: int
    ends: tuple[int, ...]  # where a match may leave it for the next


class Option(NamedTuple):
    stretches: tuple[Stretch, ...]
    group: int  # a match takes at most one option of a group, such as the members of a list


class Place(NamedTuple):
    options: Sequence[Option]
    is_required: bool = False
    repeats: bool = False  # several options may follow each other, in any order


class Reading(NamedTuple):
    places: Sequence[Place]  # a match begins in the first
    verb: int  # and ends in this place or a later one


class Search:
    def __init__(self, automaton: Automaton, lattice: Lattice, reading: Reading) -> None:
        self._automaton, self._lattice = automaton, lattice
        self._places, self._verb = reading
        # For each place, the states that lead on to a pattern's end once an option is taken there
        self._after = [NO_STATES] * len(self._places)
        self._marks: dict[tuple[Option, int], list[dict[int, States]]] = {}

    def matches(self, allowed: Container[int]) -> Iterator[tuple[int, list[Step]]]:
        """Every match of the patterns with these numbers."""
        if not self._mark_backwards():
            return
        automaton, may_close = self._automaton, self._verb == 0
        for option in self._places[0].options:
            self._mark(option, 0)
            marks, stretch = self._marks[option, 0][0], option.stretches[0]
            begun = set()
            for start in range(stretch.start, stretch.ends[0]):
                for number in automaton.opening(self._lattice, start, marks, may_close):
                    if number in allowed and number not in begun:
                        begun.add(number)
                        wanted = automaton.first[number]
                        for steps in self._take(option, 0, wanted, [], (), start):
                            yield number, steps

    def _mark_backwards(self) -> bool:
        states = NO_STATES
        for number in range(len(self._places) - 1, 0, -1):
            place = self._places[number]
            for _ in range(min(len(place.options), MAX_REPEATS) if place.repeats else 1):
                self._after[number] = states
                if place.is_required:
                    states = NO_STATES
                for option in place.options:
                    states = self._automaton.union(states, self._mark(option, number))
                if states == self._after[number]:
                    break
            if number <= self._verb and not states:
                return False
        self._after[0] = states
        return True

    def _mark(self, option: Option, place: int) -> States:
        states, marks = self._after[place], []
        for start, ends in reversed(option.stretches):
            exits = dict.fromkeys(ends, states)
            marks.append(self._automaton.mark(self._lattice, start, exits, place >= self._verb))
            states = marks[-1][start]
        self._marks[option, place] = marks[::-1]
        return states

    def _take(
        self,
        option: Option,
        place: int,
        wanted: Wanted,
        steps: list[Step],
        used: tuple[int, ...],
        opening: int | None = None,
    ) -> Iterator[list[Step]]:
        """The matches that go on through this option."""
        for stretch, marks in zip(option.stretches, self._marks[option, place], strict=True):
            start, opens = (stretch.start, False) if opening is None else (opening, True)
            more, wanted, end = self._automaton.walk(
                self._lattice, start, wanted, marks, opens=opens, may_close=place >= self._verb
            )
            if not more:
                return
            steps, opening = steps + more, None
            if not any(self._reaches(end, leave) for leave in stretch.ends):
                break
        else:
            longer = list(self._go_on(place, wanted, steps, (*used, option.group)))
            if longer:
                yield from longer
                return
        if END in wanted and place >= self._verb and steps[-1].edge.can_close:
            yield steps

    def _reaches(self, at: int, end: int) -> bool:
        while at < end and at in self._lattice.skips:
            at = self._lattice.skips[at]
        return at == end

    def _go_on(
        self, last: int, wanted: Wanted, steps: list[Step], used: tuple[int, ...]
    ) -> Iterator[list[Step]]:
        if self._after[last].isdisjoint(wanted):
            return
        for number in range(last + (not self._places[last].repeats), len(self._places)):
            place = self._places[number]
            is_full = place.repeats and (
                len({option.group for option in place.options}.intersection(used)) >= MAX_REPEATS
            )
            for option in () if is_full else place.options:
                if option.group not in used:
                    yield from self._take(option, number, wanted, steps, used)
            if place.is_required:
                break
