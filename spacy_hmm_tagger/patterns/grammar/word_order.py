"""Subjects by word order alone: a phrase, then only its modifiers, then a finite verb.

This needs no clause to be understood. Strict mode has no other syntax, and the clause grammars
fall back on it where they find no subject.
"""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from .clauses import BRACKETED, MAX_ASIDE, MAX_ATTRIBUTES
from .english import lexicon as english
from .english.roles import is_auxiliary
from .phrases import Phrase
from .roles import Role, rule, word_set
from .tagged_words import Word

_JOINING = word_set("and or nor & und oder noch sowie")
_NEW_SUBJECTS = word_set("he she it we they er sie es wir")  # unlike "Tom and *I*"
_MAY_OPEN_CLAUSE = english.CLAUSE_PREPOSITIONS - {"than"}
_BEFORE_QUESTION = Role.EDGE + Role.RELATIVE + Role.COMMA + Role.QUOTE + Role.AND

_BRACKETED = rule(BRACKETED)
_VERB_GROUP = rule("[ADVERBS DAY]{0,3} FINITE")
_VERB_IN_CLAUSE = rule("VERBS [^VERBS BREAKS SUBORDINATOR AND OPEN_BRACKET]* $")
_RELATIVE = rule(f"""
    COMMA (?: [DETERMINER NUMBER PRONOUN]? PREPOSITION )? RELATIVE
    [^COMMA STOP]{{1,{MAX_ASIDE}}} COMMA
""")
# Without commas a relative clause has one verb group, and ends where the next one begins.
_BARE_RELATIVE = rule("""
    (?: PREPOSITION? RELATIVE [DETERMINER ADJECTIVE NUMBER NOUNS PRONOUN POSSESSIVE ADVERBS]{0,8}
        VERBS
      | PRONOUN ADVERBS? FINITE )
    (?: [PHRASE_WORDS PREPOSITION TO NONFINITE QUOTE PARTICLE OTHER]
      | AND (?! ADVERBS? [PRONOUN FINITE] ) ){0,30}?
    (?= ADVERB{0,3} FINITE )
""")
_UP_TO_VERB = rule(f"""
    [^STOP]{{1,{MAX_ASIDE}}}? COMMA (?= ADVERBS{{0,3}} FINITE )
    (?! FINITE (?: COMMA FINITE ){{0,3}} COMMA? AND FINITE COMMA FINITE )  # runs, *jumps and swims*
""")
_OWN_VERB = rule("[^RELATIVE SUBORDINATOR FINITE]* FINITE")
_REMARK = rule("[PRONOUN NAME] FINITE COMMA | FINITE PRONOUN COMMA")  # Bo, *they say,* builds
_MISTAGGED_RELATIVE = rule("PREPOSITION? [DETERMINER PRONOUN] [^FINITE COMMA]* FINITE COMMA")


