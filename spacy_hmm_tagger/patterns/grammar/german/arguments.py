"""Which of the phrases in a German clause's fields may be its subject or an object."""

from collections.abc import Sequence

from ..clauses import EDGE, Clause, Part
from ..lists import repeats_preposition
from ..roles import Role, rule
from ..tagged_words import Word
from . import lexicon
from .case import ACCUSATIVE, DATIVE, DIRECT, GENITIVE, NOMINATIVE, Cases, cases_of
from .fields import MAX_PARTS, SEPARATORS, Fields, roles_of

# A rule over parts: "*a)* Der Koch lacht", "*Ulm -* Der Koch, ein Genie, lacht"
_HEADING = rule(". (?: CLOSE_BRACKET | DASH [^DASH]* COMMA $ )")


class Arguments:
    def __init__(self, words: Sequence[Word], lower: Sequence[str], roles: str) -> None:
        self.words, self.lower, self.roles = words, lower, roles

    def arguments_of(self, fields: Fields, clause: Clause) -> dict[Part, Cases]:
        """With their possible cases. The other parts become particle and adverbials."""
        arguments = {}
        initial = self.initial_field(fields) if fields.initial else []
        for part in initial + self.middle_field(fields, initial):
            if part.role == Role.NOUN and self.is_argument(clause, part):
                arguments[part] = cases_of(self.lower, self.roles, part)
            elif part.role == Role.PARTICLE and clause.verb == fields.left:
                clause.particle = part.start
            else:
                clause.adverbials.append(part)
        if initial and initial[0].is_time and self.is_only_subject(initial[0], clause, arguments):
            clause.adverbials.remove(initial[0])
            arguments[initial[0]] = DIRECT
        if len(arguments) > 2:
            self.drop_surplus(clause, arguments)
        return arguments

    def initial_field(self, fields: Fields) -> list[Part]:
        """It has one constituent, so a second noun phrase is an apposition or no part of it."""
        own: list[Part] = []
        parts = fields.parts[: fields.initial][-MAX_PARTS:]
        if len(parts) > 2 and _HEADING.match(roles_of(parts)):
            del parts[:2]
        for part in parts:
            if part.role not in SEPARATORS:
                if own and own[0].role == Role.PREPOSITION and self.may_end_phrase(part):
                    continue  # 'Im Laden "*Meier*" arbeitet Bo'
                if part.role == Role.PREPOSITION and any(one.is_participant for one in own[:3]):
                    continue  # "Die Ärzte *in Ulm* streiken"
                is_list = part.conjuncts and self.roles[part.head] != Role.NUMBER
                if part.role != Role.NOUN or all(earlier.role != Role.NOUN for earlier in own[:3]):
                    own.append(part)
                elif is_list or self.is_owner(own[-1]) or self.ends_attribute(part):
                    own = [part]  # "Die Firmen Acme, Bolt und Holt", "Des Vaters Rock"
            elif parts[-1].role in SEPARATORS and any(earlier.phrase for earlier in own):
                break  # "Der Kojote, ein Genie, erfindet"
            else:
                own = []  # "Nun gut, der Kojote erfindet"
        return own

    def is_owner(self, part: Part) -> bool:
        cases = cases_of(self.lower, self.roles, part) if part.role == Role.NOUN else frozenset()
        return GENITIVE in cases and NOMINATIVE not in cases

    def ends_attribute(self, part: Part) -> bool:
        """What stands before it describes its adjective: "100 Jahre *alte Häuser*"."""
        adjective = self.words[part.start].text
        return (
            self.roles[part.start] == Role.ADJECTIVE
            and adjective.islower()
            and not adjective.endswith(("er", "em"))
        )

    def middle_field(self, fields: Fields, initial: list[Part]) -> list[Part]:
        """Less what commas set off.

        Without a right bracket to wait for, it goes on only after a subordinate clause, or with
        the subject or object that it still lacks.
        """
        has_bracket = bool(fields.right) and fields.right[-1] - 1 != fields.left
        is_aside = False
        nouns = 1 if initial and initial[0].role == Role.NOUN else 0
        parts = fields.parts[fields.initial : fields.initial + MAX_PARTS]
        own = []
        for at, part in enumerate(parts):
            if part.role in SEPARATORS:
                previous = parts[at - 1] if at else EDGE
                if part.role == Role.AND:
                    following = parts[at + 1] if at + 1 < len(parts) else EDGE
                    goes_on = has_bracket or repeats_preposition(previous, following, self.lower)
                    if not goes_on and self.lower[part.start] in lexicon.JOINING:
                        break
                    continue
                may_complete = nouns < 2 and self.roles[part.end] == Role.DETERMINER
                if is_aside and not (has_bracket or previous.role == Role.COMMA or may_complete):
                    break
                is_aside = not is_aside
            elif not is_aside:
                is_late = nouns > 1 and not has_bracket
                if is_late and self.lower[part.start] in lexicon.SUBJECT_PRONOUNS:
                    break  # it comes too late for this clause, so a comma is missing
                nouns += part.role == Role.NOUN
                own.append(part)
        return own

    def is_argument(self, clause: Clause, part: Part) -> bool:
        before, head = part.start - 1, self.words[part.head]
        # "gegen dessen Neffen" and "auf welche Art", unlike "mit welchem Bo kam"
        is_governed = (
            self.roles[before] == Role.RELATIVE
            and self.roles[before - 1] == Role.PREPOSITION
            and self.roles[part.start] in Role.NOUN + Role.ADJECTIVE
            and self.lower[before].startswith(("dessen", "deren", "welch"))
        )
        return not (
            (part.is_time and not (self.is_time_as_subject(part) or self.is_spent(clause, part)))
            or is_governed
            or (head.tag == "FM" and head.text.islower())
            or self.lower[part.head] in ("sich", "selbst")
            or self.has_postposition(part)
        )

    def is_time_as_subject(self, part: Part) -> bool:
        """What says when is an accusative or a genitive, unlike "der nächste Tag" and "August"."""
        if part.end - part.start == 1:
            return self.lower[part.head] in lexicon.MONTHS and self.lower[part.start - 1] != "."
        cases = cases_of(self.lower, self.roles, part)
        return NOMINATIVE in cases and ACCUSATIVE not in cases and self.lower[part.head] != "tage"

    def is_only_subject(self, time: Part, clause: Clause, arguments: dict[Part, Cases]) -> bool:
        """As in "Das letzte Jahr war gut", unlike "Das ganze Jahr wurde gefeiert"."""
        return (
            self.roles[time.start] == Role.DETERMINER
            and cases_of(self.lower, self.roles, time) == DIRECT
            and not (clause.is_passive or any(NOMINATIVE in cases for cases in arguments.values()))
        )

    def is_spent(self, clause: Clause, time: Part) -> bool:
        """A length of time is the object in "Die Frist beträgt zwei Wochen"."""
        return (
            self.lower[clause.verb] in lexicon.SPENDING
            and (self.lower[time.head] in lexicon.DURATIONS or self.lower[time.head] == "zeit")
            and self.lower[time.end] not in lexicon.AFTER_MEASURE
        )

    def has_postposition(self, part: Part) -> bool:
        """As in "den Fluss entlang", unlike "die Straße entlang der Mauer"."""
        end = part.last.end
        return self.lower[end] in lexicon.POSTPOSITIONS and not self.roles.startswith(
            Role.PREPOSITION + Role.DETERMINER, end
        )

    def may_end_phrase(self, part: Part) -> bool:
        """A bare noun or figure may belong to the noun before it: "im Fach *Physik*"."""
        before = part.start - 1 - (self.roles[part.start - 1] == Role.QUOTE)
        is_bare = self.roles[part.start] in Role.NOUNS or self.roles[part.head] == Role.NUMBER
        return part.role == Role.NOUN and is_bare and self.roles[before] in Role.NOUNS

    def drop_surplus(self, clause: Clause, arguments: dict[Part, Cases]) -> None:
        """It does belong to that noun if the clause has its subject and objects without it."""
        is_quoted = self.roles[next(reversed(arguments)).start - 1] == Role.QUOTE
        if self.lower[clause.verb] in lexicon.GIVING and not is_quoted:
            return
        direct = [part for part, cases in arguments.items() if not DIRECT.isdisjoint(cases)]
        for part in [*filter(self.may_end_phrase, reversed(direct))][: max(len(direct) - 2, 0)]:
            before = next((other for other in direct if other.end == part.start), None)
            if before and self.roles[before.start : part.start + 1] == Role.NAME + Role.NOUN:
                arguments.pop(before, None)  # of "Anna Koch", as of any name, the last word counts
            elif not (before and self.is_receiver(before, arguments[before], part)):
                arguments.pop(part, None)

    def is_receiver(self, first: Part, cases: Cases, second: Part) -> bool:
        """As in "reicht *den Gästen* Wein"."""
        return (
            self.roles[first.start] == Role.DETERMINER
            and self.roles[first.end - 1] == self.roles[second.start] == Role.NOUN
            and DATIVE in cases
        )
