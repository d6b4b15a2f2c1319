"""What the taggers take and give. It comes from `Doc`s or straight from bytes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

NO_TAG = -1
FOREIGN_TAG = -2  # set, but not one of the component's labels


@dataclass(slots=True)
class WordArrays:
    """Some documents end to end, without whitespace. Each array has one item for each word."""

    rows: NDArray[np.int32]  # of the tagger's word table
    starts: NDArray[np.int8]  # 1 starts a sentence, -1 does not, 0 is not known
    spaces: NDArray[np.bool_]  # whether whitespace follows
    tags: NDArray[np.int32] | None = None  # as they arrive; None if no word has one
    firsts: Sequence[int] = (0,)  # the first word of each document
    # For a tagger that corrects another: `starts` with that one's decisions filled in, the
    # user's own tags, and what an earlier lexicon allows.
    earlier_starts: NDArray[np.int8] | None = None
    is_preset: NDArray[np.bool_] | None = None
    allowed: Mapping[int, tuple[str, ...]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.rows)


class Posteriors(NamedTuple):
    """P(tag | sentence). Word `n` has the items from `offsets[n]` to `offsets[n + 1]`."""

    offsets: NDArray[np.int64]
    tags: NDArray[np.integer]
    values: NDArray[np.floating]

    def of(self, tags: NDArray[np.int32]) -> NDArray[np.float64]:
        """The probability of one tag for each word."""
        words = np.arange(len(tags)).repeat(np.diff(self.offsets))
        matching = self.values * (self.tags == tags[words])
        return np.bincount(words, matching, len(tags)).astype(np.float64)


@dataclass(slots=True)
class Tagging:
    """One tagger's answer."""

    tags: NDArray[np.int32]  # numbers of its labels; a negative one leaves the word as it is
    starts: NDArray[np.bool_]
    posteriors: Posteriors | None = None


class WordTable(Protocol):
    """A tagger's own data on word types. Row `n` belongs to the `n`th word that was added."""

    @property
    def nbytes(self) -> int: ...

    def add(self, words: list[str]) -> None:
        """The words are normalized, so the same one may come twice."""
