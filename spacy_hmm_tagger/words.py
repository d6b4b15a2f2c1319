"""The one spelling of a word that models, rules and lexicons see."""

import re
import unicodedata

_ASCII_TWINS = str.maketrans(
    dict.fromkeys("“”„‟«»″", '"')
    | dict.fromkeys("‘’‚‛‹›′", "'")
    | dict.fromkeys("‐‑‒–—―−", "-")
    | {"…": "..."}
)
_FULL_STOP = re.compile(r"[.?!。？！؟।]+")


def normalize(word: str) -> str:
    """Compose the word (NFC) and give it ASCII quotes and dashes. Case is kept."""
    if word.isascii():
        return word
    return unicodedata.normalize("NFC", word).translate(_ASCII_TWINS)


def is_full_stop(word: str) -> bool:
    """Whether the word consists of marks that can end a sentence."""
    return _FULL_STOP.fullmatch(word) is not None
