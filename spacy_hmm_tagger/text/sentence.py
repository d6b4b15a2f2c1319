"""The one type that every corpus reader yields and every learner takes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

# What treebanks, NEGRA and TreeTagger write in place of a lemma.
NO_LEMMA = frozenset({"", "_", "--", "<unknown>"})


@dataclass(slots=True)
class Sentence:
    """Parallel lists with one item for each word. An empty string is a missing tag."""

    words: list[str]
    tags: list[str]
    pos: list[str] | None = None  # universal tags, where the corpus has them
    spaces: list[bool] | None = None  # whether a space follows, where the corpus says so
    lemmas: list[str] | None = None  # where the corpus has them; empty for a word without one
    id: str | None = field(default=None, compare=False)  # CoNLL-U's `sent_id`
    # The sentence in the treebank's own tokens, where a tokeniser has made others of it.
    original: "Sentence | None" = field(default=None, compare=False, repr=False)

    def __len__(self) -> int:
        return len(self.words)


def with_originals(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """For training, since users bring both raw text and text in a treebank's tokens."""
    for sentence in sentences:
        yield sentence
        if sentence.original:
            yield sentence.original
