"""Bracketed trees, as in the Penn Treebank's `.mrg` files."""

import re
from collections.abc import Iterator

from ...text.sentence import Sentence
from ..escapes import unescape
from .columns import Columns
from .text import TextFile, is_markup, quoted

_ITEM = re.compile(r"[()]|[^\s()]+")
_FIRST_LEAF = re.compile(r"(?:\(\s*(?:[^\s()]+\s*)?)+\([^\s()]+\s+[^\s()]+\s*\)")
_REMARKS = ("*x*", "#", "%%", ";;")  # `*x*` begins the lines of Penn's copyright notice.
_BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
# The historical Penn corpora have no -NONE-, and keep notes in leaves.
_NO_WORD_TAGS = ("-NONE-", "ID", "CODE")
_TRACE = re.compile(r"\*(?:T|ICH|con|exp|pro|arb)\*(?:-\d+)?|\*-\d+")


def is_trees(text: TextFile, *, strict: bool = False) -> bool:
    """`strict` is for files that may be prose, which has words in brackets (and (nests them))."""
    lines = [line.strip() for _, line in text.head[:200] if not _is_remark(line.strip())]
    found = _FIRST_LEAF.match(" ".join(lines)[:2_000])
    return found is not None and not (strict and re.search(r"\(\w?[a-z]", found[0]))


def read_trees(text: TextFile, columns: Columns) -> Iterator[Sentence]:
    if columns:
        raise text.error(None, "bracketed trees have no columns to choose from.")
    sentence = Sentence([], [])
    depth = first_line = 0
    node: list[str] | None = None  # the label and word since the last bracket, if that opened
    for number, line in text.lines:
        if not depth and _is_remark(line.strip()):
            continue
        for item in _ITEM.findall(line):
            if item == "(" and (node is None or len(node) < 2):
                first_line = first_line if depth else number
                depth, node = depth + 1, []
            elif item == ")" and depth and (node is None or len(node) != 1):
                if node and node[0] not in _NO_WORD_TAGS and not _TRACE.fullmatch(node[1]):
                    sentence.words.append(_BRACKETS.get(node[1]) or unescape(node[1], penn=True))
                    sentence.tags.append(node[0])
                depth, node = depth - 1, None
                if not depth and sentence.words:
                    yield sentence
                    sentence = Sentence([], [])
            elif item not in "()" and node is not None and len(node) < 2:
                node.append(item)
            else:
                found = quoted(" ".join([*(node or []), item]))
                cause = (
                    f"expected (TAG word), found {found}." if depth else f"{found} is in no tree."
                )
                raise text.error(number, cause)
    if depth:
        raise text.error(first_line, "the tree that begins here lacks a closing bracket.")


def _is_remark(line: str) -> bool:
    return not line or line.startswith(_REMARKS) or is_markup(line)
