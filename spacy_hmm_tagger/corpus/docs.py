"""Sentences to spaCy's `Doc` and back."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ..words import is_full_stop
from .sentence import Sentence

if TYPE_CHECKING:
    from spacy.tokens import Doc
    from spacy.vocab import Vocab


def sentences_of(doc: Doc) -> list[Sentence]:
    """The sentences of a gold document, without whitespace tokens."""
    marked = doc.has_annotation("SENT_START")
    groups: list[list] = []
    for token in doc:
        if token.is_space:
            continue
        if not groups or (token.is_sent_start if marked else is_full_stop(groups[-1][-1].text)):
            groups.append([])
        groups[-1].append(token)
    return [
        Sentence(
            [token.text for token in group],
            [token.tag_ for token in group],
            [token.pos_ for token in group] if any(token.pos for token in group) else None,
            [bool(token.whitespace_) for token in group],
        )
        for group in groups
    ]


def make_doc(vocab: Vocab, sentences: Iterable[Sentence], *, tagged: bool = True) -> Doc:
    """One document with these sentences, and with their tags if `tagged`."""
    from spacy.tokens import Doc

    words, tags, pos, spaces, starts = [], [], [], [], []
    for sentence in sentences:
        words += sentence.words
        tags += sentence.tags
        pos += sentence.pos or [""] * len(sentence)
        spaces += sentence.spaces or [True] * len(sentence)
        starts += [index == 0 for index in range(len(sentence))]
    if not tagged:
        return Doc(vocab, words, spaces, sent_starts=list(starts))
    return Doc(vocab, words, spaces, tags=tags, pos=pos, sent_starts=list(starts))
