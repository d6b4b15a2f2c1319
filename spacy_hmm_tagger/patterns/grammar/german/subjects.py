"""Which of a German clause's phrases is its subject: by case, by number, and then by order."""

from ..clauses import EDGE, Clause, Part
from ..roles import Role
from . import lexicon
from .arguments import Arguments
from .case import (
    ACCUSATIVE,
    DATIVE,
    DIRECT,
    NOMINATIVE,
    Cases,
    cases_of,
    is_plural,
    is_plural_verb,
)
from .fields import Fields


class Subjects(Arguments):
    def subject(
        self, fields: Fields, clause: Clause, arguments: dict[Part, Cases], conjoined: Clause | None
    ) -> Part | None:
        may_share = conjoined and self.wants_plural(conjoined) == self.wants_plural(clause)
        if conjoined and may_share and not self.has_own_subject(fields, clause, arguments):
            return conjoined.subject
        if clause.finite == 0 and self.lower[0] in ("bin", "habe", "hab"):
            return None  # "Habe einen Kurs besucht" leaves out "ich"
        found = [part for part in arguments if NOMINATIVE in arguments[part]]
        if len(found) < 2 or self.lower[clause.verb] in lexicon.LINKING:
            return found[0] if found else None
        first, second = found[:2]
        if self.holds_first_place(clause, first, second) or self.is_asked_for(first):
            return second
        return self.fittest(fields, clause, {part: arguments[part] for part in found})

    def fittest(self, fields: Fields, clause: Clause, candidates: dict[Part, Cases]) -> Part:
        """The phrase that can only be a nominative, or else the first that agrees with the verb."""
        first, finite = next(iter(candidates)), self.lower[clause.finite or 0]
        wants_plural = self.wants_plural(clause)
        # "Der" begins a dative in "Bo folgt der Spur" and "Das Amt zahlt der Firma das Geld".
        has_dative = first.last.end == fields.left and (
            len(candidates) > 2
            or self.roles[first.head] == Role.NAME
            or (candidates[first] == DIRECT and self.rules_out_accusative(clause, first))
        )

        def fitness(part: Part) -> int:
            if self.words[part.head].text == "ihr" and finite not in lexicon.AFTER_IHR:
                return finite.endswith("t") and finite not in lexicon.AUXILIARIES  # else "her"
            if part is not first and self.words[part.start].text == "Der":
                return 1  # a title: 'Die Band sang "Der Mond"'
            cases = candidates[part]
            if cases == {NOMINATIVE} and part is not fields.opener:
                return 4
            noun = fields.antecedent if part is fields.opener else None
            # "Der Koch aus Ulm und sein Sohn kaufen" has its list's members apart.
            may_be_list = wants_plural and Role.AND in self.roles[part.end : fields.left or 0]
            disagrees = is_plural(self.lower, self.roles, noun or part) == (not wants_plural)
            if disagrees and not may_be_list:
                return 0
            is_name = self.roles[part.phrase_start + 1] == Role.NAME  # "der BBC" may be a dative
            if cases == {NOMINATIVE} or not (ACCUSATIVE in cases or is_name or has_dative):
                return 3
            has_article = self.roles[part.start] == Role.DETERMINER
            if clause.is_passive and has_article and cases == DIRECT != candidates[first]:
                return 2  # "Bo wurde *die Medaille* verliehen"
            # In "die Stücke, die Bo schrieb", a name more likely acts than a pronoun.
            return 2 if fields.antecedent and self.roles[part.head] == Role.NAME else 1

        return max(candidates, key=fitness)

    def wants_plural(self, clause: Clause) -> bool:
        return clause.finite is not None and is_plural_verb(self.lower[clause.finite])

    def particle_of(self, clause: Clause) -> str:
        return "" if clause.particle is None else self.lower[clause.particle]

    def has_dative_particle(self, clause: Clause) -> bool:
        """As "stimmt den Plänen zu" has, but not "lässt den Verein zu"."""
        return (
            self.particle_of(clause) in lexicon.DATIVE_PARTICLES
            and self.lower[clause.verb] not in lexicon.TRANSITIVE_WITH_PARTICLE
        )

    def is_intransitive(self, clause: Clause) -> bool:
        verb, particle = self.lower[clause.verb], self.particle_of(clause)
        is_changed = particle in lexicon.TRANSITIVE_PARTICLES
        return (particle + verb if is_changed else verb) in lexicon.WITHOUT_ACCUSATIVE

    def rules_out_accusative(self, clause: Clause, first: Part) -> bool:
        """As "gehört", "stimmt zu" and "nähert sich" do. So "das Haus" is their subject."""
        verb, following = self.lower[clause.verb : clause.verb + 2]
        return self.lower[first.start] != "es" and (
            self.is_intransitive(clause)
            or self.has_dative_particle(clause)
            or (following == "sich" and verb not in lexicon.WITH_DATIVE_SICH)
        )

    def holds_first_place(self, clause: Clause, first: Part, second: Part) -> bool:
        """As "es" does for the subject in "Es wurde Blut entnommen" and "Es fehlt ein Koch"."""
        return (
            self.lower[first.start] == "es"
            and first.end == clause.finite
            and (clause.is_passive or self.is_intransitive(clause))
            and self.is_clear_nominative(second)
        )

    def is_asked_for(self, part: Part) -> bool:
        """ "Was" is the object in "alles, was Bo sagt" and "fragt, was Bo tut"."""
        before = part.start - 1 - (self.roles[part.start - 1] == Role.COMMA)
        return self.lower[part.start] == "was" and self.lower[before] in lexicon.BEFORE_WAS

    def is_clear_nominative(self, part: Part) -> bool:
        """For a verb without an accusative: no dative, no given name, no end of another phrase."""
        has_determiner = self.roles[part.start] == Role.DETERMINER
        if self.lower[part.last.end] == "genannt" and not has_determiner:
            return False
        cases = cases_of(self.lower, self.roles, part)
        is_bare = not has_determiner and self.roles[part.head] == Role.NOUN
        is_free = is_bare and NOMINATIVE in cases and not self.lower[part.head].endswith("ern")
        return (cases == DIRECT or is_free) and not self.may_end_phrase(part)

    def has_own_subject(self, fields: Fields, clause: Clause, arguments: dict[Part, Cases]) -> bool:
        """A sure nominative, or what can hardly be an object: "als Al kam und *Bo* ging"."""
        is_linking = self.lower[clause.verb] in lexicon.LINKING
        for part, cases in arguments.items():
            if cases == {NOMINATIVE} and not (is_linking and self.roles[part.head] in Role.NOUNS):
                return True  # unlike "und war *der erste Koch*"
            if clause.is_passive and self.is_clear_nominative(part):
                return True  # "wurde der Fall geklärt und *ein Preis* genannt"
        first = fields.parts[0] if fields.parts else EDGE
        if not fields.opener or fields.opener.phrase or NOMINATIVE not in arguments.get(first, ()):
            return False
        return (
            self.roles[first.start] == Role.NAME
            or sum(DATIVE not in cases for cases in arguments.values()) > 1
            or self.is_intransitive(clause)
            or clause.is_passive
        )
