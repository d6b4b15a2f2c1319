"""Untagged text of any length, as documents of bounded size.

Cutting the text into chunks is cheap and needs no tags, so one process can feed many. Where
the cuts fall depends on the text alone.
"""

import os
import re
import sys
import unicodedata
import warnings
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from enum import Enum
from itertools import accumulate, groupby
from typing import NamedTuple

from spacy.language import Language
from spacy.tokens import Doc

from ..errors import InputError, TaggerWarning
from ..files.reading import Source, read_lines, read_text, source_name
from ..text.spelling import is_full_stop
from .segmenting import find_sentence_starts, set_sentence_starts

# Sizes are in characters, not counting spaces.
CHUNK_SIZE = 50_000
MAX_PASSAGE_SIZE = 100_000
MAX_WORD_LENGTH = 1_000_000
_SENTENCE_BOUND_FACTORIES = ("hmm_tagger", "brill_tagger")
_SENTENCE_MARK = re.compile(r"</?s(?: [^>]*)?>")
_SYMBOLS_IN_A_ROW = 500
_SYMBOL_RUN = re.compile(rf"[\W_]{{{_SYMBOLS_IN_A_ROW}}}")


class Layout(Enum):
    RAW = "raw"
    SENTENCE_PER_LINE = "sentence-per-line"
    TOKEN_PER_LINE = "token-per-line"


class Passage(NamedTuple):
    """A sentence, a paragraph, or some sentences of a very long paragraph."""

    words: list[str]  # of raw text: what stands between spaces
    is_sentence: bool


@dataclass(frozen=True, slots=True)
class Chunk:
    passages: list[Passage]
    is_raw: bool


class _Run(NamedTuple):
    """Some words, and whether their passage ends after them."""

    words: list[str]
    ends_passage: bool


def read_chunks(
    nlp: Language, source: Source, layout: Layout, encoding: str | None = None
) -> Iterator[Chunk]:
    is_raw = layout is Layout.RAW
    if layout is Layout.TOKEN_PER_LINE:
        runs = _token_lines(source, encoding)
    elif is_raw and not is_typed(source):
        runs = _paragraphs(_lines(source, encoding))
    else:
        runs = _lines(source, encoding)

    def starts_sentence(words: list[str], index: int) -> bool:
        if words[index - 1][-1].isalnum():
            return False
        if not is_raw and not is_full_stop(words[index - 1]):
            return False
        before = words[max(0, index - 3) : index]
        doc = _tokenize(nlp, [*before, words[index]], is_raw)
        offset = _size(before) + len(before)
        return any(doc[start].idx == offset for start in find_sentence_starts(doc))

    passages = _passages(runs, starts_sentence, are_sentences=not is_raw)
    if layout is Layout.SENTENCE_PER_LINE:
        passages = _warn_of_single_words(passages, source)
    for group in _groups(passages, 1 if is_typed(source) else CHUNK_SIZE):
        yield Chunk(group, is_raw)


def is_typed(source: Source) -> bool:
    """Whether someone at a terminal waits for an answer to each line."""
    return os.fspath(source) == "-" and sys.stdin is not None and sys.stdin.isatty()


def make_docs(nlp: Language, chunk: Chunk) -> list[Doc]:
    metas = [nlp.get_pipe_meta(name) for name in nlp.pipe_names]
    has_own_splitter = any("token.is_sent_start" in meta.assigns for meta in metas)
    # Our taggers never look across a sentence start, and one long document is faster than many.
    may_join = all(meta.factory in _SENTENCE_BOUND_FACTORIES for meta in metas)
    if may_join and all(passage.is_sentence for passage in chunk.passages):
        doc = Doc(nlp.vocab, [word for passage in chunk.passages for word in passage.words])
        lengths = (len(passage.words) for passage in chunk.passages[:-1])
        set_sentence_starts(doc, accumulate(lengths, initial=0))
        return [doc]
    docs = []
    for passage in chunk.passages:
        doc = _tokenize(nlp, passage.words, chunk.is_raw)
        if passage.is_sentence:
            set_sentence_starts(doc, [0])
        elif len(doc) and not has_own_splitter:
            set_sentence_starts(doc, find_sentence_starts(doc))
        docs.append(doc)
    return docs


