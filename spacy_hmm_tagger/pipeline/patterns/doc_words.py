"""A Doc's tokens as tagged words, whichever tagger wrote them."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from spacy.tokens import Doc, Token

from ...errors import TaggerError
from ...patterns.grammar.tagged_words import Word, join_hyphenated
from ...tagsets import PENN, STTS, UNIVERSAL, detect_tagset, is_content_word
from ...text.spelling import normalize

_FINE_TAGS = {**STTS.tags, **PENN.tags}


class DocWords:
    """Iterating gives one word for each token."""

    def __init__(self, doc: Doc) -> None:
        self._doc = doc
        array = doc.to_array(["TAG", "POS", "ORTH", "SPACY", "SENT_START", "IS_SPACE"])
        self._columns = array[:, :5].T.tolist()
        strings = doc.vocab.strings
        pairs = Counter(zip(*array[array[:, 5] == 0, :2].T.tolist(), strict=True))
        self._counts = {(strings[tag], strings[pos]): n for (tag, pos), n in pairs.items()}
        self.tagset = detect_tagset((tag for tag, _ in self._counts), doc.lang_)

    def __iter__(self) -> Iterator[Word]:
        strings = self._doc.vocab.strings
        tags, poses, orths, spaces, marks = self._columns
        texts = {orth: normalize(strings[orth]) for orth in set(orths)}
        pairs = set(zip(tags, poses, strict=True))
        classes = {(tag, pos): self._classify(strings[tag], strings[pos]) for tag, pos in pairs}
        if self._doc.has_unknown_spaces:  # made from bare words: only a tag tells of a compound
            hyphen = strings["HYPH"]
            spaces = [hyphen not in near for near in pairwise([*tags, 0])]
        rows = zip(tags, poses, orths, spaces, marks, strict=True)
        for index, (tag, pos, orth, space, mark) in enumerate(rows):
            fine, universal = classes[tag, pos]
            starts = mark == 1 if mark else None
            yield Word(texts[orth], fine, universal, index, index + 1, index, not space, starts)

    @property
    def has_only_universal_tags(self) -> bool:
        return bool(self._counts) and not any(self._classify(*pair)[0] for pair in self._counts)

    def require_tags(self, name: str) -> None:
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


def spellings(doc: Doc) -> list[str]:
    """The words of an untagged Doc, cut as those of a tagged one will be."""
    return [word.text for word in join_hyphenated(list(DocWords(doc))) if not word.text.isspace()]


def get_is_content_word(token: Token) -> bool | None:
    """None for a token without a tag that the tables know."""
    if token.is_space:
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
