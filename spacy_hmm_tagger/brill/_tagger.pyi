from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

class RuleIndex:
    def __init__(
        self,
        rules: Sequence[tuple[int, int, Sequence[tuple[int, int, int, int]]]],
        n_tags: int,
        immediate: bool,
    ) -> None: ...
    @property
    def nbytes(self) -> int: ...
    def add_profile(self, facts: Sequence[int], allowed: bytes, ends_clause: bool) -> int: ...
    def add_rows(self, profiles: list[int]) -> None:
        """Give the next rows of the word table these profiles."""
    def profiles_of(self, rows: NDArray[np.int32]) -> NDArray[np.int32]: ...
    def apply(
        self,
        tags: NDArray[np.int32],
        profiles: NDArray[np.int32],
        starts: NDArray[np.bool_],
        fixed: NDArray[np.bool_] | None,
        trace: bool = False,
    ) -> list[tuple[int, int]]: ...
