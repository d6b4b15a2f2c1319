"""What the readers of line-based formats share."""

import re
from collections.abc import Iterator
from itertools import chain

from ..errors import InputError
from ..files.decoding import warn_about
from ..files.reading import Line
from ..tagsets import PENN, STTS, UNIVERSAL

KNOWN_TAGS = frozenset({*STTS.tags, *PENN.tags, *UNIVERSAL.tags})
UNIVERSAL_TAGS = frozenset({*UNIVERSAL.tags, "CONJ", "SPACE"})  # spaCy accepts the last two
NO_TAG = "_"
MAX_TITLE_LINES = 10
PROBABILITY = re.compile(r"[01]\.\d{4}")

_HEAD_LINES = 2_000
_HEAD_CHARACTERS = 1_000_000
_MARK = re.compile(
    r"""<(?P<closing>/?)(?P<name>[A-Za-z][\w:.-]*)(?: (?:"[^"]*"|[^<>"\t])*)?/?>"""
    r"|<\?[^\t]*\?>|<!--.*-->|<!DOCTYPE [^\t]*>"
)


class TextFile:
    """Lines that can be read once, with the first ones at hand to judge the file by."""

    def __init__(self, name: str, lines: Iterator[Line]) -> None:
        self.name = name
        self.head: list[Line] = []
        size = 0
        for number, line in lines:
            if line.strip() or (self.head and self.head[-1][1].strip()):
                self.head.append((number, line))
                size += min(len(line), _HEAD_CHARACTERS // 5)
            if len(self.head) == _HEAD_LINES or size >= _HEAD_CHARACTERS:
                break
        self.lines = chain(self.head, lines)

    def error(self, line: int | None, cause: str) -> InputError:
        return InputError(self.name, line, cause)

    def warn(self, line: int | None, cause: str) -> None:
        warn_about(self.name, line, cause)

    def skip_title(self, number: int, line: str) -> None:
        self.warn(number, f"skipped {quoted(line.strip())} as a title.")


def match_mark(line: str) -> re.Match[str] | None:
    """Match a line that is one XML mark. The token `<b>` has a tag after it and is none."""
    return _MARK.fullmatch(line) if line.startswith("<") and line.endswith(">") else None


def is_comment(line: str) -> bool:
    """`%%` is TnT's sign. The token `#` is followed by a tab or a slash, not by a space."""
    return line.startswith(("# ", "%% ")) or line in ("#", "%%")


def is_surely_tag(cell: str) -> bool:
    """Not so a full stop, which is a word as well as a tag."""
    return cell in KNOWN_TAGS and cell.isalpha()


def quoted(text: str) -> str:
    """Short enough for a message."""
    return repr(text if len(text) <= 40 else f"{text[:40]}...")


def share(flags: Iterator[bool]) -> float:
    values = list(flags)
    return sum(values) / len(values) if values else 0.0
