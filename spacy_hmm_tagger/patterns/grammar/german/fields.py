"""The topological fields of German clauses (Höhle 1986).

    initial field   left bracket   middle field          right bracket
    Den Verein      hat            der Bäcker 1990       gegründet
                    weil           Müller die Firma      gründen will

The left bracket holds the finite verb, or the word that opens a subordinate clause.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..clauses import Part
from ..roles import Role, rule
from . import lexicon

MAX_PARTS = 30  # of one clause
SEPARATORS = Role.COMMA + Role.AND + Role.DASH
_AFTER_AND = rule("COMMA AND [^COMMA AND DASH]* $ | AND . $")


def roles_of(parts: Sequence[Part]) -> str:
    """For rules over parts. In a field, only the commas are left of a subordinate clause."""
    return "".join([part.role for part in parts])


@dataclass(slots=True, eq=False)
class Fields:
    parts: list[Part] = field(default_factory=list)  # initial and middle field, with separators
    left: int | None = None  # the finite verb in first or second place
    initial: int = 0  # how many of the parts stand before it
    right: list[int] = field(default_factory=list)
    has_zu: bool = False
    opener: Part | None = None
    antecedent: Part | None = None  # what the opener stands for
    conjoined_with: "Fields | None" = None

    @property
    def recent(self) -> int:
        """The first part of the middle field that a rule looks back to."""
        return max(len(self.parts) - MAX_PARTS, self.initial)

    def awaits_verb(self) -> bool:
        """After "..., und", what has been read is the next clause's initial field."""
        return bool(_AFTER_AND.search(roles_of(self.parts[self.recent :])))

    def take_last_stretch(self) -> tuple[Part | None, list[Part]]:
        """Remove the parts after the last comma or conjunction, and return that with them."""
        for at in reversed(range(self.recent, len(self.parts))):
            if self.parts[at].role in SEPARATORS:
                separator, *stretch = self.parts[at:]
                del self.parts[at:]
                return separator, stretch
        return None, []

    def take_infinitives_parts(self, lower: Sequence[str]) -> list[Part]:
        """Those after a comma or "um", or else the last object: "Bo versucht *ihn* zu fangen"."""
        separator, stretch = self.take_last_stretch()
        if separator or len(self.parts) > MAX_PARTS:
            return stretch
        nouns = [at for at, part in enumerate(self.parts) if part.role == Role.NOUN]
        if len(nouns) > 1 and nouns[-1] >= self.initial:
            later = range(nouns[1] + 1, len(self.parts))
            openers = (at for at in later if lower[self.parts[at].start] in lexicon.BEFORE_ZU)
            first = next(openers, nouns[-1])
            stretch, self.parts = self.parts[first:], self.parts[:first]
        return stretch
