"""What a word can do in a phrase or clause, and the notation of the rules that combine words.

Roles are the same for STTS, Penn and universal tags. Where a word's neighbours rule its tag out,
as for a verb between "the" and "of", its role says what the word must be.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import count
from operator import attrgetter

from .tagged_words import Word

_codes = map(chr, count(0xC0))


class Role:
    """Each role is stored as one character, so that a rule runs as a regular expression."""

    DETERMINER = next(_codes)
    ADJECTIVE = next(_codes)
    NUMBER = next(_codes)
    NOUN = next(_codes)
    NAME = next(_codes)
    PRONOUN = next(_codes)
    DAY = next(_codes)  # yesterday, today
    POSSESSIVE = next(_codes)  # 's
    ADVERB = next(_codes)
    DEGREE = next(_codes)  # an adverb before its adjective: very
    FINITE = next(_codes)
    NONFINITE = next(_codes)  # infinitive or participle
    PARTICLE = next(_codes)  # picks *up*, stellt *ein*
    TO = next(_codes)  # to or zu before an infinitive
    PREPOSITION = next(_codes)
    SUBORDINATOR = next(_codes)
    RELATIVE = next(_codes)  # also question words
    AND = next(_codes)  # any coordinating conjunction
    COMMA = next(_codes)
    DASH = next(_codes)
    QUOTE = next(_codes)
    OPEN_BRACKET = next(_codes)
    CLOSE_BRACKET = next(_codes)
    STOP = next(_codes)  # any other punctuation
    OTHER = next(_codes)
    EDGE = next(_codes)  # before and after the sentence

    NOUNS = NOUN + NAME
    ADVERBS = ADVERB + DEGREE
    VERBS = FINITE + NONFINITE
    PHRASE_WORDS = DETERMINER + ADJECTIVE + NUMBER + NOUNS + PRONOUN + DAY + POSSESSIVE + ADVERBS
    BREAKS = COMMA + DASH + STOP + EDGE


def rule(text: str) -> re.Pattern[str]:
    """A regular expression over roles, such as `DETERMINER? ADJECTIVE{0,3} [NOUN NAME]`.

    Bound every repeat, so that the time stays linear on endless runs of one word class.
    """

    def codes(name: re.Match[str]) -> str:
        members: str = getattr(Role, name.group())
        return members

    # Names in square brackets make a class, and so does the name of several roles outside them.
    pieces = re.split(r"(\[[^]]*\])", re.sub("#.*", "", text))
    for index, piece in enumerate(pieces):
        form = "{}" if index % 2 else "[{}]"
        pieces[index] = re.sub("[A-Z_]+", lambda name, form=form: form.format(codes(name)), piece)
    return re.compile("".join("".join(pieces).split()))


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


def role_table(**members: str) -> dict[str, str]:
    """From each word or tag to the role that it is listed under."""
    return {item: getattr(Role, role) for role, text in members.items() for item in text.split()}


_BY_MARK = role_table(
    COMMA=",", OPEN_BRACKET="( [", CLOSE_BRACKET=") ]", DASH="- -- ---", QUOTE="\" ' `` '' `"
)
_BY_TAG = role_table(
    DETERMINER="PRP$ PDT PPOSAT PDAT PIAT PIDAT ART",
    NAME="NNP NNPS ADD FM",
    NONFINITE="VB VBG VBN VVINF VVIZU VVPP VAINF VAPP VMINF VMPP",
    ADVERB="ADJD PTKNEG PTKA",
    RELATIVE="WDT WP WP$ WRB PRELS PRELAT PWS PWAT PWAV",
    TO="PTKZU",
    PARTICLE="RP PTKVZ",
    OTHER="APPO APZR",
)
_BY_POS = role_table(
    DETERMINER="DET",
    ADJECTIVE="ADJ",
    NUMBER="NUM",
    NOUN="NOUN",
    NAME="PROPN",
    PRONOUN="PRON",
    ADVERB="ADV",
    FINITE="VERB AUX",
    PREPOSITION="ADP",
    SUBORDINATOR="SCONJ",
    AND="CCONJ",
    STOP="PUNCT",
)
_TAG, _POS = attrgetter("tag"), attrgetter("pos")
_PADDING = 3  # so that a rule may look this far beyond either end of the sentence


def role_lookup(by_word: Mapping[str, str]) -> Callable[[str, str, str], str]:
    """The role of a word in lower case with its fine and universal tag, whatever its neighbours."""

    @lru_cache(50_000)
    def lookup(text: str, tag: str, pos: str) -> str:
        if tag == "POS" or (text in ("'s", "'") and pos == "PART"):
            return Role.POSSESSIVE
        role = _BY_MARK.get(text) or by_word.get(text) or _BY_TAG.get(tag)
        return role or _BY_POS.get(pos, Role.OTHER)

    return lookup


class Neighbours:
    """A sentence whose roles are corrected from left to right, so earlier ones are final."""

    def __init__(self, words: Sequence[Word], lookup: Callable[[str, str, str], str]) -> None:
        self.words = words
        self.lower = [word.text.lower() for word in words]
        self.roles = list(map(lookup, self.lower, map(_TAG, words), map(_POS, words)))
        self.roles += Role.EDGE * _PADDING
        self.lower += [""] * _PADDING

    def before(self, index: int, passing: str) -> int:
        """The nearest earlier word whose role is not among `passing`, or -1."""
        for earlier in range(index - 1, max(index - 8, -1), -1):
            if self.roles[earlier] not in passing:
                return earlier
        return -1

    def is_followed_by(self, index: int, expected: re.Pattern[str], reach: int = 8) -> bool:
        return expected.match("".join(self.roles[index + 1 : index + 1 + reach])) is not None

    def leads_to_noun(self, index: int) -> bool:
        return self.is_followed_by(index, _REST_OF_PHRASE)

    def is_inside_name(self, index: int, particles: frozenset[str]) -> bool:
        """As "van" is in "Ludwig van Beethoven"."""
        following = index + 1 + (self.lower[index + 1] in particles)
        return (
            self.roles[index - 1] == self.roles[following] == Role.NAME
            and self.words[following].text[0].isupper()
        )


_REST_OF_PHRASE = rule("QUOTE? (?: [COMMA AND]? ADVERBS? ADJECTIVE )* NOUNS")
ADJECTIVE_AHEAD = rule("ADVERB* ADJECTIVE")
