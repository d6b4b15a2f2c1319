"""German noun phrases. Compounds are one word, so two nouns in a row are two phrases."""

from collections.abc import Iterator, Sequence

from ..phrases import AFTER_DETERMINER, WITHOUT_DETERMINER, Phrase, is_year, opens_quote
from ..roles import Role, rule
from ..tagged_words import Word
from . import lexicon, times
from .names import after_title, rest_of_name

# Its one group holds the phrases after a preposition.
_EXTENDED_ATTRIBUTE = """(?:
    (?: (?: ADJECTIVE COMMA? )? [ADVERBS NUMBER]{0,2}
        PREPOSITION ( [PHRASE_WORDS PREPOSITION AND]{0,10}? [NOUNS NUMBER PRONOUN] )
      | (?<= DETERMINER ) (?: PREPOSITION ADVERB | ADVERBS{1,2} AND )  # die *bis heute* leere Stadt
      | (?<= DETERMINER ) ADVERBS{0,2} NUMBER{1,2} NOUN  # ein *100 Jahre* altes Haus
      | (?<= DETERMINER ) PRONOUN )                 # die *sich* ändernde Lage
    (?= ADVERBS{0,2} ADJECTIVE (?: COMMA? ADJECTIVE ){0,2} NOUNS )  # ein *von Hand* gebautes Haus
)?"""
# Only one phrase stands before a verb in second place: "Die Firma Holzbau kauft Bretter".
_SECOND_PLACE = (
    "(?: OPEN_BRACKET [^CLOSE_BRACKET]{0,20} CLOSE_BRACKET )? FINITE [PHRASE_WORDS PREPOSITION]"
)
_VERB_SECOND = rule(_SECOND_PLACE)
_PHRASE = rule(f"""
    (?: (?: DETERMINER{{1,2}} | (?<= PREPOSITION ) (?: NUMBER DETERMINER )? )  # von *zwei solchen*
        {_EXTENDED_ATTRIBUTE} {AFTER_DETERMINER}
      | {WITHOUT_DETERMINER} )
    # Peters kleiner Bruder Karl
    (?: NAME{{1,6}} (?: POSSESSIVE? {WITHOUT_DETERMINER} NOUN NAME{{0,6}} )?
      | NOUN NAME{{0,6}} )
    (?: NOUNS{{1,4}} (?= {_SECOND_PLACE} ) )?
  | PRONOUN
  | NUMBER{{1,5}}
""")
_NAME_IN_ATTRIBUTE = rule("(?<= PREPOSITION ) NAME{1,6} ADJECTIVE")  # "In *Ulm* gebaute Häuser"
_MAY_BE_TWO = rule("NUMBER . | .* (?: NOUNS . | . NAME )")
_SHORTENED = rule("DASH? [AND COMMA] (?= ADJECTIVE? NOUNS )")  # "Ein*- und* Ausgang"
# Tokenised corpora have "US - Präsident". A pair of dashes before a verb is an aside.
_SPACED_COMPOUND = rule("NOUNS DASH NOUNS (?! [^DASH FINITE]{0,12} DASH FINITE )")


def find_phrases(words: Sequence[Word], lower: Sequence[str], roles: str) -> Iterator[Phrase]:
    """In order and without overlap."""
    return _Finder(words, lower, roles).between(0, len(roles))


