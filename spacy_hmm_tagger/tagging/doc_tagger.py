"""The general way, for any pipeline: through `Doc`s."""

import re
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from itertools import accumulate, chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from spacy.language import Language
from spacy.tokens import Doc

from ..pipeline.base import BaseTagger
from ..pipeline.hmm.confidence import tag_probabilities
from ..pipeline.hmm.tagger import HmmTagger
from ..text.boundaries import apply_rule, kind_of
from ..text.spelling import is_blank, normalize
from .blocks import BLANK_LINE, Layout, TextBlock, WordBlock
from .tagged import Column, Distinct, Tagged, marks_of
from .tokenizing import TextTokenizer, given_tokens, visible_words

# In a memory zone spaCy's tokeniser caches nothing and is many times slower. So the first distinct
# words, among which are the common ones, stay in the vocabulary: this many characters of them.
KEPT_CHARACTERS = 800_000

_NEVER_ACROSS_SENTENCES = ("hmm_tagger", "brill_tagger", "tag_lemmatizer")
_COLUMNS: Any = ("ORTH", "TAG", "POS", "LEMMA", "SPACY", "SENT_START")


def searching_hmm(nlp: Language) -> HmmTagger | None:
    """The pipeline's first tagger, if its search finds sentences better than the rule."""
    first = next((pipe for _, pipe in nlp.pipeline if isinstance(pipe, BaseTagger)), None)
    return first if isinstance(first, HmmTagger) and first._finds_sentences else None


class DocTagger:
    def __init__(
        self, nlp: Language, tokenizer: TextTokenizer, probabilities: bool = False
    ) -> None:
        self._nlp = nlp
        self._tokenizer = tokenizer
        self._probabilities = probabilities
        metas = [nlp.get_pipe_meta(name) for name in nlp.pipe_names]
        others = [meta for meta in metas if meta.factory not in _NEVER_ACROSS_SENTENCES]
        self._may_join = not others
        self._has_splitter = any("token.is_sent_start" in meta.assigns for meta in others)
        self._hmm = None if self._has_splitter else searching_hmm(nlp)
        self._kept: set[str] = set()
        self._kept_size = 0

    def tag(self, block: TextBlock | WordBlock, lemmas: bool) -> Tagged:
        with self.docs(block) as docs:
            tokens = _tokens_of(docs, _COLUMNS)
            is_word = ~np.array(self._strings(tokens[:, 0], is_blank), dtype=bool)
            is_start = tokens[:, 5] == 1
            is_start[[0, *accumulate(map(len, docs[:-1]))][: len(docs)]] = True
            spaces = (tokens[:, 4] == 1) | np.append(~is_word[1:], False)[: len(tokens)]
            words, tags, pos, lemma_column = map(self._column, tokens[is_word, :4].T)
            shares = chain.from_iterable(map(tag_probabilities, docs))
            return Tagged(
                words,
                tags,
                pos,
                lemma_column if lemmas else None,
                np.array(list(shares), dtype=np.float64) if self._probabilities else None,
                None if any(doc.has_unknown_spaces for doc in docs) else spaces[is_word],
                np.diff(np.cumsum(is_start)[is_word], prepend=0) > 0,
            )

    @contextmanager
    def docs(self, block: TextBlock | WordBlock) -> Iterator[list[Doc]]:
        """The processed documents, which must not be used after the `with` block."""
        if isinstance(block, TextBlock) and block.layout is Layout.PRETOKENIZED:
            block = _words_of(block)
        if isinstance(block, WordBlock):
            with self._zone(block.texts, is_raw=False):
                yield self._run(*self._docs_of_words(block))
            return
        end = BLANK_LINE if block.layout is Layout.RAW else "\n"
        passages = list(filter(None, map(visible_words, re.split(end, block.text))))
        with self._zone(list(chain.from_iterable(passages)), is_raw=True):
            docs = [doc for doc in map(self._tokenizer.doc, passages) if len(doc)]
            given = np.full(sum(map(len, docs)), -block.has_sentences, dtype=np.int8)
            given[[0, *accumulate(map(len, docs))][:-1]] = 1
            yield self._run(docs, given)

    def _docs_of_words(self, words: WordBlock) -> tuple[list[Doc], NDArray[np.int8]]:
        given = np.array(words.starts, dtype=np.int8)
        # One long document is faster than many.
        firsts = np.flatnonzero(given[: 1 if self._may_join and given.all() else None] == 1)
        labels = {label for labels in self._nlp.pipe_labels.values() for label in labels}
        tags = words.tags and [tag if tag in labels else "" for tag in words.tags]
        docs = []
        for part in (slice(*ends) for ends in pairwise([*firsts.tolist(), len(given)])):
            spaces = words.spaces and words.spaces[part]
            docs.append(Doc(self._nlp.vocab, words.texts[part], spaces, tags=tags and tags[part]))
        return docs, given

    def _run(self, docs: list[Doc], given: NDArray[np.int8]) -> list[Doc]:
        marks = given
        if not (given.all() or self._has_splitter or self._hmm):
            texts, spacing = _tokens_of(docs, ("ORTH", "SPACY")).T
            kinds = np.array(self._strings(texts, lambda word: kind_of(normalize(word))), np.int8)
            marks = marks_of(apply_rule(kinds, spacing == 1, given))
        values: Any = marks.astype(np.int64).view(np.uint64)
        for doc, end in zip(docs, accumulate(map(len, docs)), strict=True):
            doc.from_array(["SENT_START"], values[end - len(doc) : end])
        if self._hmm is None:
            return list(self._nlp.pipe(docs))
        setting, self._hmm.sentence_starts = self._hmm.sentence_starts, True
        try:
            return list(self._nlp.pipe(docs))
        finally:
            self._hmm.sentence_starts = setting

    def _zone(self, words: list[str], is_raw: bool) -> AbstractContextManager[object]:
        """Keeps the vocabulary and the tokeniser's cache from growing with the text."""
        if is_raw:
            self._tokenizer.spacy_tokenizer  # noqa: B018 (its special cases must outlive any zone)
        if self._kept_size >= KEPT_CHARACTERS:
            return self._nlp.memory_zone()
        new = set(words) - self._kept
        self._kept |= new
        self._kept_size += sum(map(len, new))
        if is_raw and self._tokenizer.is_standard:
            self._tokenizer.fill_cache(new)
        return nullcontext()

    def _column(self, hashes: NDArray[np.uint64]) -> Column:
        strings = self._nlp.vocab.strings
        return Distinct().column(hashes, lambda new: map(strings.__getitem__, new.tolist()))

    def _strings(self, hashes: NDArray[np.uint64], function: Any) -> NDArray[Any]:
        """`function` of each string, called once for each distinct one."""
        values, numbers = self._column(hashes)
        return np.array(list(map(function, values))).take(numbers)


def _words_of(block: TextBlock) -> WordBlock:
    words = WordBlock()
    for line in filter(None, map(given_tokens, block.text.split("\n"))):
        words.texts += line
        words.starts += [1] + [-block.has_sentences] * (len(line) - 1)
    return words


def _tokens_of(docs: Sequence[Doc], names: Any) -> NDArray[np.uint64]:
    arrays: list[Any] = [doc.to_array(names) for doc in docs]
    return np.concatenate([np.empty((0, len(names)), np.uint64), *arrays])
