from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from spacy.strings import StringStore

class PairCache:
    def __init__(self, find_lemma: Callable[[str, str], str], most_pairs: int) -> None: ...
    def __len__(self) -> int: ...
    def column(
        self, tokens: Any, strings: StringStore, overwrite: bool
    ) -> tuple[NDArray[np.uint64], list[str]] | None: ...
