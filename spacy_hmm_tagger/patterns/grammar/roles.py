"""What each word can do in a phrase, as one letter, so that a grammar is a regular expression.

    D determiner    A adjective    C number    N noun    E name    T time word    O pronoun
    R adverb        Y adverb of degree         S possessive 's     Q quote        W who, which
    V finite verb   I other verb   Z to, zu    P preposition       J subordinator K and, or
    , ( ) -  themselves            ! other punctuation             ? anything else

The letters are the same for STTS, Penn and universal tags. Where a word's neighbours rule its tag
out, as for a verb between "the" and "of", the letter says what the word must be.
"""

import re
from collections.abc import Sequence

from .tagged_words import Word


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _table(**members: str) -> dict[str, str]:
    return {member: role for role, text in members.items() for member in text.split()}


HABEN = word_set("habe hast hat haben habt hatte hattest hatten hattet")
BE = word_set("be am is are was were been being 'm 're 's")
HAVE = word_set("have has had having 've 'd")
DO = word_set("do does did")
_AUXILIARIES = BE | HAVE | DO
# Verbs that often take a clause without "that".
REPORTING = re.compile(
    "said|thought|knew|heard|found|felt|meant|shown|wrote|(?:say|think|believ|claim|suppos|hop|"
    "know|hear|find|feel|mean|show|report|suggest|guess|fear|admit|insist|argu|reveal|confirm|"
    "announc|reali[sz]|assum|learn|understand|doubt|suspect|notic|indicat|writ|read|stat|bet)"
    "(?:e?s|t?ed?|ing)?"
)

_MARKS = {",": ",", "(": "(", "[": "(", ")": ")", "]": ")", "-": "-", "--": "-", "---": "-"}
_MARKS |= dict.fromkeys(['"', "'", "``", "''", "`"], "Q")
_BY_POS = _table(
    D="DET", A="ADJ", C="NUM", N="NOUN", E="PROPN", O="PRON", R="ADV", V="VERB AUX", P="ADP",
    J="SCONJ", K="CCONJ",
) | {"PUNCT": "!"}  # fmt: skip
_BY_TAG = _table(
    D="PRP$ PPOSAT PDAT PIAT PIDAT ART PDT",
    E="NNP NNPS FM ADD",
    I="VB VBG VBN VVINF VVIZU VVPP VAINF VAPP VMINF VMPP",
    R="ADJD PTKNEG PTKA",
    S="POS",
    W="WDT WP WP$ WRB PRELS PRELAT PWS PWAT PWAV",
    Z="PTKZU",
) | dict.fromkeys(["RP", "PTKVZ", "APPO", "APZR"], "?")

_ENGLISH_WORDS = _table(
    D="my your his its our their",
    J="because if unless whether while although though whereas until",
    O="something anything nothing everything someone anyone everyone somebody anybody nobody "
    "everybody none",
    R="not n't nt never",
    T="yesterday today tomorrow tonight",
    W="who whom whose which",
)
_ENGLISH_ARTICLES = word_set("a an the every my your our their its")
_ENGLISH_DEGREE = word_set("very quite rather too so more most less least pretty much somewhat not")
_ENGLISH_QUANTITIES = word_set("few little more most less least same other many much")
_ENGLISH_NAMING = word_set("called named titled entitled dated given based")
_GERMAN_WORDS = _table(R="nicht")
_GERMAN_DEGREE = word_set("sehr ganz ziemlich besonders äußerst recht so zu höchst überaus")
_GERMAN_RELATIVES = word_set("der die das den dem denen dessen deren welcher welche welches")
_AFTER_COMMA = word_set("inc inc. ltd ltd. llc jr jr. sr sr.")  # "Acme, Inc."
_LEGAL_FORMS = word_set("AG GmbH KG SE OHG")
_NAME_PARTICLES = word_set("van von de der den del della di da du la le bin ibn al el")
_GERMAN_PARTICLES = _NAME_PARTICLES - {"der", "den"}


def is_english_auxiliary(word: Word) -> bool:
    """Whether it can be one. A fine tag counts before `pos_`, which is often derived from it."""
    is_modal = word.tag == "MD" if word.tag else word.pos == "AUX"
    return is_modal or word.text.lower() in _AUXILIARIES


