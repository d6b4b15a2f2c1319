from array import array

import numpy as np
from numpy.typing import NDArray

from ..._hash_index import HashIndex

class Columns:
    rows: NDArray[np.int32]
    starts: NDArray[np.int8]
    spaces: NDArray[np.bool_]
    places: NDArray[np.int64]
    firsts: list[int]
    has_tags: bool
    has_pos: bool
    def __init__(
        self,
        tokens: NDArray[np.uint64],
        offsets: list[int],
        rows: NDArray[np.int32],
        kinds: array[int],
        lengths: array[int],
    ) -> None: ...
    def character_offsets(self) -> list[int]: ...
    def label_numbers(
        self, labels: HashIndex, no_tag: int, foreign_tag: int
    ) -> NDArray[np.int32]: ...
    def found_starts(self, starts: NDArray[np.bool_]) -> dict[int, list[int]]: ...
    def take_starts(self, starts: NDArray[np.int8], doc: int, found: list[int]) -> None: ...
    def tag_columns(
        self,
        tags: NDArray[np.int32],
        hashes: NDArray[np.uint64],
        pos_rows: array[int],
        pos_ids: NDArray[np.uint8],
        keeps_pos: NDArray[np.bool_] | None,
        space: tuple[int, int],
        overwrite: bool,
    ) -> tuple[NDArray[np.uint64], list[int], list[int]]: ...
