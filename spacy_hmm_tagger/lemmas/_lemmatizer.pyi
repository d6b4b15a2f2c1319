from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

class Dictionary:
    def __init__(
        self,
        lines: str,
        capitalised: int,
        edit_numbers: NDArray[np.int32],
        edits: Sequence[tuple[int, str]],
    ) -> None: ...
    def get(self, word: str, is_capitalised: bool) -> str | None: ...

class TagTable:
    lemmas: dict[str, str]
    lower_lemmas: dict[str, str]
    def __init__(self, words: list[str], lemmas: list[str]) -> None: ...
    def set_rules(self, *rules: Any) -> None: ...

class Lemmatizer:
    def __init__(self, tables: dict[str, TagTable], dictionary: Dictionary) -> None: ...
    def lemma(self, word: str, tag: str) -> str: ...
