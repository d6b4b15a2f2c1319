from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from spacy.tokens import Doc

from ._word_cache import WordCache
from .words import WordArrays

_Key = tuple[str, str, int, None]

class Labels:
    def __init__(self, names: Sequence[str], pos_ids: NDArray[np.uint8]) -> None: ...

class Annotations:
    """What `predict` found and `set_annotations` writes. The dicts go by document."""

    user_data: dict[int, dict[_Key, Any]]  # None removes what an earlier run left under the key
    sentence_marks: dict[int, NDArray[np.uint64]]
    found_starts: dict[int, bytes]
    def write(self, docs: Sequence[Doc]) -> None: ...

class Columns:
    docs: list[Doc]
    cache: WordCache
    words: WordArrays
    firsts: list[int]  # the first word of each document, and the end
    stored: dict[str, list[tuple[int, _Key, Any]]]  # token extensions: document, key and value
    has_pos: bool
    def __init__(self, docs: Sequence[Doc], cache: WordCache, labels: Labels) -> None: ...
    def __len__(self) -> int: ...
    def token_numbers(self) -> list[int]:
        """Of each word, within its document."""
    def character_offsets(self) -> list[int]: ...
    def with_pos(self) -> NDArray[np.bool_]:
        """Whether each word has a universal tag."""
    def token_marks(self, number: int) -> list[int]:
        """SENT_START of each token of one document."""
    def found_starts(self, starts: NDArray[np.bool_]) -> dict[int, bytes]:
        """For each document whose marks left any open, the character offsets of its sentences."""
    def earlier_starts(self) -> NDArray[np.int8]:
        """The marks, with the open ones filled in from what an HMM found."""
    def annotations(
        self, tags: NDArray[np.int32], overwrite: bool, keeps_pos: NDArray[np.bool_] | None = None
    ) -> Annotations:
        """Give each word its label in `tags`. A negative one leaves the word as it is."""