def find_roles(words: Sequence[Word], is_german: bool) -> str:
    lower = [word.text.lower() for word in words]
    by_word = _GERMAN_WORDS if is_german else _ENGLISH_WORDS
    roles = [
        "S"
        if word.tag == "POS" or (text in ("'s", "'") and word.pos == "PART")
        else _MARKS.get(text)
        or by_word.get(text)
        or _BY_TAG.get(word.tag)
        or _BY_POS.get(word.pos, "?")
        for word, text in zip(words, lower, strict=True)
    ]
    context = _German(words, lower, roles) if is_german else _English(words, lower, roles)
    for index in range(len(words)):
        roles[index] = context.role_at(index)
    return "".join(roles)


class _Context:
    """Corrects roles from left to right, so those before a word are already final."""

    def __init__(self, words: Sequence[Word], lower: list[str], roles: list[str]) -> None:
        self.words, self.lower, self.roles = words, lower, roles

    def before(self, index: int, passing: str = "") -> int:
        """The nearest earlier word whose role is not among `passing`, or -1."""
        for earlier in range(index - 1, max(index - 8, -1), -1):
            if self.roles[earlier] not in passing:
                return earlier
        return -1

    def role(self, index: int) -> str:
        return self.roles[index] if 0 <= index < len(self.roles) else "$"

    def text(self, index: int) -> str:
        return self.lower[index] if 0 <= index < len(self.lower) else ""

    def is_capitalised(self, index: int) -> bool:
        return 0 <= index < len(self.words) and self.words[index].text[0].isupper()

    def leads_to_noun(self, index: int) -> bool:
        return re.match("Q?(?:[,K]?[RY]?A)*[NE]", self.ahead(index)) is not None

    def ahead(self, index: int) -> str:
        return "".join(self.roles[index + 1 : index + 9])

    def is_inside_name(self, index: int, particles: frozenset[str]) -> bool:
        if self.role(index - 1) != "E":
            return False
        following = index + 1 + (self.text(index + 1) in particles)
        return self.role(following) == "E" and self.is_capitalised(following)


