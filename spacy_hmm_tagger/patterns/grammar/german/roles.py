"""The role of each German word, by its tag and, where they overrule it, its neighbours."""

from collections.abc import Sequence

from ..roles import ADJECTIVE_AHEAD, Neighbours, Role, role_lookup, rule
from ..tagged_words import Word
from . import lexicon

_LOOKUP = role_lookup(lexicon.ROLES)
_OPEN_ROLES = Role.ADJECTIVE + Role.ADVERB + Role.VERBS + Role.PARTICLE + Role.OTHER
_BEFORE_NOUN = Role.ADJECTIVE + Role.DEGREE + Role.NUMBER + Role.QUOTE
_EXPECT_PHRASE = Role.FINITE + Role.PREPOSITION + Role.ADJECTIVE
_VERB_LAST = rule("""
    [PHRASE_WORDS PREPOSITION QUOTE PARTICLE]{1,25} VERBS{1,3} QUOTE? [COMMA STOP EDGE]
""")
_SPECIAL_WORDS = lexicon.RELATIVES | lexicon.NAME_PARTICLES | lexicon.SEPARABLE


def find_roles(words: Sequence[Word]) -> Neighbours:
    sentence = _German(words, _LOOKUP)
    roles = sentence.roles
    has_firm = not lexicon.LEGAL_FORMS.isdisjoint(sentence.lower)
    for index, text in enumerate(sentence.lower):
        if roles[index] == Role.NOUN:
            if (has_firm or index == 1) and sentence.is_part_of_name(index):
                roles[index] = Role.NAME
        elif text in _SPECIAL_WORDS and (role := sentence.role_of_special_word(index)):
            roles[index] = role
        elif roles[index] in _OPEN_ROLES:
            roles[index] = sentence.role_of_open_class(index)
    return sentence


class _German(Neighbours):
    def role_of_special_word(self, index: int) -> str | None:
        text = self.lower[index]
        if text in lexicon.RELATIVES:
            return Role.RELATIVE if self.opens_relative_clause(index) else None
        if text in lexicon.NAME_PARTICLES:
            return Role.NAME if self.is_inside_name(index, lexicon.NAME_PARTICLES) else None
        return Role.PARTICLE if self.ends_clause(index) else None

    def is_part_of_name(self, index: int) -> bool:
        if not lexicon.LEGAL_FORMS.isdisjoint(self.lower[index : index + 2]):
            return True  # "Siemens AG"
        # A surname, since only one phrase can open a sentence, unless the first is a genitive
        return index == 1 and self.roles[0] == Role.NAME and self.lower[0][-1] not in "sxz"

    def opens_relative_clause(self, index: int) -> bool:
        """After a comma, "die" is a relative pronoun if its clause has the verb last."""
        if self.roles[index - 1 - (self.roles[index - 1] == Role.PREPOSITION)] != Role.COMMA:
            return False
        if self.roles[index] == Role.PRONOUN:
            return self.roles[index + 1] != Role.FINITE or self.roles[index + 2] in Role.BREAKS
        return self.is_followed_by(index, _VERB_LAST, reach=30)

    def ends_clause(self, index: int) -> bool:
        following = self.roles[index + 1]
        if following == Role.QUOTE:
            following = self.roles[index + 2]
        is_adverb = self.roles[index] in Role.ADVERB + Role.PREPOSITION + Role.DETERMINER
        return is_adverb and index > 0 and following in Role.BREAKS + Role.AND

    def role_of_open_class(self, index: int) -> str:
        role, word, roles = self.roles[index], self.words[index], self.roles
        has_ending = word.text.endswith(("e", "em", "en", "er", "es"))
        if not word.tag and role == Role.ADJECTIVE and not has_ending:
            role = Role.ADVERB  # universal tags have ADJ for both
        previous = roles[index - 1]
        if previous in _BEFORE_NOUN:
            previous = roles[self.before(index, _BEFORE_NOUN)]
        is_in_phrase = previous == Role.DETERMINER
        if word.text[0].isupper() and not self.leads_to_noun(index):
            if is_in_phrase or roles[index - 1] in _EXPECT_PHRASE:
                return Role.NOUN
        elif is_in_phrase and roles[index + 1] in Role.NOUNS and word.pos not in ("AUX", "PUNCT"):
            return Role.ADJECTIVE
        is_degree = role == Role.ADVERB and self.lower[index] in lexicon.DEGREE
        return Role.DEGREE if is_degree and self.is_followed_by(index, ADJECTIVE_AHEAD) else role
