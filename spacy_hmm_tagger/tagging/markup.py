"""XML and HTML marks in text. They are no words, but some of them end a paragraph.

On its way to a tagger, a mark stays in the text as one short string without spaces, between two
NUL characters. No input has those, and no cut can fall inside.
"""

import html
import re
from collections.abc import Iterable, Iterator
from html.entities import html5
from itertools import accumulate
from typing import NamedTuple

from ..errors import InputError
from ..files.decoding import warn_about
from ..text.spelling import INVISIBLE
from . import blocks

_NAME = r"[^\W\d][\w.:-]*"
_ATTRIBUTES = r"""\s(?:[^<>=]|=\s*"[^"]*"|=\s*'[^']*'|=(?!\s*["']))*"""
_HIDDEN = "|".join(
    rf"{start}(?:(?!{start}).)*?{end}"
    for start, end in [("<!--", "-->"), (r"<script\b", "</script>"), (r"<style\b", "</style>")]
)
_DECLARATION = r"<\?\w[^<>]*\?>|<!DOCTYPE(?:[^<>\[]|\[[^\]]*\])*>|<!\[CDATA\[|\]\]>"
_MARK = re.compile(rf"(?is:{_HIDDEN}|{_DECLARATION})|</{_NAME}\s*>|<{_NAME}(?:{_ATTRIBUTES}|/)?>")
_RUN = re.compile(rf"(?:{_MARK.pattern})(?:\s*(?:{_MARK.pattern}))*")
_UNFINISHED = re.compile(
    r"(?is)<!--(?:(?!<!--|-->).)*\Z|<(script|style)\b(?:(?!</?\1).)*(?:</\1)?\Z"
    r"|<(?:[\w/!?][^<>]*)?\Z|&#?\w{0,32}\Z|\]\]?\Z"
)
_START = re.compile(rf"</?({_NAME})")
_SURE = re.compile(r"\A<[/!?]|/>\Z|\w=|(?i:<(?:p|br|s)>)")
_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][0-9A-Fa-f]{1,6}|(\w{1,32}));")
_LINE_END = re.compile(r"[ \t]*(?:\n|\Z)")
_INDENT = 100  # spaces, at most, before a mark that starts its line
_NOT_COUNTED = re.compile(rf"[\s{INVISIBLE}]+")

# Of HTML and TEI. Of any other element, the place in its line tells.
_BREAKING = re.compile(
    "article|aside|blockquote|body|br|caption|d[dlt]|div|figcaption|footer|h[1-6r]|head|header|"
    "html|item|li|nav|note|[ou]l|option|p|pre|s|section|sp|speaker|table|t[dhr]|text|title"
)
_INLINE = re.compile(
    "a|abbr|b|cite|code|em|font|g|hi|i|img|lb|mark|name|pb|q|script|small|span|strong|style|"
    "su[bp]|u|w|"
)


class Mark(NamedTuple):
    text: str
    is_inline: bool

    @property
    def name(self) -> str:
        found = _START.match(self.text)
        return found[1].lower() if found else ""

    @property
    def closes(self) -> bool:
        return self.text.startswith("</")


def has_marks(text: str) -> bool:
    """`<unk>` or `a <b and c> d` is a mark only in a text that has surer ones."""
    return "<" in text and any(_SURE.search(mark[0]) for mark in _MARK.finditer(text))


def marks_in_line(line: str) -> list[Mark]:
    """The marks of a line in a vertical file. As for CWB, they need not be well-formed."""
    if not re.fullmatch(r"<[/!?]?[\w\[-].*>", line := line.strip()):
        return []
    marks = (Mark(text, False) for text in re.split(r"(?<=>)\s*(?=<)", line))
    return [mark._replace(is_inline=not _BREAKING.fullmatch(mark.name)) for mark in marks]


def without_entities(text: str) -> str:
    """Only with their semicolon, so that `?a=1&copy=2` stays."""
    return _ENTITY.sub(_character, text) if "&" in text else text


