"""CoNLL-U files. Some cells are filled in, and all else stays as it is."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ..corpus.contractions import Splitter, tags_of_parts
from ..corpus.escapes import unescape
from ..corpus.writers.templates import Piece
from ..errors import InputError
from ..text.spelling import is_blank
from .blocks import Cutter, Lines, WordBlock
from .output import Renderer
from .tagged import Tagged

_COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
_DECLARATION = re.compile(r"#\s*global\.columns\s*=(.*)")
_ID = re.compile(r"(\d{1,9})(?:-(\d{1,9})|(\.\d+))?", re.ASCII)
_SENTENCE_END = r"\n[ \t]*\n"
_QUOTED = re.compile(r'"(.*(?:""|[,;]).*)"')  # by a spreadsheet
_EMPTY = ("_", "")

Row = list[str]


class ConlluBlock(NamedTuple):
    lines: Lines
    columns: tuple[str, ...]
    has_crlf: bool


class _Token(NamedTuple):
    """What the tagger sees as one word. A contraction such as `im` has several rows."""

    text: str
    rows: list[Row]
    space: bool


def declared_columns(head: str) -> tuple[str, ...]:
    """CoNLL-U Plus names its own."""
    found = _DECLARATION.match(head)
    return tuple(found[1].upper().split()) if found else _COLUMNS


def conllu_blocks(
    pieces: Iterable[str], name: str, columns: tuple[str, ...], has_crlf: bool
) -> Iterator[ConlluBlock]:
    def sentence_end(text: str) -> int:
        return found.end() if (found := re.search(_SENTENCE_END, text)) else 0

    cutter = Cutter(_SENTENCE_END, sentence_end, "in one sentence. Are the blank lines missing?")
    return (ConlluBlock(lines, columns, has_crlf) for lines in cutter.cut(pieces, name))


class ConlluFile:
    """One block, taken apart."""

    def __init__(self, block: ConlluBlock, splitter: Splitter, keep_tags: bool) -> None:
        self._block = block
        self._splitter = splitter
        self._keep_tags = keep_tags
        self._at = {name: place for place, name in enumerate(block.columns)}
        text = block.lines.text
        if text.strip() and not re.search(_SENTENCE_END + r"\s*\Z", text[-200:]):
            text = text.rstrip("\n") + "\n\n"  # another file may follow
        self._rows = [line.split("\t") for line in text.split("\n")]
        self._sentences = [tokens for rows in self._split() if (tokens := self._tokens(rows))]
        self._all = [token for sentence in self._sentences for token in sentence]
        self.words = self._words(self._sentences, keep_tags and list(map(self._given, self._all)))

    def filled(self, tag: Callable[[WordBlock], Tagged], renderer: Renderer) -> bytes:
        tagged = tag(self.words)
        self._fill(self._all, tagged, renderer, is_whole=True)
        # The parts of a contraction get their universal tags and lemmas in a second pass.
        tags, sentences, presets = iter(tagged.tags.tolist()), [], []
        for sentence in self._sentences:
            pairs = list(zip(sentence, islice(tags, len(sentence)), strict=True))
            if any(len(token.rows) > 1 for token in sentence):
                parts = [part for pair in pairs for part in self._parts(*pair)]
                sentences.append([token for token, _ in parts])
                presets += [preset for _, preset in parts]
        if sentences:
            tokens = [token for sentence in sentences for token in sentence]
            self._fill(tokens, tag(self._words(sentences, presets)), renderer, is_whole=False)
        line_end = "\r\n" if self._block.has_crlf else "\n"
        return line_end.join(map("\t".join, self._rows)).encode()

    def _split(self) -> Iterator[list[tuple[int, Row, int]]]:
        """Each sentence's rows with their line numbers, and how many parts each has."""
        rows: list[tuple[int, Row, int]] = []
        width, place = len(self._at), self._at["ID"]
        expected = 1
        for number, row in enumerate(self._rows, self._block.lines.line):
            is_whole = len(row) >= width and row[width - 1] and not any(row[width:])
            if not is_whole and (row[0].startswith(("#", '"#')) or not "".join(row).strip()):
                continue
            if len(row) < width or any(row[width:]):
                raise self._error(number, f"expected {width} columns with tabs, found {len(row)}.")
            if not (found := _ID.fullmatch(row[place].strip())):
                if row[0].startswith("# ") or _ID.fullmatch(row[0].removeprefix("#")):
                    continue  # a row that is commented out
                raise self._error(number, f"{row[place][:40]!r} is not a word number.")
            if not row[self._at["FORM"]]:
                raise self._error(number, "the word is empty.")
            if found[3]:  # An empty node is no word of the text.
                continue
            # The numbers tell where a sentence starts, also if a blank line is lost or stray.
            first = int(found[1])
            if first < expected and rows:
                yield rows
                rows = []
            rows.append((number, row, max(1, int(found[2]) - first + 1) if found[2] else 0))
            expected = first + (not found[2])
        yield rows

    def _tokens(self, rows: list[tuple[int, Row, int]]) -> list[_Token]:
        surface: list[_Token] = []
        remaining = iter(rows)
        for number, row, count in remaining:
            parts = list(islice(remaining, count))
            if len(parts) < count or any(nested for _, _, nested in parts):
                raise self._error(number, "the words of this multiword token do not follow it.")
            space = "MISC" not in self._at or "SpaceAfter=No" not in row[self._at["MISC"]]
            surface.append(_Token(self._form(row), [part[1] for part in parts] or [row], space))
        tokens: list[_Token] = []
        for place, token in enumerate(surface):
            if len(token.rows) == 1:
                tokens.append(token)
                continue
            # As in training: split where the tokeniser would.
            before = "".join(t.text for t in surface[place - 1 : place] if not t.space)
            after = "".join(t.text for t in surface[place + 1 : place + 2] if not token.space)
            forms = list(map(self._form, token.rows))
            own = iter(token.rows)
            for text, count in self._splitter.tokens(token.text, forms, before, after):
                tokens.append(_Token(text, list(islice(own, count)), False))
            tokens[-1] = tokens[-1]._replace(space=token.space)
        return [token for token in tokens if token.text and not is_blank(token.text)]

    def _parts(self, token: _Token, tag: str) -> list[tuple[_Token, str]]:
        """The token's words with the tags that they must have. Those without rows are done."""
        if len(token.rows) == 1:
            return [(token._replace(rows=[]), tag)]
        parts = [_Token(self._form(row), [row], True) for row in token.rows]
        tags = tags_of_parts(tag, len(parts)) or [""] * len(parts)
        return [
            (part, (self._keep_tags and self._given(part)) or tag)
            for part, tag in zip(parts, tags, strict=True)
            if part.text and not is_blank(part.text)
        ]

    def _fill(
        self, tokens: list[_Token], tagged: Tagged, renderer: Renderer, is_whole: bool
    ) -> None:
        row_pieces = renderer.template(tagged).runs[-1].pieces
        places = [place for place, token in enumerate(tokens) if len(token.rows) == 1]
        for name, field in (("XPOS", "tag"), ("UPOS", "pos"), ("LEMMA", "lemma")):
            if (at := self._at.get(name)) is not None:
                cells = renderer.cells(tagged, tuple(p for p in row_pieces if p.field == field))
                for place in places:
                    row = tokens[place].rows[0]
                    if row[at] in _EMPTY or (name == "XPOS" and not self._keep_tags):
                        row[at] = cells[place].removeprefix("\t")
        if is_whole and tagged.probabilities is not None and "MISC" in self._at:
            at = self._at["MISC"]
            for token, note in zip(tokens, renderer.cells(tagged, (_TAG_PROB,)), strict=True):
                for row in token.rows if note else ():
                    notes = [] if row[at] in _EMPTY else row[at].split("|")
                    row[at] = "|".join([*(n for n in notes if not n.startswith("TagProb=")), note])

    def _words(self, sentences: list[list[_Token]], tags: list[str] | bool) -> WordBlock:
        return WordBlock(
            [token.text for sentence in sentences for token in sentence],
            [-1 if place else 1 for sentence in sentences for place in range(len(sentence))],
            [token.space for sentence in sentences for token in sentence],
            tags if isinstance(tags, list) else None,
        )

    def _form(self, row: Row) -> str:
        form = row[self._at["FORM"]].strip(" ")
        if form.isalpha():
            return form
        if quoted := _QUOTED.fullmatch(form):
            form = quoted[1].replace('""', '"')
        return unescape(form)

    def _given(self, token: _Token) -> str:
        tag = token.rows[0][self._at["XPOS"]]
        return "" if tag in _EMPTY or len(token.rows) > 1 else unescape(tag)

    def _error(self, line: int, cause: str) -> InputError:
        return InputError(self._block.lines.name, line, cause)


_TAG_PROB = Piece("probability", lambda share: "" if share is None else f"TagProb={share:.4f}")
