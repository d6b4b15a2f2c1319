import numpy as np
from numpy.typing import NDArray

from ..candidates import Candidates
from ..table import Floats, Ints

class Weights:
    """A hash table of weights by feature and tag. Of two that want one slot, the larger stays."""

    array: NDArray[np.int16]

    def __init__(self, slots: NDArray[np.int16], n_columns: int) -> None:
        """There must be a power of 2 more slots than columns."""
    def store(
        self, features: NDArray[np.uint32], columns: Ints, values: NDArray[np.float32]
    ) -> None: ...
    def of(self, features: NDArray[np.uint32], column: int) -> Floats: ...

def calibrate(
    posteriors: Candidates | None, unsure: Ints, temperature: float, floor: float
) -> None:
    """Turn the unsure words' scores into probabilities. Then all candidates gain `floor`."""

def train_epoch(
    order: Ints,
    offsets: Ints,
    gold: Ints,
    base: Floats,
    numbers: NDArray[np.int32],
    state: NDArray[np.float32],
    rate: float,
) -> None:
    """One pass of logistic regression over the examples in `order`.

    An example has the items from one offset to the next, of which `gold` is right. An item's score
    is its `base` plus the weights at its `numbers`. `state` has each weight and its squared errors.
    """
