import numpy as np
from numpy.typing import NDArray

from ..lexical.context import LexicalContext
from ..table import Floats
from .sparse_rows import SparseRows

CANDIDATE: np.dtype[np.void]
ENTRY: np.dtype[np.void]

class Scores:
    """A model's log scores. `trigrams` holds what a second tag of history adds to `bigrams`."""

    def __init__(
        self,
        bigrams: Floats,
        trigram_rows: NDArray[np.int32],
        trigrams: SparseRows,
        context: LexicalContext | None,
        *,
        second_order: bool,
        has_zeros: bool,
    ) -> None: ...
