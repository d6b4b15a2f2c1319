import numpy as np
from numpy.typing import NDArray

from ..candidates import Candidates

class Features:
    def __init__(self, words: list[str], tag_counts: Candidates, n_labels: int) -> None: ...
    def of(
        self, words: list[str], initial: NDArray[np.uint8]
    ) -> tuple[NDArray[np.int64], NDArray[np.uint64]]:
        """Where each word's hashes begin, and the hashes."""
