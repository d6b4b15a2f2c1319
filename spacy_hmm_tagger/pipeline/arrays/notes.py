"""What a tagger tells the components after it. It goes with the document, not the pipeline.

A note in `user_data` has the key of a token extension, and holds character offsets from that
token. So retokenizing leaves it right, and `Doc.from_docs` and `Span.as_doc` move it along.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray
from spacy.tokens import Doc

from .batch import Annotations, Batch, Labels, extension_key
from .word_cache import WordCache
from .words import NO_TAG

_TAGS, _POS, _LEXICON = "preset_tag_offsets", "preset_pos_offsets", "lexicon_tags_by_offset"
_NO_LABELS = Labels((), np.zeros((1, 0), np.uint8))


def forget_notes(batch: Batch, annotations: Annotations) -> None:
    batch.forget(annotations, _TAGS, _POS, _LEXICON)


def note_presets(batch: Batch, annotations: Annotations) -> None:
    """Record the tags and universal tags that were there on arrival."""
    if batch.words.tags is not None:
        _note(batch, annotations, _TAGS, np.flatnonzero(batch.words.tags != NO_TAG))
    if batch.has_pos:
        _note(batch, annotations, _POS, np.flatnonzero(batch.with_pos()))


def note_presets_of(doc: Doc) -> Doc:
    user_data: dict[Any, Any] = doc.user_data
    for key in [key for key in user_data if isinstance(key, tuple)]:
        if key[:2] in (("._.", _TAGS), ("._.", _POS)):
            del user_data[key]
    for name, attribute in ((_TAGS, "tag"), (_POS, "pos")):
        if offsets := [token.idx for token in doc if getattr(token, attribute)]:
            user_data[extension_key(name, 0)] = offsets
    return doc


def note_lexicon(
    batch: Batch, annotations: Annotations, allowed: Mapping[int, tuple[str, ...]]
) -> None:
    """Record the tags that a lexicon allows some of the words."""
    words = np.array(sorted(allowed), dtype=np.int64)
    _note(batch, annotations, _LEXICON, words, [allowed[word] for word in words.tolist()])


def read_notes(batch: Batch) -> None:
    """Let `batch.words` show what the earlier taggers noted."""
    words = batch.words
    words.earlier_starts = batch.earlier_starts()
    if _TAGS in batch.stored:
        words.is_preset = _noted_words(batch, _TAGS)
    if _LEXICON in batch.stored:
        words.allowed = {word: tuple(tags) for word, (_, tags) in _read(batch, _LEXICON)}


def preset_pos(batch: Batch) -> NDArray[np.bool_] | None:
    return _noted_words(batch, _POS)


def sentence_starts_of(doc: Doc, cache: WordCache | None = None) -> list[int]:
    """The first word of each sentence: by the marks, else as the HMM found, else by the rule."""
    batch = Batch([doc], WordCache() if cache is None else cache, _NO_LABELS)
    read_notes(batch)
    return list(compress(batch.token_numbers(), batch.cache.sentence_starts(batch.words).tolist()))


def _note(
    batch: Batch,
    annotations: Annotations,
    name: str,
    words: NDArray[np.int64],
    values: Iterable[Any] | None = None,
) -> None:
    offsets = np.take(batch.character_offsets(), words).tolist()
    items = offsets if values is None else zip(offsets, values, strict=True)
    notes: dict[int, list[Any]] = {}
    for (number, _), item in zip(batch.locate(words), items, strict=True):
        notes.setdefault(number, []).append(item)
    for number, note in notes.items():
        annotations.user_data.setdefault(number, {})[extension_key(name, 0)] = note


def _read(batch: Batch, name: str) -> Iterator[tuple[int, Any]]:
    """The words that the notes of this name list, each with its item."""
    offsets, firsts = batch.character_offsets(), batch.firsts
    word_at: dict[int, dict[int, int]] = {}
    for number, key, items in batch.stored[name]:
        if number not in word_at:
            word_at[number] = {offsets[word]: word for word in range(*firsts[number : number + 2])}
        for item in items:
            offset = key[2] + (item if isinstance(item, int) else item[0])
            if (word := word_at[number].get(offset)) is not None:
                yield word, item


def _noted_words(batch: Batch, name: str) -> NDArray[np.bool_] | None:
    if name not in batch.stored:
        return None
    is_noted = np.zeros(len(batch), dtype=bool)
    is_noted[[word for word, _ in _read(batch, name)]] = True
    return is_noted
