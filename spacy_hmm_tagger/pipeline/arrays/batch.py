"""A batch of documents as flat arrays, and back. Whitespace is hidden from the taggers here."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray
from spacy.strings import get_string_id
from spacy.tokens import Doc

from ..._hash_index import HashIndex
from ..universal import PosTable
from ._columns import tag_columns
from .word_cache import Kind, WordCache

NO_TAG = -1
FOREIGN_TAG = -2  # set, but not one of the component's labels
SPACE_TAG = "_SP"

# Names are quicker than ids here: spaCy tests each item for an `upper` method.
_READ = ("ORTH", "SENT_START", "TAG", "POS")
_WRITE = ("TAG", "POS")
_SPACE_VALUES = get_string_id(SPACE_TAG), get_string_id("SPACE")

ExtensionKey = tuple[str, str, int, None]
UserData = dict[ExtensionKey, Any]


def extension_key(name: str, offset: int) -> ExtensionKey:
    """Where spaCy keeps an extension's value for the token at this character offset."""
    return ("._.", name, offset, None)


class Labels:
    def __init__(self, names: Sequence[str]) -> None:
        self.names = tuple(names)
        self.hashes = np.array([get_string_id(name) for name in names], dtype=np.uint64)
        self._index = HashIndex()
        self._index.add(np.append(self.hashes, np.uint64(0)))

    def numbers(self, hashes: NDArray[np.uint64]) -> NDArray[np.int32]:
        numbers = self._index.get(hashes, FOREIGN_TAG)
        numbers[numbers == len(self.names)] = NO_TAG
        return numbers


@dataclass
class Annotations:
    """What `predict` found and `set_annotations` writes."""

    values: NDArray[np.uint64]  # the tag and the universal tag of every token of the batch
    offsets: list[int]  # where each document starts in `values`, and the end
    changed: Sequence[int]  # the documents worth writing
    strings: list[str]  # the tags in use
    # By document. A value of None removes what an earlier run left under that key.
    user_data: dict[int, UserData] = field(default_factory=dict)

    def forget(self, docs: Sequence[Doc], *names: str) -> None:
        """Remove what an earlier run left under these extensions, as it would no longer fit."""
        prefixes = [("._.", name) for name in names]
        for number, doc in enumerate(docs):
            if doc.user_data:
                keys: list[Any] = [key for key in doc.user_data if isinstance(key, tuple)]
                stale = (key for key in keys if key[:2] in prefixes)
                self.user_data.setdefault(number, {}).update(dict.fromkeys(stale))

    def write(self, docs: Sequence[Doc]) -> None:
        for vocab in {docs[number].vocab for number in self.changed}:
            for tag in self.strings:  # each time, since a memory zone may have freed them
                vocab.strings.add(tag)
        values, offsets = self.values, self.offsets
        for number in self.changed:
            docs[number].from_array(_WRITE, values[offsets[number] : offsets[number + 1]])  # type: ignore[arg-type]
        for number, entries in self.user_data.items():
            user_data = docs[number].user_data
            for key, value in entries.items():
                if value is None:
                    user_data.pop(key, None)  # type: ignore[call-overload]
                else:
                    user_data[key] = value  # type: ignore[index]


