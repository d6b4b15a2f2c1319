"""The role of each German word, by its tag and, where they overrule it, its neighbours."""

import re
from functools import lru_cache

from ..corrections import Correction
from ..dates import is_date_in_figures
from ..phrases import is_year
from ..roles import Role, phrase_set, role_of, word_set
from . import lexicon


@lru_cache(50_000)
def lookup(text: str, tag: str, pos: str) -> str:
    return Role.NUMBER if is_date_in_figures(text) else role_by_tag(text, tag, pos)


@lru_cache(50_000)
def role_by_tag(text: str, tag: str, pos: str) -> str:
    if pos == "ADJ" and not tag and not text.endswith(("e", "em", "en", "er", "es")):
        return Role.ADVERB  # universal tags have ADJ for both
    role = role_of(text, tag, pos, lexicon.ROLES)
    return Role.OWNER if role == Role.NAME and text.endswith(("s", "x", "z")) else role


def is_capitalised(text: str) -> bool:
    return text[0].isupper()


def is_full_word(text: str) -> bool:
    return text not in lexicon.AUXILIARIES


def _may_be_past(text: str) -> bool:
    return text.islower() and text.endswith(("te", "ten"))


def _opens_range(text: str) -> bool:
    """Unlike that in "war 1990 bis 1995 Minister"."""
    return text.endswith(" bis") and not is_year(text[:-4])


# These two look behind only to save time: they would be tried on most words.
_OPEN_CLASS = "[ADJECTIVE ADVERB VERBS PARTICLE OTHER] (?<! [NOUNS PRONOUN ADVERB COMMA] . )"
_LIKE_RELATIVE = "[DETERMINER PRONOUN] (?: (?<= COMMA . ) | (?<= COMMA PREPOSITION . ) )"
_DETERMINER = "DETERMINER [ADJECTIVE DEGREE NUMBER QUOTE]{0,6}"
_IN_PHRASE = f"(?: {_DETERMINER} | [FINITE PREPOSITION ADJECTIVE] )"
_NO_NOUN = "(?! QUOTE? (?: [COMMA AND]? ADVERBS? ADJECTIVE ){0,4} NOUNS )"
_VERB_LAST = """
    (?: [PHRASE_WORDS PREPOSITION QUOTE PARTICLE] | (?<= NOUNS ) AND (?= NOUNS ) ){1,25}
    VERBS{1,3} QUOTE? [COMMA STOP EDGE]"""
_INTERRUPTED = "[^VERBS COMMA]{0,8} COMMA PREPOSITION? [RELATIVE SUBORDINATOR] [^COMMA]{1,12} COMMA"
_CLAUSE_END = "QUOTE? [BREAKS AND]"
_INITIAL_FIELD = """EDGE (?! DETERMINER ADVERBS? PREPOSITION ) [^VERBS RELATIVE SUBORDINATOR]{0,20}
    (?: [NOUNS NUMBER] | RELATIVE [^COMMA STOP]{1,16} COMMA )"""
_REST_WITHOUT_VERB = "PHRASE_WORDS [^VERBS COMMA]{0,20} [COMMA STOP EDGE] (?! FINITE )"

