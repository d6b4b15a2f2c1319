"""Whether a match stands in a negated statement."""

from collections.abc import Sequence
from itertools import takewhile

from .grammar.analysis import Analysis
from .grammar.roles import Role
from .language.automaton import Step
from .language.syntax import CLASS, EXACT_WORD, WORD

_CLAUSE_BREAKS = (
    Role.BREAKS
    + Role.OPEN_BRACKET
    + Role.CLOSE_BRACKET
    + Role.SUBORDINATOR
    + Role.RELATIVE
    + Role.AND
)


class Negation:
    """The negative words of a sentence, by the clause that they negate."""

    def __init__(self, sentence: Analysis) -> None:
        self._sentence = sentence
        self._lexicon = lexicon = sentence.lexicon
        self._negators = {
            index
            for index, text in enumerate(sentence.lower)
            if (text in lexicon.NEGATIVE and self._negates(index))
            or (text == lexicon.WITHOUT and self._is_without_clause(index))
            or (text in lexicon.THAT and self._is_denied(index))
        }
        self._clause_of = self._find_clauses() if self._negators else []

    def covers(self, steps: Sequence[Step]) -> bool:
        """A negative word that the pattern itself spells out is what the user is looking for."""
        if not self._negators:
            return False
        sentence = self._sentence
        edges = sorted((step.edge for step in steps), key=lambda edge: edge.start)
        spelt = {step.edge.start for step in steps if any(map(_spells_negator, step.term.keys))}
        start, end = edges[0].start, edges[-1].end
        if opening := sentence.phrase_at.get(start):
            start = opening.start
        own = [range(start - 1, edges[0].end), *(range(edge.start, edge.end) for edge in edges)]
        if any(i in self._negators and i not in spelt for words in own for i in words):
            return True

        verbs = [edge.head for edge in edges if sentence.roles[edge.head] in Role.VERBS]
        # German negates from the end of the clause too; English just after the verb at most.
        limit = len(sentence.words) if sentence.is_german else end + (end - 1 in verbs)
        return any(
            index not in spelt and (index in range(start, end) or not self._is_attribute(index))
            for verb in verbs
            for index in takewhile(lambda index: index < limit, self._clause_of[verb])
        )

    def _negates(self, index: int) -> bool:
        sentence = self._sentence
        if sentence.lower[index + 1] in self._lexicon.NOT_NEGATED_BY:
            return False
        phrase = sentence.phrase_at.get(index)
        is_inside_phrase = phrase is not None and phrase.start < index
        return not (
            is_inside_phrase and sentence.roles[index] in Role.ADVERBS
        )  # "a not very good idea"

    def _is_without_clause(self, index: int) -> bool:
        """As in "without building a trap" and "ohne eine Falle zu bauen"."""
        if self._sentence.is_german:
            return self._sentence.roles[index] == Role.SUBORDINATOR
        return self._sentence.roles[index + 1] == Role.NONFINITE

    def _is_denied(self, that: int) -> bool:
        """As in "It is false that ..." and "Er bestreitet, dass ..."."""
        before = that - 1 - (self._sentence.roles[that - 1] == Role.COMMA)
        return self._sentence.lower[before] in self._lexicon.DENYING

    def _is_attribute(self, index: int) -> bool:
        sentence = self._sentence
        phrase = sentence.phrase_at.get(index)
        return (
            phrase is not None
            and sentence.roles[index - 1] == Role.PREPOSITION
            and sentence.lower[phrase.head] not in self._lexicon.NEGATING_NOUNS
        )

    def _find_clauses(self) -> list[list[int]]:
        """For each word, the negators of its clause. A clause goes on after an aside."""
        sentence = self._sentence
        clause_of: list[list[int]] = []
        resumed: dict[int, list[int]] = {}
        clause: list[int] = []
        for index, text in enumerate(sentence.lower[: len(sentence.words)]):
            clause = resumed.get(index, clause)
            is_adverb = index in self._negators and sentence.roles[index] in Role.ADVERBS
            if index in sentence.asides and not is_adverb:  # "Bo never in his life"
                resumed.setdefault(sentence.asides[index], clause)
                clause = []
            if text in self._lexicon.THAT and sentence.roles[index] == Role.SUBORDINATOR and index:
                # "It is not true that ..." denies what follows.
                before = index - 1 - (sentence.roles[index - 1] == Role.COMMA)
                clause = clause_of[max(before, 0)][-1:]
            elif self._breaks_clause(index):
                clause = []
            if index in self._negators:
                clause.append(index)
            clause_of.append(clause)
        return clause_of

    def _breaks_clause(self, index: int) -> bool:
        sentence = self._sentence
        if sentence.lower[index] == "und" and (phrase := sentence.phrase_at.get(index + 1)):
            # In "baut das Katapult und die Falle nicht", neither is built.
            return (
                index + 1 in self._negators
                or sentence.roles[phrase.end] in Role.FINITE + Role.COMMA
            )
        return (
            sentence.roles[index] in _CLAUSE_BREAKS
            and index not in sentence.phrase_at
            and not sentence.is_slash_in_list(index)
            and sentence.lower[index] not in self._lexicon.UNDER_NEGATION
        )


def _spells_negator(key: str) -> bool:
    return key.startswith((WORD, EXACT_WORD)) or key == CLASS + "PTKNEG"
