"""CoNLL-U, CoNLL-U Plus, CoNLL-X, CoNLL-2008 and CoNLL-2009."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...text.sentence import NO_LEMMA, Sentence
from ...text.spelling import is_full_stop
from ..contractions import Splitter, Word, resolve_multiword
from ..escapes import unescape
from .boundaries import real_lemmas
from .cells import TAB, has_bare_quote, head_rows, split_rows
from .check import tag_fault
from .columns import Columns, is_number, locate
from .text import MAX_TITLE_LINES, NO_TAG, UNIVERSAL_TAGS, TextFile, is_surely_tag, quoted, share

DIALECTS = {
    "conllu": "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC",
    "conllx": "ID FORM LEMMA CPOSTAG POSTAG FEATS HEAD DEPREL PHEAD PDEPREL",
    "conll2008": "ID FORM LEMMA POS PPOS SPLIT_FORM SPLIT_LEMMA PPOSS HEAD DEPREL",
    "conll2009": "ID FORM LEMMA PLEMMA POS PPOS FEAT PFEAT HEAD PHEAD DEPREL PDEPREL",
}
_TAG_COLUMNS = ("XPOS", "XPOSTAG", "POSTAG", "POS", "PPOS", "UPOS", "UPOSTAG", "CPOSTAG")
_POS_COLUMNS = ("UPOS", "UPOSTAG", "CPOSTAG")
_DECLARATION = re.compile(r"#\s*global\.columns\s*=\s*(\S.*)|#?\s*(ID\s+FORM\s+LEMMA\s.*)", re.I)
_SENT_ID = re.compile(r"#\s*sent_id\s*=\s*(\S.*)")
# TIGER's CoNLL-2009 release writes the sentence's number before the word's: `12_3`.
_ID = re.compile(r"(?:\d+_)?(?P<first>\d{1,9})(?:-(?P<last>\d{1,9})|(?P<empty>\.\d+))?", re.A)
_NUMBERS = {str(number): number for number in range(1, 1_000)}

Rows = list[tuple[int, list[str]]]  # each with its line's number


def detect_conll(text: TextFile, *, strict: bool = False) -> str | None:
    """`strict` is for files that may be prose, in which a line can have ten words too."""
    if _declaration(text)[1]:
        return "conllu"
    rows = _head_rows(text)
    numbered = [row for row in rows if len(row) >= 8 and _ID.fullmatch(row[0])]
    if len(numbered) < max(1, (len(rows) - MAX_TITLE_LINES) / 2):
        return None
    if strict and not (len(numbered) > len(rows) / 2 and any(NO_TAG in row for row in numbered)):
        return None
    if _has_heads(numbered, 8) > 0.9 and not any(is_number(row[6]) for row in numbered):
        repeats_the_word = share(row[5] == row[1] for row in numbered if row[1].isalpha()) > 0.5
        if repeats_the_word or share(len(row) >= 12 for row in numbered) > 0.5:
            return "conll2008" if repeats_the_word else "conll2009"
    return "conllu" if _has_heads(numbered, 6) > 0.5 else None


def from_spreadsheet(text: TextFile) -> TextFile:
    """A CoNLL file that a spreadsheet saved, with tabs and without quoting. Any other as it is."""
    lines = [line for _, line in text.head]
    if share(TAB in line for line in lines if line.strip() and line[0] not in '#"') > 0.5:
        is_touched = any('"' in line or (line[-1:] == TAB and not line.strip()) for line in lines)
        is_saved = is_touched and not any(has_bare_quote(line) for line in lines if '"' in line)
        separators = [TAB] if is_saved else []
    else:
        separators = [sign for sign in ",;\t" if any(line.count(sign) >= 9 for line in lines[:50])]
    for separator in separators:
        if _is_conll([row.cells for row in head_rows(text, separator)]):
            cut = split_rows(text.lines, separator, text.name)
            return TextFile(text.name, ((row.number, TAB.join(row.cells)) for row in cut))
    return text


def _is_conll(table: list[list[str]]) -> bool:
    """Not so a table with a header of its own, or with sentence numbers in the first column."""
    rows = [row for row in table if sum(map(bool, row)) > 2 and not row[0].startswith("#")]
    rows = [row for row in rows if not _DECLARATION.match(TAB.join(row))]
    numbered = [row for row in rows if len(row) >= 10 and _ID.fullmatch(row[0])]
    if not numbered or numbered[0] is not rows[0] or not re.match(r"1\b", rows[0][0]):
        return False
    is_counted = share(before[0] == after[0] for before, after in pairwise(numbered)) < 0.3
    return is_counted and max(_has_heads(numbered, 6), _has_heads(numbered, 8)) > 0.9


def read_conll(
    text: TextFile, columns: Columns, dialect: str, splitter: Splitter | None
) -> Iterator[Sentence]:
    table = _Table(text, columns, dialect, splitter)
    rows: Rows = []
    expected = 1
    name = None
    is_inside = has_multiword = False
    width, id_column = table.width, table.id or 0
    for number, line in text.lines:
        row = line.split("\t")
        is_regular = len(row) == width and " " not in line
        if is_regular and _NUMBERS.get(row[id_column]) == expected and is_inside:  # as most are
            rows.append((number, row))
            expected += 1
            continue
        cells = row if is_regular and row[0].isdigit() else table.cells(number, line)
        if cells is None:
            continue
        if not (row := cells):
            is_inside = False
            continue
        table.may_have_titles = False
        after_blank = not is_inside
        index, is_word = (expected, True) if table.id is None else table.index(number, row)
        if index is None:
            continue
        # Numbers that run on show that an empty line was a slip, unless a full stop agrees with it.
        if rows and (
            index == 1 < expected
            or (after_blank and (table.id is None or index != expected))
            or (after_blank and is_full_stop(rows[-1][1][table.word]))
        ):
            yield table.sentence(rows, name, has_multiword)
            rows, has_multiword = [], False
        if index != expected and (rows or index > 1):
            cause = f"expected word number {expected if rows else 1}, found {index}."
            raise text.error(number, f"{cause} Is a line missing, or there twice?")
        if not rows:
            name, table.next_name = table.next_name, None
        rows.append((number, row))
        expected = index + is_word
        has_multiword |= not is_word
        is_inside = True
    if rows:
        yield table.sentence(rows, name, has_multiword)


class _Table:
    """Which column of one file holds what."""

    def __init__(
        self, text: TextFile, columns: Columns, dialect: str, splitter: Splitter | None
    ) -> None:
        self.text = text
        self.splitter = splitter
        self.next_name: str | None = None
        self.first_line, declared = _declaration(text)
        names = declared or DIALECTS[dialect].split()
        self.id = names.index("ID") if "ID" in names else None
        sample = [row for row in _head_rows(text) if self._is_numbered(row)]
        self.may_have_titles = bool(sample)
        widths = Counter(map(len, sample)).most_common()
        self.is_ragged = dialect in ("conll2008", "conll2009")  # one more column for each predicate
        self.has_fillers = dialect == "conll2008"  # for the further parts of a hyphenated word
        self.width = len(names)
        if widths and not declared and all(width != len(names) for width, _ in widths):
            self.width = min(widths)[0] if self.is_ragged else widths[0][0]
            self.width = min(self.width, len(names)) if self.is_ragged else self.width
        names = names[: self.width]
        sample = [row for row in sample if len(row) >= self.width]
        cells = {name: [row[index] for row in sample] for index, name in enumerate(names)}
        indices = locate(self._roles(cells, columns) | columns, names, self.width, text)
        self.word, self.tag = indices["word"], indices["tag"]
        self.pos, self.lemma = indices.get("pos"), indices.get("lemma")
        is_fallback = "XPOS" in names and "tag" not in columns and not _filled(cells["XPOS"])
        self.unused = names.index("XPOS") if is_fallback and self.tag == self.pos else None
        self.misc = names.index("MISC") if "MISC" in names else None
        self.has_spaces = any(
            line.startswith("# text") or "SpaceAfter=" in line for _, line in text.head
        )

    def _roles(self, cells: dict[str, list[str]], chosen: Columns) -> Columns:
        filled = {name: _filled(column) for name, column in cells.items()}
        present = [name for name in _TAG_COLUMNS if name in cells] or ["XPOS"]
        used = [name for name in present if filled.get(name)]
        sound = [
            name for name in used if not tag_fault(cells.get("FORM", cells[name]), cells[name])
        ]
        most = max((len(filled[name]) for name in sound), default=0)
        tag = next((name for name in sound if 2 * len(filled[name]) >= most), (used or present)[0])
        if used and tag != used[0] and "tag" not in chosen:
            fault = (
                tag_fault(cells.get("FORM", cells[tag]), cells[used[0]]) or "most words have none"
            )
            cause = f"read {tag} and not {used[0]}: {fault}. To choose: --columns tag={used[0]}"
            self.text.warn(None, cause)
        roles = {"word": "FORM", "tag": tag}
        for name in _POS_COLUMNS:
            if name in cells and share(pos not in UNIVERSAL_TAGS for pos in filled[name]) < 0.2:
                roles["pos"] = name
        if "LEMMA" in cells:
            is_predicted = filled.get("PLEMMA") and not filled["LEMMA"]
            roles["lemma"] = "PLEMMA" if is_predicted else "LEMMA"
        return roles

    def cells(self, number: int, line: str) -> list[str] | None:
        """None for a comment or a title. An empty line has no cells."""
        if self.id == 0 and line[:1] == "#":
            if found := _SENT_ID.match(line):
                self.next_name = found[1].strip()
            return None
        row = _cells(line, self.width) if line else []
        if not row:
            return row
        if self._is_comment(line, row):
            return None
        is_data = self._is_numbered(row) and (self.id == 0 or number > self.first_line)
        if self.may_have_titles and not is_data:
            self.text.skip_title(number, line)
            return None
        if len(row) < self.width or (len(row) > self.width and not self.is_ragged):
            cause = f"expected {self.width} columns, found {len(row)}: {quoted(line)}"
            raise self.text.error(number, cause)
        return row

    def index(self, number: int, row: list[str]) -> tuple[int | None, bool]:
        """The number of the row's first word (None for an empty node), and whether it is one."""
        cell = row[self.id or 0]
        if cell in _NUMBERS:
            return _NUMBERS[cell], True
        if not (found := _ID.fullmatch(cell)):
            cause = f"{quoted(cell)} is not a word number."
            if re.fullmatch(r"\d+[-./ ]+\w+[-./ \d]*|\w{3}[-. ]+\d+", cell[:30]):
                cause += " Has a spreadsheet turned a range such as 1-2 into a date?"
            raise self.text.error(number, cause)
        return None if found["empty"] else int(found["first"]), not found["last"]

    def sentence(self, rows: Rows, name: str | None, has_multiword: bool) -> Sentence:
        original = self._sentence(rows, name, has_multiword, None)
        if has_multiword and self.splitter:
            fitted = self._sentence(rows, name, has_multiword, self.splitter)
            if fitted.words != original.words:
                fitted.original = original
                return fitted
        return original

    def _sentence(
        self, rows: Rows, name: str | None, has_multiword: bool, splitter: Splitter | None
    ) -> Sentence:
        if self.has_fillers:
            rows = rows[:1] + [item for item in rows[1:] if set(item[1][1:4]) != {NO_TAG}]
        if self.unused is not None:
            self._watch_unused(rows, self.unused)
        # Whole columns at once, since this is most of the time that reading takes.
        table = list(zip(*[row for _, row in rows], strict=False))

        def column(index: int | None) -> Sequence[str]:
            return [""] * len(rows) if index is None else table[index]

        words = _unescaped(column(self.word))
        if not all(words):
            raise self.text.error(rows[words.index("")][0], "the word is empty.")
        tags, pos = column(self.tag), list(column(self.pos))
        tags = _unescaped(
            ["" if tag == NO_TAG else tag for tag in tags] if NO_TAG in tags else tags
        )
        if not UNIVERSAL_TAGS.issuperset(pos):
            pos = [cell if cell in UNIVERSAL_TAGS else "" for cell in pos]
        lemmas = _unescaped(column(self.lemma))
        spaces = ["SpaceAfter=No" not in cell for cell in column(self.misc)]
        if has_multiword:
            self._resolve(rows, (words, tags, pos, lemmas), spaces, splitter)
        known_spaces = spaces if self.has_spaces or not all(spaces) else None
        return Sentence(
            words, tags, pos if any(pos) else None, known_spaces, real_lemmas(lemmas), name
        )

    def _resolve(
        self,
        rows: Rows,
        columns: Sequence[list[str]],
        spaces: list[bool],
        splitter: Splitter | None,
    ) -> None:
        """Put tokens in the place of each multiword line and its parts."""
        ids = [row[self.id or 0] for _, row in rows]
        texts = columns[0]
        changes: list[tuple[int, int, list[Word]]] = []
        end = 0
        for start in (index for index, cell in enumerate(ids) if "-" in cell):
            first, last = map(int, ids[start].rpartition("_")[2].split("-"))
            touching = changes[-1][0] if changes and start == end else start - 1
            end = start + last - first + 2
            if last < first or end > len(ids) or "-" in "".join(ids[start + 1 : end]):
                cause = f"the words {ids[start]} of this multiword token do not follow it."
                raise self.text.error(rows[start][0], cause)
            whole, *parts = (
                Word(text, tag, pos, "" if lemma in NO_LEMMA else lemma)
                for text, tag, pos, lemma in zip(
                    *(column[start:end] for column in columns), strict=True
                )
            )
            if splitter:
                before = texts[touching] if start and not spaces[touching] else ""
                after = texts[end] if end < len(ids) and not spaces[start] else ""
                changes.append((start, end, splitter.resolve(whole, parts, before, after)))
            else:
                changes.append((start, end, resolve_multiword(whole, parts)))
        for start, end, words in reversed(changes):
            for column, values in zip(columns, zip(*words, strict=True), strict=True):
                column[start:end] = values
            spaces[start:end] = [False] * (len(words) - 1) + [spaces[start]]

    def _watch_unused(self, rows: Rows, column: int) -> None:
        for number, row in rows:
            if row[column] not in ("", NO_TAG):
                cause = "the first XPOS comes late, so UPOS is read. Choose with --columns tag=XPOS"
                self.text.warn(number, cause)
                self.unused = None
                return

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


def _unescaped(cells: Sequence[str]) -> list[str]:
    return list(map(unescape, cells) if "\\" in "".join(cells) else cells)


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell not in ("", NO_TAG)]


def _has_heads(rows: list[list[str]], column: int) -> float:
    cells = (row[column] if column < len(row) else "" for row in rows)
    return share(cell == NO_TAG or is_number(cell) for cell in cells)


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
    for number, line in text.head[: MAX_TITLE_LINES + 1]:
        if found := _DECLARATION.match(line):
            return number, (found[1] or found[2]).upper().split()
    return 0, []
