"""Sentences for text that does not mark them."""

from collections.abc import Iterable
from itertools import pairwise

from ...text.boundaries import sentence_starts
from ...text.sentence import Sentence

# So many words without a mark are more than one sentence.
LONGEST_UNMARKED = 1_000


def cut(text: Sentence, starts: Iterable[int]) -> list[Sentence]:
    sentences = []
    for start, end in pairwise([*starts, len(text)]):
        if start < end:
            pos = text.pos[start:end] if text.pos and any(text.pos[start:end]) else None
            spaces = text.spaces[start:end] if text.spaces else None
            sentences.append(Sentence(text.words[start:end], text.tags[start:end], pos, spaces))
    return sentences


class SentenceBuilder:
    """Collects words until the file marks an end, or until it is clear that it marks none."""

    def __init__(self) -> None:
        self._text = Sentence([], [], [], [])
        self._patience = LONGEST_UNMARKED
        self._has_overflowed = False

    def __len__(self) -> int:
        return len(self._text.words)

    def add(self, word: str, tag: str, pos: str = "", space: bool | None = None) -> None:
        text = self._text
        assert text.pos is not None and text.spaces is not None
        text.words.append(word)
        text.tags.append(tag)
        text.pos.append(pos)
        if space is not None:
            text.spaces.append(space)

    def add_space(self) -> None:
        if self._text.spaces:
            self._text.spaces[-1] = True

    def finish(self, *, marked: bool) -> list[Sentence]:
        """The words so far: as one sentence if the file `marked` it, else cut at full stops."""
        text, self._text = self._text, Sentence([], [], [], [])
        is_whole = marked and not self._has_overflowed
        self._patience, self._has_overflowed = LONGEST_UNMARKED, False
        return cut(text, [0] if is_whole else sentence_starts(text.words, text.spaces))

    def overflow(self) -> list[Sentence]:
        """Give up the complete sentences of a long unmarked stretch, so that memory is bounded."""
        if len(self) <= self._patience:
            return []
        *complete, last = self.finish(marked=False)
        self._text = Sentence(
            last.words, last.tags, last.pos or [""] * len(last), last.spaces or []
        )
        self._patience, self._has_overflowed = max(LONGEST_UNMARKED, 2 * len(last)), True
        return complete
