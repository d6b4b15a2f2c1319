"""What a word can do in a phrase or clause, and the notation of the rules that combine words.

Roles are the same for STTS, Penn and universal tags. Where a word's neighbours rule its tag out,
as for a verb between "the" and "of", its role says what the word must be.
"""

import re
from collections.abc import Mapping
from itertools import count

_new_code = map(chr, count(0xC0)).__next__


class Role:
    """Each role is stored as one character, so that a rule runs as a regular expression."""

    DETERMINER = _new_code()
    ADJECTIVE = _new_code()
    NUMBER = _new_code()
    NOUN = _new_code()
    NAME = _new_code()
    PRONOUN = _new_code()
    DAY = _new_code()  # yesterday, today
    POSSESSIVE = _new_code()  # 's
    ADVERB = _new_code()
    DEGREE = _new_code()  # an adverb before its adjective: very
    FINITE = _new_code()
    NONFINITE = _new_code()  # infinitive or participle
    PARTICLE = _new_code()  # picks *up*, stellt *ein*
    TO = _new_code()  # to or zu before an infinitive
    PREPOSITION = _new_code()
    SUBORDINATOR = _new_code()
    RELATIVE = _new_code()  # also question words
    AND = _new_code()  # any coordinating conjunction
    COMMA = _new_code()
    DASH = _new_code()
    QUOTE = _new_code()
    OPEN_BRACKET = _new_code()
    CLOSE_BRACKET = _new_code()
    STOP = _new_code()  # any other punctuation
    OTHER = _new_code()
    EDGE = _new_code()  # before and after the sentence

    # Finer forms, which only the corrections of tags see
    ARTICLE = _new_code()  # a determiner that is never a pronoun: the, my
    PLURAL = _new_code()  # of a noun
    MODAL = _new_code()
    AUXILIARY = _new_code()  # a finite form of be, have or do
    BEEN = _new_code()  # any other form of these
    PARTICIPLE = _new_code()
    GERUND = _new_code()
    UNMARKED = _new_code()  # a verb that has only a universal tag
    THAT = _new_code()
    WHOSE = _new_code()
    OWNER = _new_code()  # a German name that may be a genitive: Peters

    DETERMINERS = DETERMINER + ARTICLE
    NOUNS = NOUN + NAME + PLURAL + OWNER
    ADVERBS = ADVERB + DEGREE
    TENSED = FINITE + MODAL + AUXILIARY + UNMARKED
    FULL_VERBS = FINITE + NONFINITE + PARTICIPLE + GERUND + UNMARKED
    VERBS = FULL_VERBS + MODAL + AUXILIARY + BEEN
    PHRASE_WORDS = DETERMINERS + ADJECTIVE + NUMBER + NOUNS + PRONOUN + DAY + POSSESSIVE + ADVERBS
    BREAKS = COMMA + DASH + STOP + EDGE


ROLE_OF_FORM = str.maketrans(
    {
        **{code: code for code in map(chr, range(0x100))},  # `translate` is slow on a missing key
        Role.ARTICLE: Role.DETERMINER,
        Role.PLURAL: Role.NOUN,
        Role.OWNER: Role.NAME,
        Role.WHOSE: Role.RELATIVE,
        Role.THAT: Role.SUBORDINATOR,
        **dict.fromkeys(Role.TENSED, Role.FINITE),
        **dict.fromkeys(Role.BEEN + Role.PARTICIPLE + Role.GERUND, Role.NONFINITE),
    }
)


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


def phrase_set(text: str) -> frozenset[str]:
    return frozenset(text.split(", "))


def role_table(**members: str) -> dict[str, str]:
    """From each word or tag to the role that it is listed under."""
    return {item: getattr(Role, role) for role, text in members.items() for item in text.split()}


_BY_MARK = role_table(
    COMMA=",", OPEN_BRACKET="( [", CLOSE_BRACKET=") ]", DASH="- -- ---", QUOTE="\" ' `` '' `"
)
_BY_TAG = role_table(
    DETERMINER="DT PRP$ PDT PPOSAT PDAT PIAT PIDAT ART",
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


def role_of(text: str, tag: str, pos: str, by_word: Mapping[str, str]) -> str:
    """For a word in lower case with its fine and universal tag, whatever its neighbours."""
    if tag == "POS" or (text in ("'s", "'") and pos == "PART"):
        return Role.POSSESSIVE
    role = _BY_MARK.get(text) or by_word.get(text) or _BY_TAG.get(tag)
    return role or _BY_POS.get(pos, Role.OTHER)
