"""What a match may pass over, and which phrases can be the subject of a verb.

This is the little syntax that a pattern needs to get from "Coyote" to "invents" in "Coyote, who is
very hungry, often invents things". Every look ahead is bounded, so the time stays linear.
The letters in the regular expressions are those of `roles`.
"""

import re
from collections.abc import Sequence

from .noun_phrases import Phrase, find_phrases
from .roles import BE, REPORTING, find_roles, is_english_auxiliary, word_set
from .tagged_words import Word

MAX_ASIDE = 60  # words
MAX_MODIFIERS = 6

_MARK = re.compile("Q(?!Q)|(?<=A)[,K]|(?<=A,)K")
_VERB_GROUP = re.compile("[RYT]{0,3}V")
_VERB_IN_CLAUSE = re.compile("[VI][^VI,!JK(-]*$")
_VERB_LIST = "V(?:,V){0,3},?KV"  # "who runs, jumps and swims, invents"
_BEFORE_VERB = re.compile(f"[^!]{{1,{MAX_ASIDE}}}?,(?=[RY]{{0,3}}V)(?!{_VERB_LIST},V)")
_RELATIVE = re.compile(f",(?:P?W|[DCO]PW)[^,!]{{1,{MAX_ASIDE}}},")
_BRACKETS = re.compile(rf"\([^()]{{0,{MAX_ASIDE}}}\)|-[^-!]{{1,{MAX_ASIDE}}}-(?=[RY]{{0,3}}V)")
# Without commas a relative clause has one verb group, and ends where the next one begins.
_BARE_RELATIVE = re.compile(
    "(?:P?W[DACNEOSRY]{0,8}[VI]|O[RY]?V)(?:[DACNETOSRYPZIQ?]|K(?![RY]?[OV])){0,30}?(?=R{0,3}V)"
)
# "Coyote almost invents a catapult" does not say that he invents one.
_NEVER_SKIPPED = word_set("almost nearly hardly barely scarcely fast beinahe kaum")
_NOMINATIVES = word_set("i he she we they")
_CLAUSE_OPENERS = word_set("he she it we they er sie es wir")
_JOINING = word_set("and or nor & und oder noch sowie")
_MAY_OPEN_CLAUSE = word_set("after before since as once")


