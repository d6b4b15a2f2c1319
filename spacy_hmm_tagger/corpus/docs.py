"""Sentences to spaCy's `Doc` and back."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np

from ..text.boundaries import sentence_starts
from ..text.sentence import Sentence
from .contractions import ARTICLE_FORMS, Word, rejoin, retag
from .readers.boundaries import cut
from .readers.text import UNIVERSAL_TAGS

if TYPE_CHECKING:
    from spacy.tokens import Doc
    from spacy.vocab import Vocab

SENTENCES_PER_DOC = 10

_START, _NO_START = 1, 2**64 - 1  # SENT_START in an unsigned array
_KEPT_IN_REPAIR = ["TAG", "POS", "LEMMA", "MORPH", "HEAD", "DEP", "ENT_IOB", "ENT_TYPE"]


def sentences_of(doc: Doc) -> list[Sentence]:
    """The sentences of a gold document: no whitespace tokens, German contractions repaired."""
    text = _text_of(doc)
    dropped: set[int] = set()
    for start, end, word in _repairs(doc, text):
        assert text.pos is not None and text.spaces is not None
        text.words[start], text.tags[start] = word.text, word.tag
        text.pos[start] = text.pos[start] and word.pos
        text.spaces[start] = text.spaces[end - 1]
        dropped.update(range(start + 1, end))
    return _sentences(doc, text, dropped)


def sentences_as_tagged(doc: Doc) -> list[Sentence]:
    """The sentences with one word for every token that is not whitespace."""
    return _sentences(doc, _text_of(doc), set())


def repaired(doc: Doc) -> Doc:
    """The document with its contractions repaired and its other annotation kept. Uses up `doc`."""
    from spacy.tokens import Doc

    repairs = list(_repairs(doc, _text_of(doc)))
    if not repairs:
        return doc
    words = [token.text for token in doc]
    with doc.retokenize() as retokenizer:
        for start, end, word in reversed(repairs):
            words[start:end] = [word.text]
            retokenizer.merge(doc[start:end], attrs={"TAG": word.tag, "POS": word.pos})
    attributes = _KEPT_IN_REPAIR + ([] if doc.has_annotation("DEP") else ["SENT_START"])
    copy = Doc(doc.vocab, words, doc.to_array("SPACY").astype(bool).tolist())
    copy.cats = doc.cats
    return copy.from_array(attributes, doc.to_array(attributes))  # type: ignore[arg-type]


def make_doc(vocab: Vocab, sentences: Iterable[Sentence], *, tagged: bool = True) -> Doc:
    """One document with these sentences, and with their tags if `tagged`."""
    from spacy.tokens import Doc

    words, tags, pos, spaces, starts = [], [], [], [], []
    has_spaces = False
    for sentence in filter(None, sentences):
        words += sentence.words
        tags += sentence.tags
        pos += sentence.pos or [""] * len(sentence)
        spaces += sentence.spaces or [True] * len(sentence)
        starts += [_START] + [_NO_START] * (len(sentence) - 1)
        has_spaces |= sentence.spaces is not None
    doc = Doc(vocab, words, spaces if has_spaces else None)
    columns = {"SENT_START": starts}
    if tagged:
        ids = {tag: vocab.strings.add(tag) for tag in dict.fromkeys(tags + pos)}
        columns["TAG"] = [ids[tag] for tag in tags]
        columns["POS"] = [ids[name] if name in UNIVERSAL_TAGS else 0 for name in pos]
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
    words, tags, pos, spaces = doc.to_array(["ORTH", "TAG", "POS", "SPACY"]).T.tolist()
    strings = doc.vocab.strings
    string_of = {key: strings[key] for key in {*words, *tags, *pos}}.__getitem__
    words, tags, pos = (list(map(string_of, keys)) for keys in (words, tags, pos))
    return Sentence(words, tags, pos, list(map(bool, spaces)))


def _repairs(doc: Doc, text: Sentence) -> Iterator[tuple[int, int, Word]]:
    """The stretches that `spacy convert` wrote for a contraction, and the word for each."""
    words, tags, spaces = text.words, text.tags, text.spaces or []
    joined = {tag for tag in set(tags) if "_" in tag[1:]}
    if not joined and ARTICLE_FORMS.isdisjoint(words):
        return
    # A document without any space says nothing about which words belong together.
    has_spaces = any(spaces)
    for index, (word, tag) in enumerate(zip(words, tags, strict=True)):
        if tag in joined:
            if repair := retag(word, tag, doc[index].lemma_):
                yield index, index + 1, repair
        elif word in ARTICLE_FORMS and index and has_spaces and not spaces[index - 1]:
            before = index - 1
            if tags[before] not in joined and (
                repair := rejoin(words[before], word, (tags[before], tag))
            ):
                yield before, index + 1, repair


def _sentences(doc: Doc, text: Sentence, dropped: set[int]) -> list[Sentence]:
    assert text.pos is not None and text.spaces is not None
    marks = doc.to_array("SENT_START")
    starts = np.flatnonzero(marks == _START)
    if any(map(str.isspace, text.words)):
        for index, word in enumerate(text.words):
            if word.isspace():
                dropped.add(index)
                text.spaces[max(index - 1, 0)] = True
    if dropped:
        kept = [index for index in range(len(text)) if index not in dropped]
        columns = (text.words, text.tags, text.pos, text.spaces)
        text = Sentence(*([column[index] for index in kept] for column in columns))  # type: ignore[arg-type]
        starts = np.searchsorted(kept, starts)
    if doc.has_unknown_spaces:
        text.spaces = None
    # The first token is always marked, so it does not show that the others were looked at.
    is_marked = marks[1:].any()
    return cut(
        text, [0, *starts.tolist()] if is_marked else sentence_starts(text.words, text.spaces)
    )
