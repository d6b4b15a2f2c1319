"""What a tagger has worked out about each word type that it has met."""

from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray
from spacy.strings import StringStore, get_string_id

from ..._hash_index import HashIndex
from ...text.boundaries import kind_of
from ...text.spelling import normalize
from ..universal import PosTable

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
        self.kinds: NDArray[np.int8] = np.empty(1024, dtype=np.int8)
        self.pos_rows: NDArray[np.int32] = np.empty(1024, dtype=np.int32)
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
            self.append([word if word.isascii() else normalize(word) for word in words])
        return rows

    def append(self, words: list[str]) -> None:
        """Give normalized words the next rows. Call either this or `rows` on one cache."""
        new = slice(len(self.words), len(self.words) + len(words))
        self.words += words
        if new.stop > len(self.kinds):
            self.kinds = np.resize(self.kinds, 2 * new.stop)
            self.pos_rows = np.resize(self.pos_rows, 2 * new.stop)
        self.kinds[new] = np.frombuffer(bytes(map(kind_of, words)), np.int8)
        if self._pos_table is not None:
            self.pos_rows[new] = self._pos_table.rows(words)
        if self.table is not None:
            self.table.add(words)
