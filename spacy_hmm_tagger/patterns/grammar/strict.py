"""A sentence as strict mode reads it, to see how far a negation reaches and what a compound is.

Strict matches stay the same from version to version. So these few rules stand apart from the
grammars, which may change. They do share the word lists and a few tests of single words.
"""

from collections.abc import Iterator
from functools import cached_property

from .analysis import Analysis
from .corrections import Correction, corrected_roles
from .english import lexicon as english
from .english import phrases as english_phrases
from .english import roles as english_roles
from .german import lexicon as german
from .german import roles as german_roles
from .phrases import AFTER_DETERMINER, Phrase, attributes, opens_quote
from .roles import Role, rule, word_set

_NOUN_AHEAD = "QUOTE? (?: [COMMA AND]? ADVERBS? ADJECTIVE ){0,6} NOUNS"
_WITHOUT_DETERMINER = "(?! QUOTE )" + attributes("DEGREE")
_ARTICLE = "[ARTICLE POSSESSIVE] [ADJECTIVE ADVERBS QUOTE]{0,6}"
_DETERMINER = "DETERMINER [ADJECTIVE DEGREE NUMBER QUOTE]{0,6}"
_IN_CLAUSE = "PHRASE_WORDS QUOTE PREPOSITION"
_SUBJECT = f"(?: [^VERBS {_IN_CLAUSE}] | [{_IN_CLAUSE}]{{7}} ) [{_IN_CLAUSE}]{{0,6}} NOUNS"
_NO_SUBJECT = "[^NOUNS PRONOUN TENSED TO RELATIVE ADVERBS] ADVERBS{0,6}"
_GOVERNOR = "[PREPOSITION FULL_VERBS MODAL] ADVERBS{0,6}"


def _is_compound(text: str) -> bool:
    return "-" in text[1:]


def _is_participle(text: str) -> bool:
    return text.lower().endswith(("ing", "ed"))


def _may_be_finite(text: str) -> bool:
    return text not in english.NAMING and not text.endswith("ing")


_ENGLISH = [
    # Small words
    Correction("< PREPOSITION = TO > [VERBS ADVERB]", word_set("to")),
    Correction("< PREPOSITION = SUBORDINATOR >", word_set("so")),
    Correction(f"< PRONOUN = DETERMINER > {_NOUN_AHEAD}", word_set("her")),
    Correction("NAME < [^EDGE] = NAME > NAME", english.NAME_PARTICLES | {"of", "&"}),
    Correction("NAME < COMMA = NAME >", following=english.AFTER_COMMA_IN_NAME),
    Correction("< ADVERB = DEGREE > ADVERB{0,6} ADJECTIVE", test=english_roles.is_degree),
    # the *English* left, a *catapult*.
    Correction(
        f"{_ARTICLE} (?<! [ADVERBS QUOTE] ) < [ADJECTIVE OTHER] = NOUN > "
        "[EDGE STOP PREPOSITION TENSED RELATIVE]",
        test=english_roles.may_be_noun,
    ),
    Correction(f"{_ARTICLE} < FULL_VERBS = NOUN > (?! {_NOUN_AHEAD} )"),
    # a *rocket-powered* trap, unlike "Bo *re-invented* traps"
    Correction(f"< [^NAME VERBS ADVERBS EDGE] = ADJECTIVE > {_NOUN_AHEAD}", test=_is_compound),
    Correction(f"{_NO_SUBJECT} < VERBS = ADJECTIVE > {_NOUN_AHEAD}", test=_is_compound),
    Correction(
        f"< VERBS = ADJECTIVE > {_NOUN_AHEAD}",
        test=lambda text: _is_compound(text) and text[0].isupper(),
    ),
    # a *flying* trap, a well *known* trap, a *catapult* trap, likes *fried* eggs
    Correction(f"{_ARTICLE} < [PARTICIPLE GERUND] = ADJECTIVE >"),
    Correction(f"{_ARTICLE} < FULL_VERBS = ADJECTIVE >", test=_is_participle),
    Correction(f"{_ARTICLE} ADVERBS < FULL_VERBS = ADJECTIVE >"),
    Correction(f"{_ARTICLE} < FULL_VERBS = NOUN >"),
    Correction(f"{_GOVERNOR} < PARTICIPLE = ADJECTIVE > {_NOUN_AHEAD}"),
    # *Coyote* invents
    Correction("EDGE < [ADJECTIVE VERBS OTHER] = NAME > COMMA RELATIVE"),
    Correction("EDGE < [ADJECTIVE OTHER] = NOUN > TENSED"),
    Correction(
        "EDGE < [FINITE NONFINITE] = NAME > ADVERB{0,6} TENSED",
        test=lambda text: not _is_participle(text),
    ),
    # Bo *opened* shops, a shop *opened* by Bo, the shop *that* opened
    Correction(
        f"{_SUBJECT} ADVERBS{{0,3}} < [NONFINITE PARTICIPLE BEEN] = FINITE > "
        "[DETERMINERS NUMBER ADJECTIVE NOUNS ADVERBS]",
        test=_may_be_finite,
    ),
    Correction("NOUNS ADVERBS{0,6} < TENSED = NONFINITE >", following=word_set("by")),
    Correction("NOUNS < [THAT PRONOUN] = RELATIVE >", english.THAT),
]
_GERMAN = [
    Correction("[NAME OWNER] < [^EDGE] = NAME > [NAME OWNER]", german.NAME_PARTICLES),
    Correction("EDGE NAME < NOUN = NAME >"),  # Anna *Müller*
    Correction("COMMA PREPOSITION{0,2} < PRONOUN = RELATIVE >", german.RELATIVES),
    Correction("< ADVERB = DEGREE > ADVERB{0,6} ADJECTIVE", german.DEGREE),
    # der *Kojote* erfindet, ein *famoses* Katapult
    Correction(
        f"(?: {_DETERMINER} | [FINITE PREPOSITION ADJECTIVE] ) "
        f"< [ADJECTIVE ADVERB VERBS PARTICLE OTHER] = NOUN > (?! {_NOUN_AHEAD} )",
        test=german_roles.is_capitalised,
    ),
    Correction(
        f"{_DETERMINER} < [ADVERB VERBS PARTICLE OTHER] = ADJECTIVE > NOUNS",
        test=german_roles.is_full_word,
    ),
]

