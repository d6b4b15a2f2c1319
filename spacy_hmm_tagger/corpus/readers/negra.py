"""NEGRA's export format, versions 3 and 4 (Brants 1997), in which TIGER and TüBa-D/Z also come."""

import re
from collections.abc import Iterator

from ...text.sentence import Sentence
from .boundaries import real_lemmas
from .columns import Columns, is_number, locate
from .text import TextFile, quoted

_NAMES = ("word", "lemma", "tag", "morph", "edge", "parent")  # Version 3 has no lemma.
_SIGN = re.compile(r"#BOS\s+\d+(?:\s+\d|\s*\Z)|#FORMAT\s+[34]\b|#BOT\s+[A-Z]+\s*\Z")
_KEYWORD = re.compile(r"#(BOS|EOS|BOT|EOT|FORMAT)\s+(\S+)")
_PHRASE = re.compile(r"#[5-9]\d\d")


def is_negra(text: TextFile) -> bool:
    return any(_SIGN.match(line) for _, line in text.head[:200])


def read_negra(text: TextFile, columns: Columns) -> Iterator[Sentence]:
    roles = locate({name: name for name in _NAMES[:3]} | columns, _NAMES, len(_NAMES), text)
    rows: list[list[str]] = []
    opened, name, first_line = "", "", 0  # "BOS" in a sentence, "BOT" in a table of the header
    for number, line in text.lines:
        line = line.strip()
        if keyword := _KEYWORD.match(line):
            if opened != {"EOS": "BOS", "EOT": "BOT"}.get(keyword[1], ""):
                cause = f"#{opened} has no end." if opened else f"#{keyword[1]} has no beginning."
                raise text.error(first_line if opened else number, cause)
            if rows:
                words, tags, lemmas = (
                    [row[roles[role]] for row in rows] for role in ("word", "tag", "lemma")
                )
                tags = ["" if tag == "--" else tag for tag in tags]
                yield Sentence(words, tags, lemmas=real_lemmas(lemmas), id=name)
            opened = keyword[1] if keyword[1] in ("BOS", "BOT") else ""
            rows, name, first_line = [], keyword[2], number
        elif line and opened != "BOT":
            row = _row(line) if opened else None
            if row is None and not line.startswith("%%"):
                expected = "word, tag, morphology, edge and parent" if opened else "#BOS"
                raise text.error(number, f"expected {expected}, found {quoted(line)}.")
            if row and not _PHRASE.fullmatch(row[0]):
                if not row[roles["word"]]:
                    raise text.error(number, "the word is empty.")
                rows.append(row)
    if opened:
        raise text.error(first_line, f"#{opened} has no end. Was the file cut off?")


def _row(line: str) -> list[str] | None:
    """As in version 4. The parent's number shows the version, which many files don't declare."""
    for cells in (re.split(r"\s*\t\s*", line), line.split()):
        if len(cells) > 4 and is_number(cells[4]) and not cells[0].startswith("%% "):
            return [cells[0], "", *cells[1:]]
        if len(cells) > 5 and is_number(cells[5]) and not cells[0].startswith("%% "):
            return cells
        if line.startswith("%%"):
            break
    return None
