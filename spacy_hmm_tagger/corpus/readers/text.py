"""What the readers of line-based formats share."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from ...errors import InputError
from ...files.decoding import warn_about
from ...files.reading import Line
from ...tagsets import PENN, STTS, UNIVERSAL

KNOWN_TAGS = frozenset({*STTS.tags, *PENN.tags, *UNIVERSAL.tags})
UNIVERSAL_TAGS = frozenset({*UNIVERSAL.tags, "CONJ", "SPACE"})  # spaCy accepts the last two
NO_TAG = "_"
MAX_TITLE_LINES = 10
PROBABILITY = re.compile(r"[01]\.\d{4}")

_UNLIKE_A_TAG = re.compile(r"\A(?![A-Z$]+[-+:|_./])[^\\]*?[a-z ]|\A\d+\Z")  # IN/that is a tag
_MAX_MARKS = 100  # in a line; detection looks at each line many times
_HEAD_LINES = 2_000
_HEAD_CHARACTERS = 1_000_000
_MARK = re.compile(
    r"""<(?P<closing>/?)(?P<name>[A-Za-z][\w:.-]*)"""
    r"""(?:(?: |\t(?=[\w:]+="))(?:"[^"]*"|[^<>"\t]|\t(?=[\w:]+="))*)?/?>"""
    r"|<\?[^\t]*?\?>|<!--.*?-->|<!DOCTYPE [^\t]*>"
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


class TagWatch:
    """Among STTS or Penn tags, a word or a number shows that a tag is missing or out of place."""

    def __init__(self, text: TextFile, sample: Iterable[str]) -> None:
        self.text = text
        tags = [tag for tag in sample if tag not in ("", NO_TAG)]
        self.is_on = share(tag in KNOWN_TAGS for tag in tags) > 0.7 and any(
            map(is_surely_tag, tags)
        )
        self.has_warned = False

    def is_odd(self, tag: str) -> bool:
        return self.is_on and tag not in KNOWN_TAGS and _UNLIKE_A_TAG.search(tag) is not None

    def check(self, number: int, word: str, tag: str) -> None:
        if not self.has_warned and self.is_odd(tag):
            self.has_warned = True
            cause = f"read {quoted(tag)} as the tag of {quoted(word)}, but it is unlike the others."
            self.text.warn(number, cause)


def marks_of(line: str) -> list[re.Match[str]]:
    """The XML marks of a line that has nothing else. The token `<b>` has a tag after it."""
    if not line.endswith(">"):
        return []
    marks: list[re.Match[str]] = []
    position = 0
    while len(marks) < _MAX_MARKS and (mark := _MARK.match(line, position)):
        marks.append(mark)
        position = mark.end() + line.startswith(" ", mark.end())
    return marks if position == len(line) else []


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
