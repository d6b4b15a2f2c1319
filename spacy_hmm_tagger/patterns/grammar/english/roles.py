"""The role of each English word, by its tag and, where they overrule it, its neighbours."""

from collections.abc import Sequence

from ..roles import ADJECTIVE_AHEAD, Neighbours, Role, role_lookup, rule
from ..tagged_words import Word
from . import lexicon

_LOOKUP = role_lookup(lexicon.ROLES)
_AFTER_SUBJECT = rule("ADVERB* FINITE | COMMA RELATIVE")
_PHRASE_AHEAD = rule("QUOTE? ADVERBS? [ADJECTIVE NUMBER] | QUOTE? NOUNS | NONFINITE NOUNS")
_VERB_IN_CLAUSE = rule("[^COMMA STOP RELATIVE SUBORDINATOR AND]* FINITE")
_WITHIN_CLAUSE = Role.PHRASE_WORDS + Role.QUOTE + Role.PREPOSITION
_BEFORE_NOUN = Role.ADJECTIVE + Role.ADVERBS + Role.QUOTE
_AFTER_PHRASE = Role.EDGE + Role.STOP + Role.PREPOSITION + Role.FINITE + Role.RELATIVE
_SPECIAL_WORDS = (
    lexicon.NAME_PARTICLES
    | lexicon.CURRENCIES
    | lexicon.ORDINALS
    | lexicon.ALSO_PRONOUNS
    | {"to", "her", "may", ",", "%"}
)
_CHECKED_ROLES = Role.ADVERB + Role.VERBS + Role.ADJECTIVE + Role.OTHER
_AFTER_VERB = Role.DETERMINER + Role.NAME + Role.ADJECTIVE


def is_auxiliary(word: Word) -> bool:
    """Whether it can be one. A fine tag counts before `pos_`, which is often derived from it."""
    text = word.text.lower()
    is_modal = word.tag == "MD" if word.tag else word.pos == "AUX"
    return is_modal or text in lexicon.AUXILIARIES or text == "may"


def find_roles(words: Sequence[Word]) -> Neighbours:
    sentence = _English(words, _LOOKUP)
    roles = sentence.roles
    for index, text in enumerate(sentence.lower[: len(words)]):
        if text in _SPECIAL_WORDS and (role := sentence.role_of_special_word(index)):
            roles[index] = role
        elif roles[index] in _CHECKED_ROLES or "-" in text:
            roles[index] = sentence.role_of_other_word(index)
        elif words[index].tag == "NNS" and sentence.is_verb_tagged_as_plural(index):
            roles[index] = Role.FINITE
    return sentence


