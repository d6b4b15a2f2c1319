from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..._hash_index import HashIndex
from ..table import Floats

class OddsTable:
    def __init__(
        self,
        prior: float,
        by_known: Sequence[Floats],
        by_group: Sequence[Floats],
        outlines: HashIndex | None,
        capital_grades: NDArray[np.uint8] | None,
    ) -> None:
        """Rows of hits and total: starts by form, starts and ends by word, then both by group.

        `outlines` numbers the groups by outline plus grade. Without it they are the shapes.
        """
