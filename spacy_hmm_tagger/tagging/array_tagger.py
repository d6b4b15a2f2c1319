"""The quick way, for our own components: from bytes to word numbers, without a `Doc`."""

import numpy as np
from numpy.typing import NDArray
from spacy.parts_of_speech import NAMES  # type: ignore[import-not-found]

from ..pipeline.array_pipeline import ArrayPipeline
from ..pipeline.arrays.words import NO_TAG
from ._scanner import Scanner
from .blocks import Layout, TextBlock, WordBlock
from .tagged import Column, Distinct, Tagged, marks_of
from .tokenizing import TextTokenizer, given_token

# Tables that have outgrown this are dropped before the next block.
MAX_TABLE_BYTES = 200_000_000

_POS_NAMES = [NAMES.get(number, "") for number in range(max(NAMES) + 1)]


class ArrayTagger:
    def __init__(
        self,
        pipeline: ArrayPipeline,
        tokenizer: TextTokenizer,
        *,
        searches: bool,
        probabilities: bool,
    ) -> None:
        self._pipeline = pipeline
        self._tokenizer = tokenizer
        self._searches = searches
        self._probabilities = probabilities
        self._label_numbers = {label: number for number, label in enumerate(pipeline.labels)}
        self._scanner: Scanner | None = None
        self._is_raw = False
        self._lemmas = Distinct()

    def tag(self, block: TextBlock | WordBlock, lemmas: bool) -> Tagged:
        presets = None
        if isinstance(block, TextBlock):
            is_raw = block.layout is not Layout.PRETOKENIZED
            scanner = self._scanner_for(is_raw)
            breaks = 2 if block.layout is Layout.RAW else 1
            words, spaces, is_first = scanner.scan(block.text.encode(), breaks)
            starts = marks_of(is_first) if block.has_sentences else is_first.view(np.int8)
            has_spaces = is_raw
        else:
            scanner = self._scanner_for(self._is_raw)
            words = scanner.number_words(block.texts)
            starts = np.array(block.starts, dtype=np.int8)
            spaces = np.array(block.spaces or [True] * len(words), dtype=bool)
            has_spaces = block.spaces is not None
            if block.tags:
                numbers = [self._label_numbers.get(tag, NO_TAG) for tag in block.tags]
                presets = np.array(numbers, dtype=np.int32)
        pipeline = self._pipeline
        pipeline.add(scanner.words[len(pipeline) :])
        firsts = np.flatnonzero(starts == 1).tolist()
        if not (self._searches or starts.all()):
            starts = marks_of(pipeline.starts_by_rule(words, starts, spaces))
        result = pipeline.tag(
            words, starts, spaces, firsts, presets=presets, probabilities=self._probabilities
        )
        return Tagged(
            Column(scanner.words, words),
            Column(pipeline.labels, result.tags),
            Column(_POS_NAMES, result.pos.astype(np.int32)),
            self._lemmas_of(scanner.words, words, result.tags) if lemmas else None,
            result.probabilities,
            spaces if has_spaces else None,
            result.starts,
        )

    def _scanner_for(self, is_raw: bool) -> Scanner:
        scanner = self._scanner
        if scanner is not None and is_raw == self._is_raw:
            size = scanner.nbytes + self._pipeline.nbytes + 150 * len(self._lemmas.values)
            if size <= MAX_TABLE_BYTES:
                return scanner
        if is_raw:
            rules = self._tokenizer.of_chunks
            self._scanner = Scanner(self._tokenizer.split, rules.links, True, rules.split)
        else:
            self._scanner = Scanner(given_token, (), False)
        if scanner is None:
            self._scanner.number_words(self._pipeline.take_prepared_words())
        else:
            self._pipeline.clear()
        self._is_raw, self._lemmas = is_raw, Distinct()
        return self._scanner

    def _lemmas_of(
        self, texts: list[str], words: NDArray[np.int32], tags: NDArray[np.int32]
    ) -> Column | None:
        labels, lemma = self._pipeline.labels, self._pipeline.lemma
        if lemma is None:
            return None

        def lemmas(pairs: NDArray[np.uint64]) -> list[str]:
            new_words, new_tags = (part.tolist() for part in np.divmod(pairs, len(labels)))
            columns = map(texts.__getitem__, new_words), map(labels.__getitem__, new_tags)
            return list(map(lemma, *columns))

        return self._lemmas.column(words.astype(np.int64) * len(labels) + tags, lemmas)