class WordOrder:
    def __init__(
        self,
        words: Sequence[Word],
        lower: Sequence[str],
        roles: str,
        phrase_at: dict[int, Phrase],
        is_german: bool,
    ) -> None:
        self._words, self._lower, self._roles = words, lower, roles
        self._phrase_at, self._is_german = phrase_at, is_german

    def subjects(self, phrases: Sequence[Phrase], before: int) -> Iterator[tuple[Phrase, int]]:
        """With the start of their verb group. The first phrase takes it, and those after "and"."""
        taken = set()
        for phrase in takewhile(lambda phrase: phrase.end <= before, phrases):
            previous = self._before(phrase)
            verb = None if phrase.is_time or self._is_governed(phrase) else self._verb_after(phrase)
            if verb is None or (verb in taken and self._roles[previous] != Role.AND):
                continue
            is_far = verb > phrase.end and self._roles[verb - 1] != Role.COMMA
            if not (is_far and self._has_object(previous)):
                taken.add(verb)
                yield phrase, verb

    def aside_end(self, phrase: Phrase) -> int:
        """The end of brackets, a relative clause, an apposition between commas, or attributes."""
        at, roles = phrase.end, self._roles
        if found := _BRACKETED.match(roles, at) or _RELATIVE.match(roles, at):
            return found.end()
        if roles[at] == Role.COMMA and (apposition := self._phrase_from(at + 1)):
            after = apposition.end + 1
            goes_on = roles[after] in Role.AND + Role.RELATIVE or self._phrase_from(after)
            if roles[apposition.end] == Role.COMMA and not goes_on:
                return after
        before = self._before(phrase)
        if self._owner_from(phrase.start if before in self._phrase_at else before) is not phrase:
            for _ in range(MAX_ATTRIBUTES):
                at = owner.end if (owner := self._owner_from(at)) else at
        return at

    def _before(self, phrase: Phrase) -> int:
        return phrase.start - 1 - (self._roles[phrase.start - 1] == Role.QUOTE)

    def _phrase_from(self, at: int) -> Phrase | None:
        at += self._roles[at] == Role.QUOTE
        phrase = self._phrase_at.get(at)
        return phrase if phrase and phrase.start == at else None

    def _owner_from(self, at: int) -> Phrase | None:
        """The phrase in "of the king" or "des Königs"."""
        if self._roles[at] == Role.PREPOSITION and self._lower[at] == "of":
            return self._phrase_from(at + 1)
        return self._phrase_from(at) if self._is_genitive(at) else None

    def _is_genitive(self, at: int) -> bool:
        endings = {Role.DETERMINER: ("er", "es"), Role.ADJECTIVE: ("er",)}
        return self._is_german and self._lower[at].endswith(endings.get(self._roles[at], ()))

    def _is_governed(self, phrase: Phrase) -> bool:
        before = self._before(phrase)
        role, text = self._roles[before], self._lower[before]
        if before in self._phrase_at:
            return self._is_genitive(phrase.start) and role != Role.PRONOUN
        if role == Role.NONFINITE:
            return not self._is_german and text.endswith("ing")
        return role == Role.PREPOSITION and text not in _MAY_OPEN_CLAUSE

    def _has_object(self, at: int) -> bool:
        """As "build" has in "Those who build traps in Arizona need money"."""
        roles = self._roles
        if self._is_german or roles[at] not in Role.VERBS or self._lower[at] in english.REPORTING:
            return False
        return not (is_auxiliary(self._words[at]) and roles[at - 1] in _BEFORE_QUESTION)

    def _verb_after(self, phrase: Phrase) -> int | None:
        if self._roles[phrase.end] == Role.FINITE:
            return phrase.end
        # A comma or "and" after an object usually starts another clause.
        start = phrase.start
        is_first = not _VERB_IN_CLAUSE.search(self._roles, max(start - MAX_ASIDE, 0), start)
        at: int | None = phrase.end
        for _ in range(MAX_ATTRIBUTES):
            if at is None or _VERB_GROUP.match(self._roles, at):
                return at
            at = self._modifier_end(at, is_first)
        return None

    def _modifier_end(self, at: int, is_first: bool) -> int | None:
        roles, lower, role = self._roles, self._lower, self._roles[at]
        if role == Role.QUOTE:
            return at + 1
        if found := _BRACKETED.match(roles, at):
            return found.end()
        if role == Role.COMMA:
            return self._comma_end(at) if is_first or _RELATIVE.match(roles, at) else None
        if not self._is_german and (found := _BARE_RELATIVE.match(roles, at)):
            return None if lower[found.end() - 1] in english.SUBJECT_PRONOUNS else found.end()
        if role == Role.NONFINITE and not self._is_german:
            if roles[at + 1] == Role.PREPOSITION:  # "a trap built by Bo"
                at, role = at + 1, Role.PREPOSITION
            elif is_first and self._words[at].tag != "VB":  # "the man wearing a hat"
                role = Role.PREPOSITION
        if role == Role.PREPOSITION:
            if roles[at + 1] == Role.NUMBER and not self._phrase_from(at + 1):
                return at + 2
            if lower[at] in _MAY_OPEN_CLAUSE and not is_first:
                return None
        elif role == Role.AND:
            if not is_first or lower[at] not in _JOINING or lower[at + 1] in _NEW_SUBJECTS:
                return None
        elif not self._is_genitive(at):
            return None
        following = self._phrase_from(at + (role in Role.PREPOSITION + Role.AND))
        return following.end if following else None

    def _comma_end(self, comma: int) -> int | None:
        roles, second = self._roles, self._phrase_from(comma + 1)
        if second and not _VERB_GROUP.match(roles, second.end):  # "Tom, Dick and Harry"
            joint = second.end + (roles[second.end] == Role.COMMA)
            last = self._phrase_from(joint + 1) if roles[joint] == Role.AND else None
            if last and _VERB_GROUP.match(roles, last.end):
                return last.end
        found = _UP_TO_VERB.match(roles, comma + 1)
        if not found or roles[comma + 1] == Role.AND:
            return None
        aside = found.group()
        is_relative = self._is_german and _MISTAGGED_RELATIVE.match(aside)
        is_clause = _OWN_VERB.match(aside) and not (is_relative or _REMARK.fullmatch(aside))
        return None if is_clause else found.end()