class _Finder:
    def __init__(self, words: Sequence[Word], lower: Sequence[str], roles: str) -> None:
        self.words, self.lower, self.roles = words, lower, roles
        self.linked = _with_joints(words, lower, roles)
        self.dates = times.DATES.find(lower, roles)

    def between(self, end: int, limit: int) -> Iterator[Phrase]:
        words, lower, roles, linked = self.words, self.lower, self.roles, self.linked
        while found := _PHRASE.search(linked, end, limit):
            start, end = found.span()
            head = end - 1
            if _MAY_BE_TWO.match(linked, start, end):
                end = _before_next_phrase(lower, linked, start, end)
                head = _head(lower, linked, start, end)
            is_name = False
            if roles[end] in Role.NOUNS and (rest := rest_of_name(words, lower, roles, start, end)):
                end, is_name = end + rest, roles[head] == Role.NAME
                head = end - 1 if is_name else head
            is_time = times.says_when(lower, roles, start, end, head)
            if lower[head] in lexicon.PARTS_OF_TIME and lower[end] in lexicon.MONTHS:
                end, is_time = end + 1, True  # "Ende Mai"
            if head in self.dates:
                (head, last), is_time = self.dates[head], True
                end = max(end, last)
            elif lower[end - 1] in lexicon.BEFORE_YEAR and is_year(lower[end]):
                end += 1  # "im Jahr 1950"
            if roles[end] == Role.QUOTE and opens_quote(roles, start, end):
                end += 1
            elif roles[end] == Role.QUOTE and not is_time:
                end = after_title(lower, roles, start, end)
            has_inner = found.lastindex and found.end(1) <= head
            inner = list(self.between(*found.span(1))) if has_inner else ()
            yield Phrase(start, end, head, is_time, is_name, inner)


def _with_joints(words: Sequence[Word], lower: Sequence[str], roles: str) -> str:
    """The roles, with whatever leads up to the last noun of one expression as an attribute."""
    is_plain = Role.DASH not in roles and "TRUNC" not in [word.tag for word in words]
    if is_plain and lexicon.LARGE_NUMBERS.isdisjoint(lower):
        return roles
    linked = list(roles)
    for index, word in enumerate(words):
        if lower[index] in lexicon.LARGE_NUMBERS:  # "90 *Millionen* Euro"
            linked[index] = Role.NUMBER
        elif word.tag == "TRUNC" and (found := _SHORTENED.match(roles, index + 1)):
            linked[index : found.end()] = Role.ADJECTIVE * (found.end() - index)
        elif word.text == "-" and index and _SPACED_COMPOUND.match(roles, index - 1):
            linked[index - 1 : index + 1] = Role.NUMBER * 2
    return "".join(linked)


def _before_next_phrase(lower: Sequence[str], roles: str, start: int, end: int) -> int:
    """Two phrases meet in "gründete 1990 Siemens" and "kauft in Ulm neue Möbel"."""
    is_leading = lower[start] in lexicon.GENITIVE_DETERMINERS and roles[start - 1] not in Role.NOUNS
    if is_leading and roles[end - 2 : end] == Role.NOUN * 2:
        return end - 1  # "des Vaters Haus", unlike "im Haus des Herrn Koch"
    if _VERB_SECOND.match(roles, end) and not _NAME_IN_ATTRIBUTE.match(roles, start, end):
        return end
    if time := times.length_of_leading_time(lower, roles, start):
        return start + time
    for at in range(start, end - 1):
        if roles[at] != Role.NAME or roles[at + 1] == Role.NAME:
            continue
        is_owner = lower[at].endswith(("s", "x", "z"))  # "Peters Bruder"
        is_inside = roles[start] == Role.DETERMINER and Role.ADJECTIVE in roles[at:end]
        if not (is_owner or is_inside):
            return at + 1
    return end


def _head(lower: Sequence[str], roles: str, start: int, end: int) -> int:
    """The noun in "der *Kojote* Karl", and otherwise the last word."""
    noun = roles.find(Role.NOUN, max(roles.rfind(Role.ADJECTIVE, start, end), start), end)
    has_owner = roles[start] == Role.NAME and lower[start].endswith("s")
    is_described = noun >= 0 and (roles[start] == Role.DETERMINER or has_owner)
    is_in_name = roles[noun - 1] == Role.NAME and roles[end - 1] == Role.NOUN and not has_owner
    if is_in_name or lower[end - 1] in lexicon.LEGAL_FORMS:
        return end - 1  # "der Golden Gate Park", "die Firma Holzbau GmbH"
    return noun if is_described else end - 1
