"""A bounded sample of a corpus that is read once."""

import heapq
import zlib

from .sentence import Sentence

SAMPLE_TOKENS = 300_000
# Whole stretches are kept, so that a document's names stay on one side of a held-out split.
_STRETCH_TOKENS = 1_000


class Sample:
    """The whole corpus if it fits. The choice depends on the sentences' lengths alone."""

    def __init__(self, most_tokens: int = SAMPLE_TOKENS) -> None:
        self._room = most_tokens
        self._kept: list[tuple[int, int, list[Sentence]]] = []  # a heap: lot, number, stretch
        self._stretch: list[Sentence] = []
        self._tokens = 0
        self._number = 0

    def add(self, sentence: Sentence) -> None:
        self._stretch.append(sentence)
        self._tokens += len(sentence)
        if self._tokens < _STRETCH_TOKENS:
            return
        lot = zlib.crc32(str(self._number).encode())
        heapq.heappush(self._kept, (lot, self._number, self._stretch))
        self._room -= self._tokens
        self._stretch, self._tokens, self._number = [], 0, self._number + 1
        while self._room < 0 and len(self._kept) > 1:
            self._room += sum(map(len, heapq.heappop(self._kept)[2]))

    @property
    def sentences(self) -> list[Sentence]:
        """In the order of the corpus."""
        in_order = sorted(self._kept, key=lambda entry: entry[1])
        return [sentence for *_, stretch in in_order for sentence in stretch] + self._stretch
