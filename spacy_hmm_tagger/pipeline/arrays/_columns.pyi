import numpy as np
from numpy.typing import NDArray

def tag_columns(
    tokens: NDArray[np.uint64],
    offsets: NDArray[np.int64],
    rows: NDArray[np.int32],
    kinds: NDArray[np.int8],
    pos_rows: NDArray[np.int32],
    pos_ids: NDArray[np.uint8],
    tags: NDArray[np.int32],
    hashes: NDArray[np.uint64],
    least_space: int,
    space: tuple[int, int],
    overwrite: bool,
) -> tuple[NDArray[np.uint64], list[int], list[int]]:
    """The new columns, the documents that they change, and the labels in use.

    `rows` has each token's row in `kinds` and `pos_rows`. `tags` has an item for each token whose
    kind is below `least_space`. The others are whitespace, and get the tag and pos in `space`.
    """
