"""Words that Universal Dependencies splits but spaCy's tokenisers keep whole, such as `im`."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate, islice, pairwise
from typing import TYPE_CHECKING, NamedTuple

from ..errors import TaggerError
from ..tagsets import PENN, STTS
from .readers.text import UNIVERSAL_TAGS, quoted

if TYPE_CHECKING:
    from spacy.tokens import Doc

Tokenizer = Callable[[str], "Doc"]

_ARTICLES = ("dem", "der", "das", "den")
_REGULAR = "auf außer durch für gegen hinter mit nach neben über um unter vor wider zwischen"
_GERMAN = {
    (preposition, article): preposition + article[-1]
    for preposition in [*_REGULAR.split(), "an", "in", "bei", "zu"]
    for article in _ARTICLES
} | {("an", "dem"): "am", ("in", "dem"): "im", ("von", "dem"): "vom"}
_GERMAN_WORDS = frozenset(_GERMAN.values())
ARTICLE_FORMS = frozenset(
    form for article in _ARTICLES for form in (article, article.upper(), article.title())
)
_CLITIC = re.compile(r"(.+?)(n['’]t|['’](?:s|m|d|re|ve|ll))", re.IGNORECASE)
_CONTENT = ("VERB", "NOUN", "PROPN", "ADJ")


class Word(NamedTuple):
    text: str
    tag: str
    pos: str
    lemma: str = ""


class Splitter:
    """Splits multiword tokens only where a tokeniser does."""

    def __init__(self, tokenizer: Tokenizer) -> None:
        self._tokenizer = tokenizer
        self.starts = lru_cache(maxsize=50_000)(self._starts)

    def tokens(
        self, whole: str, parts: Sequence[str], before: str = "", after: str = ""
    ) -> list[tuple[str, int]]:
        """Each token's text, and how many of the parts it covers.

        `before` and `after` touch the whole without a space: `dell'` is one token only before
        a word.
        """
        starts = (start - len(before) for start in self.starts(before + whole + after))
        cuts = [0, *(start for start in starts if 0 < start < len(whole)), len(whole)]
        if len(cuts) == len(parts) + 1:
            return [(whole[start:end], 1) for start, end in pairwise(cuts)]
        if "".join(parts) != whole:
            return [(whole, len(parts))]
        seams = [0, *accumulate(map(len, parts))]
        shared = [number for number, seam in enumerate(seams) if seam in cuts]
        return [("".join(parts[start:end]), end - start) for start, end in pairwise(shared)]

    def resolve(self, whole: Word, parts: Sequence[Word], before: str, after: str) -> list[Word]:
        remaining = iter(parts)
        words = []
        for text, count in self.tokens(whole.text, [part.text for part in parts], before, after):
            group = list(islice(remaining, count))
            token = whole if count == len(parts) else Word(text, "", "")
            words.append(group[0]._replace(text=text) if count == 1 else merged(token, group))
        return words

    def _starts(self, text: str) -> tuple[int, ...]:
        return tuple(token.idx for token in self._tokenizer(text))


def resolve_multiword(whole: Word, parts: Sequence[Word]) -> list[Word]:
    """The tokens for a multiword token where no tokeniser is known. They spell the whole."""
    if not _german_tag(parts):
        if "".join(part.text for part in parts) == whole.text:
            return list(parts)
        if len(parts) == 2 and (clitic := _CLITIC.fullmatch(whole.text)):
            return [parts[0]._replace(text=clitic[1]), parts[1]._replace(text=clitic[2])]
    return [merged(whole, parts)]


def merged(whole: Word, parts: Sequence[Word]) -> Word:
    """One token for the parts, with the lemma of the main one: `im` is a form of `in`."""
    _, tags, pos, _ = zip(*parts, strict=True)
    if tag := _german_tag(parts):
        return Word(whole.text, tag, "ADP" if any(pos) else "", parts[0].lemma)
    main = next((part for part in parts if part.pos in _CONTENT), parts[0])
    # A tagset that we know by name gets no new tags, so English `its` for `it's` is a pronoun.
    is_closed = tags == pos or any(set(tags) <= tagset.tags.keys() for tagset in (PENN, STTS))
    tag = main.tag if is_closed else "+".join(tags) if all(tags) else ""
    return Word(whole.text, whole.tag or tag, whole.pos or main.pos, whole.lemma or main.lemma)


def tags_of_parts(tag: str, count: int) -> list[str] | None:
    """The way back from `merged`, or None if the tag is only that of the main part."""
    tags = ["APPR", "ART"] if tag == "APPRART" else tag.split("+")
    return tags if len(tags) == count and all(tags) else None


def rejoin(preposition: Word, article: Word) -> Word | None:
    """Undo plain `spacy convert`, which writes `im` as `in` and `dem` with no space between."""
    text = _GERMAN.get((preposition.text.lower(), article.text.lower()))
    tag = _contraction_tag((preposition.tag, article.tag))
    if not text or not tag:
        return None
    text = in_case_of(preposition.text, article.text, text)
    return Word(text, tag, preposition.pos and "ADP", preposition.lemma)


def in_case_of(preposition: str, article: str, contraction: str) -> str:
    if not preposition[0].isupper():
        return contraction
    return contraction.upper() if article.isupper() else contraction.capitalize()


def retag(word: Word, splitter: Splitter | None) -> Word | None:
    """Undo `--merge-subtokens`, which joins tags with `_`, and lemmas with a space.

    The lemma tells such a tag from one that has an underscore of its own.
    """
    tags, lemmas = word.tag.split("_"), word.lemma.split(" ")
    if " " in word.text or len(lemmas) != len(tags):
        return None
    is_german = word.tag == "APPR_ART" or word.text.lower() in _GERMAN_WORDS
    if is_german and (contraction_tag := _contraction_tag(tags)):
        return Word(word.text, contraction_tag, word.pos and "ADP", lemmas[0])
    is_universal = set(tags) <= UNIVERSAL_TAGS
    is_english = set(tags) <= PENN.tags.keys() or (is_universal and _CLITIC.fullmatch(word.text))
    if is_english and (not splitter or len(splitter.starts(word.text)) > 1):
        raise TaggerError(
            f"{quoted(word.text)} has the joined tag {word.tag}, as `spacy convert "
            "--merge-subtokens` writes it, but spaCy's tokeniser splits such words. Convert the "
            "CoNLL-U file again with `spacy-hmm-tagger convert CORPUS.conllu OUT.spacy`."
        )
    if not splitter:
        return word._replace(lemma=lemmas[0])
    pos = tags if is_universal else [""] * len(tags)
    parts = [Word("", *part) for part in zip(tags, pos, lemmas, strict=True)]
    token = merged(Word(word.text, "", ""), parts)
    return token._replace(pos=token.pos or word.pos)


def _german_tag(parts: Sequence[Word]) -> str:
    texts, tags, _, _ = zip(*parts, strict=True)
    is_german = tags == ("APPR", "ART") or tuple(map(str.lower, texts)) in _GERMAN
    return _contraction_tag(tags) if is_german else ""


def _contraction_tag(tags: Sequence[str]) -> str:
    # One right tag is enough, since treebanks have automatic tags with mistakes.
    if len(tags) == 2 and (tags[0] in ("APPR", "APPRART") or tags[1] == "ART"):
        return "APPRART"
    return "ADP" if tuple(tags) == ("ADP", "DET") else ""
