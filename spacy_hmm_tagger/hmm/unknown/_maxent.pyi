import numpy as np
from numpy.typing import NDArray

from ..candidates import Candidates
from ..table import Floats, Ints

class Maxent:
    def __init__(
        self,
        hashes: NDArray[np.uint64],
        offsets: Ints,
        tags: NDArray[np.int32],
        weights: NDArray[np.float32],
        n_labels: int,
        ratio: float,
        most: int,
        occurrences: float = 1,
    ) -> None:
        """Feature `f` has the tags and weights from `offsets[f]` to `offsets[f + 1]`."""
    def train_epoch(
        self,
        order: Ints,
        starts: Ints,
        features: NDArray[np.int32],
        targets: Candidates,
        penalties: NDArray[np.float32],
        squares: NDArray[np.float32],
        rate: float,
    ) -> None:
        """Changes the weights, and `squares`, their sums of squared gradients, in place."""
    def predict(
        self, starts: Ints, hashes: NDArray[np.uint64], seen: Candidates
    ) -> tuple[Ints, Ints, Floats]:
        """(count + occurrences * P(tag)) / (total + occurrences), within `ratio` of the best.

        A word keeps at most `most` tags more than it has counts for.
        """