def hide_marks(pieces: Iterable[str], name: str, *, keep: bool, only_lines: bool) -> Iterator[str]:
    """Take out the marks, or with `keep` wrap them for `take_marks`. Entities are decoded."""
    is_marked_up, before = False, "\n"
    for text in _whole_marks(pieces, name):
        if not is_marked_up and has_marks(text):
            lines = map(str.strip, text.split("\n"))
            is_marked_up = not only_lines or any(map(_RUN.fullmatch, lines))
            if is_marked_up and not keep:
                cause = "its XML or HTML marks are left out. --format vrt keeps them."
                warn_about(name, None, cause)
        yield _hide(before + text, len(before), keep, only_lines) if is_marked_up else text
        before = (before + text[-_INDENT:])[-_INDENT:]


def take_marks(text: str) -> tuple[str, list[tuple[int, Mark]]]:
    """The text without the wrapped marks, and each mark with the `length` of the text before it."""
    if "\0" not in text:
        return text, []
    parts = text.split("\0")
    marks = (Mark(bytes.fromhex(part[1:]).decode(), part[0] == "1") for part in parts[1::2])
    return "".join(parts[::2]), list(zip(accumulate(map(length, parts[::2])), marks, strict=False))


def length(text: str) -> int:
    """The characters that are sure to be in the tokens."""
    return len(_NOT_COUNTED.sub("", text))


def _hide(text: str, done: int, keep: bool, only_lines: bool) -> str:
    """What stands before `done` only shows whether a line has begun."""
    parts = []
    for run in _RUN.finditer(text, done):
        line_end = _LINE_END.match(text, run.end())
        starts_line = text[max(0, run.start() - _INDENT) : run.start()].rstrip(" \t").endswith("\n")
        is_line = starts_line and line_end is not None
        if is_line or not only_lines:
            parts += [text[done : run.start()], _hidden_run(run[0], is_line, keep)]
            done = line_end.end() if line_end and is_line else run.end()  # leaves no blank line
    parts.append(text[done:])
    return "".join(parts if only_lines else map(without_entities, parts))


def _hidden_run(run: str, is_line: bool, keep: bool) -> str:
    marks = [Mark(text, False) for text in _MARK.findall(run)]
    spacing = max(_MARK.split(run), key=lambda gap: (gap.count("\n"), len(gap)))
    names = {mark.name for mark in marks if not _INLINE.fullmatch(mark.name)}
    stands_apart = is_line or "\n" in spacing or re.search(r"</[^<>]*><\w", run)
    if any(map(_BREAKING.fullmatch, names)) or (names and stands_apart):
        spacing = "\n\n"
    else:
        names, spacing = set(), "" if is_line and spacing.count("\n") < 2 else spacing
    wrapped = (f"\0{m.name not in names:d}{m.text.encode().hex()}\0" for m in marks if keep)
    return "".join(wrapped) + spacing


def _whole_marks(pieces: Iterable[str], name: str) -> Iterator[str]:
    """The text again, cut neither in a run of marks nor where the pieces happened to end."""
    pending, held = "", 0
    for piece in pieces:
        pending += piece
        while len(pending) >= held + blocks.BLOCK_SIZE:
            size = held + blocks.BLOCK_SIZE
            end = _last_safe_cut(pending[:size])
            if not end and size > blocks.MAX_UNCUT:
                if has_marks(pending[:size]):
                    cause = f"a run of marks is longer than {blocks.MAX_UNCUT:,} characters."
                    raise InputError(name, None, cause)
                end = size
            yield pending[:end]
            pending, held = pending[end:], size - end
    yield pending


def _last_safe_cut(text: str) -> int:
    if "<" not in text and "&" not in text[-40:]:
        return len(text)
    unfinished = _UNFINISHED.search(text)
    end = unfinished.start() if unfinished else len(text)
    runs = [run for run in _RUN.finditer(text) if run.start() < end]
    return runs[-1].start() if runs and not text[runs[-1].end() : end].strip() else end


def _character(found: re.Match[str]) -> str:
    is_known = not found[1] or f"{found[1]};" in html5
    return html.unescape(found[0]) if is_known else found[0]
