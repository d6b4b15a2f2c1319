import numpy as np
from numpy.typing import NDArray

from ..search._entries import Entries

class Traits:
    def __init__(self, entries: Entries, columns: NDArray[np.int32]) -> None:
        """`columns` gives the second look's number for each of the model's tags."""
    @property
    def nbytes(self) -> int: ...
    def table(self) -> NDArray[np.uint32]:
        """A row for each of the entries that there are by now."""
