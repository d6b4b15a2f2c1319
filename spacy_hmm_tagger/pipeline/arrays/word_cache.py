"""What a tagger has worked out about each word type that it has met."""

from array import array
from collections.abc import Iterable
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray
from spacy.strings import StringStore, get_string_id

from ..._hash_index import HashIndex
from ...text.boundaries import apply_rule, kind_of
from ...text.spelling import normalize
from ..universal import PosTable
from .words import WordArrays

# A cache that has outgrown either bound is dropped after the batch.
MAX_CACHED_WORDS = 200_000
MAX_TABLE_BYTES = 64_000_000


class WordTable(Protocol):
    """A tagger's own data on word types. Row `n` belongs to the `n`th word that was added."""

    @property
    def nbytes(self) -> int: ...

    def add(self, words: list[str]) -> None:
        """The words are normalized, so the same one may come twice."""


class WordCache:
    """Numbers the word types. It holds nothing that a memory zone could free."""

    def __init__(self, table: WordTable | None = None, pos_table: PosTable | None = None) -> None:
        self.table: Any = table
        self.words: list[str] = []
        # Arrays of the standard library, which take a few more items far quicker than NumPy's.
        self.kinds = array("b")
        self.pos_rows = array("i")
        self.lengths = array("i")  # as written; only `rows` fills this
        self._pos_table = pos_table
        self._index = HashIndex()

    def __len__(self) -> int:
        return len(self.words)

    def add(self, words: list[str]) -> None:
        """Get these words ready for `rows`."""
        strings = {get_string_id(word): word for word in words}
        self.rows(np.array(list(strings), dtype=np.uint64), strings)

    def rows(
        self, hashes: NDArray[np.uint64], strings: StringStore | dict[int, str]
    ) -> NDArray[np.int32]:
        rows, new_hashes = self._index.add(hashes)
        if len(new_hashes):
            words: list[str] = [strings[key] for key in new_hashes.tolist()]
            self.lengths.extend(map(len, words))
            self.append([word if word.isascii() else normalize(word) for word in words])
        return rows

    def append(self, words: list[str], kinds: Iterable[int] | None = None) -> None:
        """Give normalized words the next rows. Call either this or `rows` on one cache."""
        self.words += words
        self.kinds.extend(map(kind_of, words) if kinds is None else kinds)
        if self._pos_table is not None:
            self.pos_rows.extend(self._pos_table.rows(words))
        if self.table is not None:
            self.table.add(words)

    def kinds_of(self, rows: NDArray[np.int32]) -> NDArray[np.int8]:
        return np.frombuffer(self.kinds, np.int8).take(rows)

    def sentence_starts(self, words: WordArrays) -> NDArray[np.bool_]:
        """By the marks, else as an earlier tagger found, else by the rule."""
        marks = words.starts if words.earlier_starts is None else words.earlier_starts
        return apply_rule(self.kinds_of(words.rows), words.spaces, marks)
