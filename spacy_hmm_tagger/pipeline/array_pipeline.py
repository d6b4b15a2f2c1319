"""A pipeline of our taggers, run on word numbers. No `Doc` is made."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from spacy.language import Language

from ..text.spelling import normalize
from .arrays.words import FOREIGN_TAG, NO_TAG, WordArrays
from .base import BaseTagger


class TaggedArrays(NamedTuple):
    """One item for each word."""

    tags: NDArray[np.int32]  # numbers of `ArrayPipeline.labels`
    pos: NDArray[np.uint8]  # spaCy's numbers of the universal tags, or 0
    starts: NDArray[np.bool_]
    probabilities: NDArray[np.float64] | None


class ArrayPipeline:
    """Gives what `nlp` would write on documents without whitespace tokens. For one thread.

    Its tables grow with each `add`. The caller bounds them by `clear`.
    """

    def __init__(
        self, taggers: Sequence[BaseTagger], lemma: Callable[[str, str], str] | None = None
    ) -> None:
        self._taggers = taggers
        self.lemma = lemma  # of a word and a tag; None if the pipeline has no lemmatizer
        self.labels = tuple(dict.fromkeys(label for t in taggers for label in t.labels))
        number_of = {label: number for number, label in enumerate(self.labels)}
        # From each tagger's numbers to ours, and back. NO_TAG, as an index, is the last item.
        self._from_own = [np.array([number_of[x] for x in t.labels], np.int32) for t in taggers]
        self._to_own = [np.full(len(self.labels) + 1, FOREIGN_TAG, np.int32) for _ in taggers]
        for from_own, to_own in zip(self._from_own, self._to_own, strict=True):
            to_own[from_own], to_own[NO_TAG] = np.arange(len(from_own)), NO_TAG
        self.clear()

    @classmethod
    def of(cls, nlp: Language) -> "ArrayPipeline | None":
        """None unless it is one tagger, any rules that correct it, and perhaps our lemmatizer."""
        pipes: list[Any] = [pipe for _, pipe in nlp.pipeline]
        has_lemmatizer = bool(pipes) and getattr(pipes[-1], "KIND", "") == "tag_lemmatizer"
        lemma = pipes.pop().lemma if has_lemmatizer else None
        if not (pipes and all(isinstance(pipe, BaseTagger) and pipe.labels for pipe in pipes)):
            return None
        if [pipe._corrects for pipe in pipes] != [False] + [True] * (len(pipes) - 1):
            return None
        return cls(pipes, lemma)

    def clear(self) -> None:
        """Forget all words. Their numbers start from 0 again."""
        self._caches = [tagger._new_cache() for tagger in self._taggers]

    def take_prepared_words(self) -> list[str]:
        """Before any `add`: take over the first tagger's own cache, and return its words."""
        first = self._taggers[0]
        with first._lock:
            cache = first._cache
            if cache is None or len(set(cache.words)) < len(cache):  # two spellings of one word
                return []
            self._caches[0], first._cache = cache, None
        for other in self._caches[1:]:
            other.append(cache.words)
        return cache.words

    def __len__(self) -> int:
        return len(self._caches[0])

    @property
    def nbytes(self) -> int:
        return sum(cache.table.nbytes for cache in self._caches)

    def add(self, words: list[str]) -> None:
        """Give these words, spelt as they came, the next numbers. None may be whitespace."""
        words = [word if word.isascii() else normalize(word) for word in words]
        for cache in self._caches:
            cache.append(words)

    def starts_by_rule(
        self, words: NDArray[np.int32], starts: NDArray[np.int8], spaces: NDArray[np.bool_]
    ) -> NDArray[np.bool_]:
        return self._caches[0].sentence_starts(WordArrays(words, starts, spaces))

    def tag(
        self,
        words: NDArray[np.int32],
        starts: NDArray[np.int8],
        spaces: NDArray[np.bool_],
        firsts: Sequence[int] = (0,),
        *,
        presets: NDArray[np.int32] | None = None,
        probabilities: bool = False,
    ) -> TaggedArrays:
        """The arguments are those of `WordArrays`. `presets` holds label numbers, or NO_TAG.

        `starts` must be 1 at each of `firsts`. Probabilities need an HMM as the first tagger.
        """
        arrays = WordArrays(words, starts, spaces, firsts=firsts)
        tags = np.full(len(words), NO_TAG, np.int32) if presets is None else presets.copy()
        pos = np.zeros(len(words), dtype=np.uint8)
        for number, (tagger, cache) in enumerate(zip(self._taggers, self._caches, strict=True)):
            if number or presets is not None:
                arrays.tags = self._to_own[number].take(tags)
            tagging = tagger._tag(arrays, cache, posteriors=probabilities and not number)
            own, places = tagging.tags, tagging.tags >= 0
            if number and not tagger.overwrite:
                places &= (own != arrays.tags) | (pos == 0)
            changed = slice(None) if places.all() else np.flatnonzero(places)
            tags[changed] = self._from_own[number].take(own[changed])
            pos_rows = cache.pos_rows_of(words[changed])
            pos[changed] = tagger._label_tables()[1].ids[pos_rows, own[changed]]
            if not number:
                first = tagging
                arrays.earlier_starts = tagging.starts.view(np.int8) * np.int8(2) - np.int8(1)
                if presets is not None and not tagger.overwrite:
                    arrays.is_preset = presets != NO_TAG
            if tagger._lexicon and tagger is not self._taggers[-1]:
                arrays.allowed = tagger._allowed_tags(arrays, cache)
        shares = first.posteriors and first.posteriors.of(self._to_own[0].take(tags))
        return TaggedArrays(tags, pos, first.starts, shares)
