import numpy as np
from numpy.typing import NDArray

class HashIndex:
    size: int
    def __init__(self, expected: int = 0) -> None: ...
    def add(self, keys: NDArray[np.uint64]) -> tuple[NDArray[np.int32], NDArray[np.uint64]]:
        """The number of each key, and the keys that were new, in the order of their numbers."""
    def get(self, keys: NDArray[np.uint64], missing: int) -> NDArray[np.int32]: ...
