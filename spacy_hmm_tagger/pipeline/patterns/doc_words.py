"""A Doc's tokens as tagged words, whichever tagger wrote them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import compress, filterfalse, pairwise, repeat
from typing import Any

from spacy.tokens import Doc, Token

from ...errors import TaggerError
from ...patterns.grammar.tagged_words import Word, join_hyphenated
from ...tagsets import PENN, STTS, UNIVERSAL, detect_tagset, is_content_word
from ...text.spelling import is_blank, normalize

_FINE_TAGS = {**STTS.tags, **PENN.tags}
_READ: Any = ("TAG", "POS", "ORTH", "SPACY", "SENT_START")


class Spellings(dict[int, str]):
    """The plain form of each word that was met, by spaCy's hash. That of a blank is empty."""

    def of(self, doc: Doc, hashes: list[int]) -> list[str]:
        for key in filterfalse(self.__contains__, hashes):
            text = doc.vocab.strings[key]
            self[key] = "" if is_blank(text) else normalize(text)
        return list(map(self.__getitem__, hashes))


class DocWords:
    def __init__(self, doc: Doc, spellings: Spellings) -> None:
        self._doc = doc
        self._tags, poses, orths, self._spaces, self._marks = doc.to_array(_READ).T.tolist()
        self._texts = spellings.of(doc, orths)
        self._pairs = list(zip(self._tags, poses, strict=True))
        counts = Counter(compress(self._pairs, self._texts))
        strings = doc.vocab.strings
        self._counts = {(strings[tag], strings[pos]): n for (tag, pos), n in counts.items()}
        self.tagset = detect_tagset([tag for tag, _ in self._counts], doc.lang_)
        self._classes = {
            ids: self._classify(*names) for ids, names in zip(counts, self._counts, strict=True)
        }

    def sentences(self, starts: Sequence[int], *, in_full: bool = False) -> Iterator[list[Word]]:
        """The words from each of these tokens to the next. `in_full` adds lemmas and entities."""
        doc, texts, spaces = self._doc, self._texts, self._spaces
        if doc.has_unknown_spaces:  # made from bare words: only a tag tells of a compound
            hyphen = doc.vocab.strings["HYPH"]
            spaces = [hyphen not in near for near in pairwise([*self._tags, 0])]
        for start, end in pairwise([*starts, len(doc)]):
            places = range(start, end)
            classes = map(self._classes.get, self._pairs[start:end], repeat(("", "")))
            fine, universal = zip(*classes, strict=True) if places else ((), ())
            ends = range(start + 1, end + 1)
            tokens = map(
                Word, texts[start:end], fine, universal, places, ends, places, spaces[start:end]
            )
            words = list(compress(tokens, texts[start:end]))
            for word in words if in_full else ():
                token = doc[word.core]
                word.lemma, word.entity = normalize(token.lemma_).lower(), token.ent_type_
            if words:
                yield join_hyphenated(words) if "-" in texts[start:end] else words

    @property
    def marked_starts(self) -> list[int] | None:
        """Where the sentences begin, if every token says whether one does."""
        if 0 in self._marks:
            return None
        return [0, *(index for index, mark in enumerate(self._marks) if mark == 1 and index)]

    @property
    def is_empty(self) -> bool:
        return not self._counts

    @property
    def has_only_universal_tags(self) -> bool:
        return bool(self._counts) and not any(fine for fine, _ in self._classes.values())

    def require_tags(self, name: str) -> None:
        if all(universal for _, universal in self._classes.values()):
            return
        usable = sum(n for pair, n in self._counts.items() if self._classify(*pair)[1])
        foreign = {
            tag: n
            for (tag, pos), n in self._counts.items()
            if tag and not self._classify(tag, pos)[1]
        }
        if sum(foreign.values()) > usable:
            raise TaggerError(
                f"'{name}' needs STTS, Penn or universal tags, but the document has tags such as "
                f"{', '.join(sorted(foreign)[:5])}. Use a tagger that also sets token.pos_."
            )
        if self._counts and not usable:
            raise TaggerError(
                f"'{name}' needs part-of-speech tags, and the document has none. "
                "Put a trained tagger, such as hmm_tagger, before it in the pipeline."
            )

    def _classify(self, tag: str, pos: str) -> tuple[str, str]:
        """The fine and the universal tag, each empty if unknown. `ADV` and `SYM` can be either."""
        if tag in UNIVERSAL.tags and (self.tagset is UNIVERSAL or tag not in _FINE_TAGS):
            return "", tag
        return (tag, pos or _FINE_TAGS[tag].pos) if tag in _FINE_TAGS else ("", pos)


def words_of(doc: Doc) -> list[str]:
    """The words of an untagged Doc, cut as those of a tagged one will be."""
    return [word.text for words in DocWords(doc, Spellings()).sentences([0]) for word in words]


def get_is_content_word(token: Token) -> bool | None:
    """None for a token without a tag that the tables know."""
    if is_blank(token.text):
        return False
    for tagset, tag in (
        (STTS, token.tag_),
        (PENN, token.tag_),
        (UNIVERSAL, token.tag_),
        (UNIVERSAL, token.pos_),
    ):
        if tag in tagset.tags:
            return is_content_word(tagset, tag, token.text)
    return None
