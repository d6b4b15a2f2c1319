"""Mending the contractions in documents that `spacy convert` wrote."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..errors import TaggerWarning
from ..text.sentence import Sentence
from .contractions import ARTICLE_FORMS, Splitter, Word, in_case_of, merged, rejoin, retag

if TYPE_CHECKING:
    from spacy.tokens import Doc

_TOKEN_ATTRIBUTES = "TAG POS LEMMA NORM MORPH ENT_IOB ENT_TYPE ENT_KB_ID ENT_ID"
# Plain `spacy convert` keeps only the parts of a contraction: Italian, French, Spanish.
_STEMS = {"di": "de", "a": "a", "da": "da", "in": "ne", "su": "su"}
_ENDINGS = {"il": "l", "lo": "llo", "la": "lla", "l'": "ll'", "i": "i", "gli": "gli", "le": "lle"}
_SPELLINGS = {
    **{(a, b): stem + ending for a, stem in _STEMS.items() for b, ending in _ENDINGS.items()},
    **{("de", "le"): "du", ("de", "les"): "des", ("à", "le"): "au", ("à", "les"): "aux"},
    **{("de", "el"): "del", ("a", "el"): "al"},
}
_LOST_SPELLING = (
    "This corpus seems to come from plain `spacy convert`, which writes a contraction as its "
    "parts, so the model cannot learn the real word. Convert it with "
    "`spacy convert --merge-subtokens` or `spacy-hmm-tagger convert --lang`."
)


class Repair(NamedTuple):
    start: int
    end: int
    word: Word


def find_repairs(text: Sentence, splitter: Splitter | None) -> Iterator[Repair]:
    """The stretches that `spacy convert` wrote for a contraction, and the word for each."""
    words, tags, spaces = text.words, text.tags, text.spaces or []
    joined = {tag for tag in set(tags) if "_" in tag[1:]}
    if not joined and not splitter and ARTICLE_FORMS.isdisjoint(words):
        return
    if sum(spaces) < len(spaces) / 4:  # In a script without spaces, all words touch.
        splitter = None
    # A document without any space says nothing about which words belong together.
    has_spaces = any(spaces)

    def word_at(index: int) -> Word:
        pos, lemmas = text.pos, text.lemmas
        return Word(
            words[index], tags[index], pos[index] if pos else "", lemmas[index] if lemmas else ""
        )

    def goes_on(end: int) -> bool:
        if not has_spaces or end == len(words) or spaces[end - 1] or tags[end] in joined:
            return False
        return words[end - 1][-1].isalpha() and words[end][0].isalpha()

    end = 0
    for start, tag in enumerate(tags):
        if start < end:
            continue
        end = start + 1
        if tag in joined:
            if word := retag(word_at(start), splitter):
                yield Repair(start, end, word)
        elif goes_on(end) and (word := rejoin(word_at(start), word_at(end))):
            end += 1
            yield Repair(start, end, word)
        elif splitter and goes_on(end):
            while goes_on(end):
                end += 1
            after = words[end] if end < len(words) and not spaces[end - 1] else ""
            yield from _kept_whole(start, list(map(word_at, range(start, end))), after, splitter)


def _kept_whole(start: int, parts: list[Word], after: str, splitter: Splitter) -> Iterator[Repair]:
    texts = [part.text for part in parts]
    for text, count in splitter.tokens("".join(texts), texts, after=after):
        group, parts = parts[:count], parts[count:]
        if count > 1:
            if [part.pos for part in group] == ["ADP", "DET"]:
                text = _contraction(group[0].text, group[1].text)
            yield Repair(start, start + count, merged(Word(text, "", ""), group))
        start += count


def _contraction(preposition: str, article: str) -> str:
    text = _SPELLINGS.get((preposition.lower(), article.lower()))
    if text is None:
        warnings.warn(_LOST_SPELLING, TaggerWarning, stacklevel=1)
    return in_case_of(preposition, article, text) if text else preposition + article


def apply_repairs(doc: Doc, repairs: list[Repair]) -> Doc:
    """A document with the repaired words and all the annotation of `doc`, which is used up."""
    from spacy.tokens import Doc

    words, spaces = [token.text for token in doc], [bool(token.whitespace_) for token in doc]
    steps = np.ones(len(doc), dtype=np.int64)
    for start, end, word in reversed(repairs):
        words[start:end], spaces[start:end] = [word.text], [spaces[end - 1]]
        steps[start + 1 : end] = 0
    place = (np.cumsum(steps) - 1).tolist()  # of each old token in the copy
    copy = Doc(doc.vocab, words, spaces)
    copy.has_unknown_spaces = doc.has_unknown_spaces
    carry_over(doc, copy, place.__getitem__)
    doc.spans.clear()
    with doc.retokenize() as retokenizer:  # It knows how to join heads and entities.
        for start, end, word in repairs:
            attrs: dict[Any, Any] = {"TAG": word.tag, "POS": word.pos, "LEMMA": word.lemma}
            if end > start + 1:
                attrs["NORM"] = doc.vocab[word.text].norm_
            retokenizer.merge(doc[start:end], attrs=attrs)
    structure = ["HEAD", "DEP"] if doc.has_annotation("DEP") else ["SENT_START"]
    attributes: Any = _TOKEN_ATTRIBUTES.split() + structure
    return copy.from_array(attributes, doc.to_array(attributes))  # type: ignore[arg-type]


def carry_over(doc: Doc, copy: Doc, place: Callable[[int], int | None]) -> None:
    """Copy what belongs to no single token. `place` finds a token in the copy, if it is there."""
    from spacy.tokens import Span, SpanGroup

    copy.cats = dict(doc.cats)
    for name, group in doc.spans.items():
        spans = []
        for span in filter(len, group):
            first, last = place(span.start), place(span.end - 1)
            if first is not None and last is not None:
                spans.append(
                    Span(copy, first, last + 1, span.label, kb_id=span.kb_id, span_id=span.id)
                )
        copy.spans[name] = SpanGroup(copy, name=group.name, attrs=dict(group.attrs), spans=spans)
    if not doc.user_data:
        return
    kept = [(token, copy[index]) for token in doc if (index := place(token.i)) is not None]
    starts = {old.idx: new.idx for old, new in kept}
    ends = {None: None} | {old.idx + len(old): new.idx + len(new) for old, new in kept}
    for key, value in doc.user_data.items():
        # spaCy files the extensions of tokens and spans under their character offsets.
        if not (isinstance(key, tuple) and len(key) > 3 and key[0] == "._." and key[2] is not None):
            copy.user_data[key] = value
        elif key[2] in starts and key[3] in ends:
            copy.user_data.setdefault((*key[:2], starts[key[2]], ends[key[3]], *key[4:]), value)
