"""All patterns as one automaton, run over a lattice of words and phrases.

A backward pass marks the parts of patterns from which a match can be completed. A forward walk
then reads each match off without backtracking, so time is linear in the text whatever the
patterns are. Patterns share their common endings, and a word wakes only the parts that name it.
spaCy's `Matcher` does not serve here: it lists every sub-match, has no captures, and cannot read a
stretch of text as either one phrase or several words.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, NamedTuple

from .syntax import Choice, Key, Node, Repeat, Series, Term

_END = 0  # the state after a pattern's last term
_CACHE_SIZE = 20_000
_NEARBY = 64  # words whose edges are kept for the next match

States = frozenset[int]
_NONE: States = frozenset()
_ONLY_END: States = frozenset([_END])


@dataclass(slots=True)
class Edge:
    """Words `start` to `end`, read as one unit that satisfies any term with one of its keys."""

    start: int
    end: int
    head: int
    keys: tuple[Key, ...]
    can_open: bool = True
    can_close: bool = True


class Lattice(NamedTuple):
    size: int
    edges_from: Callable[[int], Iterable[Edge]]  # the preferred ones first
    skips: Mapping[int, int]  # stretches that a match may pass over between two terms


_Live = Callable[[int], list[tuple[Edge, States]]]


class Step(NamedTuple):
    term: Term
    edge: Edge


class Automaton:
    """Glushkov's construction: a state for each term, and no empty transitions."""

    def __init__(self, patterns: Sequence[Node]) -> None:
        self._patterns = patterns
        self._terms = [Term(frozenset())]
        self._follow: list[tuple[int, ...]] = [()]
        self._built: dict[tuple[Node, tuple[int, ...]], tuple[int, ...]] = {}
        self._first = [self._build_shared(pattern, (_END,)) for pattern in patterns]

        self._opened_by = defaultdict(list)
        for number, states in enumerate(self._first):
            for state in states:
                self._opened_by[state].append(number)
        self._sources: dict[Key, dict[int, list[int]]] = {}
        for state, term in enumerate(self._terms):
            for key in term.keys:
                for target in self._follow[state]:
                    self._sources.setdefault(key, {}).setdefault(target, []).append(state)
        self._targets = {key: frozenset(targets) for key, targets in self._sources.items()}
        self.keys = frozenset(self._sources)

        # Text repeats itself, so these make the automaton deterministic as it runs.
        cached = lru_cache(_CACHE_SIZE)
        self._before = cached(self._states_before)
        self._opened = cached(self._patterns_opened)
        self._union = cached(frozenset.union)

    def __reduce__(self) -> tuple[Any, ...]:
        return Automaton, (self._patterns,)

    def find(self, lattice: Lattice) -> Iterator[tuple[int, list[Step]]]:
        """The leftmost, greedy matches of each pattern, with the pattern's number.

        Two matches of a pattern share no word, except that one's last slot may be the next one's
        first, as in `X of Y` on "the king of the castle of sand".
        """
        ahead, opening = self._mark_backwards(lattice)
        live = None
        taken: defaultdict[int, set[int]] = defaultdict(set)
        for start, states in enumerate(opening):
            for number in self._opened(states) if states else ():
                live = live or lru_cache(_NEARBY)(partial(self._live_edges, lattice, ahead))
                steps = self._walk(number, start, live, lattice, taken[number])
                if steps:
                    last = steps[-1]
                    own = steps[:-1] if len(steps) > 1 and last.term.slot else steps
                    for _, edge in own:
                        taken[number].update(range(edge.start, edge.end))
                    yield number, steps

    def _mark_backwards(self, lattice: Lattice) -> tuple[list[States], list[States]]:
        """For each word, the states that lead on to a pattern's end, and those that may open one.

        The edges are not kept: in a long sentence they would busy the garbage collector.
        """
        ahead = [_NONE] * (lattice.size + 1)
        opening = [_NONE] * lattice.size
        for start in reversed(range(lattice.size)):
            here = ahead[lattice.skips[start]] if start in lattice.skips else _NONE
            first = _NONE
            for edge, states in self._live_edges(lattice, ahead, start):
                here = self._union(here, states) if here else states
                if edge.can_open:
                    first = self._union(first, states) if first else states
            ahead[start], opening[start] = here, first
        return ahead, opening

    def _live_edges(
        self, lattice: Lattice, ahead: list[States], start: int
    ) -> list[tuple[Edge, States]]:
        """A word's edges, with the states in which they lead on to a pattern's end."""
        live = []
        for edge in lattice.edges_from(start):
            keys = self.keys.intersection(edge.keys)
            if keys and (states := self._before(ahead[edge.end], keys, edge.can_close)):
                live.append((edge, states))
        return live

    def _walk(
        self,
        number: int,
        at: int,
        live: _Live,
        lattice: Lattice,
        taken: set[int],
    ) -> list[Step]:
        steps: list[Step] = []
        wanted = self._first[number]
        while at < lattice.size:
            options = (
                (state, edge)
                for state in wanted
                for edge, states in live(at)
                if state in states and (steps or edge.can_open)
            )
            if (option := next(options, None)) is None:
                if at not in lattice.skips:
                    break
                at = lattice.skips[at]
                continue
            state, edge = option
            if edge.start in taken:
                return []
            steps.append(Step(self._terms[state], edge))
            wanted, at = self._follow[state], edge.end
        return steps

    def _states_before(self, ahead: States, keys: frozenset[Key], can_close: bool) -> States:
        if can_close:
            ahead |= _ONLY_END
        return frozenset(
            state
            for key in keys
            for target in self._targets[key] & ahead
            for state in self._sources[key][target]
        )

    def _patterns_opened(self, states: States) -> list[int]:
        return sorted({number for state in states for number in self._opened_by.get(state, ())})

    def _build_shared(self, pattern: Node, follow: tuple[int, ...]) -> tuple[int, ...]:
        for part in reversed(pattern.parts if isinstance(pattern, Series) else [pattern]):
            if (part, follow) not in self._built:
                self._built[part, follow] = self._build(part, follow)
            follow = self._built[part, follow]
        return follow

    def _build(self, node: Node, follow: tuple[int, ...]) -> tuple[int, ...]:
        """Add the node's states, and return those that can come first, the preferred ones first."""
        match node:
            case Term():
                self._terms.append(node)
                self._follow.append(follow)
                return (len(self._terms) - 1,)
            case Series(parts):
                for part in reversed(parts):
                    follow = self._build(part, follow)
                return follow
            case Choice(options):
                return _unique([state for part in options for state in self._build(part, follow)])
            case Repeat(part, optional, many):
                first = self._build_loop(part, follow) if many else self._build(part, follow)
                return _unique([*first, *follow]) if optional else first

    def _build_loop(self, body: Node, follow: tuple[int, ...]) -> tuple[int, ...]:
        oldest = len(self._terms)
        # Stands for the body's first states until they are known; an outer loop has its own.
        again = min(0, *follow) - 1
        first = tuple(state for state in self._build(body, (again, *follow)) if state != again)
        for state in range(oldest, len(self._terms)):
            targets = self._follow[state]
            if again in targets:
                place = targets.index(again)
                self._follow[state] = _unique([*targets[:place], *first, *targets[place + 1 :]])
        return first


def _unique(states: list[int]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(states))