class Structure:
    """One sentence's shallow analysis."""

    def __init__(self, words: Sequence[Word], is_german: bool) -> None:
        self.words = words
        self.lower = [word.text.lower() for word in words]
        self.is_german = is_german
        self.roles = find_roles(words, is_german)
        self.phrases = find_phrases(words, self.roles, is_german)
        self.phrase_at = {i: p for p in self.phrases for i in range(p.start, p.end)}
        self.asides: dict[int, int] = {}  # from a phrase's end past its modifiers
        self.subjects: set[Phrase] = set()
        self.non_subjects: set[Phrase] = set()
        self.auxiliaries: set[int] = set()
        self._find_subjects()
        self.skips = self._skips_in_phrases() | self._skips_around_verbs() | self.asides

    def role(self, index: int) -> str:
        return self.roles[index] if 0 <= index < len(self.roles) else "$"

    def is_attached_verb(self, index: int) -> bool:
        """Whether the word is an English non-finite verb that depends on the phrase before it."""
        before = index - 1 - (self.role(index - 1) in "RYQ")
        phrase = self.phrase_at.get(before)
        if self.roles[index] != "I" or not (phrase or self.role(before) in ",)"):
            return False
        if self.words[index].tag != "VB":
            return True
        # After a subject, a base form is a mistagged present tense or part of a question.
        governor = self._before(phrase) if phrase else -1
        return self.role(governor) in "VI" and not self._is_auxiliary(governor)

    def _find_subjects(self) -> None:
        """The first phrase whose modifiers end at a verb is its subject; those in between not."""
        claimed: set[int] = set()
        for phrase in self.phrases:
            is_governed = self._is_governed(phrase) or (phrase.is_time and self.is_german)
            verb = None if is_governed or phrase.is_time else self._verb_after(phrase)
            is_taken = verb in claimed and not self._is_conjunct(phrase)
            is_far = verb is not None and verb > phrase.end and self.roles[verb - 1] != ","
            if is_governed or is_taken or (is_far and self._is_object(phrase)):
                self.non_subjects.add(phrase)
                verb = None
            if verb is not None:
                claimed.add(verb)
                self.subjects.add(phrase)
            end = verb or self._aside_end(phrase)
            if end > phrase.end:
                self.asides[phrase.end] = end

    def _before(self, phrase: Phrase) -> int:
        return phrase.start - 1 - (self.role(phrase.start - 1) == "Q")

    def _is_governed(self, phrase: Phrase) -> bool:
        before = self._before(phrase)
        if before in self.phrase_at:
            return self._is_genitive(phrase.start) and self.role(before) != "O"
        if self.role(before) == "I":
            return not self.is_german and self.lower[before].endswith("ing")
        return self.role(before) == "P" and self.lower[before] not in _MAY_OPEN_CLAUSE

    def _is_object(self, phrase: Phrase) -> bool:
        """As "traps" is in "Those who build traps in Arizona need money"."""
        verb = self._before(phrase)
        if self.is_german or self.role(verb) not in "VI" or REPORTING.fullmatch(self.lower[verb]):
            return False
        is_question = self._is_auxiliary(verb) and self.role(verb - 1) in "$W,QK"
        return not is_question

    def _is_conjunct(self, phrase: Phrase) -> bool:
        return self.role(self._before(phrase)) == "K"

    def _aside_end(self, phrase: Phrase) -> int:
        """The end of brackets, a relative clause or an apposition that commas set off."""
        at = phrase.end
        if found := _BRACKETS.match(self.roles, at) or _RELATIVE.match(self.roles, at):
            return found.end()
        if self.role(at) == "," and (apposition := self._phrase_from(at + 1)):
            after = apposition.end
            is_list = self.role(after + 1) == "K" or self._phrase_from(after + 1)
            if self.role(after) == "," and not is_list and self.role(after + 1) != "W":
                return after + 1
        before = self._before(phrase)
        is_owner = self._owner_from(phrase.start if before in self.phrase_at else before) == phrase
        return at if is_owner else self._owners_end(at)

    def _owners_end(self, at: int) -> int:
        for _ in range(MAX_MODIFIERS):
            if not (owner := self._owner_from(at)):
                break
            at = owner.end
        return at

    def _owner_from(self, at: int) -> Phrase | None:
        """The phrase in "of the king" or "des Königs"."""
        if self.role(at) == "P" and self.lower[at] == "of":
            return self._phrase_from(at + 1)
        return self._phrase_from(at) if self._is_genitive(at) else None

    def _phrase_from(self, index: int) -> Phrase | None:
        index += self.role(index) == "Q"
        phrase = self.phrase_at.get(index)
        return phrase if phrase and phrase.start == index else None

    def _verb_after(self, phrase: Phrase) -> int | None:
        """Where the verb group begins, if only modifiers of the phrase stand before it."""
        # A comma or "and" after an object usually starts another clause.
        before = self.roles[max(phrase.start - MAX_ASIDE, 0) : phrase.start]
        opens_clause = not _VERB_IN_CLAUSE.search(before)
        at: int | None = phrase.end
        for _ in range(MAX_MODIFIERS):
            if at is None or _VERB_GROUP.match(self.roles, at):
                return at
            at = self._modifier_end(at, opens_clause)
        return None

    def _modifier_end(self, at: int, opens_clause: bool) -> int | None:
        role, roles = self.role(at), self.roles
        if role == "Q":
            return at + 1
        if found := _BRACKETS.match(roles, at):
            return found.end()
        if role == ",":
            return self._comma_end(at) if opens_clause or _RELATIVE.match(roles, at) else None
        if not self.is_german and (found := _BARE_RELATIVE.match(roles, at)):
            return None if self.lower[found.end() - 1] in _NOMINATIVES else found.end()
        if role == "I" and not self.is_german and self.role(at + 1) == "P":
            at, role = at + 1, "P"  # "a trap built by Coyote"
        elif role == "I" and not self.is_german and opens_clause and self.words[at].tag != "VB":
            role = "P"  # "the man wearing a hat", "a firm called Acme"
        if role == "P" and self.role(at + 1) == "C" and not self._phrase_from(at + 1):
            return at + 2
        if role == "P" and self.lower[at] in _MAY_OPEN_CLAUSE and not opens_clause:
            return None
        if role == "P" or (role == "K" and opens_clause and self.lower[at] in _JOINING):
            at += 1
        elif not self._is_genitive(at):
            return None
        following = self._phrase_from(at)
        # "Tom and I" is one subject, but "and they" begins a clause.
        if following is None or (role == "K" and self.lower[at] in _CLAUSE_OPENERS):
            return None
        return following.end

    def _is_genitive(self, at: int) -> bool:
        if not self.is_german or self.role(at) not in "DA":
            return False
        return self.lower[at].endswith(("er", "es") if self.role(at) == "D" else "er")

    def _comma_end(self, comma: int) -> int | None:
        following = self._phrase_from(comma + 1)
        if following and not _VERB_GROUP.match(self.roles, following.end):
            after = following.end + (self.role(following.end) == ",")
            if self.role(after) == "K" and self.role(after + 1) != "V":  # "Tom, Dick and Harry"
                last = self._phrase_from(after + 1)
                if last and _VERB_GROUP.match(self.roles, last.end):
                    return last.end
        found = _BEFORE_VERB.match(self.roles, comma + 1)
        if found is None:
            return None
        # A verb of its own, with no "who" before it, shows that a new clause has begun.
        is_clause = re.match("[^WJV]*V", found.group()) and not self._is_remark(found)
        return None if is_clause or self.role(comma + 1) == "K" else found.end()

    def _is_remark(self, aside: re.Match[str]) -> bool:
        """As in "Coyote, they say, invents things". A German relative pronoun may look like one."""
        return re.fullmatch("[OE]V,|VO,", aside.group()) is not None or (
            self.is_german and re.fullmatch("P?[DO][^V,]*V,.*", aside.group()) is not None
        )

    def _skips_in_phrases(self) -> dict[int, int]:
        """Quotation marks, and the joints in "a big, red and heavy trap"."""
        marks = (mark.start() for mark in _MARK.finditer(self.roles))
        return {at: at + 1 for at in marks if self.roles[at] == "Q" or at in self.phrase_at}

    def _skips_around_verbs(self) -> dict[int, int]:
        skips: dict[int, int] = {}
        for verb in re.finditer("[VI]", self.roles):
            self._skip_before(verb.start(), skips)
            is_before_quantity = self.roles.startswith(("RD", "RC"), verb.end())  # "only two"
            if self.is_german or is_before_quantity or self.lower[verb.start()] in BE:
                self._skip_after(verb.start(), skips)
        return skips

    def _skip_before(self, verb: int, skips: dict[int, int]) -> None:
        """Adverbs, and in English the auxiliaries of an active verb."""
        following = verb
        for index in range(verb - 1, max(verb - 1 - MAX_MODIFIERS, -1), -1):
            if self._is_auxiliary(index):
                self.auxiliaries.add(index)
                if self._is_passive(index, following):
                    return
                following = index
            elif not self._is_adverb(index):
                return
            skips[index] = index + 1

    def _is_auxiliary(self, index: int) -> bool:
        if self.is_german or self.roles[index] not in "VI":
            return False
        return is_english_auxiliary(self.words[index])

    def _is_passive(self, auxiliary: int, verb: int) -> bool:
        return self.lower[auxiliary] in BE and not self.lower[verb].endswith("ing")

    def _is_adverb(self, index: int) -> bool:
        return self.role(index) in "RYT" and self.lower[index] not in _NEVER_SKIPPED

    def _skip_after(self, verb: int, skips: dict[int, int]) -> None:
        """Adverbs, and what else German puts between a verb and its object."""
        at = verb + 1
        for _ in range(MAX_MODIFIERS):
            phrase = self._phrase_from(at + (self.role(at) == "P"))
            is_year = self.is_german and self.roles.startswith("CD", at)
            if is_year or self._is_adverb(at) or self.lower[at : at + 1] == ["sich"]:
                end = at + 1
            elif self.is_german and phrase and (self.role(at) == "P" or phrase.is_time):
                end = self._owners_end(phrase.end)
            else:
                return
            skips[at] = end
            at = end