class Batch:
    """The words of some documents, end to end. Each array has one item for each word.

    `words`: rows of the word table.
    `starts`: 1 starts a sentence, -1 does not, 0 is not known.
    `tags`: the label that the word has already, or NO_TAG, or FOREIGN_TAG.
    """

    def __init__(self, docs: Sequence[Doc], cache: WordCache, labels: Labels) -> None:
        self.docs = docs
        self._cache = cache
        self._labels = labels
        arrays = [doc.to_array(_READ) for doc in docs]  # type: ignore[arg-type]
        self._offsets = np.zeros(len(docs) + 1, dtype=np.int64)
        np.cumsum([len(array) for array in arrays], out=self._offsets[1:])
        self._tokens = np.concatenate(arrays) if arrays else np.empty((0, 4), dtype=np.uint64)

        self.words = self._rows = self._look_up_words()
        self.starts = self._tokens[:, 1].astype(np.int8)
        self.starts[self._offsets[self._offsets < len(self.starts)]] = 1
        self._kinds = cache.kinds.take(self.words)
        self._places: NDArray[np.int64] | slice = slice(None)  # of the words among the tokens
        if len(self._kinds) and self._kinds.max() >= Kind.SPACE:
            self._hide_whitespace()
        hashes = self._tokens[self._places, 2]
        self.has_tags = bool(hashes.any())
        self.tags = (
            labels.numbers(hashes) if self.has_tags else np.full(len(self), NO_TAG, np.int32)
        )

    def __len__(self) -> int:
        return len(self.words)

    def _look_up_words(self) -> NDArray[np.int32]:
        parts = [np.empty(0, dtype=np.int32)]
        first = 0
        for vocab, run in groupby(doc.vocab for doc in self.docs):
            last = first + len(list(run))
            hashes = self._tokens[self._offsets[first] : self._offsets[last], 0]
            parts.append(self._cache.rows(hashes, vocab.strings))
            first = last
        return np.concatenate(parts)

    def _hide_whitespace(self) -> None:
        is_space = self._kinds >= Kind.SPACE
        self._places = places = np.flatnonzero(~is_space)
        starts = self.starts[places]
        for gaps, overrules_mark in (
            (self._kinds == Kind.BLANK_LINE, False),
            (is_space & (self.starts == 1), True),
        ):
            following = np.searchsorted(places, np.flatnonzero(gaps))
            following = following[following < len(places)]
            starts[following if overrules_mark else following[starts[following] == 0]] = 1
        self.starts, self.words, self._kinds = starts, self.words[places], self._kinds[places]

    def guess_starts(self) -> NDArray[np.bool_]:
        """Sentence starts, with those not known put after a full stop and its closing quote."""
        starts = self.starts == 1
        unmarked = self.starts == 0
        if unmarked.any():
            ends = self._kinds == Kind.FULL_STOP
            closes = np.flatnonzero(ends[:-1] & (self._kinds[1:] == Kind.CLOSER) & ~starts[1:]) + 1
            for word, (number, token) in zip(closes, self.locate(closes), strict=True):
                # A quote after a full stop may as well open the next sentence: spacing tells.
                before, quote = self.docs[number][token - 1], self.docs[number][token]
                if not (before.is_space or before.whitespace_) or quote.whitespace_:
                    ends[word] = True
            starts[1:] |= ends[:-1] & ~ends[1:] & unmarked[1:]
        return starts

    def locate(self, words: NDArray[np.integer]) -> list[tuple[int, int]]:
        """The number of the document and of the token, for each of these words."""
        places = words if isinstance(self._places, slice) else self._places[words]
        numbers = np.searchsorted(self._offsets, places, side="right") - 1
        return list(zip(numbers.tolist(), (places - self._offsets[numbers]).tolist(), strict=True))

    def word_numbers(self, doc_number: int, tokens: Sequence[int]) -> NDArray[np.int64]:
        """The inverse of `locate`, for tokens that are no whitespace."""
        places = self._offsets[doc_number] + np.asarray(tokens, dtype=np.int64)
        return places if isinstance(self._places, slice) else np.searchsorted(self._places, places)

    def annotations(self, tags: NDArray[np.int32], pos: PosTable, overwrite: bool) -> Annotations:
        """Give each word its label in `tags`. A negative one leaves the word as it is."""
        values, changed, used = tag_columns(
            self._tokens,
            self._offsets,
            self._rows,
            self._cache.kinds,
            self._cache.pos_rows,
            pos.ids,
            tags,
            self._labels.hashes,
            Kind.SPACE,
            _SPACE_VALUES,
            overwrite,
        )
        strings = [SPACE_TAG, *(self._labels.names[number] for number in used)]
        return Annotations(values, self._offsets.tolist(), changed, strings)
