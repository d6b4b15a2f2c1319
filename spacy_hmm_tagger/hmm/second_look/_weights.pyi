import numpy as np
from numpy.typing import NDArray

from ..candidates import Candidates
from ..table import Floats, Ints

class Weights:
    """A hash table of weights by feature and tag, in which features may share a slot."""

    def __init__(self, slots: NDArray[np.int8], n_columns: int) -> None:
        """There must be a power of 2 more slots than columns."""
    def of(self, features: NDArray[np.uint32], column: int) -> Floats: ...

def slots_of(weights: NDArray[np.floating]) -> NDArray[np.int8]: ...
def calibrate(
    posteriors: Candidates | None, unsure: Ints, temperature: float, floor: float
) -> None:
    """Turn the unsure words' scores into probabilities. Then all candidates gain `floor`."""

def train_epoch(
    order: Ints,
    options: Candidates,
    gold: NDArray[np.int32],
    features: NDArray[np.uint32],
    state: NDArray[np.float32],
    n_columns: int,
    rate: float,
) -> None:
    """One pass of logistic regression over the examples in `order`, whose right tags are `gold`.

    An option's score is its value plus its weights for the example's features. `state` has a
    weight and its squared errors for each slot of `Weights`.
    """
