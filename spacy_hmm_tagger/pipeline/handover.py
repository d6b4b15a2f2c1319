"""How a batch passes from one of our components to the next in `nlp.pipe`.

Reading or writing a `Doc` takes spaCy about as long as the search takes us. So the first of our
components reads for all, and the last writes for all. That is safe only if no other code has the
documents in between.
"""

from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from itertools import islice
from typing import Any

from spacy.tokens import Doc

_is_awaited = ContextVar("is_awaited", default=False)  # by a later component of ours


class Documents(list[Doc]):
    """A batch within `pipe`."""

    tokens: Any = None  # the `Tokens` that a tagger has read, with the changes since

    def write(self, count: int | None = None) -> None:
        """Bring the first `count` documents, or all, up to date."""
        if self.tokens is not None:
            self.tokens.write(self[:count])


class Handover(Iterator[Doc]):
    """Gives a finished batch out one by one, or whole to another of our components."""

    def __init__(self, docs: Documents) -> None:
        self.docs, self.given = docs, 0

    def __next__(self) -> Doc:
        if self.given == len(self.docs):
            raise StopIteration
        if self.given < 2:  # only whoever gets the first document can tell where it came from
            self.docs.write(1 if self.given == 0 and _is_awaited.get() else None)
        self.given += 1
        return self.docs[self.given - 1]


def batches(stream: Iterable[Doc], size: int) -> Iterator[Documents]:
    stream = iter(stream)
    while first := _await_one(stream):
        source = _source_of(stream)
        if isinstance(source, Handover) and source.given == 1 and len(source.docs) <= size:
            source.given = len(source.docs)
            yield source.docs
        else:
            yield Documents([*first, *islice(stream, size - 1)])


def _await_one(stream: Iterator[Doc]) -> list[Doc]:
    before = _is_awaited.set(True)
    try:
        return list(islice(stream, 1))
    finally:
        _is_awaited.reset(before)


def _source_of(stream: object) -> object:
    """spaCy joins components by `yield from`, which passes items on and runs no code."""
    while (inner := getattr(stream, "gi_yieldfrom", None)) is not None:
        stream = inner
    return stream
