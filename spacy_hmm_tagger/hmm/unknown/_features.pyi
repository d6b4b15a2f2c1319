from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from ..candidates import Candidates
from ._classes import ClassTable

class Place(IntEnum):
    INSIDE = 0
    INITIAL = 1
    CASELESS = 2  # the word is given in lower case, and may stand for any

class Features:
    def __init__(
        self,
        words: list[str],
        tag_counts: Candidates,
        n_labels: int,
        classes: ClassTable | None,
        extended: bool,
    ) -> None: ...
    def of(
        self, words: list[str], places: NDArray[np.uint8]
    ) -> tuple[NDArray[np.int64], NDArray[np.uint64]]:
        """Where each word's hashes begin, and the hashes."""
