"""One sentence with its roles, phrases and clauses, and what a match may pass over in it."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from .clauses import MAX_ASIDE, MAX_ATTRIBUTES, MAX_CONJUNCTS, Clause, Part, split_into_parts
from .corrections import corrected_roles
from .english import clauses as english_clauses
from .english import lexicon as english
from .english import phrases as english_phrases
from .english import roles as english_roles
from .english.verbs import may_be_in_compound
from .german import clauses as german_clauses
from .german import lexicon as german
from .german import phrases as german_phrases
from .german import roles as german_roles
from .german.case import NOMINATIVE, cases_of
from .phrases import Phrase
from .roles import Role, rule
from .tagged_words import Word
from .word_order import WordOrder

_MARK = rule("QUOTE (?! QUOTE ) | (?<= ADJECTIVE ) [COMMA AND] | (?<= ADJECTIVE COMMA ) AND")
_COMMA_AFTER_NOUN = rule("COMMA (?<= NOUNS COMMA ) (?! [SUBORDINATOR RELATIVE] )")
_VERB_AFTER_SKIP = rule("(?<= [ADVERBS DAY VERBS] ) VERBS")
_VERB_BEFORE_SKIP = (  # in English, in German
    rule("VERBS (?= [ADVERBS DAY] )"),
    rule("VERBS (?! [BREAKS VERBS AND] )"),
)
_NO_SUBJECT = Role.EDGE + Role.STOP + Role.AND + Role.SUBORDINATOR  # before a verb
_BEFORE_ASIDE = Role.COMMA + Role.DASH + Role.OPEN_BRACKET


class Analysis:
    def __init__(self, words: Sequence[Word], is_german: bool) -> None:
        self.words = words
        self.is_german = is_german
        self.lexicon = german if is_german else english
        roles = german_roles if is_german else english_roles
        self.lower, self.roles = corrected_roles(words, roles.lookup, roles.CORRECTIONS)
        grammar = german_phrases if is_german else english_phrases
        self.phrases = list(grammar.find_phrases(words, self.lower, self.roles))

    @cached_property
    def phrase_at(self) -> dict[int, Phrase]:
        return {i: phrase for phrase in self.phrases for i in range(phrase.start, phrase.end)}

    @property
    def word_order(self) -> WordOrder:
        return WordOrder(self.words, self.lower, self.roles, self.phrase_at, self.is_german)

    @cached_property
    def _syntax(self) -> tuple[list[Clause], dict[int, Part]]:
        """Not before it is needed, which in strict mode is seldom."""
        grammar = german_clauses if self.is_german else english_clauses
        clauses: list[Clause] = []
        part_at: dict[int, Part] = {}
        for parts in split_into_parts(self.roles, len(self.words), self.phrases):
            clauses += grammar.find_clauses(self.words, self.lower, self.roles, parts)
            part_at |= {part.phrase.start: part for part in parts if part.phrase}
        self._add_plain_subjects(clauses, part_at)
        return clauses, part_at

    def _add_plain_subjects(self, clauses: list[Clause], part_at: dict[int, Part]) -> None:
        """Word order gives a verb the subject that it lacks, or the first members of its list.

        It yields to the grammar wherever that has another use for the phrase.
        """
        in_doubt = {clause.group[0]: clause for clause in clauses if self._is_in_doubt(clause)}
        if not in_doubt:
            return
        found: dict[int, list[Part]] = {}
        for phrase, verb in self.word_order.subjects(self.phrases, before=max(in_doubt)):
            if verb in in_doubt and (part := part_at.get(phrase.start)):
                found.setdefault(verb, []).append(part)
        if not found:
            return
        used = {  # a noun stays free for the main clause though a relative pronoun stands for it
            part
            for clause in clauses
            for part in clause.arguments
            if part.start >= (clause.opener or 0)
        }
        used.update(*(one.conjuncts for part in part_at.values() for one in (part, part.last)))
        for verb, (first, *others) in found.items():
            clause = in_doubt[verb]
            is_free = first not in used and (not clause.subject or clause.subject in others)
            if is_free and self._may_be_subject(first, clause):
                first.conjuncts = others[: MAX_CONJUNCTS - 1] or first.conjuncts
                clause.subject, clause.follows_subject = first, True

    def _is_in_doubt(self, clause: Clause) -> bool:
        if clause.finite is None:
            return False
        if clause.subject:
            start = clause.subject.start
            return self.roles[start - 1] == Role.AND and self.roles[start - 2] in Role.NOUNS
        return self.roles[clause.group[0] - 1] not in _NO_SUBJECT

    def _may_be_subject(self, part: Part, clause: Clause) -> bool:
        if self.roles[part.head] == Role.NUMBER:
            return False
        if self.is_german:
            return NOMINATIVE in cases_of(self.lower, self.roles, part)
        before = part.start - 1  # after a past participle a clause may begin: "has said *Bo* will"
        may_be_object = self.roles[before] in Role.NONFINITE + Role.PARTICLE
        return not (
            (may_be_object and self.words[before].tag != "VBN")
            or (self.lower[clause.verb] in english.NAMING and clause.verb == clause.finite)
            or may_be_in_compound(self.words, self.roles, clause.verb)
        )

    @property
    def _part_at(self) -> dict[int, Part]:
        return self._syntax[1]

    @property
    def clauses(self) -> list[Clause]:
        return self._syntax[0]

    def part_of(self, word: int) -> Part | None:
        """The part whose noun phrase holds the word."""
        phrase = self.phrase_at.get(word)
        return self._part_at.get(phrase.start) if phrase else None

    @cached_property
    def clause_of_verb(self) -> dict[int, Clause]:
        """An auxiliary that several verbs share goes with the first."""
        return {
            word: clause
            for clause in reversed(self.clauses)
            for word in clause.group
            if self.roles[word] in Role.VERBS
        }

    @cached_property
    def subjects(self) -> set[Part | None]:
        return {clause.subject for clause in self.clauses if clause.follows_subject}

    @cached_property
    def asides(self) -> dict[int, int]:
        """From a phrase's end past its modifiers; from a subject's end to its verb group."""
        asides = {}
        for part in self._part_at.values():
            if part.attributes:
                asides[part.end] = part.last.end
            elif part.phrase and self.roles[part.end] in _BEFORE_ASIDE:
                asides[part.end] = self.word_order.aside_end(part.phrase)
        for clause in reversed(self.clauses):
            if clause.subject and clause.follows_subject and clause.group[0] > clause.subject.end:
                asides[clause.subject.end] = clause.group[0]
        return {start: end for start, end in asides.items() if end > start}

    @cached_property
    def skips(self) -> dict[int, int]:
        """From each stretch that may stand between two parts of a pattern, to its end."""
        roles = self.roles
        marks = (mark.start() for mark in _MARK.finditer(roles))  # "a big, red and heavy trap"
        skips = {at: at + 1 for at in marks if roles[at] == Role.QUOTE or at in self.phrase_at}
        for comma in _COMMA_AFTER_NOUN.finditer(roles):  # "crops, such as"
            if self.lower[comma.end()] in self.lexicon.BEFORE_EXAMPLES:
                skips[comma.start()] = comma.end()
        for verb in _VERB_AFTER_SKIP.finditer(roles):
            skips.update(self._skips_before(verb.start()))
        for verb in _VERB_BEFORE_SKIP[self.is_german].finditer(roles):
            skips.update(self._skips_after(verb.start()))
        for clause in self.clauses if self.is_german else ():  # "dass Bo die Firma *in Ulm* kauft"
            between = range(clause.direct_object.end, clause.verb) if clause.direct_object else ()
            if 0 < len(between) <= MAX_ASIDE and not any(map(self.says_almost, between)):
                skips[between[0]] = clause.verb
        for start, end in self.asides.items():  # these marks are also passed over alone
            start += roles[start] in Role.QUOTE + Role.COMMA and start in skips
            if roles[start] == Role.OPEN_BRACKET:  # "the loss *(or fall)* of prices"
                closed = roles.find(Role.CLOSE_BRACKET, start, end) + 1
                if closed and Role.OPEN_BRACKET not in roles[start + 1 : closed]:
                    skips[start], start = closed, closed
            if end > start:
                skips[start] = end
        return skips

    def is_time_before_object(self, phrase: Phrase) -> bool:
        """As the year is in "gründete 1990 in Ulm die Firma"."""
        at = phrase.start
        while phrase.is_time and at in self.skips and at < phrase.start + MAX_ASIDE:
            at = self.skips[at]
        return at >= phrase.end and at in self.phrase_at

    def _is_adverb(self, index: int) -> bool:
        return self.roles[index] in Role.ADVERBS + Role.DAY and not self.says_almost(index)

    def is_slash_in_list(self, index: int) -> bool:
        return self.lower[index] == "/" and self.roles[index] == Role.AND

    def says_almost(self, index: int) -> bool:
        """As in "Coyote almost invents a catapult", but not in "almost all" or "almost 90"."""
        return self.lower[index] in self.lexicon.ALMOST and not (
            self.roles[index + 1] == Role.NUMBER or self.lower[index + 1] in self.lexicon.ALL
        )

    def _skips_before(self, verb: int) -> Iterator[tuple[int, int]]:
        """Adverbs, and in English the auxiliaries of an active verb."""
        clause = None if self.is_german else self.clause_of_verb.get(verb)
        is_active = clause is not None and not (clause.is_passive and verb == clause.verb)
        for at in range(verb - 1, max(verb - 1 - MAX_ATTRIBUTES, -1), -1):
            if not self._is_adverb(at) and not (
                is_active and self.clause_of_verb.get(at) is clause
            ):
                return
            yield at, at + 1

    def _skips_after(self, verb: int) -> Iterator[tuple[int, int]]:
        """Adverbs, and what else German puts between a verb and its object."""
        at, roles = verb + 1, self.roles
        is_before_quantity = roles[at + 1] in Role.DETERMINER + Role.NUMBER  # "only two"
        if not (self.is_german or is_before_quantity or self.lower[verb] in english.BE):
            return
        for _ in range(MAX_ATTRIBUTES):
            if self._is_adverb(at) or self.lower[at] == "sich":
                end = at + 1
            elif self.is_german and (part := self.part_of(at + (roles[at] == Role.PREPOSITION))):
                if not (part.role == Role.PREPOSITION or (part.phrase and part.phrase.is_time)):
                    return
                end = part.last.end
                if roles[end] == Role.AND:
                    return  # what follows goes with this phrase: "in Ulm und Bonn"
            else:
                return
            yield at, end
            at = end
