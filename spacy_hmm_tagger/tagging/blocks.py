"""Input of any length as blocks of bounded size, each of which can be tagged alone.

Cutting is cheap and needs no tags, so one process can feed many. Where the cuts fall depends on
the text alone, and not on how it arrives.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum
from itertools import chain, groupby, islice
from typing import NamedTuple

from ..errors import InputError
from ..text.spelling import INVISIBLE

# In characters.
BLOCK_SIZE = 150_000
MAX_UNCUT = 1_000_000
_JOINED_BLOCKS = 3

BLANK_LINE = rf"\n(?:[^\S\n]|[{INVISIBLE}])*\n"


class Layout(str, Enum):
    RAW = "raw"
    SENTENCE_PER_LINE = "sentence-per-line"
    PRETOKENIZED = "pretokenized"
    TOKEN_PER_LINE = "token-per-line"


class TextBlock(NamedTuple):
    """Passages, which are the paragraphs of raw text and the lines of other layouts."""

    text: str
    layout: Layout
    is_fragment: bool = False  # of one passage that is too long for a block

    @property
    def has_sentences(self) -> bool:
        """Whether each passage is one sentence."""
        return self.layout is not Layout.RAW and not self.is_fragment

    def composed(self) -> "TextBlock":
        return self._replace(text=unicodedata.normalize("NFC", self.text))


@dataclass
class WordBlock:
    """Tokens that are given. None is blank."""

    texts: list[str] = field(default_factory=list)
    starts: list[int] = field(default_factory=list)  # 1 starts a sentence, -1 does not, 0 may
    spaces: list[bool] | None = None  # whether one follows, where the file says so
    tags: list[str] | None = None  # those to keep, and "" for the others


class Lines(NamedTuple):
    """Part of a file."""

    text: str
    name: str
    line: int  # the number of the first
    is_fragment: bool


class Cutter(NamedTuple):
    passage_end: str  # a pattern
    # Where to cut a text that starts with a passage longer than a block, or 0 to wait for more.
    inner_cut: Callable[[str], int]
    uncut: str  # what a message says of text that cannot be cut

    def cut(self, pieces: Iterable[str], name: str) -> Iterator[Lines]:
        first_end = re.compile(self.passage_end).search
        last_end = re.compile(f"(?s:.*)(?:{self.passage_end})").match
        pending, line, is_inside = "", 1, False
        for piece in chain(pieces, [None]):
            pending += piece or ""
            while len(pending) > (0 if piece is None else BLOCK_SIZE):
                found = (first_end if is_inside else last_end)(pending, 0, BLOCK_SIZE)
                is_last = len(pending) <= BLOCK_SIZE and not (found and is_inside)
                end = len(pending) if is_last else found.end() if found else self.inner_cut(pending)
                if (end or len(pending)) > MAX_UNCUT:
                    raise InputError(name, line, f"more than {MAX_UNCUT:,} characters {self.uncut}")
                if not end and piece is not None:
                    break
                text, pending = (pending[:end], pending[end:]) if end else (pending, "")
                yield Lines(text, name, line, is_inside or not (found or is_last))
                line += text.count("\n")
                is_inside = not found


def text_blocks(parts: Iterable[Lines], layout: Layout) -> Iterator[TextBlock]:
    """Whole passages go in larger blocks, as each stage starts a block with a cold cache."""
    for is_fragment, alike in groupby(parts, lambda part: part.is_fragment):
        while some := list(islice(alike, 1 if is_fragment else _JOINED_BLOCKS)):
            yield TextBlock("".join(part.text for part in some), layout, is_fragment)


def cut_after(pattern: str) -> Callable[[str], int]:
    """An `inner_cut` after the last match within a block, or else after the first beyond it."""
    last, first = re.compile(f"(?s:.*)(?:{pattern})").match, re.compile(pattern).search
    return lambda text: found.end() if (found := last(text, 0, BLOCK_SIZE) or first(text)) else 0
