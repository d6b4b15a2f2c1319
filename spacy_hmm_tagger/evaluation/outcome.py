"""A sentence with two taggings: what every metric is computed from."""

from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(slots=True)
class Outcome:
    """Parallel lists over the gold tokens. An empty gold tag means that the token isn't scored."""

    words: list[str]
    gold: list[str]
    predicted: list[str]
    # How many tags each word had in training, if the training text is known.
    training_tags: list[int] | None = None
    # Predicted less gold tokens. On raw text a tokeniser may cut or join them.
    surplus: int = 0

    def scored(self) -> Iterator[tuple[str, str, str]]:
        """The word, gold tag and predicted tag of each token that has a gold tag."""
        return (row for row in zip(self.words, self.gold, self.predicted, strict=True) if row[1])

    @property
    def total(self) -> int:
        return len(self.gold) - self.gold.count("")

    @property
    def correct(self) -> int:
        return sum(gold == predicted for _, gold, predicted in self.scored())

    @property
    def weight(self) -> float:
        """The mean of gold and predicted tokens, so that `correct / weight` is spaCy's F-score."""
        return self.total + self.surplus / 2
