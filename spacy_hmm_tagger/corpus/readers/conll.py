"""CoNLL-U, CoNLL-U Plus, CoNLL-X and CoNLL-2009."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from ...text.sentence import Sentence
from ...text.spelling import is_full_stop
from ..contractions import Word, resolve_multiword
from ..escapes import unescape
from .boundaries import cut
from .columns import Columns, is_number, locate
from .text import MAX_TITLE_LINES, NO_TAG, UNIVERSAL_TAGS, TextFile, is_surely_tag, quoted, share

_COLUMNS = {
    "conllu": "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC",
    "conllx": "ID FORM LEMMA CPOSTAG POSTAG FEATS HEAD DEPREL PHEAD PDEPREL",
    "conll2009": "ID FORM LEMMA PLEMMA POS PPOS FEAT PFEAT HEAD PHEAD DEPREL PDEPREL",
}
_TAG_COLUMNS = ("XPOS", "XPOSTAG", "POSTAG", "POS", "PPOS", "UPOS", "UPOSTAG", "CPOSTAG")
_POS_COLUMNS = ("UPOS", "UPOSTAG", "CPOSTAG")
_DECLARATION = re.compile(r"#\s*global\.columns\s*=\s*(\S.*)|#?\s*(ID\s+FORM\s+LEMMA\s.*)", re.I)
# TIGER's CoNLL-2009 release writes the sentence's number before the word's: `12_3`.
_ID = re.compile(r"(?:\d+_)?(?P<first>\d{1,9})(?:-(?P<last>\d{1,9})|(?P<empty>\.\d+))?", re.A)


def detect_conll(text: TextFile) -> str | None:
    if _declaration(text)[1]:
        return "conllu"
    rows = _head_rows(text)
    numbered = [row for row in rows if len(row) >= 8 and _ID.fullmatch(row[0])]
    if len(numbered) < max(1, (len(rows) - MAX_TITLE_LINES) / 2):
        return None

    def has_heads(column: int) -> float:
        cells = (row[column] if column < len(row) else "" for row in numbered)
        return share(cell == NO_TAG or is_number(cell) for cell in cells)

    is_wide = share(len(row) >= 12 for row in numbered) > 0.5
    if is_wide and has_heads(8) > 0.9 and not any(is_number(row[6]) for row in numbered):
        return "conll2009"
    return "conllu" if has_heads(6) > 0.5 else None


def read_conll(text: TextFile, columns: Columns, dialect: str) -> Iterator[Sentence]:
    table = _Table(text, columns, dialect)
    rows: list[tuple[int, list[str]]] = []
    expected = 1
    after_blank = False
    for number, row in table.rows():
        if not row:
            after_blank = True
            continue
        index, is_word = (expected, True) if table.id is None else table.index(number, row)
        if index is None:
            continue
        # Numbers that run on show that an empty line was a slip, unless a full stop agrees with it.
        if rows and (
            index == 1 < expected
            or (after_blank and (table.id is None or index != expected))
            or (after_blank and is_full_stop(rows[-1][1][table.word]))
        ):
            yield table.sentence(rows)
            rows = []
        if index != expected and (rows or index > 1):
            cause = f"expected word number {expected if rows else 1}, found {index}."
            raise text.error(number, f"{cause} Is a line missing, or there twice?")
        rows.append((number, row))
        expected = index + is_word
        after_blank = False
    if rows:
        yield table.sentence(rows)


class _Table:
    """Which column of one file holds what."""

    def __init__(self, text: TextFile, columns: Columns, dialect: str) -> None:
        self.text = text
        self.first_line, declared = _declaration(text)
        names = declared or _COLUMNS[dialect].split()
        self.id = names.index("ID") if "ID" in names else None
        sample = [row for row in _head_rows(text) if self._is_numbered(row)]
        self.has_rows = bool(sample)
        widths = Counter(map(len, sample)).most_common()
        self.is_ragged = dialect == "conll2009"  # one more column for each predicate
        self.width = len(names)
        if widths and not declared and all(width != len(names) for width, _ in widths):
            self.width = min(widths)[0] if self.is_ragged else widths[0][0]
        names = names[: self.width]
        sample = [row for row in sample if len(row) >= self.width]
        filled = {
            name: [row[index] for row in sample if row[index] not in ("", NO_TAG)]
            for index, name in enumerate(names)
        }
        tag = next((name for name in _TAG_COLUMNS if filled.get(name)), None)
        tag = tag or next((name for name in _TAG_COLUMNS if name in names), "XPOS")
        roles = {"word": "FORM", "tag": tag}
        for name in _POS_COLUMNS:
            if name in names and share(pos not in UNIVERSAL_TAGS for pos in filled[name]) < 0.2:
                roles["pos"] = name
        if "tag" not in columns and 0 < len(filled.get(tag, [])) < len(filled.get("UPOS", [])) / 2:
            text.warn(None, f"most words have no {tag}. For universal tags: --columns tag=UPOS")
        indices = locate(roles | columns, names, self.width, text)
        self.word, self.tag, self.pos = indices["word"], indices["tag"], indices.get("pos")
        is_fallback = tag == "UPOS" and "XPOS" in names and "tag" not in columns
        self.unused = names.index("XPOS") if is_fallback else None
        self.misc = names.index("MISC") if "MISC" in names else None
        self.has_spaces = any(
            line.startswith("# text") or "SpaceAfter=" in line for _, line in text.head
        )

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """The cells of every line but comments and titles. An empty line has none."""
        titles = MAX_TITLE_LINES if self.has_rows else 0
        for number, line in self.text.lines:
            row = line.split("\t")
            if len(row) != self.width or " " in line or not row[0].isdigit():
                row = _cells(line, self.width)
                if not row:
                    yield number, row
                    continue
                if self._is_comment(line, row):
                    continue
                if titles and not (
                    self._is_numbered(row) and (self.id == 0 or number > self.first_line)
                ):
                    self.text.skip_title(number, line)
                    titles -= 1
                    continue
                if len(row) < self.width or (len(row) > self.width and not self.is_ragged):
                    cause = f"expected {self.width} columns, found {len(row)}: {quoted(line)}"
                    raise self.text.error(number, cause)
            titles = 0
            yield number, row

    def index(self, number: int, row: list[str]) -> tuple[int | None, bool]:
        """The number of the row's first word (None for an empty node), and whether it is one."""
        cell = row[self.id or 0]
        if is_number(cell):
            return int(cell), True
        if not (found := _ID.fullmatch(cell)):
            raise self.text.error(number, f"{quoted(cell)} is not a word number.")
        return None if found["empty"] else int(found["first"]), not found["last"]

    def sentence(self, rows: list[tuple[int, list[str]]]) -> Sentence:
        words: list[Word] = []
        spaces: list[bool] = []
        remaining = iter(rows)
        for number, row in remaining:
            if self.id is not None and "-" in row[self.id]:
                first, last = map(int, row[self.id].rpartition("_")[2].split("-"))
                parts = list(islice(remaining, max(0, last - first + 1)))
                is_nested = any("-" in part[self.id] for _, part in parts)
                if not parts or len(parts) <= last - first or is_nested:
                    cause = f"the words {row[self.id]} of this multiword token do not follow it."
                    raise self.text.error(number, cause)
                resolved = resolve_multiword(
                    self._word(number, row), [self._word(*p) for p in parts]
                )
                words += resolved
                spaces += [False] * (len(resolved) - 1)
            else:
                words.append(self._word(number, row))
            spaces.append(self.misc is None or "SpaceAfter=No" not in row[self.misc])
        texts, tags, pos = map(list, zip(*words, strict=True))
        known_spaces = spaces if self.has_spaces or not all(spaces) else None
        return cut(Sentence(texts, tags, pos, known_spaces), [0])[0]

    def _word(self, number: int, row: list[str]) -> Word:
        text, tag = row[self.word], row[self.tag]
        if not text:
            raise self.text.error(number, "the word is empty.")
        if self.unused is not None and row[self.unused] not in ("", NO_TAG):
            cause = "the first XPOS comes late, so UPOS is read. Choose with --columns tag=XPOS"
            self.text.warn(number, cause)
            self.unused = None
        pos = row[self.pos] if self.pos is not None and row[self.pos] in UNIVERSAL_TAGS else ""
        return Word(unescape(text), "" if tag == NO_TAG else unescape(tag), pos)

    def _is_comment(self, line: str, row: list[str]) -> bool:
        if _DECLARATION.match(line):
            return True
        could_be_token = self.id != 0 and len(row) == self.width
        is_token = could_be_token and ("\t" in line.strip() or is_surely_tag(row[self.tag]))
        return row[0].startswith("#") and not is_token

    def _is_numbered(self, row: list[str]) -> bool:
        if self.id is None:
            return len(row) > 1
        return len(row) > max(self.id, 1) and _ID.fullmatch(row[self.id]) is not None


def _cells(line: str, width: int = 0) -> list[str]:
    """Split at tabs, or at spaces where they stand for tabs."""
    cells = [cell.strip(" ") for cell in line.split("\t")]
    while cells and not cells[-1] and len(cells) != width:
        cells.pop()
    if not any(cells):
        return []
    if len(cells) == width:
        return cells
    by_spaces = line.split()
    return by_spaces if len(cells) == 1 or len(by_spaces) == width else cells


def _head_rows(text: TextFile) -> list[list[str]]:
    return [row for _, line in text.head if (row := _cells(line)) and not row[0].startswith("#")]


def _declaration(text: TextFile) -> tuple[int, list[str]]:
    """The line that names the columns, and the names."""
    for number, line in text.head[:MAX_TITLE_LINES]:
        if found := _DECLARATION.match(line):
            return number, (found[1] or found[2]).upper().split()
    return 0, []
