import numpy as np
from numpy.typing import NDArray

def hashes_and_values(
    words: list[str], classes: NDArray[np.uint32]
) -> tuple[NDArray[np.uint64], NDArray[np.uint32]]:
    """For `ClassTable`, from words in the order of their frequency.

    A word's spellings in any case, and with umlauts spelt out, share a hash.
    """

class ClassTable:
    def __init__(
        self,
        hashes: NDArray[np.uint64],
        values: NDArray[np.uint32],
        paths: NDArray[np.uint32],
        parts: NDArray[np.uint8],
        endings: list[str],
    ) -> None:
        """The hashes ascend, with the commonest spelling first. `parts` may be empty."""
    def of(self, words: list[str]) -> NDArray[np.int32]:
        """Each word's class as written, in lower case, in title case and in its commonest case."""
