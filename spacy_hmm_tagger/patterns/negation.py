"""Whether a match stands in a negated statement."""

import re
from collections.abc import Sequence
from itertools import takewhile

from .grammar.roles import word_set
from .grammar.structure import Structure
from .language.automaton import Step
from .language.syntax import CLASS, EXACT_WORD, WORD

_ENGLISH = word_set("not n't nt never no neither nor none nobody nothing nowhere cannot noone")
_GERMAN = word_set(
    "nicht nie niemals nimmer nirgends nirgendwo nichts niemand niemanden niemandem weder "
    "keineswegs keinesfalls mitnichten keinerlei kein keine keinen keinem keiner keines keins"
)
_NOT_NEGATED_BY = word_set("only just merely doubt wonder nur bloß allein zuletzt")
# "with no money" leaves the statement alone, "at no time" does not.
_NEGATING_NOUNS = word_set(
    "time point way means case circumstances account stage fall weise zeit zeitpunkt umständen"
)
_THAT = word_set("that dass daß")
_DENYING = re.compile("false|untrue|falsch|unwahr|den(?:y|ies|ied)|bestr(?:eite[nt]?|itt(?:en)?)")
_CLAUSE_BREAKS = ",()-!JWK"


class Negation:
    """The negative words of a sentence, by the clause that they negate."""

    def __init__(self, sentence: Structure) -> None:
        self._sentence = sentence
        negative = _GERMAN if sentence.is_german else _ENGLISH
        self._negators = {
            index
            for index, text in enumerate(sentence.lower)
            if (text in negative and self._negates(index)) or self._is_without_clause(index)
        }
        self._negators.update(
            index
            for index, text in enumerate(sentence.lower)
            if text in _THAT and self._is_denied(index)
        )
        self._clause_of = self._find_clauses() if self._negators else []

    def covers(self, steps: Sequence[Step]) -> bool:
        """A negative word that the pattern itself spells out is what the user is looking for."""
        if not self._negators:
            return False
        sentence = self._sentence
        spelt = {edge.start for term, edge in steps if any(map(_spells_negator, term.keys))}
        start, end = steps[0].edge.start, steps[-1].edge.end
        if opening := sentence.phrase_at.get(start):
            start = opening.start
        own = [range(start - 1, steps[0].edge.end)]
        own += [range(edge.start, edge.end) for _, edge in steps]
        if any(i in self._negators and i not in spelt for words in own for i in words):
            return True

        verbs = [edge.head for _, edge in steps if sentence.roles[edge.head] in "VI"]
        # German negates from the end of the clause too; English just after the verb at most.
        limit = len(sentence.words) if sentence.is_german else end + (end - 1 in verbs)
        return any(
            index not in spelt and (index in range(start, end) or not self._is_attribute(index))
            for verb in verbs
            for index in takewhile(lambda index: index < limit, self._clause_of[verb])
        )

    def _negates(self, index: int) -> bool:
        sentence = self._sentence
        following = sentence.lower[index + 1 : index + 2]
        if following and following[0] in _NOT_NEGATED_BY:
            return False
        phrase = sentence.phrase_at.get(index)
        is_inside_phrase = phrase is not None and phrase.start < index
        return not (is_inside_phrase and sentence.roles[index] in "RY")  # "a not very good idea"

    def _is_without_clause(self, index: int) -> bool:
        text, role = self._sentence.lower[index], self._sentence.role
        return (text == "without" and role(index + 1) == "I") or (
            text == "ohne" and role(index) == "J"
        )

    def _is_denied(self, that: int) -> bool:
        """As in "It is false that ..." and "Er bestreitet, dass ..."."""
        before = that - 1 - (self._sentence.role(that - 1) == ",")
        return before >= 0 and _DENYING.fullmatch(self._sentence.lower[before]) is not None

    def _is_attribute(self, index: int) -> bool:
        sentence = self._sentence
        phrase = sentence.phrase_at.get(index)
        return (
            phrase is not None
            and sentence.role(index - 1) == "P"
            and sentence.lower[phrase.head] not in _NEGATING_NOUNS
        )

    def _find_clauses(self) -> list[list[int]]:
        """For each word, the negators of its clause. A clause goes on after an aside."""
        sentence = self._sentence
        clause_of: list[list[int]] = []
        resumed: dict[int, list[int]] = {}
        clause: list[int] = []
        for index, text in enumerate(sentence.lower):
            clause = resumed.get(index, clause)
            if index in sentence.asides:
                resumed.setdefault(sentence.asides[index], clause)
                clause = []
            if text in _THAT and sentence.roles[index] == "J" and index:
                # "It is not true that ..." denies what follows.
                clause = clause_of[max(index - 1 - (sentence.role(index - 1) == ","), 0)][-1:]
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
            return index + 1 in self._negators or sentence.role(phrase.end) in "V,"
        return (
            sentence.roles[index] in _CLAUSE_BREAKS
            and index not in sentence.phrase_at
            and sentence.lower[index] not in ("or", "oder", "noch", "neither", "weder")
        )


def _spells_negator(key: str) -> bool:
    return key.startswith((WORD, EXACT_WORD)) or key == CLASS + "PTKNEG"
