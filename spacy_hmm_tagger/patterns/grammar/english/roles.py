"""The role of each English word, by its tag and, where they overrule it, its neighbours."""

from functools import lru_cache

from ..corrections import Correction
from ..roles import Role, phrase_set, role_of, word_set
from ..tagged_words import Word
from . import lexicon

# Modals whatever their tag: taggers take "may" for the month, and seldom see "shall" in training.
_AUXILIARIES = lexicon.AUXILIARIES | {"may", "shall"}
_BEFORE_CLAUSE = lexicon.REPORTING | lexicon.CAUSING  # as in "Suppose prices had risen"


@lru_cache(50_000)
def lookup(text: str, tag: str, pos: str) -> str:
    """A word's role or finer form, whatever its neighbours."""
    role = role_of(text, tag, pos, lexicon.ROLES)
    if role in Role.VERBS:
        if text in lexicon.AUXILIARIES:
            return Role.AUXILIARY if role == Role.FINITE else Role.BEEN
        if _is_modal(tag, pos):
            return Role.MODAL
        if tag == "VBG" or (not tag and text.endswith("ing")):
            return Role.GERUND
        return {"VBN": Role.PARTICIPLE, "": Role.UNMARKED}.get(tag, role)
    if text == "that" and role not in Role.DETERMINER + Role.PRONOUN:
        return Role.THAT
    if text in lexicon.ARTICLES and role == Role.DETERMINER:
        return Role.ARTICLE
    return Role.PLURAL if tag == "NNS" else role


def is_auxiliary(word: Word) -> bool:
    return _is_modal(word.tag, word.pos) or word.text.lower() in _AUXILIARIES


def _is_modal(tag: str, pos: str) -> bool:
    """A fine tag counts before `pos_`, which is often derived from it."""
    return tag == "MD" if tag else pos == "AUX"


def _is_compound(text: str) -> bool:
    return "-" in text and text[0].isalnum()


def _may_be_past(text: str) -> bool:
    """Unlike the participles in "a trap given the name" and "a firm called Acme"."""
    return text.islower() and not text.endswith("n") and text not in lexicon.NAMING


def is_degree(text: str) -> bool:
    return text.lower() in lexicon.DEGREE or text.endswith("ly")


def may_be_noun(text: str) -> bool:
    """Unlike the adjectives in "the best of" and "a few of"."""
    return text not in lexicon.QUANTITIES and not text.endswith("est")


_ARTICLE = "[ARTICLE POSSESSIVE] (?: [ADVERBS QUOTE] | ADJECTIVE [COMMA AND]{0,2} ){0,6}"
_NOUN_AHEAD = "QUOTE? (?: [COMMA AND]{0,2} ADVERBS? ADJECTIVE ){0,4} NOUNS"
_PHRASE_AHEAD = "QUOTE? ADVERBS? [ADJECTIVE NUMBER NOUNS] | [PARTICIPLE GERUND] NOUNS"
_AFTER_PHRASE = "ADVERB? [EDGE STOP PREPOSITION TENSED RELATIVE]"
_IN_CLAUSE = "[PHRASE_WORDS QUOTE PREPOSITION]"
_AFTER_VERB = """
    TENSED (?<! [EDGE STOP QUOTE] AUXILIARY ) (?<! EDGE RELATIVE . AUXILIARY )  # no question
    (?: [^STOP SUBORDINATOR THAT RELATIVE WHOSE] (?<! [COMMA AND] ARTICLE ) ){0,16}"""
# A clause's beginning, up to the end of a subject that still lacks its verb
_SUBJECT = f"""
    [^PHRASE_WORDS QUOTE PREPOSITION VERBS] {_IN_CLAUSE}{{0,21}} [NOUNS PRONOUN NUMBER]
    (?: COMMA RELATIVE [^STOP]{{1,16}} COMMA | RELATIVE TENSED {_IN_CLAUSE}{{1,6}} )?
    ADVERB{{0,2}}"""
_RELATIVE = "NOUNS COMMA? RELATIVE ADVERB?"
_SUBORDINATE = f"[SUBORDINATOR THAT RELATIVE] {_IN_CLAUSE}{{0,6}} [NOUN NAME]"
_MODAL = "[NOUNS PRONOUN RELATIVE] MODAL ADVERBS{0,2}"
_OBJECT = "[DETERMINERS ADJECTIVE NOUNS]"
_MEMBER = "[DETERMINERS ADJECTIVE NUMBER]{0,4} NOUNS"
_NO_VERB = """(?! [^COMMA STOP RELATIVE THAT SUBORDINATOR AND]{0,12}
    (?: (?<= NAME ) AND NAME{1,3} )? TENSED )"""

