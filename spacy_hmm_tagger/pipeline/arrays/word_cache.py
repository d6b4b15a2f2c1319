"""What a tagger has worked out about each word type that it has met."""

from enum import IntEnum
from typing import Generic, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray
from spacy.strings import StringStore, get_string_id

from ..._hash_index import HashIndex
from ...text.spelling import is_full_stop, normalize
from ..universal import PosTable

# A cache that has outgrown either bound is dropped after the batch.
MAX_CACHED_WORDS = 200_000
MAX_TABLE_BYTES = 64_000_000


class Kind(IntEnum):
    WORD = 0
    FULL_STOP = 1
    CLOSER = 2  # a quote or bracket, which may still belong to the sentence that just ended
    SPACE = 3
    BLANK_LINE = 4


class WordTable(Protocol):
    """A tagger's own data on word types. Row `n` belongs to the `n`th word that was added."""

    @property
    def nbytes(self) -> int: ...

    def add(self, words: list[str]) -> None: ...


Table = TypeVar("Table", bound=WordTable)


class WordCache(Generic[Table]):
    """Keyed by string hash, so it holds nothing that a memory zone could free."""

    def __init__(self, table: Table, pos_table: PosTable) -> None:
        self.table = table
        self.kinds: NDArray[np.int8] = np.empty(1024, dtype=np.int8)
        self.pos_rows: NDArray[np.int32] = np.empty(1024, dtype=np.int32)
        self._pos_table = pos_table
        self._index = HashIndex()

    def __len__(self) -> int:
        return self._index.size

    def add(self, words: list[str]) -> None:
        strings = {get_string_id(word): word for word in words}
        self.rows(np.array(list(strings), dtype=np.uint64), strings)

    def rows(
        self, hashes: NDArray[np.uint64], strings: StringStore | dict[int, str]
    ) -> NDArray[np.int32]:
        first = len(self)
        rows, new_hashes = self._index.add(hashes)
        if len(new_hashes):
            words: list[str] = [strings[key] for key in new_hashes.tolist()]
            words = [word if word.isascii() else normalize(word) for word in words]
            if len(self) > len(self.kinds):
                self.kinds = np.resize(self.kinds, 2 * len(self))
                self.pos_rows = np.resize(self.pos_rows, 2 * len(self))
            self.kinds[first : len(self)] = [0 if w.isalnum() else _kind(w) for w in words]
            self.pos_rows[first : len(self)] = self._pos_table.rows(words)
            self.table.add(words)
        return rows


def _kind(word: str) -> Kind:
    if word.isspace():
        return Kind.BLANK_LINE if word.count("\n") > 1 or "\u2029" in word else Kind.SPACE
    if word in {'"', "'", "''", ")", "]"}:
        return Kind.CLOSER
    return Kind.FULL_STOP if is_full_stop(word) else Kind.WORD
