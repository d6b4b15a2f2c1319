import numpy as np
from numpy.typing import NDArray

from ..table import Floats
from ._scores import Scores

LOG_ZERO: float
TERM_UNIT: float
NODE: np.dtype[np.void]
EDGE: np.dtype[np.void]

class Search:
    """For one use. A start is 1 (yes), -1 (no) or 0 (the search decides).

    A given tag below 0 leaves the word free. `margin` is the log of the beam threshold.
    """

    def __init__(
        self,
        scores: Scores,
        entries: NDArray[np.void],
        candidates: NDArray[np.void],
        words: NDArray[np.int32],
        starts: NDArray[np.int8],
        given: NDArray[np.int32],
        margin: float,
        limit: int,
    ) -> None: ...
    def best_path(self) -> tuple[NDArray[np.int32], NDArray[np.bool_], NDArray[np.bool_]]:
        """Each word's tag, whether it starts a sentence, and whether its step was impossible."""
    def lattice(self) -> tuple[NDArray[np.void], NDArray[np.void]]:
        """The nodes and edges of one sentence, from left to right and boundary to boundary."""

def forward_backward(edges: NDArray[np.void], n_nodes: int) -> tuple[Floats, Floats]: ...
