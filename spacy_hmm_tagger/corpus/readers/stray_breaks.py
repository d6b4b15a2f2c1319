"""Sentence ends in a table that look like slips of the hand. They stand, but are pointed out."""

from .columns import is_number
from .text import TextFile, quoted

# A missing full stop is no sign in a text that has headlines, or many such sentences.
_MOST_STRAY_ROWS = 3
_SENTENCES_FOR_EACH = 10


class StrayBreaks:
    def __init__(self, text: TextFile) -> None:
        self._text = text
        self._breaks = 0
        self._stray: list[tuple[int, str, str]] = []
        self._numbers: list[tuple[int, str]] = []  # the last three, with their first lines
        self._has_warned = False

    def see_empty_row(self, line: int, before: str, after: str) -> None:
        self._breaks += 1
        if before.isalnum() and len(self._stray) <= _MOST_STRAY_ROWS:
            self._stray.append((line, before, after))

    def see_number(self, line: int, number: str, words_before: int) -> None:
        """Where a sentence begins. The one before it is suspect if it has only one word."""
        self._numbers = [*self._numbers[-2:], (line, number)]
        if words_before != 1 or self._has_warned:
            return
        if _is_out_of_order([number for _, number in self._numbers]):
            self._has_warned = True
            line, odd = self._numbers[-2]
            self._text.warn(
                line,
                f"only this row has the sentence number {quoted(odd)}, before {quoted(number)}. "
                "It is read as a sentence of its own.",
            )

    def finish(self) -> None:
        are_few = len(self._stray) <= min(_MOST_STRAY_ROWS, self._breaks // _SENTENCES_FOR_EACH)
        if are_few and all(after.islower() for _, _, after in self._stray):
            for line, before, after in self._stray:
                self._text.warn(
                    line,
                    f"this empty row ends a sentence between {quoted(before)} and "
                    f"{quoted(after)}. Remove it if the sentence goes on.",
                )


def _is_out_of_order(numbers: list[str]) -> bool:
    """The last but one, as in 3, *33*, 3 and 3, *33*, 4, or as a first that is no number."""
    first, last = numbers[0], numbers[-1]
    if len(numbers) == 2:
        return is_number(last) and not is_number(first)
    return last == first or (is_number(first) and is_number(last) and int(last) == int(first) + 1)
