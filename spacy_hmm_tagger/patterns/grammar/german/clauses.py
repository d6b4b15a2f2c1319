"""German clauses: which of the phrases in a clause's fields is subject and which object."""

from collections.abc import Sequence

from ..clauses import EDGE, Clause, Part, attach_attributes
from ..roles import Role
from ..tagged_words import Word
from . import lexicon
from .brackets import find_fields
from .case import ACCUSATIVE, DATIVE, DIRECT, GENITIVE, Cases, cases_of
from .fields import Fields
from .subjects import Subjects

_ENDS_OF_SPEECH = (Role.QUOTE + Role.COMMA, Role.QUOTE + Role.DASH)


def find_clauses(
    words: Sequence[Word], lower: Sequence[str], roles: str, parts: list[Part]
) -> list[Clause]:
    """Also gives the parts their attributes and conjuncts."""
    grammar = _Grammar(words, lower, roles)
    parts = attach_attributes(parts, grammar.is_genitive_attribute)
    clauses: dict[Fields | None, Clause] = {}
    for fields in find_fields(words, lower, roles, parts):
        earlier = clauses.get(fields.conjoined_with)
        clause = clauses[fields] = grammar.clause_of(fields, earlier)
        if earlier and earlier.finite == earlier.verb == clause.verb - 2 and not clause.particle:
            openings = [lower[part.start] for part in clause.adverbials]
            if lexicon.NEGATIVE.isdisjoint(openings):
                earlier.adverbials += clause.adverbials  # "lebt und arbeitet in Ulm"
    return list(clauses.values())


