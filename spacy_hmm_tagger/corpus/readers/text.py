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
_CLOSING_MARKS = ".,;:!?)\"'"
SENTENCE_MARKS = frozenset({"s", "sent", "sentence", "satz"})

MAX_TITLE_LINES = 10
MAX_MARKS = 100  # in a line; detection looks at each line many times
MAX_XML_ITEM = 4_000_000
MAX_HEADER = 8_000_000  # characters of XML or comments above the data
HEAD_LINES = 2_000
XML_ITEM_TOO_LONG = f"an XML word or mark is longer than {MAX_XML_ITEM:,} characters."
HEADER_TOO_LONG = f"the header is longer than {MAX_HEADER:,} characters. Shorten it."

_HEAD_CHARACTERS = 1_000_000
_UNLIKE_A_TAG = re.compile(r"\A(?![A-Z$]+[-+:|_./])[^\\]*?[a-z ]|\A\d+\Z")  # IN/that is a tag
_MARK = re.compile(
    r"""<(?P<closing>/?)(?P<name>[A-Za-z][\w:.-]*)"""
    r"""(?:(?: |\t(?=[\w:]+="))(?:"[^"]*"|[^<>"\t]|\t(?=[\w:]+="))*)?/?>"""
    r"|<\?[^\t]*?\?>|<!--.*?-->|<!DOCTYPE [^\t]*>"
)
# Of CoNLL-2003, CoNLL-2012 and WebAnno. A spreadsheet may have quoted them.
_STRUCTURE = re.compile(
    r'"?(?:-DOCSTART-(?![^\s,;"])|#(?:begin|end) document\b|#(?:Text|FORMAT|T_[A-Z]{2})=)'
)
_STRUCTURE_STARTS = ("-D", "#b", "#e", "#T", "#F", '"-', '"#', "<")  # a quick first test


class TextFile:
    """Lines that can be read once, with the first ones at hand to judge the file by."""

    def __init__(self, name: str, lines: Iterable[Line], head_lines: int = HEAD_LINES) -> None:
        self.name = name
        self._titles: list[int] = []
        lines = self._screened(lines)
        opening = self._opening(lines)
        # Of a long header, the start may name the columns, and the rest says nothing.
        self.head = opening[:MAX_TITLE_LINES] + opening[MAX_TITLE_LINES:][-head_lines // 20 :]
        kept, size = len(self.head), 0
        for number, line in lines:
            if line.strip() or self.head[-1][1].strip():
                self.head.append((number, line))
                size += min(len(line), _HEAD_CHARACTERS // 5)
            if len(self.head) >= head_lines or size >= _HEAD_CHARACTERS:
                break
        self.lines = chain(opening, self.head[kept:], lines)

    def error(self, line: int | None, cause: str) -> InputError:
        if len(self._titles) >= MAX_TITLE_LINES and line and line <= self._titles[-1] + 2:
            cause = f"more than {MAX_TITLE_LINES} title lines stand above the data. Remove them."
        elif line is None and len(self.head) >= HEAD_LINES:
            cause = f"going by the first {HEAD_LINES:,} lines, {cause}"
        return InputError(self.name, line, cause)

    def warn(self, line: int | None, cause: str) -> None:
        warn_about(self.name, line, cause)

    def skip_title(self, number: int, line: str) -> None:
        if len(self._titles) == MAX_TITLE_LINES:
            raise self.error(self._titles[-1] + 1, "")
        self._titles.append(number)
        self.warn(number, f"skipped {quoted(line.strip())} as a title.")

    def _opening(self, lines: Iterator[Line]) -> list[Line]:
        """The comments and XML at the top, and the line after them."""
        opening, size = [], 0
        for number, line in lines:
            if bare := line.strip():
                opening.append((number, line))
                if not (bare.startswith(("#", "%%")) or is_markup(bare)):
                    break
                size += len(line)
                if size > MAX_HEADER and len(opening) > 1:
                    raise self.error(number, HEADER_TOO_LONG)
            elif opening and opening[-1][1]:
                opening.append((number, ""))
        return opening

    def _screened(self, lines: Iterable[Line]) -> Iterator[Line]:
        """Lines that only give structure become empty, so that no reader meets them."""
        for item in lines:
            if item[1].startswith(_STRUCTURE_STARTS):
                number, line = item
                if _STRUCTURE.match(line):
                    item = number, ""
                elif len(line) > MAX_MARKS and line[0] == "<":
                    if len(line) > MAX_XML_ITEM and line.find(">", 0, MAX_XML_ITEM) < 0:
                        raise self.error(number, XML_ITEM_TOO_LONG)
                    if len(_leading_marks(line)) > MAX_MARKS and not re.search(">[^<>]{2}", line):
                        cause = f"the line has more than {MAX_MARKS} XML marks. Add line breaks."
                        raise self.error(number, cause)
            yield item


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
        if self.has_warned or not self.is_on:
            return
        if self.is_odd(tag):
            self._warn(number, word, tag, "but it is unlike the others.")
        elif _is_tag_with_mark(tag):
            self._warn(number, word, tag, "but a punctuation mark needs a tag of its own.")

    def check_word(self, number: int, word: str, tag: str, separator: str) -> None:
        """For a word that has the separator in it, as `dogs/NNS./.` gives `dogs/NNS.`"""
        if self.is_on and not self.has_warned and _is_tag_with_mark(word.rpartition(separator)[2]):
            self._warn(number, word, tag, "but a space seems to be missing.")

    def _warn(self, number: int, word: str, tag: str, doubt: str) -> None:
        self.has_warned = True
        self.text.warn(number, f"read {quoted(tag)} as the tag of {quoted(word)}, {doubt}")


def _is_tag_with_mark(cell: str) -> bool:
    name = cell.rstrip(_CLOSING_MARKS)
    return name != cell and is_surely_tag(name)


def marks_of(line: str) -> list[re.Match[str]]:
    """The XML marks of a line that has nothing else. The token `<b>` has a tag after it."""
    if not line.endswith(">"):
        return []
    marks = _leading_marks(line)
    return marks if marks and marks[-1].end() == len(line) else []


def _leading_marks(line: str) -> list[re.Match[str]]:
    marks: list[re.Match[str]] = []
    position = 0
    while len(marks) <= MAX_MARKS and (mark := _MARK.match(line, position)):
        marks.append(mark)
        position = mark.end() + line.startswith(" ", mark.end())
    return marks


def is_markup(line: str) -> bool:
    """Marks alone, or a whole element such as a header's `<title>Poems</title>`."""
    is_element = line[:1] == "<" and re.search(r"</[\w:]+>\Z", line[-100:]) and "\t" not in line
    return bool(is_element or marks_of(line))


def is_comment(line: str) -> bool:
    """`%%` is TnT's sign. The token `#` is followed by a tab or a slash, not by a space."""
    return line.startswith(("# ", "%% ")) or line in ("#", "%%")


def is_surely_tag(cell: str) -> bool:
    """Not so a full stop, which is a word as well as a tag."""
    return cell in KNOWN_TAGS and cell.isalpha()


def quoted(text: str) -> str:
    """Short enough for a message."""
    return repr(text if len(text) <= 40 else f"{text[:40]}...")


def share(flags: Iterable[object]) -> float:
    values = list(map(bool, flags))
    return sum(values) / len(values) if values else 0.0
