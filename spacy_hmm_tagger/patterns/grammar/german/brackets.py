"""Reading a German sentence into the fields of its clauses.

A subordinate clause interrupts the one around it, which goes on after its right bracket. Taggers
often confuse the forms of a verb, so its place counts for more than its tag.
"""

from collections.abc import Sequence

from ..clauses import Part
from ..phrases import Phrase
from ..roles import Role, rule
from ..tagged_words import Word
from . import lexicon
from .case import NOMINATIVE, cases_of, may_refer_to
from .fields import MAX_PARTS, SEPARATORS, Fields, roles_of
from .lists import Lists

_MAX_DEPTH = 5
_ENDS = Role.BREAKS + Role.AND
_IN_BRACKET = Role.VERBS + Role.TO
_IN_MIDDLE_FIELD = Role.NOUN + Role.ADVERBS
_OPENERS = Role.RELATIVE + Role.SUBORDINATOR
_MAY_END_FIELD = _IN_BRACKET + _OPENERS + _ENDS
_OPENS_ASIDE = rule("(?<= COMMA ) NONFINITE [PREPOSITION NUMBER]")  # "Bo, *geboren* 1950 in Ulm,"
# Rules over parts
_REMARK = rule("FINITE NOUN COMMA FINITE")
_BEFORE_ASIDE = rule("""
    (?: AND | [COMMA DASH] (?= [^COMMA]{1,6} COMMA [NOUN PREPOSITION ADVERBS]{0,4} COMMA $ ) )
    ADVERBS{0,2} ( NOUN ) [PREPOSITION ADVERBS]{0,4} (?: COMMA [^COMMA AND]{0,6} ){1,3} COMMA $
""")


def find_fields(
    words: Sequence[Word], lower: Sequence[str], roles: str, parts: list[Part]
) -> list[Fields]:
    """One for each clause that has a verb. Also gives the parts their conjuncts."""
    reader = _Reader(words, lower, roles, parts)
    at = 0
    while parts[at].role != Role.EDGE:
        at = reader.read(at)
    return [fields for fields in reader.found if fields.left is not None or fields.right]


