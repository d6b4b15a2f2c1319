"""Sentences kept in a temporary file, so that a stream of any length can be read again."""

import tempfile
import weakref
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, count

import numpy as np

from ..text.sentence import Sentence

_BATCH_TOKENS = 20_000
_COLUMNS = ("words", "tags", "pos", "spaces", "lemmas")


class Spool:
    """Each different value stays in memory once. The file has four bytes for each use of one."""

    def __init__(self, sentences: Iterable[Sentence]) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as the spool)
        weakref.finalize(self, self._file.close)
        self._starts: list[int] = []  # of the batches in the file
        numbers: defaultdict[str | bool, int] = defaultdict(count().__next__)
        for batch in _batches(sentences):
            columns = [getattr(sentence, name) for sentence in batch for name in _COLUMNS]
            values = map(numbers.__getitem__, chain.from_iterable(filter(None, columns)))
            self._starts.append(self._file.tell())
            np.save(self._file, np.array([-1 if c is None else len(c) for c in columns], np.int32))
            np.save(self._file, np.fromiter(values, np.uint32))
        self._values = np.array(list(numbers), dtype=object)

    def __iter__(self) -> Iterator[Sentence]:
        for start in self._starts:
            self._file.seek(start)
            sizes = np.load(self._file)
            values = self._values[np.load(self._file)].tolist()
            ends = sizes.clip(0).cumsum().tolist()
            columns = (
                None if size < 0 else values[end - size : end]
                for size, end in zip(sizes.tolist(), ends, strict=True)
            )
            yield from map(Sentence, *[columns] * len(_COLUMNS))


def _batches(sentences: Iterable[Sentence]) -> Iterator[list[Sentence]]:
    batch: list[Sentence] = []
    tokens = 0
    for sentence in sentences:
        batch.append(sentence)
        tokens += len(sentence)
        if tokens >= _BATCH_TOKENS:
            yield batch
            batch, tokens = [], 0
    yield batch