_NOUNS = "NOUNS (?: NOUNS | (?<= NAME ) NUMBER (?! NOUNS ) ){0,7}"
_ENGLISH_PHRASE = rule(f"""
    (?: DETERMINER{{1,2}} {AFTER_DETERMINER} (?: NAME{{1,3}} [ADJECTIVE NUMBER]{{1,2}} )?
      | {_WITHOUT_DETERMINER} )
    {_NOUNS} (?: POSSESSIVE {AFTER_DETERMINER} {_NOUNS} ){{0,2}}
  | DAY | PRONOUN
""")
_GERMAN_PHRASE = rule(f"""
    (?: DETERMINER{{1,2}}
        (?: (?: ADVERBS? PREPOSITION DETERMINER? ADJECTIVE? NOUNS{{1,2}}
              | NUMBER NOUN (?= ADJECTIVE{{1,8}} NOUN ) )
            (?= ADVERBS? ADJECTIVE ) )?
        {AFTER_DETERMINER}
      | {_WITHOUT_DETERMINER} )
    (?: NAME{{1,6}} NOUN? | NOUN NAME{{0,6}} (?: (?<= NAME ) NOUN (?= [FINITE COMMA] ) )? )
  | PRONOUN
""")


def _english_role(text: str, tag: str, pos: str) -> str:
    """A `DT` is a pronoun if its universal tag says so."""
    return english_roles.lookup(text, "" if tag == "DT" else tag, pos)


class StrictAnalysis(Analysis):
    def __init__(self, sentence: Analysis) -> None:
        self.words, self.lower = sentence.words, sentence.lower
        self.is_german, self.lexicon = sentence.is_german, sentence.lexicon

    @cached_property
    def roles(self) -> str:  # type: ignore[override]
        """Only a sentence with a hyphenated word or a negation needs them."""
        if self.is_german:
            return corrected_roles(self.words, german_roles.role_by_tag, _GERMAN)[1]
        return corrected_roles(self.words, _english_role, _ENGLISH)[1]

    @cached_property
    def phrases(self) -> list[Phrase]:  # type: ignore[override]
        """Only a sentence with a negation needs them."""
        return list(self._find_phrases())

    def is_slash_in_list(self, index: int) -> bool:
        return False

    def _find_phrases(self) -> Iterator[Phrase]:
        roles = self.roles
        for found in (_GERMAN_PHRASE if self.is_german else _ENGLISH_PHRASE).finditer(roles):
            start, end = found.span()
            closing = roles[end] == Role.QUOTE and opens_quote(roles, start, end)
            is_time = roles[start] == Role.DAY or english_phrases.says_when(self.lower, start, end)
            yield Phrase(start, end + closing, end - 1, is_time)

    @cached_property
    def asides(self) -> dict[int, int]:
        order = self.word_order
        ends = {phrase.end: order.aside_end(phrase) for phrase in self.phrases}
        subjects = order.subjects(self.phrases, before=len(self.words))
        ends.update((phrase.end, verb) for phrase, verb in subjects)
        return {start: end for start, end in ends.items() if end > start}
