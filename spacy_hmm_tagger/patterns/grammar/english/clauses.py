"""English clauses, found by word order: subject, verb group, objects, adverbials.

The parts are read from left to right. A noun phrase that nothing governs waits for a verb, and a
finite verb takes the one that has waited least. So in "Coyote, whom Roadrunner hates, invents a
trap", "hates" takes "Roadrunner" and "invents" takes "Coyote".
"""

from collections.abc import Sequence

from ..clauses import MAX_ASIDE, Clause, Part
from ..lists import repeats_preposition
from ..roles import Role
from ..tagged_words import Word
from . import lexicon, verbs
from .objects import fill_gap, read_objects
from .parts import MAX_MODIFIERS, Parts
from .roles import is_auxiliary

_ADVERBIAL_WORDS = Role.ADVERBS + Role.ADJECTIVE + Role.OTHER
_MAX_CONJUNCT_DISTANCE = 16  # words between two verbs that share a subject
_OPENERS = Role.RELATIVE + Role.SUBORDINATOR
_BEFORE_OWN_VERB = Role.TO + Role.AND + Role.PREPOSITION


def find_clauses(
    words: Sequence[Word], lower: Sequence[str], roles: str, parts: list[Part]
) -> list[Clause]:
    """Also gives the parts their attributes and conjuncts."""
    reader = _Reader(words, lower, roles, parts)
    reader.begin_statement()
    at = 0
    while reader.parts[at].role != Role.EDGE:
        at = reader.read(at)
    return reader.clauses


