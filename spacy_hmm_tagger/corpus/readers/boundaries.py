"""Sentences for text that does not mark them."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from ...text.boundaries import sentence_starts
from ...text.sentence import NO_LEMMA, Sentence

# So many words without a mark are more than one sentence.
LONGEST_UNMARKED = 1_000


def cut(text: Sentence, starts: Iterable[int]) -> list[Sentence]:
    """The pieces of the text, each without the columns that are empty in it."""
    sentences = []
    for start, end in pairwise([*starts, len(text)]):
        if start < end:
            pos = text.pos[start:end] if text.pos and any(text.pos[start:end]) else None
            spaces = text.spaces[start:end] if text.spaces else None
            lemmas = real_lemmas(text.lemmas[start:end]) if text.lemmas else None
            words, tags = text.words[start:end], text.tags[start:end]
            sentences.append(Sentence(words, tags, pos, spaces, lemmas))
    return sentences


def real_lemmas(cells: Sequence[str]) -> list[str] | None:
    if NO_LEMMA.issuperset(cells):
        return None
    if NO_LEMMA.isdisjoint(cells):
        return list(cells)
    return ["" if cell in NO_LEMMA else cell for cell in cells]


class SentenceBuilder:
    """Collects words until the file marks an end, or until it is clear that it marks none."""

    def __init__(self) -> None:
        self._words: list[tuple[str, str, str, str]] = []
        self._spaces: list[bool] = []
        self._patience = LONGEST_UNMARKED
        self._has_overflowed = False

    def __len__(self) -> int:
        return len(self._words)

    def add(
        self, word: str, tag: str, pos: str = "", lemma: str = "", space: bool | None = None
    ) -> None:
        self._words.append((word, tag, pos, lemma))
        if space is not None:
            self._spaces.append(space)

    def add_space(self) -> None:
        if self._spaces:
            self._spaces[-1] = True

    def finish(self, *, marked: bool) -> list[Sentence]:
        """The words so far: as one sentence if the file `marked` it, else cut at full stops."""
        is_whole = marked and not self._has_overflowed
        self._patience, self._has_overflowed = LONGEST_UNMARKED, False
        if not self._words:
            return []
        words, tags, pos, lemmas = map(list, zip(*self._words, strict=True))
        text = Sentence(words, tags, pos, self._spaces, lemmas)
        self._words, self._spaces = [], []
        return cut(text, [0] if is_whole else sentence_starts(words, text.spaces))

    def overflow(self) -> list[Sentence]:
        """Give up the complete sentences of a long unmarked stretch, so that memory is bounded."""
        if len(self._words) <= self._patience:
            return []
        words = self._words
        *complete, last = self.finish(marked=False)
        self._words, self._spaces = words[-len(last) :], last.spaces or []
        self._patience, self._has_overflowed = max(LONGEST_UNMARKED, 2 * len(last)), True
        return complete
