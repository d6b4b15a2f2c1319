from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

class Pieces:
    """Numbered strings, as UTF-8."""

    def __len__(self) -> int: ...
    def extend(self, texts: Iterable[str]) -> None: ...

def join(
    runs: list[tuple[Pieces, list[tuple[Pieces, NDArray[np.int32]]]]], bounds: NDArray[np.int64]
) -> bytes:
    """Write each run for each sentence. Sentence `n` has the words from `bounds[n]` to the next.

    A run has three pieces (start, separator and end), and fields with a piece for each word.
    """
