"""A batch of documents, as a tagger sees it. What runs for every sentence is in the kernel."""

import numpy as np
from numpy.typing import NDArray

from ._batch import Annotations as Annotations
from ._batch import Columns
from ._batch import Labels as Labels


def extension_key(name: str, offset: int) -> tuple[str, str, int, None]:
    """Where spaCy keeps an extension's value for the token at this character offset."""
    return ("._.", name, offset, None)


class Batch(Columns):
    __slots__ = ()

    def locate(self, words: NDArray[np.integer]) -> list[tuple[int, int]]:
        """The number of the document and of the token, for each of these words."""
        numbers = np.searchsorted(self.firsts, words, side="right") - 1
        tokens = np.array(self.token_numbers(), dtype=np.int64)[words]
        return list(zip(numbers.tolist(), tokens.tolist(), strict=True))

    def forget(self, annotations: Annotations, *names: str) -> None:
        """Remove what an earlier run left under these extensions, as it would no longer fit."""
        for name in names:
            for number, key, _ in self.stored.get(name, ()):
                annotations.user_data.setdefault(number, {}).setdefault(key, None)

    def mark_sentences(self, annotations: Annotations, starts: NDArray[np.bool_]) -> None:
        """Set each sentence mark that is not set. Whitespace stays with the sentence before it."""
        by_doc = zip(self._tokens_by_doc(), np.split(starts, self.firsts[1:-1]), strict=False)
        for number, (tokens, is_start) in enumerate(by_doc):
            given = np.array(self.token_marks(number), dtype=np.int64)
            if given.all():
                continue
            # Where whitespace, or the document's first token, holds the mark, the word needs none.
            after_mark = np.diff(np.cumsum(given == 1)[tokens], prepend=0) > 0
            marks = np.full(len(given), -1, dtype=np.int64)
            marks[tokens[is_start & ~after_mark]] = 1
            annotations.sentence_marks[number] = np.where(given, given, marks).view(np.uint64)

    def _tokens_by_doc(self) -> list[NDArray[np.int64]]:
        tokens = np.array(self.token_numbers(), dtype=np.int64)
        return np.split(tokens, self.firsts[1:-1]) if self.docs else []