class _English(Neighbours):
    def role_of_special_word(self, index: int) -> str | None:
        text = self.lower[index]
        previous, role, following = self.roles[index - 1], *self.roles[index : index + 2]
        if text in lexicon.ALSO_PRONOUNS and self.words[index].tag == "DT":
            is_before_noun = self.is_followed_by(index, _PHRASE_AHEAD)
            return Role.DETERMINER if is_before_noun else Role.PRONOUN
        if text == "to":
            return Role.TO if following in Role.VERBS + Role.ADVERB else Role.PREPOSITION
        if text == "that" and role != Role.DETERMINER:
            if previous in Role.NOUNS:
                return Role.RELATIVE
            return role if role == Role.PRONOUN else Role.SUBORDINATOR
        if text == "her" and role == Role.PRONOUN and self.leads_to_noun(index):
            return Role.DETERMINER
        if text == "may":
            is_verb = self.words[index].text.islower() and following in Role.VERBS + Role.ADVERB
            return Role.FINITE if is_verb else Role.NAME if following == Role.NUMBER else None
        if text in lexicon.CURRENCIES and following == Role.NUMBER:
            return Role.NUMBER
        if text in lexicon.ORDINALS and self.lower[index - 1] in lexicon.MONTHS:
            return Role.NUMBER  # "May 3rd"
        if text == "%" and previous == Role.NUMBER:
            return Role.NOUN
        if text in lexicon.NAME_PARTICLES and self.is_inside_name(index, lexicon.NAME_PARTICLES):
            return Role.NAME
        if text == "," and previous == Role.NAME:
            return Role.NAME if self.lower[index + 1] in lexicon.AFTER_COMMA_IN_NAME else None
        return None

    def role_of_other_word(self, index: int) -> str:
        role, text = self.roles[index], self.lower[index]
        if role == Role.ADVERB:
            is_degree = text in lexicon.DEGREE or text.endswith("ly")
            return (
                Role.DEGREE if is_degree and self.is_followed_by(index, ADJECTIVE_AHEAD) else role
            )
        if "-" in text and text[0].isalnum() and role != Role.NAME and self.is_premodifier(index):
            return Role.ADJECTIVE
        if index == 0 and self.begins_with_name():
            return Role.NAME
        if role in Role.VERBS:
            return self.role_of_verb(index)
        if role == Role.ADJECTIVE and self.is_last_word_of_phrase(index):
            return Role.NOUN
        return role

    def begins_with_name(self) -> bool:
        """The first word's capital hides a name from the tagger, but a verb needs a subject."""
        word = self.words[0]
        is_open_class = word.pos in ("ADJ", "VERB") and not is_auxiliary(word)
        is_participle = word.text.endswith(("ing", "ed"))
        return is_open_class and not is_participle and self.is_followed_by(0, _AFTER_SUBJECT)

    def is_premodifier(self, index: int) -> bool:
        """As "rocket-powered" is in "a rocket-powered catapult"."""
        previous = self.roles[self.before(index, Role.ADVERBS)]
        may_be_verb = self.roles[index] in Role.VERBS and previous in (
            Role.NOUNS + Role.PRONOUN + Role.FINITE + Role.TO + Role.RELATIVE
        )
        return self.leads_to_noun(index) and (
            self.words[index].text[0].isupper() or not may_be_verb
        )

    def follows_article(self, index: int) -> bool:
        article = self.before(index, _BEFORE_NOUN)
        return self.lower[article] in lexicon.ARTICLES or self.roles[article] == Role.POSSESSIVE

    def role_of_verb(self, index: int) -> str:
        word, text, roles = self.words[index], self.lower[index], self.roles
        previous = self.before(index, Role.ADVERBS)
        if not is_auxiliary(word):
            is_participle = word.tag in ("VBG", "VBN") or text.endswith(("ing", "ed"))
            if self.follows_article(index):
                is_attribute = is_participle or roles[index - 1] in Role.ADVERBS  # "a well known"
                return Role.ADJECTIVE if is_attribute and self.leads_to_noun(index) else Role.NOUN
            if word.tag == "VBN" and self.expects_phrase(previous) and self.leads_to_noun(index):
                return Role.ADJECTIVE  # "likes fried eggs"
        if roles[previous] in Role.NOUNS and word.tag != "VBG" and not text.endswith("ing"):
            # Taggers confuse forms that look alike; the neighbours tell them apart.
            if self.lower[index + 1] == "by":
                return Role.NONFINITE
            if text in lexicon.NAMING and self.follows_object(index):
                return Role.NONFINITE  # "uses a firm called Acme"
            if word.tag == "VBN" and self.is_only_verb_before_object(index):
                return Role.FINITE
        if not word.tag and (roles[previous] in Role.VERBS + Role.TO or text.endswith("ing")):
            return Role.NONFINITE
        return roles[index]

    def is_only_verb_before_object(self, index: int) -> bool:
        return (
            self.roles[index + 1] in Role.PHRASE_WORDS
            and (
                self.roles[index + 1] == Role.DETERMINER
                or Role.FINITE not in self.roles[max(index - 12, 0) : index + 12]
            )
            and self.lower[index] not in lexicon.NAMING
            and not self.has_verb_in_clause(index)
        )

    def has_verb_in_clause(self, index: int) -> bool:
        return self.roles[self.before(index, _WITHIN_CLAUSE)] in Role.VERBS

    def follows_object(self, index: int) -> bool:
        verb = self.before(index, _WITHIN_CLAUSE)
        return self.roles[verb] in Role.VERBS and self.lower[verb] not in lexicon.REPORTING

    def expects_phrase(self, index: int) -> bool:
        """Whether the word is a determiner, a preposition or a main verb."""
        text = self.lower[index]
        is_main = text not in lexicon.BE and text not in lexicon.HAVE
        return is_main and self.roles[index] in Role.DETERMINER + Role.PREPOSITION + Role.VERBS

    def is_verb_tagged_as_plural(self, index: int) -> bool:
        """A clause needs a verb, and in "The plan *lacks* a name" only this word can be it."""
        word, roles = self.words[index], self.roles
        if roles[index + 1] not in _AFTER_VERB:
            return False
        if roles[index - 1] == Role.ADJECTIVE and self.lower[index + 1] in lexicon.ARTICLES:
            # A relative clause has ended, and its noun still lacks a verb.
            copula = self.before(index, Role.ADJECTIVE + Role.ADVERBS)
            return self.lower[copula] in lexicon.BE and roles[copula - 1] == Role.RELATIVE
        return (
            word.text.islower()
            and roles[self.before(index, Role.ADVERB)] in Role.NOUNS + Role.COMMA
            and not self.has_verb_in_clause(index)
            and not self.is_followed_by(index, _VERB_IN_CLAUSE, reach=12)
        )

    def is_last_word_of_phrase(self, index: int) -> bool:
        """As in "a great catapult." when "catapult" is tagged as an adjective."""
        if self.roles[index + 1] not in _AFTER_PHRASE or not self.lower[index][0].isalpha():
            return False
        return (
            self.follows_article(index)
            and self.roles[index - 1] in Role.DETERMINER + Role.ADJECTIVE + Role.POSSESSIVE
            and self.lower[index - 1] not in lexicon.QUANTITIES
            and self.lower[index] not in lexicon.QUANTITIES
            and self.words[index].tag not in ("JJR", "JJS")
        )
