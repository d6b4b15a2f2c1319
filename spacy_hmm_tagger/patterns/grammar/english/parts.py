"""What the neighbours of a part say about it in English, whatever clause is being read."""

from collections.abc import Sequence

from ..clauses import Part, attach_attributes
from ..lists import is_parallel, join_list, list_from
from ..roles import Role, rule
from ..tagged_words import Word
from . import lexicon

MAX_MODIFIERS = 8
_BEFORE_CLAUSE = lexicon.REPORTING | lexicon.CLAUSE_PREPOSITIONS
_WITH_TWO_OBJECTS = lexicon.GIVING | lexicon.APPOINTING | lexicon.TELLING
_RELATIVE_THEN_VERB = rule("""
    RELATIVE PRONOUN? ADVERBS? FINITE [PHRASE_WORDS PREPOSITION NONFINITE]{1,16}
    (?<! PRONOUN ) FINITE
""")
_ASIDE_THEN_VERB = rule("""
    (?: COMMA (?! [AND TO] | FINITE [^PREPOSITION] )     # Holt*, a baker,* founded
        [^COMMA STOP QUOTE EDGE]{1,24} (?: (?<= NAME ) COMMA NAME )? COMMA
      | NONFINITE [PHRASE_WORDS PREPOSITION]{1,8} (?<= NOUNS )  # a firm *based in Leeds* sells
      | ADJECTIVE PREPOSITION NOUNS{1,3} (?: AND NOUNS{1,3} )? )  # firms *such as Acme* sell
    ADVERBS{0,3} FINITE
""")


