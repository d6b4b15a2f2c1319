import numpy as np
from numpy.typing import NDArray

from ..search.decoder import BestPath
from ..table import Ints

class Features:
    def __init__(
        self,
        templates: Ints,
        columns: NDArray[np.int32],
        is_landmark: NDArray[np.bool_],
        sure: float,
    ) -> None:
        """`templates` is from `compile_templates`. The next two have an item for each tag."""
    def of(
        self, traits: NDArray[np.uint32], path: BestPath, spaces: NDArray[np.bool_] | None
    ) -> tuple[Ints, NDArray[np.uint32]]:
        """For each unsure word, the word at each of `PLACES` or -1, and a hash for each template.

        The hash is 0, which has no weights, for the spacing of a sentence that shows none.
        """
