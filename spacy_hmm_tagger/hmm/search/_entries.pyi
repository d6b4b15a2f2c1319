from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from ..model import Model

class Entries:
    """The `n`th word that is added has row `n`. A row has an entry, and may get a caseless one.

    An entry has two lists of candidates: one is for the start of a sentence, made when needed.
    """

    model: Model
    entries: NDArray[np.void]
    details: NDArray[np.void]
    candidates: NDArray[np.void]
    words: list[str]  # by entry, as the model spells them

    def __init__(self, model: Model, lexicon: Mapping[str, Sequence[str]]) -> None: ...
    @property
    def nbytes(self) -> int: ...
    def add(self, words: list[str]) -> None:
        """The words are normalized."""
    def prepare_likely_starts(self) -> None: ...
    def prepare(
        self,
        rows: NDArray[np.int32],
        marks: NDArray[np.int8],
        spaces: NDArray[np.bool_] | None = None,
    ) -> tuple[NDArray[np.int32], NDArray[np.int8], NDArray[np.float32]]:
        """A text for the search: each word's entry, mark, and score for a boundary before it.

        A mark of 0 becomes -1 where a sentence is too unlikely to start.
        """
    def guessed(self, words: NDArray[np.int32]) -> NDArray[np.bool_]: ...
