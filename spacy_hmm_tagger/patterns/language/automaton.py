"""All patterns as one automaton, run over a lattice of words and phrases.

A backward pass marks the parts of patterns from which a match can be completed. A forward walk
then reads each match off without backtracking, so time is linear in the text whatever the
patterns are. Patterns share their common endings, and a word wakes only the parts that name it.
spaCy's `Matcher` does not serve here: it lists every sub-match, has no captures, and cannot read a
stretch of text as either one phrase or several words.
"""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from .syntax import Choice, Key, Node, Repeat, Series, Term

END = 0  # the state after a pattern's last term
_CACHE_SIZE = 20_000

States = frozenset[int]
Wanted = tuple[int, ...]  # the states that may come next, the preferred ones first
NO_STATES: States = frozenset()
_ONLY_END: States = frozenset([END])


@dataclass(slots=True)
class Edge:
    """Words `start` to `end`, read as one unit that satisfies any term with one of its keys."""

    start: int
    end: int
    head: int
    keys: frozenset[Key]
    can_open: bool = True
    can_close: bool = True


class Lattice(NamedTuple):
    edges: Sequence[Sequence[Edge]]  # from each word, the preferred ones first
    skips: Mapping[int, int]  # stretches that a match may pass over between two terms


class Step(NamedTuple):
    term: Term
    edge: Edge
    wanted: Wanted  # before this step


class Automaton:
    """Glushkov's construction: a state for each term, and no empty transitions."""

    def __init__(self, patterns: Sequence[Node]) -> None:
        self._patterns = patterns
        self._terms = [Term(frozenset())]
        self._follow: list[tuple[int, ...]] = [()]
        self._built: dict[tuple[Node, tuple[int, ...]], tuple[int, ...]] = {}
        self.first = [self._build_shared(pattern, (END,)) for pattern in patterns]

        self._opened_by = defaultdict(list)
        for number, states in enumerate(self.first):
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
        self.before = cached(self._states_before)
        self.opened = cached(self._patterns_opened)
        self.union = cached(frozenset.union)

    def __reduce__(self) -> tuple[Any, ...]:
        return Automaton, (self._patterns,)

    def mark(
        self, lattice: Lattice, start: int, exits: Mapping[int, States], may_close: bool = True
    ) -> dict[int, States]:
        """For each word from `start` to the last exit, the states that lead on to a pattern's end.

        `exits` has the states that do so outside this stretch, by where it may be left.
        """
        edges, skips = lattice
        ahead = dict(exits)
        end = max(exits)
        for at in range(end - 1, start - 1, -1):
            here = ahead.get(at, NO_STATES)
            if at in skips and (beyond := ahead.get(skips[at])):
                here = self.union(here, beyond) if here else beyond
            for edge in edges[at]:
                if edge.end <= end:
                    states = self.before(ahead[edge.end], edge.keys, may_close and edge.can_close)
                    here = self.union(here, states) if here else states
            ahead[at] = here
        return ahead

    def opening(
        self, lattice: Lattice, at: int, ahead: Mapping[int, States], may_close: bool = True
    ) -> list[int]:
        """The patterns that have a match beginning at this word."""
        states = NO_STATES
        for edge in lattice.edges[at]:
            if edge.can_open and edge.end in ahead:
                more = self.before(ahead[edge.end], edge.keys, may_close and edge.can_close)
                states = self.union(states, more) if states else more
        return self.opened(states) if states else []

    def walk(
        self,
        lattice: Lattice,
        at: int,
        wanted: Wanted,
        ahead: Mapping[int, States],
        *,
        opens: bool,
        may_close: bool = True,
        avoid: Container[int] = (),
    ) -> tuple[list[Step], Wanted, int]:
        """Go as far as the marks lead. Return the steps, what may follow, and where they end."""
        steps: list[Step] = []
        end = at
        while at + 1 in ahead:
            options = (
                (state, edge)
                for state in wanted
                for edge in lattice.edges[at]
                if edge.end in ahead
                and (edge.can_open or steps or not opens)
                and state in self.before(ahead[edge.end], edge.keys, may_close and edge.can_close)
            )
            if option := next(options, None):
                state, edge = option
                if edge.start in avoid:
                    return [], wanted, end
                steps.append(Step(self._terms[state], edge, wanted))
                wanted, at, end = self._follow[state], edge.end, edge.end
            elif at in lattice.skips and (steps or not opens):
                at = lattice.skips[at]
            else:
                break
        return steps, wanted, end

    def find(
        self, lattice: Lattice, ahead: Mapping[int, States]
    ) -> Iterator[tuple[int, list[Step]]]:
        """The leftmost, greedy matches of each pattern in text order, with the pattern's number.

        Two matches of a pattern share no word, except that one's last slot may be the next one's
        first, as in `X of Y` on "the king of the castle of sand".
        """
        taken: defaultdict[int, set[int]] = defaultdict(set)
        for start in range(len(lattice.edges)):
            if not (ahead[start] and lattice.edges[start]):
                continue
            for number in self.opening(lattice, start, ahead):
                if start in taken[number]:
                    continue
                steps = self.walk(
                    lattice, start, self.first[number], ahead, opens=True, avoid=taken[number]
                )[0]
                if steps:
                    own = steps[:-1] if len(steps) > 1 and steps[-1].term.slot else steps
                    for step in own:
                        taken[number].update(range(step.edge.start, step.edge.end))
                    yield number, steps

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
