"""The case and number of a German noun phrase, as far as its endings show them."""

from collections.abc import Sequence

from ..clauses import Part
from ..roles import Role, word_set
from . import lexicon

NOMINATIVE, ACCUSATIVE, DATIVE, GENITIVE = "nominative", "accusative", "dative", "genitive"
Cases = frozenset[str]

DIRECT = frozenset({NOMINATIVE, ACCUSATIVE})
_UNMARKED = DIRECT | {DATIVE}
_OBLIQUE = frozenset({DATIVE, GENITIVE})
_PRONOUNS = {
    pronoun: frozenset(cases)
    for pronouns, cases in (
        ("ich du er wir man wer der dieser jeder einer keiner welcher", [NOMINATIVE]),
        ("mich dich ihn den diesen jeden einen keinen wen welchen denselben", [ACCUSATIVE]),
        ("mir dir ihm ihnen dem denen diesem jedem einem allen wem demselben", [DATIVE]),
        ("uns euch sich einander", [ACCUSATIVE, DATIVE]),
        ("ihr", [NOMINATIVE, DATIVE]),
        ("derselben", [DATIVE, GENITIVE]),
        ("desselben dessen deren derer", [GENITIVE]),
    )
    for pronoun in pronouns.split()
}
_PRONOUN_ROLES = Role.PRONOUN + Role.RELATIVE
_WITHOUT_ENDING = word_set("ein kein mein dein sein ihr unser euer")
_SINGULAR = _WITHOUT_ENDING | word_set("das der eine dieses dieser jede es dies er man ich")
_LIKE_DER = word_set("der dieser jeder jener mancher solcher welcher")
_OWN_S = ("nis", "haus", "ss")  # which is no genitive's ending
_DATIVE_PLURAL = ("ungen", "ionen", "heiten", "keiten", "schaften", "innen", "ern", "eln")
_LIKE_DATIVE_PLURAL = word_set("kern stern jungen")
_ABSTRACT = ("ung", "heit", "keit", "schaft", "ion", "tät")
_FEMININE = (*_ABSTRACT, *word_set("erin tin gin ie ik ur ei enz frau stadt firma"))
_NOT_FEMININE = tuple(
    word_set("eur flur sprung schwung streik schrei papagei spion champion katholik atlantik")
)


def cases_of(lower: Sequence[str], roles: str, phrase: Part) -> Cases:
    noun = lower[phrase.head]
    if roles[phrase.head] in _PRONOUN_ROLES:
        return _PRONOUNS.get(noun, DIRECT)
    start = phrase.phrase_start
    start += roles[start] == Role.DEGREE
    first = lower[start]
    if (
        roles[start] == Role.NOUN
        and noun.endswith(_ABSTRACT)
        and roles[start - 1] not in Role.NOUNS
    ):
        return DIRECT  # as a dative it would have an article
    if roles[start] not in Role.DETERMINER + Role.ADJECTIVE or start == phrase.head:
        return _UNMARKED
    if first in _WITHOUT_ENDING or first == "das" or first.endswith("e"):
        return DIRECT
    if first in ("dessen", "deren", "lauter", "weniger"):  # their endings never change
        return _UNMARKED
    if first.endswith("em"):
        return frozenset({DATIVE})
    if first.endswith("en") and roles[start] == Role.ADJECTIVE and noun.endswith("s"):
        return frozenset({GENITIVE})  # "raschen Wachstums"
    if first.endswith("en"):  # masculine singular, or dative plural
        if first in ("einen", "jeden") or not noun.endswith(("n", "s")):
            return frozenset({ACCUSATIVE})
        is_singular = noun in _LIKE_DATIVE_PLURAL or noun.endswith("konzern")
        is_dative = noun.endswith(_DATIVE_PLURAL) and not is_singular
        return frozenset({DATIVE} if is_dative else {ACCUSATIVE, DATIVE})
    if first.endswith("es"):
        has_ending = noun.endswith("s") and not noun.endswith(_OWN_S)
        is_marked = first in lexicon.GENITIVE_DETERMINERS or (has_ending and first != "dies")
        is_genitive = roles[start] == Role.DETERMINER and is_marked
        return frozenset({GENITIVE}) if is_genitive else DIRECT
    if first.endswith("er"):
        return _cases_after_der(lower, roles, start, phrase.head)
    return _UNMARKED


def _cases_after_der(lower: Sequence[str], roles: str, start: int, head: int) -> Cases:
    """ "Der" is a masculine nominative, a feminine dative or genitive, or a genitive plural."""
    first = lower[start]
    if roles[start] == Role.ADJECTIVE:
        return _UNMARKED | {GENITIVE}  # also "Berliner Mauer"
    adjective = lower[head - 1] if head - 1 > start and roles[head - 1] == Role.ADJECTIVE else ""
    if first in _LIKE_DER and adjective.endswith("e"):
        return frozenset({NOMINATIVE})  # "der neue Flur"
    is_weak = adjective.endswith("en")
    if first not in _LIKE_DER or _is_feminine(lower[head], roles[head]) or is_weak:
        return _OBLIQUE
    return _OBLIQUE | {NOMINATIVE}


def _is_feminine(word: str, role: str) -> bool:
    """The endings tell nothing of "Lorenz" or "Ingenieur"."""
    if role == Role.NAME:
        return word.endswith(("ei", "ion"))
    return word.endswith(_FEMININE) and not word.endswith(_NOT_FEMININE)


def may_refer_to(lower: Sequence[str], pronoun: str, noun: Part) -> bool:
    """Whether a relative pronoun can have the noun's gender and number."""
    determiner = "dem" if lower[noun.start] in lexicon.WITH_DEM else lower[noun.phrase_start]
    if pronoun == "die":
        return determiner not in ("das", "dem", "des", "ein", "einen", "einem", "eines")
    is_feminine = lower[noun.head].endswith(("ung", "ungen", "heit", "keit", "ion", "ionen"))
    return determiner not in ("die", "eine", "einer") and not is_feminine


def is_plural(lower: Sequence[str], roles: str, phrase: Part) -> bool | None:
    """For a phrase in the nominative or accusative. None if its endings do not tell.

    Nor do conjuncts tell, since a verb often agrees with only the nearest.
    """
    first, noun = lower[phrase.phrase_start], lower[phrase.head]
    if phrase.conjuncts or lower[phrase.phrase_start + 1] in lexicon.QUANTITIES:
        return None
    if first in _SINGULAR or (roles[phrase.head] in Role.NOUNS and noun.endswith(_FEMININE)):
        return False
    if roles[phrase.head] == Role.NAME:
        return None if first == "die" else False  # "die USA"
    is_counted = roles[phrase.phrase_start] == Role.NUMBER and lower[phrase.start - 1] != "§"
    has_ending = first == "die" and noun.endswith("en") and phrase.head == phrase.end - 1
    return True if is_counted or has_ending else None


def is_plural_verb(text: str) -> bool:
    return text.endswith(("en", "ern", "eln", "sind"))
