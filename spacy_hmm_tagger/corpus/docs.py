"""Sentences to spaCy's `Doc` and back."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np

from ..text.boundaries import sentence_starts
from ..text.sentence import Sentence
from ..text.spelling import is_blank
from .contractions import Splitter
from .readers.boundaries import cut
from .readers.text import UNIVERSAL_TAGS
from .repairs import apply_repairs, find_repairs

if TYPE_CHECKING:
    from spacy.tokens import Doc
    from spacy.vocab import Vocab

SENTENCES_PER_DOC = 10

_START, _NO_START = 1, 2**64 - 1  # SENT_START in an unsigned array


def sentences_of(doc: Doc, splitter: Splitter | None = None) -> list[Sentence]:
    """The sentences of a gold document: no whitespace tokens, contractions repaired."""
    text = _text_of(doc)
    assert text.pos is not None and text.spaces is not None and text.lemmas is not None
    dropped: set[int] = set()
    for start, end, word in list(find_repairs(text, splitter)):
        text.words[start], text.tags[start], text.pos[start], text.lemmas[start] = word
        text.spaces[start] = text.spaces[end - 1]
        dropped.update(range(start + 1, end))
    return _sentences(doc, text, dropped)


def sentences_as_tagged(doc: Doc) -> list[Sentence]:
    """The sentences with one word for every token that is not blank."""
    return _sentences(doc, _text_of(doc), set())


def repaired(doc: Doc, splitter: Splitter | None = None) -> Doc:
    """The document with its contractions repaired and its other annotation kept. Uses up `doc`."""
    repairs = list(find_repairs(_text_of(doc), splitter))
    return apply_repairs(doc, repairs) if repairs else doc


def make_doc(vocab: Vocab, sentences: Iterable[Sentence], *, tagged: bool = True) -> Doc:
    """One document with these sentences, and with their tags and lemmas if `tagged`."""
    from spacy.tokens import Doc

    words, tags, pos, lemmas, spaces, starts = [], [], [], [], [], []
    has_spaces = False
    for sentence in filter(None, sentences):
        words += sentence.words
        tags += sentence.tags
        pos += sentence.pos or [""] * len(sentence)
        lemmas += sentence.lemmas or [""] * len(sentence)
        spaces += sentence.spaces or [True] * len(sentence)
        starts += [_START] + [_NO_START] * (len(sentence) - 1)
        has_spaces |= sentence.spaces is not None
    doc = Doc(vocab, words, spaces if has_spaces else None)
    columns = {"SENT_START": starts}
    if tagged:
        ids = {name: vocab.strings.add(name) for name in dict.fromkeys(tags + pos + lemmas)}
        columns["TAG"] = [ids[tag] for tag in tags]
        columns["POS"] = [ids[name] if name in UNIVERSAL_TAGS else 0 for name in pos]
        columns["LEMMA"] = [ids[lemma] for lemma in lemmas]
    array: Any = np.array(list(columns.values()), dtype=np.uint64).T
    return doc.from_array(list(columns), array)


def make_docs(
    vocab: Vocab,
    sentences: Iterable[Sentence],
    size: int = SENTENCES_PER_DOC,
    *,
    tagged: bool = True,
) -> Iterator[Doc]:
    sentences = iter(sentences)
    while batch := list(islice(sentences, size)):
        yield make_doc(vocab, batch, tagged=tagged)


def _text_of(doc: Doc) -> Sentence:
    """All tokens as if they were one sentence."""
    *keys, spaces = doc.to_array(["ORTH", "TAG", "POS", "LEMMA", "SPACY"]).T.tolist()
    strings = doc.vocab.strings
    string_of = {key: strings[key] for key in set().union(*keys)}.__getitem__
    words, tags, pos, lemmas = (list(map(string_of, column)) for column in keys)
    return Sentence(words, tags, pos, list(map(bool, spaces)), lemmas)


def _sentences(doc: Doc, text: Sentence, dropped: set[int]) -> list[Sentence]:
    assert text.pos is not None and text.spaces is not None and text.lemmas is not None
    marks = doc.to_array("SENT_START")
    starts = np.flatnonzero(marks == _START)
    if blanks := set(filter(is_blank, set(text.words))):
        for index, word in enumerate(text.words):
            if word in blanks:
                dropped.add(index)
                text.spaces[max(index - 1, 0)] = True
    if dropped:
        kept = [index for index in range(len(text)) if index not in dropped]
        columns = (text.words, text.tags, text.pos, text.spaces, text.lemmas)
        text = Sentence(*([column[index] for index in kept] for column in columns))  # type: ignore[arg-type]
        starts = np.searchsorted(kept, starts)
    if doc.has_unknown_spaces:
        text.spaces = None
    # The first token is always marked, so it does not show that the others were looked at.
    # From a treebank without trees, `spacy convert` makes a sentence of each word.
    is_marked = marks[1:].any() and not (doc[0].dep_ == "_" and (marks == _START).all())
    return cut(
        text, [0, *starts.tolist()] if is_marked else sentence_starts(text.words, text.spaces)
    )