class _English(_Context):
    def role_at(self, index: int) -> str:
        role, text = self.roles[index], self.lower[index]
        if text == "to":
            return "Z" if self.role(index + 1) in "VIR" else "P"
        if text == "that" and role != "D":
            return "W" if self.role(index - 1) in "NE" else "O" if role == "O" else "J"
        if text == "so" and role == "P":
            return "J"
        if text == "her" and role == "O" and self.leads_to_noun(index):
            return "D"
        if text in _NAME_PARTICLES and self.is_inside_name(index, _NAME_PARTICLES):
            return "E"
        if text == "," and self.role(index - 1) == "E" and self.text(index + 1) in _AFTER_COMMA:
            return "E"
        if role == "R":
            is_degree = text in _ENGLISH_DEGREE or text.endswith("ly")
            return "Y" if is_degree and re.match("R*A", self.ahead(index)) else role
        if "-" in text[1:] and role != "E" and self.is_premodifier(index):
            return "A"
        if index == 0 and role in "AVI?" and self.ahead(0).startswith(",W"):
            return "E"
        if role in "VI":
            return self.verb_role(index)
        if role == "N" and self.is_lost_verb(index):
            return "V"
        if role == "N" and self.is_part_of_participle(index):
            return "A"
        if role in "A?" and self.is_lost_noun(index):
            return "N"
        return role

    def is_premodifier(self, index: int) -> bool:
        may_be_verb = self.roles[index] in "VI" and self.role(self.before(index, "RY")) in "NEOVZW"
        return self.leads_to_noun(index) and (self.is_capitalised(index) or not may_be_verb)

    def follows_article(self, index: int) -> bool:
        article = self.before(index, "ARYQ")
        return self.text(article) in _ENGLISH_ARTICLES or self.role(article) == "S"

    def verb_role(self, index: int) -> str:
        word, text = self.words[index], self.lower[index]
        previous = self.before(index, "RY")
        if not is_english_auxiliary(word):
            is_participle = word.tag in ("VBG", "VBN") or text.endswith(("ing", "ed"))
            if self.follows_article(index):
                is_attribute = is_participle or self.role(index - 1) in "RY"  # "a well known"
                return "A" if is_attribute and self.leads_to_noun(index) else "N"
            if word.tag == "VBN" and self.leads_to_noun(index) and self.is_governing(previous):
                return "A"
            if index == 0 and re.match("R*V", self.ahead(0)) and not is_participle:
                return "E"
        if self.role(previous) in "NE" and word.tag != "VBG" and not text.endswith("ing"):
            # Taggers confuse forms that look alike; the neighbours tell them apart.
            if self.text(index + 1) == "by":
                return "I"
            if text in _ENGLISH_NAMING and self.follows_object(index):
                return "I"  # "uses a firm called Acme"
            if word.tag in ("VB", "VBN") and self.is_finite(index):
                return "V"
        if not word.tag and (self.role(previous) in "VIZ" or text.endswith("ing")):
            return "I"
        return self.roles[index]

    def is_finite(self, index: int) -> bool:
        return (
            self.role(index + 1) in "DCANEYR"
            and self.lower[index] not in _ENGLISH_NAMING
            and not self.has_verb_in_clause(index)
        )

    def follows_object(self, index: int) -> bool:
        verb = self.before(index, "DACNETORYSQP")
        return self.role(verb) in "VI" and not REPORTING.fullmatch(self.lower[verb])

    def is_governing(self, index: int) -> bool:
        """Whether the word is a preposition or a main verb, which a noun phrase follows."""
        text = self.text(index)
        return self.role(index) in "PVI" and text not in BE and text not in HAVE

    def is_lost_verb(self, index: int) -> bool:
        """As in "Coyote invents a catapult" when "invents" is tagged as a plural."""
        return (
            self.text(index + 1) in _ENGLISH_ARTICLES
            and self.words[index].text.islower()
            and self.lower[index].endswith("s")
            and (
                (
                    self.role(self.before(index, "R")) in "NE,)-"
                    and not self.has_verb_in_clause(index)
                )
                or (self.role(index - 1) == "A" and self.text(self.before(index, "ARY")) in BE)
            )
        )

    def is_part_of_participle(self, index: int) -> bool:
        """As "steam" is in "builds a steam powered catapult"."""
        return (
            self.text(index - 1) in ("a", "an")
            and self.role(index - 2) in "VI"
            and self.text(index + 1).endswith("ed")
            and re.match("[AI]N", self.ahead(index)) is not None
        )

    def has_verb_in_clause(self, index: int) -> bool:
        return self.role(self.before(index, "DACNETORYSQP")) in "VI"

    def is_lost_noun(self, index: int) -> bool:
        """As in "a great catapult." when "catapult" is tagged as an adjective."""
        if self.role(index + 1) not in "$!PVW" or not self.lower[index][0].isalpha():
            return False
        if index == 0:
            return self.role(1) == "V"
        return (
            self.follows_article(index)
            and self.role(index - 1) in "DAS"
            and self.text(index - 1) not in _ENGLISH_QUANTITIES
            and self.lower[index] not in _ENGLISH_QUANTITIES
            and self.words[index].tag not in ("JJR", "JJS")
        )


class _German(_Context):
    def role_at(self, index: int) -> str:
        role, text, word = self.roles[index], self.lower[index], self.words[index]
        if text in _GERMAN_PARTICLES and self.is_inside_name(index, _GERMAN_PARTICLES):
            return "E"
        if role == "N" and any(near.text in _LEGAL_FORMS for near in self.words[index : index + 2]):
            return "E"  # "Siemens AG"
        if role == "N" and index == 1 and self.role(0) == "E" and self.lower[0][-1] not in "sxz":
            return "E"  # a surname, since only one phrase can open a sentence
        if role == "O" and text in _GERMAN_RELATIVES and self.role(self.before(index, "P")) == ",":
            return "W"
        if not word.tag and role == "A" and not re.search("e[mnrs]?$", text):
            role = "R"
        if role in "ARVI?" and word.text[0].isalpha():
            in_phrase = self.role(self.before(index, "AYCQ")) == "D"
            if self.is_capitalised(index) and not self.leads_to_noun(index):
                if in_phrase or (index > 0 and self.role(index - 1) in "VPA"):
                    return "N"
            elif in_phrase and word.pos != "AUX" and self.role(index + 1) in "NE":
                return "A"
        if role == "R" and re.match("R*A", self.ahead(index)):
            return "Y" if text in _GERMAN_DEGREE else role
        return role