class _Reader(Lists):
    def __init__(
        self, words: Sequence[Word], lower: Sequence[str], roles: str, parts: list[Part]
    ) -> None:
        super().__init__(lower, roles, parts)
        self.words = words
        self.found = [Fields()]
        self.open = self.found[:]  # the main clause, and the clauses that interrupt it
        self.closed = Fields()  # the subordinate clause that ended last

    def read(self, at: int) -> int:
        """Read up to a verb, an opener or a separator, and return the place after that."""
        part, parts = self.parts[at], self.open[-1].parts
        while part.role not in _MAY_END_FIELD and self.parts[at + 1].role not in SEPARATORS:
            parts.append(part)
            at += 1
            part = self.parts[at]
        if part.role == Role.EDGE:
            return at
        if part.role in _IN_BRACKET:
            return self.read_verbs(at)
        if part.role in _OPENERS and self.opens_clause(at):
            self.begin_subordinate(at)
        elif part.role == Role.STOP:
            self.open = []
            self.begin(Fields())
        elif part.role == Role.AND and self.continues_subordinate(at):
            self.begin(Fields(opener=self.closed.opener, conjoined_with=self.closed))
        elif part.role == Role.COMMA and (end := self.end_of_remark(at)):
            self.found.append(Fields([self.parts[end - 2]], left=self.parts[end - 3].start))
            return end
        else:
            parts.append(part)
            if part.phrase and self.parts[at + 1].role in SEPARATORS:
                return self.read_list(self.open[-1], at)
        return at + 1

    def begin(self, fields: Fields) -> None:
        self.found.append(fields)
        self.open = [*self.open[-_MAX_DEPTH:], fields]

    def end_subordinate(self) -> Fields:
        ended = self.open.pop()
        if not self.open:
            self.begin(Fields())
        return ended

    def end_of_remark(self, comma: int) -> int | None:
        """One between the initial field and its verb: "Der Koch, sagt Bo, kauft ein Haus"."""
        parts = self.parts
        if self.open[-1].left is not None or self.open[-1].opener or not parts[comma - 1].phrase:
            return None
        verb = comma + 1 + (self.lower[parts[comma + 1].start] == "so")
        follows_speech = Role.QUOTE in self.roles[parts[comma].start - 1 : parts[comma].end + 1]
        is_remark = follows_speech or self.lower[parts[verb].start] in lexicon.REMARKING
        return verb + 3 if is_remark and _REMARK.match(roles_of(parts[verb : verb + 4])) else None

    # Subordinate clauses

    def opens_clause(self, at: int) -> bool:
        """A question word before a verb in second place does not."""
        parts = self.parts
        verb = at + 1 + self.lower[parts[at].start].startswith("welch")
        is_second = parts[verb].role == Role.FINITE and parts[verb + 1].role not in _ENDS
        return parts[at].role == Role.SUBORDINATOR or not is_second

    def begin_subordinate(self, at: int) -> None:
        opener = self.parts[at]
        fields = Fields(opener=opener)
        text = self.lower[opener.start]
        before, outer = self.parts[at - 1], self.open[-1].parts
        is_governed = before.role == Role.PREPOSITION  # "mit dem"
        if is_governed and not before.phrase and outer[-1:] == [before]:
            outer.pop()
        if opener.role == Role.RELATIVE and text in lexicon.ARGUMENT_PRONOUNS and not is_governed:
            opener.role, opener.phrase = Role.NOUN, Phrase(opener.start, opener.end, opener.start)
            fields.parts.append(opener)
            if text in lexicon.RELATIVES:
                fields.antecedent = self.antecedent_of(at)
        self.begin(fields)

    def antecedent_of(self, relative: int) -> Part | None:
        """The nearest noun whose gender the pronoun may have."""
        pronoun = self.lower[self.parts[relative].start]
        nouns = [
            (noun, noun is part and part.role == Role.NOUN)
            for part in reversed(self.parts[max(relative - 6, 0) : relative])
            if part.phrase and self.roles[part.head] != Role.NUMBER
            for noun in reversed((part, *part.attributes))
            if may_refer_to(self.lower, pronoun, noun)
        ]
        # A name that only modifies another noun is seldom meant: "der Pass von Ulm, der"
        likely = (noun for noun, is_free in nouns if is_free or self.roles[noun.head] != Role.NAME)
        found = next(likely, nouns[0][0] if nouns else None)
        if not found or len(nouns) == 1:
            return found
        # Further back, or in a chain of attributes, any of several nouns may be meant.
        is_in_chain = len(nouns) > 2 and self.roles[found.start - 1] in Role.NOUNS
        return None if is_in_chain or found.end + 2 < self.parts[relative].start else found

    def continues_subordinate(self, at: int) -> bool:
        """As "und" does in "weil er die Firma gründet und den Laden kauft"."""
        parts = self.parts
        if self.closed.right[-1:] != [parts[at - 1 - (parts[at - 1].role == Role.COMMA)].start]:
            return False
        for following in range(at + 1, at + MAX_PARTS):
            if parts[following].role in _IN_BRACKET:
                return parts[following + 1].role in _ENDS + Role.VERBS
            if parts[following].role in Role.BREAKS:
                break
        return False

    # The brackets

    def read_verbs(self, first: int) -> int:
        end = first
        while end - first < 5 and self.parts[end].role in _IN_BRACKET:
            end += 1
        verbs = [part.start for part in self.parts[first:end] if part.role != Role.TO]
        if verbs:
            has_zu = len(verbs) < end - first or self.words[verbs[-1]].tag == "VVIZU"
            is_last = self.parts[end].role in _ENDS
            if self.roles[verbs[0]] == Role.FINITE and self.parts[end].role in _IN_MIDDLE_FIELD:
                self.leave_verbless_subordinate()
            if not (self.open[-1].opener and self.ends_subordinate(verbs, has_zu, is_last)):
                self.place_in_main_clause(verbs, has_zu, is_last)
        return end

    def leave_verbless_subordinate(self) -> None:
        """A verb between two phrases is not last: "Wie schön - der Koch *kauft* ein Haus"."""
        fields = self.open[-1]
        if fields.opener and fields.parts and fields.parts[-1].phrase:
            separator, stretch = fields.take_last_stretch()
            if separator:
                self.end_subordinate()
                self.open[-1].parts += [separator, *stretch]

    def ends_subordinate(self, verbs: list[int], has_zu: bool, is_last: bool) -> bool:
        """Make the verbs the right bracket, unless a comma shows that they are another clause's."""
        fields = self.open[-1]
        if not is_last and fields.parts and fields.parts[-1].role == Role.COMMA:
            self.end_subordinate()  # it had no verb
            return bool(self.open[-1].opener) and self.ends_subordinate(verbs, has_zu, True)
        fields.right, fields.has_zu = verbs, has_zu and self.roles[verbs[-1]] != Role.FINITE
        self.closed = self.end_subordinate()
        return True

    def place_in_main_clause(self, verbs: list[int], has_zu: bool, is_last: bool) -> None:
        current = self.open[-1]
        is_participle = self.words[verbs[0]].tag == "VVPP"
        if current.left is None and is_participle and _OPENS_ASIDE.match(self.roles, verbs[0]):
            return
        is_first = current.left is None and not current.parts
        is_finite = self.roles[verbs[0]] == Role.FINITE
        has_auxiliary = current.left is not None and self.lower[current.left] in lexicon.AUXILIARIES
        if has_zu and not is_finite:
            own = current.take_infinitives_parts(self.lower)
            self.found.append(Fields(own, right=verbs, has_zu=True))
        elif is_participle and is_first and self.roles[verbs[-1]] == Role.FINITE:
            current.left, current.right = verbs[-1], verbs[:-1]  # "Gegründet wurde die Firma"
        elif current.left is None and (is_finite or not is_last):
            current.left, current.right, current.initial = verbs[0], verbs[1:], len(current.parts)
        elif has_auxiliary and not current.right and self.may_close(current, verbs[0], is_last):
            current.right = verbs
        elif is_finite or not (is_last or has_auxiliary):
            self.begin_next_main_clause(verbs)
        elif has_auxiliary:  # "hat die Firma gegründet und den Laden gekauft"
            stretch = self.open.pop().take_last_stretch()[1]
            self.begin(Fields(stretch, current.left, right=verbs, conjoined_with=current))
        else:
            self.found.append(Fields(current.take_last_stretch()[1], right=verbs))

    def may_close(self, fields: Fields, verb: int, is_last: bool) -> bool:
        """Even one tagged as finite: "kann einen Pass *bekommen*", "wird von Bo *verfolgt*"."""
        if self.roles[verb] != Role.FINITE:
            return True
        if not is_last or self.roles[verb - 1] not in Role.PHRASE_WORDS:
            return False
        if self.lower[verb].endswith("t"):  # finite in "hat Geld und Bo *lacht*"
            return all(part.role not in SEPARATORS for part in fields.parts[fields.recent :])
        return self.lower[verb].endswith("en")

    def take_initial_field(self, fields: Fields, verb: int) -> tuple[Part | None, list[Part]]:
        """The last stretch, or a subject and its asides: "und *Bo, ein Koch, der lacht,* kauft"."""
        if self.roles[verb - 1] != Role.COMMA or self.roles[verb - 2] == Role.QUOTE:
            return fields.take_last_stretch()  # no aside, or one that is speech
        recent = fields.parts[fields.recent :]
        found = _BEFORE_ASIDE.search(roles_of(recent))
        if not found or NOMINATIVE not in cases_of(self.lower, self.roles, recent[found.start(1)]):
            return fields.take_last_stretch()
        separator, *initial = recent[found.start() :]
        del fields.parts[-1 - len(initial) :]
        return separator, initial

    def begin_next_main_clause(self, verbs: list[int]) -> None:
        """Without an initial field it shares the subject, as in "kam, sah und siegte"."""
        previous = self.open[-1]
        separator, initial = self.take_initial_field(previous, verbs[0])
        if not separator:  # a mistagged word, unless its own subject follows: "als sei er"
            if self.lower[verbs[0] + 1] in lexicon.SUBJECT_PRONOUNS:
                self.open.pop()
                self.begin(Fields(left=verbs[0]))
            return
        is_in_list = Role.AND + Role.FINITE in self.roles[separator.start : verbs[0] + MAX_PARTS]
        is_joined = separator.role == Role.AND or self.lower[verbs[0] + 1] in lexicon.BUT
        shared = previous if (is_joined or is_in_list) and not initial else None
        self.open.pop()
        self.begin(Fields(initial, verbs[0], len(initial), verbs[1:], conjoined_with=shared))
