"""The one type that every corpus reader yields and every learner takes."""

from dataclasses import dataclass


@dataclass(slots=True)
class Sentence:
    """Parallel lists with one item for each word. An empty string is a missing tag."""

    words: list[str]
    tags: list[str]
    pos: list[str] | None = None  # universal tags, where the corpus has them
    spaces: list[bool] | None = None  # whether a space follows, where the corpus says so
    lemmas: list[str] | None = None  # where the corpus has them; empty for a word without one

    def __len__(self) -> int:
        return len(self.words)