class Parts:
    """The parts of a sentence. Methods take a part's place among them."""

    def __init__(
        self, words: Sequence[Word], lower: Sequence[str], roles: str, parts: list[Part]
    ) -> None:
        self.words, self.lower, self.roles = words, lower, roles
        self.parts = attach_attributes(parts, lambda _, part: lower[part.start] == "of")

    def text(self, at: int) -> str:
        return self.lower[self.parts[at].start]

    def tag(self, at: int) -> str:
        return self.words[self.parts[at].start].tag

    def is_plural(self, part: Part) -> bool:
        return bool(part.conjuncts) or self.words[part.head].tag in ("NNS", "NNPS")

    def after_adverbs(self, at: int) -> int:
        last = at + 3
        while at < last and self.parts[at].role in Role.ADVERBS:
            at += 1
        return at

    def is_verb_next(self, at: int) -> bool:
        """Whether a finite verb comes here, or after a few adverbs."""
        return self.parts[self.after_adverbs(at)].role == Role.FINITE

    def begins_clause(self, at: int) -> bool:
        """Whether only prepositional phrases and a relative clause part it from a finite verb."""
        for _ in range(MAX_MODIFIERS):
            following = self.parts[at + 1]
            is_modifier = following.role == Role.PREPOSITION and following.phrase
            if not is_modifier or self.text(at + 1) in lexicon.CLAUSE_PREPOSITIONS:
                break
            at += 1
        if self.text(at) == "like" and self.text(at + 1) in lexicon.DO:
            return False  # "sees colours like Bo does"
        if found := _RELATIVE_THEN_VERB.match(self.roles, self.parts[at].last.end):
            # The second verb has a subject of its own in "who says Bo left" and "after Bo left".
            return _BEFORE_CLAUSE.isdisjoint(self.lower[found.start() : found.end() - 1])
        return self.is_verb_next(at + 1)

    def is_first_subject(self, at: int) -> bool:
        """Where no other subject waits, a verb after an aside can only be this phrase's."""
        if self.begins_clause(at):
            return True
        found = _ASIDE_THEN_VERB.match(self.roles, self.parts[at].last.end)
        return found is not None and self.lower[found.end() - 1] not in lexicon.QUOTING

    def says_when_or_how_much(self, part: Part) -> bool:
        """As in "left last week", "talks a lot" and "rose 3 percent"."""
        head = self.lower[part.head]
        if part.is_time:
            return True
        if part.attributes:
            return False  # "owns 51 percent of Acme"
        if head in ("bit", "lot"):
            return part.head > part.start
        return head.removesuffix("s") in lexicon.MEASURES and (
            self.lower[part.end] in lexicon.AFTER_MEASURE
            or Role.NUMBER in self.roles[part.start : part.head]
            or not lexicon.BEFORE_MEASURE.isdisjoint(self.lower[part.start : part.head])
        )

    def names_agent(self, part: Part) -> bool:
        """As "by the king" does. "By force" says how, and "by Monday" when."""
        if not part.phrase or self.lower[part.start] != "by" or part.is_time:
            return False
        return self.lower[part.start + 1] not in lexicon.MEANS or part.end > part.start + 2

    def is_circumstance(self, part: Part) -> bool:
        """Whether the noun names a time, a measure or a manner, and so seldom a participant."""
        return self.lower[part.head].removesuffix("s") in lexicon.CIRCUMSTANCES

    def end_of_list(self, first: int) -> int:
        """Two phrases in "A, and B" are no list: the comma ends a clause."""
        last = list_from(self.parts, first, self.lower, lexicon.JOINING)
        has_comma = last == first + 3 and not self.parts[last - 1].is_long_conjunction
        return first if has_comma or self.text(last) in lexicon.CLAUSE_OPENERS else last

    def read_list(self, first: int, *, is_subject: bool, is_subject_waiting: bool) -> int:
        """Join "A, B and C", unless "and" begins a clause. Return the place after it."""
        parts = self.parts
        last = self.end_of_list(first) if parts[first + 1].role in Role.COMMA + Role.AND else first
        if last == first:
            return first + 1
        if is_subject:
            is_set_off = parts[first + 1].role == Role.COMMA == parts[last + 1].role
            if is_set_off and last == first + 4 and self.is_verb_next(last + 2):
                return last + 1  # "Holt, a baker and mother of two, founded"
        elif not is_subject_waiting and (
            self.is_first_subject(last) or self.lacks_verb(first, last)
        ):
            return first + 1
        join_list(parts, first, last, self.lower, self.roles)
        return last + 1

    def lacks_verb(self, first: int, last: int) -> bool:
        """As in "sold Acme to Reed and *Bolt to Smith*" and "Al is a baker and *Bo a cook*"."""
        before, after = self.parts[first - 1], self.parts[last + 1]
        if last > first + 2:
            return False
        if before.role in Role.VERBS and after.role == Role.NOUN:
            return (
                self.lower[before.start] not in _WITH_TWO_OBJECTS
                and self.lower[after.start] in lexicon.ARTICLES
                and not (self.is_circumstance(after) or self.begins_clause(last + 1))
            )
        return is_parallel(self.parts, first, last, self.lower)

    def antecedent_of(self, relative: int) -> Part | None:
        """The noun that "who", "which" or "that" stands for. None where that would be a guess."""
        parts = self.parts
        before = relative - 1 - (parts[relative - 1].role in Role.COMMA + Role.DASH)
        if parts[before].is_time or self.text(before) in ("here", "there"):
            before -= 1  # "a firm here that"
        verb = self.tag(relative + 1)
        if parts[before] in parts[before - 2].conjuncts and (
            verb == "VBP" or self.is_plural(parts[before])
        ):
            return parts[before - 2]  # "men and women who"
        nouns: list[Part] = []  # the nearest first
        for part in reversed(parts[max(before - 2, 0) : before + 1]):
            if part.role == Role.NONFINITE and self.roles[part.start - 1] in Role.NOUNS:
                return None  # "a trap built in Leeds that"
            if part.phrase and not part.is_time:
                nouns += reversed([part, *part.attributes])
            if part.role != Role.PREPOSITION or not part.phrase:
                break
        return self._likeliest(nouns, relative)

    def _likeliest(self, nouns: list[Part], relative: int) -> Part | None:
        """Of the nouns before a relative pronoun, the nearest first."""
        verb, pronoun = self.tag(relative + 1), self.text(relative)
        # In "a lot of firms that", the first noun only counts.
        nouns = [n for n in nouns if not n.attributes or self.lower[n.head] not in lexicon.SHARES]
        fitting = [noun for noun in nouns if verb != ("VBZ" if self.is_plural(noun) else "VBP")]
        if 1 in (len(nouns), len(fitting)):
            return (fitting or nouns)[0]
        # Of several, the clause describes one that is new, a group, or a person named in full.
        for noun in fitting:
            is_next = noun.end == self.parts[relative].start
            is_group = self.is_plural(noun) and (
                pronoun == "who"
                or (pronoun == "that" and is_next and self.text(relative + 1) != "was")
            )
            is_full_name = self.roles[noun.head - 1 : noun.head + 1] == Role.NAME * 2
            is_person = pronoun == "who" and noun is fitting[0] and is_full_name
            is_new = noun is fitting[0] and self.lower[noun.phrase_start] in lexicon.INDEFINITE
            if is_group or is_person or is_new:
                return noun
        return None
