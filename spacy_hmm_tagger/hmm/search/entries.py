"""The candidate tags of each word type met so far, scored and laid out for the search."""

from ._entries import EntryTable


class Entries(EntryTable):
    def add(self, words: list[str]) -> None:
        first = len(self.words)
        super().add(words)
        new = slice(first, len(self.words))
        for name in {"start_odds", "end_odds"}.intersection(self.entries.dtype.names or ()):
            self.entries[name][new] = self.details[name][new]
