import numpy as np
from numpy.typing import NDArray

from ..settings import Beam
from ..table import Floats, Ints
from ._entries import Entries

LOG_ZERO: float
TERM_UNIT: float
NODE: np.dtype[np.void]
EDGE: np.dtype[np.void]

_Posteriors = tuple[Ints, Ints, Floats]  # the fields of `Candidates`

class Search:
    """For one use. A start is 1 (yes), -1 (no) or 0 (the search decides).

    `bonus` is the score of a boundary before the word. A given tag below 0 leaves the word free.
    """

    def __init__(
        self,
        table: Entries,
        beam: Beam,
        words: NDArray[np.int32],
        starts: NDArray[np.int8],
        bonus: NDArray[np.float32],
        given: NDArray[np.int32] | None,
    ) -> None: ...
    def viterbi(
        self, posteriors: bool, rough: bool = False, sure: float = ...
    ) -> tuple[NDArray[np.int32], NDArray[np.bool_], list[int], _Posteriors | None]:
        """The fields of `BestPath`."""
    def lattice(self) -> tuple[NDArray[np.void], NDArray[np.void], float, _Posteriors]:
        """The fields of `Lattice`, for one sentence."""
