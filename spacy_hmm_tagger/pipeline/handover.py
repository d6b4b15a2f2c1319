"""How a batch passes from one of our components to the next in `nlp.pipe`.

Reading a `Doc` takes spaCy about as long as the search takes us, so what one component has read
serves the next too. That is safe only if no other code had the documents in between.
"""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from spacy.tokens import Doc


class Documents(list[Doc]):
    """A batch within `pipe`."""

    tokens: Any = None  # the `Tokens` that they now hold, if a tagger has read them


class Handover(Iterator[Doc]):
    """Gives a finished batch out one by one, or whole to another of our components."""

    def __init__(self, docs: Documents) -> None:
        self.docs, self.given = docs, 0

    def __next__(self) -> Doc:
        if self.given == len(self.docs):
            raise StopIteration
        self.given += 1
        return self.docs[self.given - 1]


def batches(stream: Iterable[Doc], size: int) -> Iterator[Documents]:
    stream = iter(stream)
    for first in stream:
        source = _source_of(stream)
        if isinstance(source, Handover) and source.given == 1 and len(source.docs) <= size:
            source.given = len(source.docs)
            yield source.docs
        else:
            yield Documents([first, *islice(stream, size - 1)])


def _source_of(stream: object) -> object:
    """spaCy joins components by `yield from`, which passes items on and runs no code."""
    while (inner := getattr(stream, "gi_yieldfrom", None)) is not None:
        stream = inner
    return stream