class VocabBudget:
    """Keeps a pipeline's vocabulary and tokeniser cache from growing with the text.

    In a memory zone spaCy's tokeniser caches nothing and is many times slower. So the first
    distinct words, among which are the common ones, are processed outside any zone.
    """

    FREE_SIZE = 800_000

    def __init__(self, nlp: Language) -> None:
        self._nlp = nlp
        self._kept: set[str] = set()
        self._size = 0
        if hasattr(nlp.tokenizer, "max_cache_size"):  # spaCy's own bound is very low
            nlp.tokenizer.max_cache_size = self.FREE_SIZE

    def zone(self, chunk: Chunk) -> AbstractContextManager[object]:
        """The chunk's documents must be made in this block, and not be used after it."""
        if self._size >= self.FREE_SIZE:
            return self._nlp.memory_zone()
        new = set().union(*(passage.words for passage in chunk.passages)) - self._kept
        self._kept |= new
        self._size += _size(new)
        if chunk.is_raw:
            # One by one, because the tokeniser also stops caching at a text's first special case.
            for word in new:
                if len(word) < _SYMBOLS_IN_A_ROW:
                    self._nlp.tokenizer(word)
        return nullcontext()


def _size(words: Iterable[str]) -> int:
    return sum(map(len, words))


def _tokenize(nlp: Language, words: list[str], is_raw: bool) -> Doc:
    if not is_raw:
        return Doc(nlp.vocab, words)
    if max(map(len, words)) < _SYMBOLS_IN_A_ROW:
        return nlp.tokenizer(" ".join(words) + " ")
    # The tokeniser needs quadratic time for a run of symbols, so such a word stays whole.
    parts = []
    for stays_whole, group in groupby(words, lambda word: bool(_SYMBOL_RUN.search(word))):
        run = list(group)
        if stays_whole:
            parts.append(Doc(nlp.vocab, run, [True] * len(run)))
        else:
            parts.append(nlp.tokenizer(" ".join(run) + " "))
    return Doc.from_docs(parts)


def _lines(source: Source, encoding: str | None) -> Iterator[_Run]:
    """Each line's words. A long line comes in several runs."""
    line_number = 1
    unfinished = ""
    for piece in read_text(source, encoding=encoding):
        # Files that were joined have byte-order marks in the middle.
        text = unicodedata.normalize("NFC", unfinished + piece.replace("\ufeff", ""))
        *lines, rest = text.split("\n")
        for line in lines:
            yield _Run(line.split(), True)
        line_number += len(lines)
        words = rest.split()
        unfinished = words.pop() if words and not rest[-1].isspace() else ""
        if len(unfinished) > MAX_WORD_LENGTH:
            cause = f"more than {MAX_WORD_LENGTH:,} characters without a space. Is this text?"
            raise InputError(source_name(source), line_number, cause)
        if words:
            yield _Run(words, False)
    yield _Run(unfinished.split(), True)


def _paragraphs(lines: Iterable[_Run]) -> Iterator[_Run]:
    """Let only blank lines end a passage."""
    at_line_start = True
    for words, ends_line in lines:
        yield _Run(words, at_line_start and not words)
        at_line_start = ends_line


def _token_lines(source: Source, encoding: str | None) -> Iterator[_Run]:
    for _, line in read_lines(source, encoding=encoding):
        word = line.strip().partition("\t")[0].rstrip()
        ends_sentence = not word or _SENTENCE_MARK.fullmatch(word)
        yield _Run([], True) if ends_sentence else _Run([word], False)


def _passages(
    runs: Iterable[_Run], starts_sentence: Callable[[list[str], int], bool], are_sentences: bool
) -> Iterator[Passage]:
    pending: list[str] = []
    size = 0
    is_sentence = are_sentences
    has_seen_end = False
    for words, ends_passage in runs:
        pending += words
        size += _size(words)
        while size > MAX_PASSAGE_SIZE and len(pending) > 1:
            fitting = max(1, bisect_right(list(accumulate(map(len, pending))), MAX_PASSAGE_SIZE))
            cut = next((i for i in range(fitting, 0, -1) if starts_sentence(pending, i)), fitting)
            yield Passage(pending[:cut], False)
            del pending[:cut]
            size, is_sentence = _size(pending), False
        if ends_passage and pending:
            yield Passage(pending, is_sentence)
            pending, size, is_sentence, has_seen_end = [], 0, are_sentences, True
    if pending:  # A list of tokens without any blank line is running text.
        yield Passage(pending, is_sentence and has_seen_end)


def _warn_of_single_words(passages: Iterable[Passage], source: Source) -> Iterator[Passage]:
    all_single = True
    for count, passage in enumerate(passages, 1):
        all_single = all_single and len(passage.words) == 1
        if all_single and count == 20:
            warnings.warn(
                f"{source_name(source)} has one word on each line, and each is tagged as a "
                "sentence of its own. Is the file meant for --token-per-line?",
                TaggerWarning,
                stacklevel=2,
            )
        yield passage


def _groups(passages: Iterable[Passage], min_size: int) -> Iterator[list[Passage]]:
    group: list[Passage] = []
    size = 0
    for passage in passages:
        group.append(passage)
        size += _size(passage.words)
        if size >= min_size:
            yield group
            group, size = [], 0
    if group:
        yield group
