"""The one spelling of a word that models, rules and lexicons see."""

import re
import unicodedata
from collections.abc import Container, Mapping
from typing import TypeVar

Value = TypeVar("Value")

_ASCII_TWINS = str.maketrans(
    dict.fromkeys("“”„‟«»″", '"')
    | dict.fromkeys("‘’‚‛‹›′", "'")
    | dict.fromkeys("‐‑‒–−", "-")
    | dict.fromkeys("—―", "--")
    | {"…": "..."}
)
# The soft hyphen, zero-width characters, and marks of writing direction.
INVISIBLE = (
    "\u00ad\u034f\u061c\u180e\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e"
    "\u2060\u2061\u2062\u2063\u2064\u2066\u2067\u2068\u2069\ufeff"
)
_BEYOND_PLAIN_LATIN = re.compile("[^\x00-\x7f\xc0-\u0131]")
_BLANK = re.compile(rf"[\s{INVISIBLE}]+")
_FULL_STOP = re.compile(r"[.?!。？！؟।]+")
# Treebanks differ in how they spell these marks.
_SPELLINGS = [
    ('"', "''", "``"),
    ("'", "`"),
    ("-", "--", "---"),
    ("(", "-LRB-"),
    (")", "-RRB-"),
]
_OTHER_SPELLINGS = {mark: marks for marks in _SPELLINGS for mark in marks}


class _PlainCharacters(dict[int, str]):
    """A table for `str.translate` that is filled as characters come."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        plain = unicodedata.normalize("NFKC", character.translate(_ASCII_TWINS))
        if " " in plain and not character.isspace():  # NFKC would cut a word at an accent, as ´
            plain = character
        self[code] = plain.translate(_ASCII_TWINS)
        return self[code]


_PLAIN = _PlainCharacters(dict.fromkeys(map(ord, INVISIBLE), ""))


def normalize(word: str) -> str:
    """The word in NFKC, with ASCII quotes and dashes and without invisible characters.

    That undoes the long s, ligatures and styled letters. Case is kept, and so is a word that has
    nothing but invisible characters.
    """
    if word.isascii() or not _BEYOND_PLAIN_LATIN.search(word):
        return word
    return unicodedata.normalize("NFC", word.translate(_PLAIN)) or word


def is_blank(word: str) -> bool:
    """Whether there is nothing to see. The taggers treat such a token as whitespace."""
    return _BLANK.fullmatch(word) is not None


def with_plain_keys(by_word: Mapping[str, Value]) -> dict[str, Value]:
    """For a saved table whose words were folded less far. A word in plain form keeps its value."""
    folded = {normalize(word): value for word, value in by_word.items() if not word.isascii()}
    return {**by_word, **{word: value for word, value in folded.items() if word not in by_word}}


def known_spelling(word: str, known: Container[str]) -> str:
    """For a mark that is not `known`, another spelling of it that is. Otherwise the word."""
    if word in _OTHER_SPELLINGS and word not in known:
        return next((mark for mark in _OTHER_SPELLINGS[word] if mark in known), word)
    return word


def is_full_stop(word: str) -> bool:
    """Whether the word consists of marks that can end a sentence."""
    return _FULL_STOP.fullmatch(word) is not None