class _Grammar(Subjects):
    def is_genitive_attribute(self, previous: Part, part: Part) -> bool:
        """After a noun, a phrase that may be a genitive is one. After a name it must be one."""
        if part.role != Role.NOUN or not (
            self.roles[previous.head] in Role.NOUNS
            or self.lower[previous.head] in lexicon.ARTICLES  # "wie *die* der Firma"
        ):
            return False
        cases = cases_of(self.lower, self.roles, part)
        return cases == {GENITIVE} if self.roles[previous.head] == Role.NAME else GENITIVE in cases

    def clause_of(self, fields: Fields, conjoined: Clause | None) -> Clause:
        clause = self.verb_group(fields)
        arguments = self.arguments_of(fields, clause)
        if clause.finite is not None:
            clause.subject = self.subject(fields, clause, arguments, conjoined)
            clause.follows_subject = clause.subject in fields.parts[: fields.initial]
            arguments.pop(clause.subject or EDGE, None)
        if arguments:
            if self.may_have_object(fields, clause, arguments):
                clause.direct_object = self.direct_object(clause, arguments)
                arguments.pop(clause.direct_object or EDGE, None)
            clause.complement = next(iter(arguments), None)
        if clause.is_passive:
            clause.agent = self.agent(fields, clause)
        if fields.antecedent:
            clause.replace(fields.opener, fields.antecedent)
        return clause

    # The verbs

    def verb_group(self, fields: Fields) -> Clause:
        group = fields.right if fields.left is None else [fields.left, *fields.right]
        clause = Clause(group[0], group, fields.left, is_infinitive=fields.has_zu)
        if fields.opener:
            clause.opener = fields.opener.start
            clause.finite = None if fields.has_zu else group[-1]
        if len(group) > 1:
            full = [verb for verb in group if self.lower[verb] not in lexicon.AUXILIARIES]
            # Of two, as in "hat ein Haus bauen lassen", the last governs the other.
            main = fields.left if fields.left in full else full[-1] if full else None
            clause.verb = fields.right[0] if main is None else main
            clause.is_passive = self.is_participle_with(clause, lexicon.WERDEN)
        return clause

    def is_participle_with(self, clause: Clause, auxiliaries: frozenset[str]) -> bool:
        verb, text = clause.verb, self.lower[clause.verb]
        if auxiliaries.isdisjoint([self.lower[word] for word in clause.group if word != verb]):
            return False
        return self.words[verb].tag.endswith("PP") or not text.endswith("n") or "ge" in text[:-4]

    def may_have_object(self, fields: Fields, clause: Clause, objects: dict[Part, Cases]) -> bool:
        """A direct one, that is."""
        verb = self.lower[clause.verb]
        if clause.is_passive or verb in lexicon.LINKING:
            return False
        is_reflexive = "sich" in [self.lower[part.start] for part in clause.adverbials]
        first = next(iter(objects))
        has_name = clause.follows_subject and self.roles[first.start] == Role.NAME
        needs_plain_order = (verb in lexicon.SELDOM_ACCUSATIVE and not has_name) or (
            is_reflexive and verb not in lexicon.WITH_DATIVE_SICH
        )
        is_first = clause.verb == fields.left and not (fields.initial or fields.conjoined_with)
        follows_speech = is_first or self.roles.endswith(_ENDS_OF_SPEECH, 0, clause.verb)
        is_enclosed = first.start == clause.verb + 1 and first.last.end == clause.particle
        is_changed = is_enclosed and self.particle_of(clause) in lexicon.MAY_BE_TRANSITIVE
        is_marked = (  # "geht seinen Weg", "arbeitet Pläne aus"
            is_changed or objects[first] == {ACCUSATIVE}
        ) and self.is_plain(clause, objects)
        return not (
            (self.is_intransitive(clause) and not is_marked)
            or (verb in lexicon.SAYING and follows_speech)  # what was said is the object
            or self.is_participle_with(clause, lexicon.SEIN)  # "ist gefahren"
            or (needs_plain_order and not self.is_plain(clause, objects))
        )

    def is_plain(self, clause: Clause, objects: dict[Part, Cases]) -> bool:
        """Subject, verb, accusative: an order that outweighs weaker signs against an object."""
        first, cases = next(iter(objects.items()))
        is_bare = (  # as a dative it would have an article, or the ending of a plural
            self.roles[first.start] in Role.NOUN + Role.NUMBER
            and self.roles[first.head] == Role.NOUN
            and self.lower[clause.verb + 1] in (self.lower[first.start], "sich")
            and first.start <= clause.verb + 2
            and not self.lower[first.head].endswith(("n", "s"))
        )
        return clause.follows_subject and ACCUSATIVE in cases and (is_bare or DATIVE not in cases)

    # Their objects and agents

    def direct_object(self, clause: Clause, objects: dict[Part, Cases]) -> Part | None:
        """The first phrase that may be an accusative, unless it is the dative before one."""
        found = [part for part, cases in objects.items() if ACCUSATIVE in cases]
        if len(found) > 1 and self.describes_object(clause, *found[:2]):
            return found[0]
        has_dative = len(found) > 1 or self.has_dative_particle(clause)
        if found and has_dative and DATIVE in objects[found[0]]:
            del found[0]
        if len(objects) == 1 and found:
            return found[0]
        others = (cases for part, cases in objects.items() if part not in found[:1])
        if any(cases <= DIRECT for cases in others) and not self.is_plain(clause, objects):
            return None  # a phrase too many shows that the clause was misread
        return found[0] if found else None

    def describes_object(self, clause: Clause, first: Part, second: Part) -> bool:
        """As the second does in "nennt den Plan *einen Fehler*" and "erreicht Platz *1*"."""
        has_figure = self.roles[first.start : second.end] == Role.NOUN + Role.NUMBER
        return has_figure or self.lower[clause.verb] in lexicon.CALLING

    def agent(self, fields: Fields, clause: Clause) -> Part | None:
        """A phrase with "von" that neither belongs to a noun nor says from where or when."""
        for part in reversed(clause.adverbials):
            if not part.phrase or self.lower[part.start] not in ("von", "vom"):
                continue
            is_figure = self.lower[part.phrase_start][0].isdigit()
            is_origin = is_figure or self.lower[part.last.end] in lexicon.AFTER_ORIGIN
            if not (part.is_time or is_origin or self.modifies_noun(fields, clause, part)):
                return part
        return None

    def modifies_noun(self, fields: Fields, clause: Clause, part: Part) -> bool:
        """As "von" does in "wird der Ort für den Bau von Häusern gewählt"."""
        if self.roles[part.start - 1] not in Role.NOUNS:
            return False
        if part in fields.parts[: fields.initial]:
            return True
        first = self.roles[part.phrase_start]
        if first == Role.DETERMINER or self.lower[part.start] == "vom":
            return False
        follows_subject = clause.subject is not None and clause.subject.last.end == part.start
        is_bare_noun = first == self.roles[part.head] == Role.NOUN
        if clause.verb < (fields.left or 0):  # "Gegründet wurde die Firma von Müller"
            return self.roles[part.head] != Role.NAME
        return part.last.end not in clause.group or (is_bare_noun and not follows_subject)
