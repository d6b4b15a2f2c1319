"""From tokens to sentences of words: whitespace dropped, hyphenated words joined."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from ...text.spelling import is_full_stop

_BLANK_LINE = re.compile(r"\n[^\n]*\n|\r\r|[\f\u2029]")
# These tokens swallow the full stop of their sentence, and no name goes on after them.
_WITH_STOP = re.compile(r"(?:inc|ltd|corp|etc|usw|[ap]\.m|\d{4})\.", re.IGNORECASE)
_OPEN_CLASSES = frozenset({"NOUN", "PROPN", "ADJ", "VERB"})


@dataclass(slots=True)
class Word:
    text: str  # normalized
    tag: str  # the STTS or Penn tag, or empty
    pos: str  # the universal tag
    start: int  # the tokens that it covers
    end: int
    core: int  # the token that stands for it
    is_joined: bool = False  # no space follows
    starts_sentence: bool | None = None


def split_sentences(tokens: Iterable[Word]) -> Iterator[list[Word]]:
    """Cut at sentence marks, at blank lines, and where marks are absent after full stops."""
    sentence: list[Word] = []
    is_over = False
    for token in tokens:
        if token.text.isspace():
            is_over = is_over or bool(token.starts_sentence or _BLANK_LINE.search(token.text))
            continue
        if sentence and (is_over or _starts_sentence(sentence[-1], token)):
            yield join_hyphenated(sentence)
            sentence = []
        sentence.append(token)
        is_over = False
    if sentence:
        yield join_hyphenated(sentence)


def _starts_sentence(previous: Word, token: Word) -> bool:
    if token.starts_sentence:
        return True
    if previous.text.isalpha():
        return False
    if is_full_stop(previous.text):
        return token.starts_sentence is None
    return (
        previous.text.endswith(".")
        and token.text.istitle()
        and (token.pos in ("DET", "PRON") or _WITH_STOP.fullmatch(previous.text) is not None)
    )


def join_hyphenated(tokens: list[Word]) -> list[Word]:
    if all(token.text != "-" for token in tokens):
        return tokens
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
        and all(one.is_joined and one.end == other.start for one, other in pairwise(three))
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
    return Word(text, core.tag, core.pos, first.start, last.end, core.core, last.is_joined)
