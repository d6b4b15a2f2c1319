"""Whether a file is a corpus or plain text.

A reader may assume that it was given a corpus. Here the doubt goes the other way, so only a sure
sign counts: prose must never be taken for a corpus.
"""

import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from ..errors import InputError, TaggerWarning
from ..files.decoding import decode
from ..text.spelling import is_full_stop
from .docbin import is_docbin
from .readers.cells import SPACE, TAB
from .readers.check import tag_fault
from .readers.conll import from_spreadsheet
from .readers.detection import CSV_SEPARATORS, VERTICAL_SEPARATORS, detect_treebank
from .readers.json_formats import is_json
from .readers.layout import Sample, best_sample
from .readers.text import KNOWN_TAGS, MAX_HEADER, TextFile, is_surely_tag, share
from .readers.word_tag import sample_pairs
from .readers.xml_formats import detect_xml, is_in_header

_LINES = 60
_LONGEST_TYPED = 4_000
_LINE_LENGTH = 1_000


def sniff(
    blocks: Iterator[bytes], encoding: str | None = None
) -> tuple[str | None, Iterator[bytes]]:
    """The format, or None for plain text, and the whole stream again.

    Only in a header does it wait for more than the first block, so a typed line is answered.
    """
    head = next(blocks, b"")
    if is_docbin(head):
        return "docbin", chain([head], blocks)
    text = _decoded(head, encoding)
    while _is_undecided(text) and (more := b"".join(islice(blocks, 1 + len(head) // 65_536))):
        head += more
        text = _decoded(head, encoding)
    return corpus_format(text), chain([head], blocks)


def corpus_format(head: str) -> str | None:
    """The format of a file that begins so, or None for plain text. A corpus may be untagged."""
    if format := detect_xml(head) or ("jsonl" if is_json(head) else None):
        return format
    lines = head.removeprefix("\ufeff").split("\n")
    if re.match(r"-DOCSTART-[ \t]", lines[0]):
        return "vertical"
    if len(lines) > _LINES:
        lines.pop()  # It may be cut off.
    try:
        text = TextFile("", enumerate((line[:_LINE_LENGTH] for line in lines), 1), _LINES)
        text = from_spreadsheet(text)
        return detect_treebank(text, strict=True) or _inline_format(text) or _table_format(text)
    except InputError:
        return None


def _decoded(head: bytes, encoding: str | None) -> str:
    """Whoever reads the file reports its faults."""
    with warnings.catch_warnings(), suppress(InputError):
        warnings.simplefilter("ignore", TaggerWarning)
        return next(decode([head], "", encoding), "")
    return ""


def _is_undecided(text: str) -> bool:
    text = text.removeprefix("\ufeff")
    if text.startswith("<?xml") or (len(text) > _LONGEST_TYPED and text.lstrip()[:1] == "<"):
        return is_in_header(text)
    is_header = text.startswith(("#", "%%")) and (len(text) > _LONGEST_TYPED or "=" in text)
    return is_header and len(text) < MAX_HEADER and not re.search(r"\n[^#%\n]", text)


def _inline_format(text: TextFile) -> str | None:
    for format, separator in (("word-tag", "/"), ("word_tag", "_")):
        if not any(separator in line for _, line in text.head[:20]):
            continue
        pairs = sample_pairs(text, separator)
        if share(pairs) >= 0.9:
            words, tags = zip(*filter(None, pairs), strict=True)
            are_known = share(tag in KNOWN_TAGS for tag in tags) > 0.3 and len(tags) > 1
            has_sentences = any(map(is_full_stop, words)) or len(tags) > 3 * len(text.head)
            if are_known or (has_sentences and not tag_fault(words, tags)):
                return format
    return None


def _table_format(text: TextFile) -> str | None:
    lines = [line for _, line in text.head if line.strip() and line[0] not in "<#%"]
    if share(map(_could_be_row, lines)) < 0.5:  # Most prose ends here, which saves time.
        return None
    sample = best_sample(text, (*CSV_SEPARATORS, SPACE), {})
    if _is_token_table(sample):
        return "vertical" if sample.separator in VERTICAL_SEPARATORS else "csv"
    words = [row.line for row in sample.rows]
    has_sentences = sample.is_in_sentence or (len(words) > 2 and any(map(is_full_stop, words)))
    is_untagged = has_sentences and share(SPACE not in word for word in words) > 0.9
    return "vertical" if is_untagged else None


def _could_be_row(line: str) -> bool:
    """CoNLL-2012 has many columns between single spaces, and a `*` in its parse column."""
    return TAB in line or line.count(SPACE) < 5 or "  " in line or "*" in line


def _is_token_table(sample: Sample) -> bool:
    table = sample.table()
    if sample.regularity < 0.8 or not table:
        return False
    columns = list(zip(*table, strict=True))
    is_shouted = sample.separator != TAB and all(row.line.isupper() for row in sample.rows)
    for column in [] if is_shouted else columns:
        if share(cell in KNOWN_TAGS for cell in column) > 0.6:
            # `Gary, IN` is no table.
            least = 1 if sample.separator == TAB or sample.header else 2
            if len(set(filter(is_surely_tag, column))) >= least:
                return True
    if sample.separator == SPACE or share(SPACE in cell for row in table for cell in row) > 0.1:
        return False
    has_stops = any(any(map(is_full_stop, column)) for column in columns[:2]) and len(table) > 2
    is_even = len(table) >= 0.9 * len(sample.rows)
    return bool(sample.header) or (
        sample.separator == TAB and is_even and (sample.is_in_sentence or has_stops)
    )
