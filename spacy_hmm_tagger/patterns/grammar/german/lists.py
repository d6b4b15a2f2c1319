"""Whether "und" joins German phrases, or clauses."""

from collections.abc import Sequence

from ..clauses import Part
from ..lists import join_list, list_from
from ..roles import Role, rule
from . import lexicon
from .case import ACCUSATIVE, GENITIVE, NOMINATIVE, cases_of, is_plural_verb
from .fields import Fields, roles_of

# Rules over parts
_FINITE_AHEAD = rule("""
    PREPOSITION{0,3} (?: COMMA [NOUN RELATIVE] [^COMMA STOP AND]{0,8} COMMA )? FINITE
""")
_INFINITIVE = rule("[PREPOSITION ADVERBS NONFINITE]{0,5} TO")
_SUBJECT_AFTER_COMMA = rule("COMMA [ADVERBS PREPOSITION]{0,2} NOUN PREPOSITION{1,3} $")
_WITHOUT_GAP = lexicon.AUXILIARIES | lexicon.GIVING


class Lists:
    """Methods take the clause that is being read, and places among the sentence's parts."""

    def __init__(self, lower: Sequence[str], roles: str, parts: list[Part]) -> None:
        self.lower, self.roles, self.parts = lower, roles, parts

    def read_list(self, current: Fields, first: int) -> int:
        """Join "A, B und C", unless "und" begins a clause."""
        parts = self.parts
        last = list_from(parts, first, self.lower, lexicon.JOINING)
        if (
            last == first
            or self.ends_in_next_clause(current, first, last)
            or self.lacks_verb(current, first, last)
        ):
            return first + 1
        may_be_genitive = self.roles[parts[last].start] != Role.DETERMINER or (
            GENITIVE in cases_of(self.lower, self.roles, parts[last])
        )  # unlike "der Sinn des Kurses und die Absicht"
        join_list(parts, first, last, self.lower, self.roles, may_join_attribute=may_be_genitive)
        return last + 1

    def ends_in_next_clause(self, current: Fields, first: int, last: int) -> bool:
        """As "den Hut und Bo" does in "Al nimmt den Hut und Bo aus Ulm kauft ein Haus"."""
        parts = self.parts
        if current.left is None or current.awaits_verb():
            return False
        if parts[last - 2].role == Role.COMMA and self.lower[parts[last - 1].start] == "und":
            return parts[last + 1].role not in Role.STOP + Role.EDGE  # a list has no comma there
        following = roles_of(parts[last + 1 : last + 16])
        if parts[first + 1].role == Role.COMMA and _INFINITIVE.match(following):
            return True  # "hat die Absicht, Haus und Hof zu kaufen"
        found = _FINITE_AHEAD.match(following)
        if not found or cases_of(self.lower, self.roles, parts[last]) == {GENITIVE}:
            return False
        verb = last + found.end()
        if parts[verb + 1].role in Role.BREAKS and self.lower[current.left] in lexicon.AUXILIARIES:
            return False  # it may be the verb that the auxiliary waits for
        # The whole list is in the initial field in "Al lacht, Bo und Cy kaufen ein Haus", and in
        # "Al lacht, Gäste aus Ulm und Bonn kaufen ein Haus".
        if parts[first - 1].role in Role.COMMA + Role.DASH:
            is_first = last == first + 2 or not parts[first - 2].phrase
        else:
            before = roles_of(current.parts[current.recent :])
            is_first = last == first + 2 and bool(_SUBJECT_AFTER_COMMA.search(before))
        return not (is_first and is_plural_verb(self.lower[parts[verb].start]))

    def lacks_verb(self, current: Fields, first: int, last: int) -> bool:
        """As the second clause does in "Al kauft das Haus und *Bo den Hof*"."""
        one, other, following = three = [self.parts[at] for at in (first, last, last + 1)]
        if last > first + 2 or not all(part.is_participant for part in three):
            return False
        if current.left is None or self.lower[current.left] in _WITHOUT_GAP:
            return False
        initial = current.parts[: min(current.initial, 3)]
        has_subject = any(part.is_participant for part in initial)
        opening = self.roles[other.start]
        if not has_subject or self.roles[one.start] == opening != Role.DETERMINER:
            return False  # "Dann kauften Al und Bo den Hof", "Er zeigt Al und Bo den Hof"
        if opening != Role.NAME and self.roles[following.start] != Role.DETERMINER:
            return False  # "Brot und ein Glas Wein"
        return not current.awaits_verb() and all(
            case in cases_of(self.lower, self.roles, part)
            for case, part in zip((ACCUSATIVE, NOMINATIVE, ACCUSATIVE), three, strict=True)
        )
