"""A batch of documents as flat arrays, and back. Whitespace is hidden from the taggers here."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, groupby
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray
from spacy.strings import get_string_id
from spacy.tokens import Doc

from ..._hash_index import HashIndex
from ..universal import PosTable
from ._columns import Columns
from .word_cache import WordCache
from .words import FOREIGN_TAG, NO_TAG, WordArrays

SPACE_TAG = "_SP"

# Names are quicker than ids here: spaCy tests each item for an `upper` method.
_READ: Any = ("ORTH", "SENT_START", "TAG", "POS", "SPACY")
_WRITE: Any = ("TAG", "POS")
_SPACE_VALUES = get_string_id(SPACE_TAG), get_string_id("SPACE")

# The character offsets of the sentences that an HMM found. They are kept beside the documents
# because in `user_data` they would end up in every DocBin.
FOUND_STARTS: WeakKeyDictionary[Doc, list[int]] = WeakKeyDictionary()

ExtensionKey = tuple[str, str, int, None]
UserData = dict[ExtensionKey, Any]


def extension_key(name: str, offset: int) -> ExtensionKey:
    """Where spaCy keeps an extension's value for the token at this character offset."""
    return ("._.", name, offset, None)


class Labels:
    def __init__(self, names: Sequence[str]) -> None:
        self.names = tuple(names)
        self.hashes = np.array([get_string_id(name) for name in names], dtype=np.uint64)
        self.index = HashIndex()
        self.index.add(self.hashes)


@dataclass(slots=True)
class Annotations:
    """What `predict` found and `set_annotations` writes."""

    values: Any  # the tag and the universal tag of every token of the batch
    offsets: list[int]  # where each document starts in `values`, and the end
    changed: Sequence[int]  # the documents worth writing
    strings: list[str]  # the tags in use
    # By document. A value of None removes what an earlier run left under that key.
    user_data: dict[int, UserData] = field(default_factory=dict)
    sentence_marks: dict[int, NDArray[np.uint64]] = field(default_factory=dict)
    found_starts: dict[int, list[int]] = field(default_factory=dict)

    def write(self, docs: Sequence[Doc]) -> None:
        values, offsets, vocab = self.values, self.offsets, None
        for number in self.changed:
            doc = docs[number]
            if doc.vocab is not vocab:
                vocab = doc.vocab
                for tag in self.strings:  # each time, since a memory zone may have freed them
                    vocab.strings.add(tag)
            doc.from_array(_WRITE, values[offsets[number] : offsets[number + 1]])
        for number, found in self.found_starts.items():
            FOUND_STARTS[docs[number]] = found
        for number, marks in self.sentence_marks.items():
            docs[number].from_array(["SENT_START"], marks)  # type: ignore[arg-type]
        for number, entries in self.user_data.items():
            user_data: Any = docs[number].user_data
            for key, value in entries.items():
                if value is None:
                    user_data.pop(key, None)
                else:
                    user_data[key] = value


class Batch:
    """`words` is what a tagger sees of the documents."""

    def __init__(self, docs: Sequence[Doc], cache: WordCache, labels: Labels) -> None:
        self.docs = docs
        self.cache = cache
        self._labels = labels
        self._tokens: Any
        if len(docs) == 1:  # `nlp(text)`, where a few microseconds count
            self._tokens = docs[0].to_array(_READ)
            self._offsets = [0, len(self._tokens)]
            rows = cache.rows(self._tokens[:, 0], docs[0].vocab.strings)
        else:
            arrays = [doc.to_array(_READ) for doc in docs]
            self._tokens = np.concatenate([np.empty((0, len(_READ)), np.uint64), *arrays])
            self._offsets = list(accumulate(map(len, arrays), initial=0))
            rows = self._look_up_tokens()
        self.columns = columns = Columns(
            self._tokens, self._offsets, rows, cache.kinds, cache.lengths
        )
        tags = None
        if columns.has_tags:
            tags = columns.label_numbers(labels.index, NO_TAG, FOREIGN_TAG)
        self.words = WordArrays(
            columns.rows, columns.starts, columns.spaces, tags, columns.firsts[:-1]
        )
        # By name: the document's number, the key, and the value of each token extension.
        self.stored: dict[str, list[tuple[int, ExtensionKey, Any]]] = {}
        for number, doc in enumerate(docs):
            key: Any
            for key, value in doc.user_data.items():
                if type(key) is tuple and len(key) == 4 and key[0] == "._." and key[3] is None:
                    self.stored.setdefault(key[1], []).append((number, key, value))

    def __len__(self) -> int:
        return len(self.words.rows)

    def _look_up_tokens(self) -> NDArray[np.int32]:
        parts = [np.empty(0, dtype=np.int32)]
        first = 0
        for vocab, run in groupby(doc.vocab for doc in self.docs):
            last = first + len(list(run))
            hashes = self._tokens[self._offsets[first] : self._offsets[last], 0]
            parts.append(self.cache.rows(hashes, vocab.strings))
            first = last
        return np.concatenate(parts)

    def with_pos(self) -> NDArray[np.int64]:
        """The words that have a universal tag."""
        return np.flatnonzero(self._tokens[self.columns.places, _READ.index("POS")])

    def locate(self, words: NDArray[np.integer]) -> list[tuple[int, int]]:
        """The number of the document and of the token, for each of these words."""
        places, offsets = self.columns.places[words], np.array(self._offsets)
        numbers = np.searchsorted(offsets, places, side="right") - 1
        return list(zip(numbers.tolist(), (places - offsets[numbers]).tolist(), strict=True))

    def annotations(
        self,
        tags: NDArray[np.int32],
        pos: PosTable,
        overwrite: bool,
        keeps_pos: NDArray[np.bool_] | None = None,
    ) -> Annotations:
        """Give each word its label in `tags`. A negative one leaves the word as it is."""
        labels = self._labels
        values, changed, used = self.columns.tag_columns(
            tags, labels.hashes, self.cache.pos_rows, pos.ids, keeps_pos, _SPACE_VALUES, overwrite
        )
        strings = [SPACE_TAG, *map(labels.names.__getitem__, used)]
        return Annotations(values, self._offsets, changed, strings)

    def forget(self, annotations: Annotations, *names: str) -> None:
        """Remove what an earlier run left under these extensions, as it would no longer fit."""
        for name in names:
            for number, key, _ in self.stored.get(name, ()):
                annotations.user_data.setdefault(number, {}).setdefault(key, None)

    def mark_sentences(self, annotations: Annotations, starts: NDArray[np.bool_]) -> None:
        """Set each sentence mark that is not set. Whitespace stays with the sentence before it."""
        given = self._tokens[:, 1].view(np.int64)
        marks = np.full(len(given), -1, dtype=np.int64)
        places = self.columns.places
        # Where whitespace, or a document's first token, holds the mark, the word needs none.
        marked = np.cumsum(given == 1)
        after_mark = np.diff(marked[places], prepend=0) > 0
        marks[places[starts & ~after_mark]] = 1
        marks = np.where(given == 0, marks, given)
        for number in range(len(self.docs)):
            tokens = slice(self._offsets[number], self._offsets[number + 1])
            if not given[tokens].all():
                annotations.sentence_marks[number] = marks[tokens].view(np.uint64)