class _Reader(Parts):
    def __init__(
        self, words: Sequence[Word], lower: Sequence[str], roles: str, parts: list[Part]
    ) -> None:
        super().__init__(words, lower, roles, parts)
        self.is_question = "?" in lower[len(words) - 1]
        self.clauses: list[Clause] = []
        self.twin: Clause | None = None  # "born" in "was born and raised in Leeds"

    def begin_statement(self) -> None:
        """Nothing reaches across a colon or a semicolon."""
        self.waiting: list[Part] = []  # subjects whose verb is still to come
        self.finite: list[Clause] = []
        self.described: dict[str, Part | None] = {}  # by each relative pronoun
        self.open: Clause | None = None  # the clause that takes the next adverbial
        self.expect_clause()

    def expect_clause(self, opener: int | None = None, antecedent: Part | None = None) -> None:
        self.opener = opener  # its subordinator or relative word
        self.antecedent = antecedent  # what a relative or question word stands for
        self.fronted: list[Part] = []  # adverbials before its subject
        self.inverted: int | None = None  # the auxiliary in "Did Holt found Acme?"

    def read(self, at: int) -> int:
        """Read the part here with what belongs to it, and return the place of the next."""
        part = self.parts[at]
        if part.phrase:
            return self.read_phrase(at)
        if part.role in Role.VERBS:
            return self.read_verbs(at)
        if part.role in _ADVERBIAL_WORDS:
            self.add_adverbial(part)
        elif part.role in _OPENERS:
            self.read_opener(at)
        elif part.role == Role.STOP or (part.role == Role.DASH and self.ends_dateline(at)):
            self.begin_statement()
        elif part.role == Role.COMMA and self.is_verb_next(at + 1):
            self.close_aside(part.start)
        elif not self.leads_to_adverbial(at):
            self.open = None
        return at + 1

    def ends_dateline(self, dash: int) -> bool:
        """As in "LEEDS - The firm, however, grew". No second dash closes an aside."""
        place, following = self.parts[0], self.parts[dash + 1]
        return (
            self.waiting == [place]
            and not self.clauses
            and self.roles[place.head] == Role.NAME
            and following.role == Role.NOUN
            and Role.DASH not in self.roles[following.end : following.end + MAX_ASIDE]
        )

    def leads_to_adverbial(self, at: int) -> bool:
        """Of the same clause, as the comma and "and" do in "left, with Bo and with Al"."""
        before, joint, after, beyond = self.parts[at - 1], *self.parts[at : at + 3]
        if joint.role == Role.AND and beyond.role in Role.STOP + Role.EDGE + Role.PREPOSITION:
            return repeats_preposition(before, after, self.lower)
        return joint.role == Role.COMMA and after.role == Role.PREPOSITION

    def read_opener(self, at: int) -> None:
        part, text, before = self.parts[at], self.text(at), self.parts[at - 1].role
        if text in lexicon.RELATIVE_PRONOUNS and before != Role.AND:  # unlike "who left and *who*"
            self.described[text] = self.antecedent_of(at)
        self.expect_clause(part.start, self.described.get(text))
        if text in ("what", "whatever") and before in Role.BREAKS and not self.is_verb_next(at + 1):
            self.waiting.append(part)  # its clause is the subject: "What Bo says makes sense"
        self.open = None

    def close_aside(self, comma: int) -> None:
        """In "The plan, if a good one, needs money", the subject stands before the first comma."""
        waiting, start = self.waiting, comma - MAX_ASIDE
        while (
            len(waiting) > 1 and Role.COMMA not in self.roles[max(waiting[-1].end, start) : comma]
        ):
            waiting.pop()
        if waiting and waiting[-1].start < (self.opener or 0):
            self.expect_clause()
        self.open = None

    def add_adverbial(self, part: Part) -> None:
        if self.open:
            self.open.adverbials.append(part)
            if self.open.is_passive and self.names_agent(part):
                self.open.agent = self.open.agent or part
            if self.twin and self.twin.verb + 2 == self.open.verb:
                self.twin.adverbials.append(part)
                self.twin.agent = self.open.agent
        elif not self.waiting:
            self.fronted.append(part)

    def read_phrase(self, at: int) -> int:
        part = self.parts[at]
        continues = part.role == Role.NOUN and self.continues_subject(at)
        is_subject = part.role == Role.NOUN and not continues and self.may_be_subject(at)
        if self.opens_clause(at):
            self.opener, is_subject = part.start, True
            part.drop_preposition()
        if is_subject:
            previous = self.parts[at - 1]
            if previous.phrase and self.opener is None and self.is_verb_next(at + 1):
                self.antecedent = previous.last  # "the trap Bo built"
            self.waiting.append(part)
            self.open = None
        elif continues:
            self.waiting[-1].conjoin([part])
        elif part.role == Role.PREPOSITION or self.says_when_or_how_much(part):
            self.add_adverbial(part)
        return self.read_list(at, is_subject=is_subject, is_subject_waiting=bool(self.waiting))

    def continues_subject(self, at: int) -> bool:
        """As "links" does in "Photos, links to Acme and a letter prove"."""
        parts = self.parts
        if self.waiting and self.text(at - 1) == "and" and parts[at - 2].role == Role.COMMA:
            # Each has an aside: "Holt, from Leeds, and *Reed*, who is rich, founded"
            aside = self.waiting[-1].last.end
            has_aside = self.roles[aside] == Role.COMMA and aside < parts[at - 2].start
            return has_aside and parts[at + 1].role == Role.COMMA and self.is_first_subject(at)
        if parts[at - 1].role != Role.COMMA or self.waiting[-1:] != [parts[at - 2]]:
            return False
        is_in_list = parts[at + 1].role == Role.PREPOSITION and parts[at + 2].role == Role.AND
        return is_in_list and self.begins_clause(at + 3)

    def opens_clause(self, at: int) -> bool:
        """As the preposition does in "after Bo left", "..., for Bo left" and "with Bo building"."""
        text = self.text(at)
        if text == "with":
            is_set_off = self.parts[at - 1].role in Role.BREAKS
            return is_set_off and self.tag(self.after_adverbs(at + 1)) == "VBG"
        if text == "for":
            is_set_off = self.parts[at - 1].role == Role.COMMA and not self.waiting
            return is_set_off and self.is_verb_next(at + 1)
        if text == "as" and self.waiting and self.describes_subject(at):
            return False
        if text not in lexicon.CLAUSE_PREPOSITIONS:
            return False
        has_base_form = self.is_plural(self.parts[at]) and self.tag(at + 1) == "VB"
        if has_base_form or self.waiting:
            return has_base_form or self.begins_clause(at)
        last = self.end_of_list(at)  # "after Holt and Reed left", unlike "after lunch and Bo left"
        are_names = all(self.roles[self.parts[one].phrase_start] == Role.NAME for one in (at, last))
        return self.is_first_subject(last if are_names and not self.parts[at].is_time else at)

    def describes_subject(self, at: int) -> bool:
        """As in "we as bakers know", "firms such as Acme grow" and "its fame as a resort grows"."""
        return self.lower[self.parts[at].head] not in lexicon.SUBJECT_PRONOUNS and (
            self.parts[at - 1] is self.waiting[-1]
            or self.text(at - 1) == "such"
            or self.lower[self.parts[at].start + 1] in ("a", "an")
        )

    def may_be_subject(self, at: int) -> bool:
        """Rather than an adverbial of time or an apposition."""
        parts = self.parts
        if self.says_when_or_how_much(parts[at]) and not parts[at].attributes:
            return self.is_verb_next(at + 1) and not (self.waiting or self.antecedent)
        if self.lower[parts[at].head] in lexicon.TIME_NOUNS and parts[at + 1].role == Role.NOUN:
            return False  # "That same year Holt left"
        if parts[at - 1 - (parts[at - 1].role in Role.COMMA + Role.DASH)].phrase:
            has_main_clause = any(clause.opener is None for clause in self.finite[-4:])
            return not (self.waiting or has_main_clause) or self.begins_clause(at)
        return True

    def read_verbs(self, first: int) -> int:
        parts = self.parts
        last = verbs.main_verb(self, first)
        may_invert = first == last and (not self.waiting or self.follows_question_phrase(first))
        if may_invert and self.stands_before_subject(first):
            if self.waiting:
                phrase = self.waiting.pop()  # no object in "For which firm did Holt work?"
                is_governed = self.roles[phrase.start - 2] == Role.PREPOSITION
                self.antecedent = None if is_governed else phrase
            self.inverted, self.open = parts[first].start, None
            return last + 1
        before = first - 1
        while parts[before].role in Role.ADVERBS and first - before <= MAX_MODIFIERS:
            before -= 1
        clause = Clause(parts[last].start, [part.start for part in parts[before + 1 : last + 1]])
        if self.follows_speech(before, last):
            clause.finite, clause.subject = clause.verb, parts[last + 1]
            self.clauses.append(clause)
            return self.read_list(last + 1, is_subject=True, is_subject_waiting=False)
        self.find_subject(clause, before, first)
        clause.is_passive = clause.is_passive or verbs.is_passive(self, clause)
        end = read_objects(self, clause, last + 1, bool(self.waiting))
        if self.is_question and clause.complement and self.opens_with_be(clause):
            clause.subject, clause.complement = clause.complement, clause.direct_object
            clause.direct_object = None
        if self.clauses:
            self.share_object(clause, self.clauses[-1])
        if clause.finite is not None:
            may_have_gap = clause.follows_subject or clause.finite == self.inverted
            if self.antecedent and may_have_gap and not self.fronted:
                fill_gap(self, clause, self.antecedent, end)
            clause.adverbials += self.fronted[-MAX_MODIFIERS:]
            self.finite.append(clause)
            self.expect_clause()
        self.clauses.append(clause)
        self.open = clause
        return end

    def opens_with_be(self, clause: Clause) -> bool:
        """As in "Is Holt a baker?", where the first phrase after the verb is its subject."""
        is_first = self.roles[clause.verb - 1] in Role.BREAKS + Role.QUOTE and not clause.subject
        return is_first and self.lower[clause.verb] in lexicon.BE

    def follows_question_phrase(self, verb: int) -> bool:
        """Its object, in "Which firm did Holt buy?" but not "Which firm has men working?"."""
        if not self.is_question or self.waiting != [self.parts[verb - 1]]:
            return False
        is_named = self.roles[self.parts[verb + 1].head] in Role.NAME + Role.PRONOUN
        return (
            (is_named or self.tag(verb + 2) == "VB")
            and self.opener == self.waiting[0].start - 1
            and self.lower[self.opener] in lexicon.BEFORE_QUESTION_PHRASE
        )

    def stands_before_subject(self, verb: int) -> bool:
        """As the auxiliary does in "Did Holt found Acme?" and "Had Holt founded Acme, ..."."""
        parts = self.parts
        subject = verb + 1 + (self.text(verb + 1) in lexicon.NEGATIVE)
        if parts[subject].role != Role.NOUN or not is_auxiliary(self.words[parts[verb].start]):
            return False
        ahead = [part.start for part in parts[subject : subject + 6] if part.role in Role.VERBS]
        if (
            not ahead
            or parts[verb - 1].role == Role.TO
            or self.roles[ahead[0] - 1] in _BEFORE_OWN_VERB
        ):
            return False
        if self.roles.find(Role.COMMA, parts[subject].start, ahead[0]) == ahead[0] - 1:
            return False  # "Do the dishes, feed the cat"
        if self.roles[ahead[0] - 1] == Role.PRONOUN and ahead[0] > parts[subject].last.end:
            return False  # "Have a look, it helps"
        is_first = parts[verb - 1].role in Role.EDGE + Role.STOP and self.tag(verb) != "VBG"
        return is_first or self.is_question or self.words[ahead[0]].tag == "VB"

    def follows_speech(self, before: int, verb: int) -> bool:
        """As in `"It rains," said Bo`, where the subject comes last."""
        mark = self.parts[before]
        return (
            mark.role in Role.COMMA + Role.STOP
            and self.text(verb) in lexicon.QUOTING
            and (self.tag(verb) != "VB" or bool(self.finite))  # unlike "Then, add salt"
            and self.parts[verb + 1].role == Role.NOUN
            and (not self.waiting or Role.QUOTE in self.roles[mark.start - 1 : mark.end + 1])
        )

    def find_subject(self, clause: Clause, before: int, first: int) -> None:
        """`first` is the place of the group's first verb, `before` that of the part before it."""
        parts = self.parts
        if parts[before].role == Role.TO:
            clause.is_infinitive, noun = True, parts[before - 1]
            if noun.phrase and self.text(before - 1) == "for" and not self.is_circumstance(noun):
                clause.finite, clause.subject = clause.verb, noun  # "for Bo to build"
        elif self.inverted is not None and self.waiting:
            clause.group.insert(0, self.inverted)
            clause.finite, clause.subject = self.inverted, self.waiting.pop()
        elif earlier := self.conjoined_with(before, first):
            verbs.share_subject(self, clause, earlier, parts[first].start)
        elif self.open and self.lends_object(self.open, before, first):
            clause.finite, clause.subject = parts[first].start, parts[before]
            clause.is_infinitive = self.lower[self.open.verb] not in lexicon.PERCEIVING
        elif parts[first].role == Role.FINITE or self.is_finite_by_place(before, first):
            clause.finite, clause.opener = parts[first].start, self.opener
            if self.waiting and (self.opener is None or self.waiting[-1].start > self.opener):
                clause.subject, clause.follows_subject = self.waiting.pop(), True
            else:
                clause.subject = self.antecedent
            if clause.subject and not verbs.fits_subject(
                self, clause, clause.subject, clause.finite
            ):
                clause.subject, clause.follows_subject = None, False
        elif self.tag(first) != "VB":  # "a firm founded by Holt", "people using tools"
            is_participle = not self.lower[clause.verb].endswith("ing")
            noun = parts[before - (is_participle and parts[before].role == Role.COMMA)]
            if noun.phrase:
                clause.subject, clause.is_passive = noun.last, is_participle

    def lends_object(self, earlier: Clause, before: int, first: int) -> bool:
        """In "Al saw Bo build" and "Al helps Bo build", the object is the next verb's subject."""
        return (
            earlier.direct_object is self.parts[before]
            and self.lower[earlier.verb] in lexicon.CAUSING
            and self.lower[earlier.verb] not in lexicon.HAVE
            and self.tag(first) in ("VB", "VBP")
        )

    def is_finite_by_place(self, before: int, first: int) -> bool:
        """As in "dogs bite" tagged as a base form, "with Bo building" and "Bo having left"."""
        previous = self.parts[before]
        if not self.waiting or not (previous.phrase or previous.role == Role.COMMA):
            return False
        if self.tag(first) == "VBG":
            is_perfect = self.text(first) == "having" and self.parts[first + 1].role in Role.VERBS
            is_opened = self.opener is not None and self.lower[self.opener] == "with"
            return self.waiting[-1] is previous and (is_opened or is_perfect)
        subject, verb = self.waiting[-1], self.parts[first].start
        is_next = (  # "asks that the king now sign the law"
            subject is previous
            and self.roles[subject.last.end] in Role.ADVERBS + Role.VERBS
            and not verbs.may_be_in_compound(self.words, self.roles, verb)
        )
        has_object = self.roles[verb + 1] == Role.DETERMINER
        return self.tag(first) == "VB" and (is_next or has_object or self.is_plural(subject))

    def conjoined_with(self, before: int, first: int) -> Clause | None:
        """The earlier clause in "Holt left Leeds and founded Acme", known by its form of verb."""
        parts, verb = self.parts, self.parts[first].start
        if not self.clauses or verb - self.clauses[-1].verb > _MAX_CONJUNCT_DISTANCE:
            return None
        if parts[before].role == Role.COMMA:
            if self.roles[verb - 2] in Role.VERBS and self.roles[verb + 1] == Role.AND:
                return self.clauses[-1]  # "who runs, jumps and swims"
            ahead = [part.role for part in parts[first : first + 2 * MAX_MODIFIERS]]
            has_object = self.tag(first) == "VBD" and self.roles[verb + 1] == Role.DETERMINER
            if self.waiting or not (has_object or Role.AND in ahead):
                return None
        elif parts[before].role != Role.AND:
            return None
        is_past = bool(self.finite) and self.words[self.finite[-1].verb].tag in ("VBD", "VBN")
        may_be_participle = self.tag(first) == "VBN" or (self.tag(first) == "VBD" and not is_past)
        if may_be_participle and self.roles[verb + 1] == Role.NOUN:
            return None  # "milk and iodised salt"
        is_finite, form = parts[first].role == Role.FINITE, verbs.form_of(self, verb)
        for earlier in reversed(self.clauses[-4:]):
            if earlier.finite is None and is_finite and form != "VB":
                continue  # only a base form can go on from an infinitive
            if earlier.finite is not None and earlier not in self.finite[-4:]:
                break  # it belongs to the statement before
            if any(verbs.form_of(self, word) == form for word in earlier.group):
                return earlier
        is_sure = form != "VB" or self.text(first) in lexicon.AUXILIARIES  # "left and have"
        return self.finite[-1] if self.finite and is_finite and is_sure else None

    def share_object(self, clause: Clause, earlier: Clause) -> None:
        """In "builds and sells traps", both verbs have the object. Two passives share the rest."""
        is_joined = earlier.verb + 2 == clause.verb and self.roles[earlier.verb + 1] == Role.AND
        if is_joined and earlier.is_passive and clause.is_passive:
            self.twin = earlier
        elif is_joined and not earlier.is_passive and clause.direct_object:
            earlier.direct_object = clause.direct_object