CORRECTIONS = [
    # After a comma, *die* and *wie* open a clause if it has the verb last.
    Correction(
        f"COMMA PREPOSITION? < {_LIKE_RELATIVE} = RELATIVE > {_VERB_LAST}", lexicon.RELATIVES
    ),
    Correction(
        f"[COMMA EDGE STOP] QUOTE? < [AND PREPOSITION] = SUBORDINATOR > {_VERB_LAST}",
        lexicon.COMPARING,
    ),
    Correction(  # *Um* Mittag beginnt der Koch
        "[EDGE STOP AND] QUOTE? < [SUBORDINATOR RELATIVE AND OTHER] = PREPOSITION > "
        "[DETERMINER ADJECTIVE NUMBER NOUNS]{0,5} NOUNS FINITE [PHRASE_WORDS PREPOSITION]",
        lexicon.ALSO_PREPOSITIONS,
    ),
    Correction("< PREPOSITION = SUBORDINATOR > SUBORDINATOR", word_set("ohne")),  # *ohne* dass
    # With the verb second they do not: sagt, *der* Koch habe ein Haus
    Correction(
        "[COMMA STOP] < RELATIVE = DETERMINER > "
        "(?: [PREPOSITION DETERMINER] [PHRASE_WORDS PREPOSITION]{1,8} (?= ADJECTIVE ) )? "
        "QUOTE? NUMBER? (?: ADVERB{0,2} ADJECTIVE ){0,2} NOUNS "
        "[PHRASE_WORDS PREPOSITION QUOTE]{0,10} FINITE [PHRASE_WORDS PREPOSITION PARTICLE]",
        lexicon.RELATIVES,
    ),
    Correction(  # *die* beiden Söhne kaufen ein Haus
        "[COMMA STOP] < RELATIVE = DETERMINER > DETERMINER NOUN FINITE [PHRASE_WORDS PREPOSITION]",
        lexicon.RELATIVES,
        following=lexicon.AFTER_ARTICLE,
    ),
    Correction(  # Nor without a verb last: und *die* von Bo gebauten Häuser bieten Platz
        "[COMMA AND] < RELATIVE = DETERMINER > ADVERBS{0,2} PREPOSITION "
        "[PHRASE_WORDS PREPOSITION]{1,8} ADJECTIVE NOUN "
        "(?! [^FINITE COMMA]{0,12} VERBS{1,3} [BREAKS AND] )",
        lexicon.ARTICLES,
    ),
    # Nor if an open clause needs that verb: dass Bo, der lacht, *das* Haus kauft
    Correction(
        "SUBORDINATOR [^VERBS COMMA]{0,8} COMMA [^COMMA]{1,14} COMMA "
        "< RELATIVE = DETERMINER > ADJECTIVE{0,2} NOUN",
        lexicon.ARTICLES,
    ),
    # hat, als er kam, *den* Hut genommen
    Correction(
        f"FINITE {_INTERRUPTED} PREPOSITION? < RELATIVE = DETERMINER > "
        "ADJECTIVE{0,2} NOUN [^VERBS COMMA]{0,12} NONFINITE{1,2} [BREAKS AND]",
        lexicon.ARTICLES,
    ),
    Correction(  # sowohl Brot *als auch* Käse
        "NOUNS COMMA? < [^EDGE] ADVERBS = AND > [DETERMINER ADJECTIVE NUMBER]{0,4} NOUNS",
        lexicon.JOINING_TWO_WORDS,
    ),
    Correction("< PREPOSITION = ADVERB > PREPOSITION", word_set("bis")),  # *bis* zum Ende
    # *mehr als* 90, *80 bis* 90 Gäste, *€* 90, am *3. 5.* 1950
    Correction("< [^EDGE]{2} = ADVERB > NUMBER", phrase_set("mehr als, weniger als, bis zu")),
    Correction(
        "[^PREPOSITION NUMBER] < NUMBER [PREPOSITION AND] = NUMBER > NUMBER ADJECTIVE? NOUN",
        test=_opens_range,
    ),
    Correction("[^NUMBER NOUN] < [^EDGE] = NUMBER > NUMBER", word_set("€ $ £ eur chf usd")),
    Correction("< ADJECTIVE{2} = NUMBER > NUMBER", test=re.compile(r"\d\d?\. \d\d?\.").fullmatch),
    Correction(  # *Welchen* Verein gründete Bo?
        "[EDGE STOP] QUOTE? PREPOSITION? < RELATIVE = DETERMINER > "
        "ADJECTIVE{0,2} NOUN FINITE [PHRASE_WORDS PREPOSITION]",
        word_set("welche welchem welchen welcher welches"),
    ),
    # *dies* Haus, die *meisten* Häuser, *alle* meine Häuser
    Correction("< PRONOUN = DETERMINER > ADJECTIVE{0,3} NOUN", lexicon.BEFORE_NOUN),
    Correction("DETERMINER < PRONOUN = DETERMINER > ADJECTIVE{0,2} NOUNS", lexicon.AFTER_ARTICLE),
    Correction("< PRONOUN = DETERMINER > DETERMINER", lexicon.BEFORE_DETERMINER),
    # Only one phrase opens a sentence: *Diese* von Hand gebauten Häuser
    Correction(
        "[EDGE STOP COMMA AND DASH] < PRONOUN = DETERMINER > "
        "(?: ADVERBS{0,2} PREPOSITION [PHRASE_WORDS PREPOSITION AND]{1,10} )? "
        "(?: ADVERBS{0,2} ADJECTIVE{1,2} NOUN | (?<= PRONOUN ) NOUN FINITE PHRASE_WORDS )",
        lexicon.DEMONSTRATIVES | lexicon.ARTICLES,
    ),
    # *Wir* Bäcker wissen
    Correction("EDGE < PRONOUN = DETERMINER > ADJECTIVE? NOUN FINITE", word_set("wir")),
    # stellt einen Koch *ein*, *sehr* gut
    Correction(
        f"[^EDGE] < [ADVERB PREPOSITION DETERMINER] = PARTICLE > {_CLAUSE_END}", lexicon.SEPARABLE
    ),
    Correction("< ADVERB = DEGREE > ADVERB{0,3} ADJECTIVE", lexicon.DEGREE),
    # Otto *von* Bismarck, Siemens *AG*, and Anna *Müller*, as only one phrase opens a sentence
    Correction("[NAME OWNER] < [^EDGE] = NAME > [NAME OWNER]", lexicon.NAME_PARTICLES),
    Correction("NOUNS < [^EDGE]{2} = NAME >", phrase_set("& co., & co")),
    Correction("NOUNS < NOUN = NAME >", lexicon.LEGAL_FORMS),
    Correction("EDGE NOUN < NOUN = NAME > NOUNS{0,2} AND"),
    Correction("EDGE NOUN? NAME < NOUN = NAME >"),
    Correction(  # Thomas*'* Bruder, where no second mark makes it a quotation
        "OWNER < QUOTE = POSSESSIVE > ADJECTIVE{0,3} NOUN (?! [^QUOTE]{0,6} QUOTE )", word_set("'")
    ),
    # der *Kojote* erfindet, ein *famoses* Katapult
    Correction(f"{_IN_PHRASE} < {_OPEN_CLASS} = NOUN > {_NO_NOUN}", test=is_capitalised),
    Correction(f"{_DETERMINER} < [ADVERB VERBS] = ADJECTIVE > NOUNS", test=is_full_word),
    # der *30-jährige* Koch, das von Bo *gebaute* Haus
    Correction("DETERMINER < NOUN = ADJECTIVE > NOUN", test=lambda text: not is_capitalised(text)),
    Correction(
        "[PREPOSITION VERBS EDGE] DETERMINER ADVERBS{0,2} PREPOSITION PHRASE_WORDS{1,5} "
        "< FINITE = ADJECTIVE > ADJECTIVE? NOUNS",
        test=_may_be_past,
    ),
    # der *Zweite* Bericht, das *erste* in Ulm gebaute Haus, die letzten *beiden* Jahre
    Correction("DETERMINER < NOUN = ADJECTIVE > ADJECTIVE? NOUN", lexicon.ORDINALS),
    Correction("DETERMINER < PRONOUN = ADJECTIVE > [PREPOSITION ADJECTIVE NOUN]", lexicon.ORDINALS),
    Correction("DETERMINER ADJECTIVE < DETERMINER = ADJECTIVE > NOUN", lexicon.AFTER_ADJECTIVE),
    # A sentence needs a verb: Die Truppen *eroberten* Städte.
    Correction(f"{_INITIAL_FIELD} < ADJECTIVE = FINITE > {_REST_WITHOUT_VERB}", test=_may_be_past),
]
