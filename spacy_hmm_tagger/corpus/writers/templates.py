"""What each text format looks like.

A token is a row of pieces, and each piece depends on one value alone. So a writer may spell each
distinct word, tag or lemma once, and copy its output together.
"""

import json
import unicodedata
from collections.abc import Callable, Collection
from html import escape as escape_xml
from typing import Any, Literal, NamedTuple

from ..escapes import escaper, guard_formula

# word, tag, pos, lemma: a string, empty if it is missing.
# probability: a float or None.   space: whether one follows.   misc: (space, probability).
# gap: as space, but false for a sentence's last word.   index: of the word, from 1.
# id: the sentence's name or number.
Field = Literal["word", "tag", "pos", "lemma", "probability", "space", "misc", "gap", "index", "id"]
Spell = Callable[[Any], str]


class Piece(NamedTuple):
    field: Field
    spell: Spell


class Run(NamedTuple):
    """One pass over a sentence's tokens. `{id}` in `before` stands for the sentence's id."""

    before: str
    pieces: tuple[Piece, ...]
    between: str
    after: str


class Template(NamedTuple):
    runs: tuple[Run, ...]  # for each sentence
    header: str = ""  # once in a file


def template(format: str, fields: Collection[str] = ()) -> Template:
    """`fields` says which of "lemma", "probability", "pos" and "space" there are to write."""
    return _TEMPLATES[format](fields)


# `_` stands for a missing tag, so a real one is escaped.
_item = escaper(r"\s", r"\\(?=[/*])")
_item_field = escaper(r"\s", r"\\(?=[/*]|\Z)")
_item_tag = escaper(r"\s", "/", r"\A_\Z", r"\\\Z")
_QUOTED = r'\A"(?=.+"\Z)'  # which a reader of tab-separated values would unquote
_cell = escaper(_QUOTED)
_cell_tag = escaper(_QUOTED, r"\A_\Z")
_csv_cell = escaper()
_csv_tag = escaper(r"\A_\Z")
_conllu_cell = escaper(r"(?<=\s)\s")
_conllu_tag = escaper(r"\s", r"\A_\Z")
_NOT_IN_UD = {"CONJ": "CCONJ", "SPACE": "X"}


def _word_tag(fields: Collection[str]) -> Template:
    def slashless(text: str) -> str:
        return text if text.isalpha() else _item_field(text).replace("/", "\\/")

    pieces = (
        Piece("word", slashless if "lemma" in fields else _item),
        _column("tag", "/", _item_tag),
        *_further_columns(fields, "/", slashless),
    )
    return Template((Run("", pieces, " ", "\n"),))


def _vrt(fields: Collection[str]) -> Template:
    """The input of `cwb-encode -xsB`."""

    def cell(text: str) -> str:
        return text if text.isalpha() else escape_xml(_cell(text), quote=False)

    pieces = (
        Piece("word", cell),
        _column("tag", "\t", lambda tag: escape_xml(_cell_tag(tag), quote=False)),
        *_further_columns(fields, "\t", cell),
    )
    return Template((Run("<s>\n", pieces, "\n", "\n</s>\n"),))


def _vertical(fields: Collection[str]) -> Template:
    pieces = (
        Piece("word", _cell),
        _column("tag", "\t", _cell_tag),
        *_further_columns(fields, "\t", _cell),
    )
    return Template((Run("", pieces, "\n", "\n\n"),))


def _csv(fields: Collection[str]) -> Template:
    def quoted(cell: str) -> str:  # always, as some spreadsheets also split at semicolons
        return '"' + guard_formula(cell).replace('"', '""') + '"'

    columns = {
        "sentence": Piece("id", str),
        "word": Piece("word", lambda word: "," + quoted(_csv_cell(word))),
        "tag": Piece("tag", lambda tag: "," + quoted(_csv_tag(tag))),
    }
    if "lemma" in fields:
        columns["lemma"] = Piece("lemma", lambda lemma: "," + quoted(_csv_cell(lemma)))
    if "probability" in fields:
        columns["probability"] = Piece("probability", lambda p: "," if p is None else f",{p:.4f}")
    # Without the byte-order mark, Excel misreads umlauts.
    header = "\ufeff" + ",".join(columns) + "\n"
    return Template((Run("", tuple(columns.values()), "\n", "\n"),), header)


def _conllu(fields: Collection[str]) -> Template:
    def cell(text: str) -> str:
        return unicodedata.normalize("NFC", _conllu_cell(text))

    def misc(value: tuple[bool, float | None]) -> str:
        space, probability = value
        notes = [] if space else ["SpaceAfter=No"]
        if probability is not None:
            notes.append(f"TagProb={probability:.4f}")
        return "\t_\t_\t_\t_\t" + ("|".join(notes) or "_")

    text = (Piece("word", cell), Piece("gap", lambda gap: " " if gap else ""))
    row = (
        Piece("index", str),
        _column("word", "\t", cell),
        _column("lemma", "\t", cell if "lemma" in fields else lambda _: ""),
        _column("pos", "\t", lambda pos: _NOT_IN_UD.get(pos) or pos),
        _column("tag", "\t", _conllu_tag),
        Piece("misc", misc),
    )
    return Template(
        (Run("# sent_id = {id}\n# text = ", text, "", "\n"), Run("", row, "\n", "\n\n"))
    )


def _jsonl(fields: Collection[str]) -> Template:
    def string(text: str) -> str:
        is_plain = text.isprintable() and unicodedata.is_normalized("NFC", text)
        return json.dumps(text, ensure_ascii=not is_plain)

    lists = {
        "words": Piece("word", string),
        "tags": Piece("tag", string),
        "pos": Piece("pos", string),
        "lemmas": Piece("lemma", string),
        "spaces": Piece("space", json.dumps),
        "probs": Piece("probability", lambda p: json.dumps(p and round(p, 4))),
    }
    runs = [
        Run(f'{"{" if key == "words" else ", "}"{key}": [', (piece,), ", ", "]")
        for key, piece in lists.items()
        if piece.field in ("word", "tag", *fields)
    ]
    return Template((*runs[:-1], runs[-1]._replace(after="]}\n")))


def _column(field: Field, separator: str, escape: Spell) -> Piece:
    return Piece(field, lambda text: separator + (escape(text) or "_"))


def _further_columns(fields: Collection[str], separator: str, escape: Spell) -> list[Piece]:
    pieces = (
        _column("lemma", separator, escape),
        Piece("probability", lambda p: "" if p is None else f"{separator}{p:.4f}"),
    )
    return [piece for piece in pieces if piece.field in fields]


_TEMPLATES = {
    "word-tag": _word_tag,
    "vrt": _vrt,
    "vertical": _vertical,
    "csv": _csv,
    "conllu": _conllu,
    "jsonl": _jsonl,
}
