from typing import Any

import numpy as np
from numpy.typing import NDArray

from .words import WordArrays, WordTable

class WordCache:
    """Numbers the word types. It holds nothing that a memory zone could free."""

    table: Any
    words: list[str]
    def __init__(
        self, table: WordTable | None = None, pos_row_of: dict[str, int] | None = None
    ) -> None: ...
    def __len__(self) -> int: ...
    def add(self, words: list[str]) -> None:
        """Get these words ready for the documents to come."""
    def append(self, words: list[str]) -> None:
        """Give normalized words the next rows. Not for a cache that serves documents."""
    def kinds_of(self, rows: NDArray[np.int32]) -> NDArray[np.int8]: ...
    def pos_rows_of(self, rows: NDArray[np.int32]) -> NDArray[np.int32]: ...
    def sentence_starts(self, words: WordArrays) -> NDArray[np.bool_]:
        """By the marks, else as an earlier tagger found, else by the rule."""
