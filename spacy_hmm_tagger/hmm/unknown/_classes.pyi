import numpy as np
from numpy.typing import NDArray

def hashes_and_cases(words: list[str]) -> NDArray[np.uint64]:
    """Two rows. A word's spellings in any case, and with umlauts spelt out, share a hash."""

class ClassTable:
    def __init__(
        self,
        hashes: NDArray[np.uint64],
        values: NDArray[np.uint32],
        paths: NDArray[np.uint32],
        parts: NDArray[np.uint8],
        endings: list[str],
    ) -> None:
        """The hashes ascend, with the commonest spelling first.

        A value is `class << 7 | rank << 2 | case`. `parts` may be empty.
        """
    def of(self, words: list[str]) -> NDArray[np.int32]:
        """Each word's class as written, in lower case, in title case and in its commonest case."""
