"""The one spelling of a word that models, rules and lexicons see."""

import re
import unicodedata
from collections.abc import Container

_ASCII_TWINS = str.maketrans(
    dict.fromkeys("“”„‟«»″", '"')
    | dict.fromkeys("‘’‚‛‹›′", "'")
    | dict.fromkeys("‐‑‒–−", "-")
    | dict.fromkeys("—―", "--")
    | {"…": "..."}
)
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


def normalize(word: str) -> str:
    """Compose the word (NFC) and give it ASCII quotes and dashes. Case is kept."""
    if word.isascii():
        return word
    return unicodedata.normalize("NFC", word).translate(_ASCII_TWINS)


def known_spelling(word: str, known: Container[str]) -> str:
    """For a mark that is not `known`, another spelling of it that is. Otherwise the word."""
    if word in _OTHER_SPELLINGS and word not in known:
        return next((mark for mark in _OTHER_SPELLINGS[word] if mark in known), word)
    return word


def is_full_stop(word: str) -> bool:
    """Whether the word consists of marks that can end a sentence."""
    return _FULL_STOP.fullmatch(word) is not None
