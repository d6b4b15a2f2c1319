"""Everything that a model learns from a corpus. The counts of two corpora add up."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, compress, repeat
from typing import Any

import numpy as np

from ..files import saved
from ..text.sentence import Sentence
from ..text.spelling import normalize
from .lexical._shapes import shape
from .lexical.terms import TERMS, Column
from .table import Ints, Table

_TEXTBOOK_TABLES: dict[str, tuple[Column, ...]] = {
    "trigrams": (("history", -2), ("history", -1), ("tag", 0)),
    "emissions": (("form", 0), ("initial", 0), ("label", 0)),
}
_TABLES = {
    **_TEXTBOOK_TABLES,
    **{name: term.columns for name, term in TERMS.items()},
    "ends": (("word", 0), ("shape", 0), ("final", 0)),
}
# For each kind of string, a table and a column in which all of them occur.
_INVENTORIES = {
    "label": ("emissions", 2),
    "form": ("emissions", 0),
    "word": ("ends", 0),
    "shape": ("ends", 1),
}
_ABSENT = -1


@dataclass(frozen=True)
class Counts:
    """Tables of numbers, and the sorted strings that the numbers stand for.

    A "form" is a word as written, a "word" one in lower case. A "tag" is a label or the sentence
    boundary, which is numbered after the labels. A "history" may also be the number after that,
    for an untagged word: so partly tagged text still yields its bigrams and unigrams.
    """

    strings: dict[str, list[str]]  # of the kinds "label", "form", "word" and "shape"
    tables: dict[str, Table]

    @property
    def labels(self) -> list[str]:
        return self.strings["label"]

    @classmethod
    def of(cls, sentences: Iterable[Sentence], *, lexical: bool) -> "Counts":
        tagged = [sentence for sentence in sentences if any(sentence.tags)]
        strings, text = _number(tagged)
        if not lexical:
            strings |= {"word": [], "shape": []}
        words = np.flatnonzero(text["word"] != _ABSENT)
        ends = np.cumsum([len(sentence) + 4 for sentence in tagged], dtype=np.int64) - 2
        tables = {}
        for name, columns in (_TABLES if lexical else _TEXTBOOK_TABLES).items():
            places = np.concatenate([words, ends]) if name == "trigrams" else words
            values = [text[kind][places + distance] for kind, distance in columns]
            complete = np.logical_and.reduce([value != _ABSENT for value in values])
            tables[name] = Table.count([value[complete] for value in values])
        return cls(strings, tables)

    @staticmethod
    def total(parts: Iterable["Counts"]) -> "Counts":
        """Adds sums of like size, since adding each part to all before it takes quadratic time."""
        sums: list[Counts] = []
        for number, part in enumerate(parts, 1):
            sums.append(part)
            while number % 2 == 0:
                sums.append(sums.pop() + sums.pop())
                number //= 2
        while len(sums) > 1:
            sums.append(sums.pop() + sums.pop())
        return sums[0]

    def __add__(self, other: "Counts") -> "Counts":
        strings = {kind: sorted({*own, *other.strings[kind]}) for kind, own in self.strings.items()}
        parts = [(counts, counts._renumbering(strings)) for counts in (self, other)]
        tables = {}
        for name in self.tables:
            halves = (_renumbered(name, counts.tables[name], new) for counts, new in parts)
            columns = [np.concatenate(pair) for pair in zip(*halves, strict=True)]
            totals = np.concatenate([counts.tables[name].counts for counts, _ in parts])
            tables[name] = Table.count(columns, totals)
        return Counts(strings, tables)

    def __sub__(self, part: "Counts") -> "Counts":
        """The counts of this corpus without some of its sentences."""
        new = part._renumbering(self.strings)
        tables = {}
        for name, table in self.tables.items():
            taken = part.tables[name]
            tables[name] = table.minus(_renumbered(name, taken, new), taken.counts)
        strings = dict(self.strings)
        for kind, (name, column) in _INVENTORIES.items():
            if name in tables:
                used = np.bincount(tables[name].columns[column]).tolist()
                strings[kind] = list(compress(self.strings[kind], used))
        new = self._renumbering(strings)
        return Counts(
            strings,
            {name: Table(_renumbered(name, t, new), t.counts) for name, t in tables.items()},
        )

    def _renumbering(self, strings: dict[str, list[str]]) -> dict[str, Ints]:
        new = {kind: _numbers(own, strings[kind]) for kind, own in self.strings.items()}
        boundary = len(strings["label"])
        new["tag"] = new["history"] = np.append(new["label"], [boundary, boundary + 1])
        return new | {"initial": np.arange(2), "final": np.arange(2)}

    def state(self) -> dict[str, Any]:
        tables = {name: table.state() for name, table in self.tables.items()}
        return {"strings": saved.pack_data(self.strings), "tables": tables}

    @classmethod
    def from_state(cls, state: dict[str, Any], *, lexical: bool) -> "Counts":
        packed = saved.unpack_data(state["strings"])
        strings = {kind: saved.unpack_strings(packed[kind]) for kind in _INVENTORIES}
        sizes = {kind: len(items) for kind, items in strings.items()}
        sizes |= {
            "tag": sizes["label"] + 1,
            "history": sizes["label"] + 2,
            "initial": 2,
            "final": 2,
        }
        tables = {
            name: Table.from_state(state["tables"][name], [sizes[kind] for kind, _ in columns])
            for name, columns in (_TABLES if lexical else _TEXTBOOK_TABLES).items()
        }
        saved.require(strings["label"] and all(strings["label"]), "an empty tag")
        for table, column, kind in (
            ("emissions", 0, "form"),
            ("emissions", 2, "label"),
            ("trigrams", 2, "tag"),
        ):
            seen = np.bincount(tables[table].columns[column], minlength=sizes[kind])
            saved.require(seen.all(), f"a {kind} without a count")
        return cls(strings, tables)


def _renumbered(name: str, table: Table, new: dict[str, Ints]) -> tuple[Ints, ...]:
    kinds = (kind for kind, _ in _TABLES[name])
    return tuple(new[kind][column] for kind, column in zip(kinds, table.columns, strict=True))


def _number(sentences: Sequence[Sentence]) -> tuple[dict[str, list[str]], dict[str, Ints]]:
    """The corpus as arrays of numbers, with two places of padding on each side of a sentence."""
    tokens = list(chain.from_iterable(sentence.words for sentence in sentences))
    tags = list(chain.from_iterable(sentence.tags for sentence in sentences))
    labels = sorted(set(tags) - {""})
    spellings = list(set(tokens))
    all_forms = [normalize(spelling) for spelling in spellings]
    types, label_numbers = _numbers(tokens, spellings), _numbers(tags, labels)
    forms = sorted(set(compress(all_forms, np.bincount(types[label_numbers >= 0]).tolist())))
    words, shapes = [form.lower() for form in all_forms], [shape(form) for form in all_forms]
    strings = {"label": labels, "form": forms}
    strings |= {"word": sorted(set(words)), "shape": sorted(set(shapes))}

    lengths = np.array([len(sentence) for sentence in sentences], dtype=np.int64)
    places = np.arange(len(tokens)) + 4 * np.repeat(np.arange(len(lengths)), lengths) + 2
    ends = np.cumsum(lengths + 4)

    def spread(values: Ints, padding: int) -> Ints:
        padded = np.full(len(tokens) + 4 * len(lengths), padding, dtype=np.int64)
        padded[places] = values
        return padded

    text = {
        kind: spread(_numbers(items, strings[kind])[types], _ABSENT)
        for kind, items in (("form", all_forms), ("word", words), ("shape", shapes))
    }
    text["label"] = text["tag"] = spread(label_numbers, len(labels))
    text["tag"][ends - 1] = _ABSENT  # nothing follows the closing boundary
    text["history"] = np.where(text["tag"] == _ABSENT, len(labels) + 1, text["tag"])
    text["initial"], text["final"] = np.zeros((2, len(text["tag"])), dtype=np.int64)
    text["initial"][ends - lengths - 2] = text["final"][ends - 3] = 1
    return strings, text


def _numbers(items: Sequence[str], inventory: Sequence[str]) -> Ints:
    numbers = dict(zip(inventory, range(len(inventory)), strict=True))
    return np.fromiter(map(numbers.get, items, repeat(_ABSENT)), np.int64, len(items))
