from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

class Scanner:
    """It only grows. `split` and `links` are as those of `ChunkTokenizer`.

    `split_plain` is a quicker `split` for short chunks of visible ASCII.
    """

    words: list[str]  # by number
    nbytes: int  # an estimate

    def __init__(
        self,
        split: Callable[[str], tuple[list[str], int, int]],
        links: Iterable[tuple[int, int]],
        at_any_space: bool,
        split_plain: Callable[[str], tuple[list[str], int, int]] | None = None,
    ) -> None: ...
    def number_words(self, words: list[str]) -> NDArray[np.int32]: ...
    def scan(
        self, data: bytes, breaks_needed: int
    ) -> tuple[NDArray[np.int32], NDArray[np.bool_], NDArray[np.bool_]]:
        """Each word's number, whether a space follows it, and whether it starts a passage.

        A passage starts after so many line breaks.
        """
