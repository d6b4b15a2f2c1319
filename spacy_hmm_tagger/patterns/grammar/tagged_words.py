"""The words that the grammar sees: tokens with their tags, and hyphenated words in one piece."""

from dataclasses import dataclass, replace
from itertools import pairwise

_OPEN_CLASSES = frozenset({"NOUN", "PROPN", "ADJ", "VERB"})


@dataclass(slots=True)
class Word:
    text: str  # normalized
    tag: str  # the STTS or Penn tag, or empty
    pos: str  # the universal tag
    start: int  # the tokens that it covers
    end: int
    core: int  # the token that stands for it
    has_space: bool = True  # after it
    lemma: str = ""
    entity: str = ""


def join_hyphenated(tokens: list[Word]) -> list[Word]:
    words = []
    start = 0
    while start < len(tokens):
        end = start + 1
        while end + 1 < len(tokens) and _is_hyphenated(tokens[end - 1 : end + 2]):
            end += 2
        words.append(_compound(tokens[start:end]) if end - start > 1 else tokens[start])
        start = end
    return words


def _is_hyphenated(three: list[Word]) -> bool:
    left, hyphen, right = three
    return (
        hyphen.text == "-"
        and all(not one.has_space and one.end == other.start for one, other in pairwise(three))
        and left.text[0].isalnum()
        and right.text[0].isalnum()
    )


def _compound(pieces: list[Word]) -> Word:
    """It takes the class of its last piece, or of its first as in "check-in", "son-in-law"."""
    first, last = pieces[0], pieces[-1]
    core = last if last.pos in _OPEN_CLASSES and pieces[-3].pos != "ADP" else first
    if core.pos not in _OPEN_CLASSES:
        core = last
    text = "".join(piece.text for piece in pieces)
    lemma = "".join(piece.lemma if piece is core else piece.text for piece in pieces)
    return replace(
        core, text=text, lemma=lemma, start=first.start, end=last.end, has_space=last.has_space
    )