CORRECTIONS = [
    # Small words
    Correction("< PREPOSITION = TO > [VERBS ADVERB]", word_set("to")),
    Correction("NOUNS < [THAT PRONOUN] = RELATIVE >", lexicon.THAT),
    Correction("< DETERMINER = THAT > ADJECTIVE{0,2} NOUN? PLURAL TENSED", lexicon.THAT),
    Correction(f"< DETERMINER = PRONOUN > (?! {_PHRASE_AHEAD} )", lexicon.ALSO_PRONOUNS),
    Correction(  # a list in "cats */* dogs", unlike "AC/DC" and "a washer / dryer socket"
        "[NOUN PLURAL] < [OTHER STOP PREPOSITION] = AND > [NOUN PLURAL] (?! [NOUNS OTHER] )",
        word_set("/"),
    ),
    # cats *and also* dogs, cats *as well as* dogs
    Correction(f"NOUNS COMMA? < AND ADVERBS = AND > {_MEMBER}", lexicon.JOINING_TWO_WORDS),
    Correction(f"NOUNS COMMA? < [^EDGE]{{3}} = AND > {_MEMBER}", phrase_set("as well as")),
    Correction("[VERBS PREPOSITION] < AND = ADVERB >", lexicon.BEFORE_OBJECT),
    Correction("[NOUNS PRONOUN VERBS] < [DETERMINER PRONOUN] = ADVERB > VERBS", lexicon.FLOATING),
    Correction(  # *You* guys know, unlike "told you prices rose"
        "[^FULL_VERBS PREPOSITION] < PRONOUN = DETERMINER > PLURAL ADVERB? [TENSED NONFINITE]",
        word_set("we you"),
    ),
    Correction("< NAME = MODAL > [VERBS ADVERB]", word_set("may"), str.islower),
    Correction("< ADVERB = DEGREE > ADVERB{0,3} ADJECTIVE", test=is_degree),
    # *$* 5, two *hundred and* ten, two *and a half*, 2 *to* 3 men
    Correction("< [^EDGE] = NUMBER > NUMBER", lexicon.CURRENCIES),
    Correction("< NUMBER AND = NUMBER > NUMBER", phrase_set("hundred and, thousand and")),
    Correction("NUMBER < AND [^EDGE]{2} = NUMBER >", phrase_set("and a half, and a quarter")),
    Correction(
        "[^PREPOSITION NUMBER] NUMBER < [^EDGE] = NUMBER > NUMBER{1,2} ADJECTIVE? [NOUN PLURAL]",
        word_set("to"),
    ),
    Correction(  # has *at least* two, *More than* 20 men left
        "[VERBS PREPOSITION BREAKS QUOTE AND SUBORDINATOR THAT] < [^EDGE]{2,3}? = ADVERB > NUMBER",
        lexicon.BEFORE_NUMBER,
    ),
    # 5 *%*, May *3rd*, Ludwig *van* Beethoven
    Correction("NUMBER < [^EDGE] = NOUN >", word_set("%")),
    Correction("NAME < [ADJECTIVE NOUN] = NUMBER > (?! NOUNS )", lexicon.ORDINALS),
    Correction("NAME < [^EDGE] = NAME > NAME", lexicon.NAME_PARTICLES),
    Correction("< VERBS = NAME > NAME", word_set("miss"), str.istitle),  # *Miss* Holt
    # *Rent* control has failed
    Correction(
        "EDGE < [FINITE NONFINITE] = NOUN > [NOUN PLURAL]{1,2} ADVERB? TENSED",
        test=lambda text: text.lower() not in _BEFORE_CLAUSE,
    ),
    Correction("VERBS < ADJECTIVE = OTHER >", word_set("sure")),  # makes *sure* doctors decide
    # *Table* 2 shows
    Correction("[BREAKS SUBORDINATOR THAT] < NOUN = NAME > NUMBER ADVERB? TENSED"),
    # a stage *3* alarm, unlike "cut the price 3 percent"
    Correction(
        f"{_ARTICLE} NOUNS{{1,2}} < NUMBER = NOUN > NOUN (?! NOUNS )",
        unless_before=lexicon.MEASURES,
    ),
    # a *rocket-powered* trap
    Correction(f"[^TO MODAL] < [^NAME TENSED EDGE] = ADJECTIVE > {_NOUN_AHEAD}", test=_is_compound),
    # a great *catapult*. Its *opening* only shows
    Correction(f"{_ARTICLE} < [ADJECTIVE FULL_VERBS] = NOUN > {_AFTER_PHRASE}", test=may_be_noun),
    Correction(
        f"[ARTICLE POSSESSIVE] < GERUND = NOUN > (?! {_NOUN_AHEAD} | [DETERMINERS NUMBER PRONOUN] )"
    ),
    # a *flying* trap, an *estimated* 90 men, likes *fried* eggs, is a family *owned* firm
    Correction(f"{_ARTICLE} < FULL_VERBS = ADJECTIVE > NUMBER{{0,3}} {_NOUN_AHEAD}"),
    Correction(
        f"[DETERMINERS PREPOSITION FULL_VERBS] ADVERBS? < PARTICIPLE = ADJECTIVE > {_NOUN_AHEAD}"
    ),
    Correction(f"{_AFTER_VERB} [NOUN NAME] < PARTICIPLE = NOUN > [NOUN PLURAL]", test=_may_be_past),
    # Today, *trained* dogs find traps
    Correction(
        "[EDGE COMMA STOP QUOTE AND SUBORDINATOR THAT WHOSE ARTICLE ADJECTIVE] "
        "< PARTICIPLE = ADJECTIVE > NUMBER{0,3} (?: ADJECTIVE AND? ){0,2} NOUNS{1,5} ADVERB? TENSED"
    ),
    # *Coyote* invents: the first word's capital hides a name, but a verb needs a subject.
    Correction(
        "EDGE < [ADJECTIVE FINITE NONFINITE] = NAME > (?: ADVERB? TENSED | COMMA RELATIVE )"
    ),
    # Forms of a verb that look alike: has *built*, runs a firm *called* Acme
    Correction("[VERBS TO] ADVERBS{0,3} < UNMARKED = NONFINITE >"),
    Correction(f"VERBS {_IN_CLAUSE}{{0,7}} NOUN < FINITE = NONFINITE >", lexicon.NAMING),
    # men who *build*, the cat that Bo *chased*, Bo *opened* a shop, Bo *opened* shops
    Correction("RELATIVE QUOTE? ADVERB? < [NONFINITE PARTICIPLE] = FINITE >"),
    Correction("RELATIVE PHRASE_WORDS{1,4} < PARTICIPLE = FINITE > [^PREPOSITION]"),
    Correction("[NOUNS COMMA DASH ADVERB] < PARTICIPLE = FINITE > ARTICLE", test=_may_be_past),
    Correction(
        f"{_SUBJECT} < PARTICIPLE = FINITE > [QUOTE PARTICLE]? PHRASE_WORDS", test=_may_be_past
    ),
    # ..., we *build*
    Correction("[BREAKS SUBORDINATOR THAT] PRONOUN ADVERB? < NONFINITE = FINITE >"),
    # ..., and the members *make* the rules
    Correction(f"COMMA AND {_IN_CLAUSE}{{0,8}} PLURAL < NONFINITE = FINITE > {_OBJECT}"),
    # A clause needs a verb: The plan *lacks* a name, if Acme *recruits* staff
    Correction(
        f"{_SUBJECT} < PLURAL = FINITE > ADVERBS? [DETERMINERS NAME ADJECTIVE] {_NO_VERB}",
        test=lambda text: text.islower() and text[:-1] not in lexicon.TIME_NOUNS,  # six years old
    ),
    Correction(
        f"{_SUBORDINATE} < PLURAL = FINITE > (?: ARTICLE | NOUNS {_NO_VERB} )", test=str.islower
    ),
    # firms that *control* prices, may *ban* cars
    Correction(
        f"{_RELATIVE} < [NOUN PLURAL ADJECTIVE] = FINITE > (?: ARTICLE | {_OBJECT} {_NO_VERB} )",
        test=str.islower,
    ),
    Correction(f"{_MODAL} < [NOUN ADJECTIVE PREPOSITION] = NONFINITE > {_OBJECT}"),
]
