"""Words that Universal Dependencies splits but spaCy's tokenisers keep whole, such as `im`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import TaggerError
from ..tagsets import PENN
from .readers.text import UNIVERSAL_TAGS, quoted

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


def resolve_multiword(whole: Word, parts: Sequence[Word]) -> list[Word]:
    """The tokens for one of CoNLL-U's multiword tokens. Their texts add up to the whole."""
    texts, tags, pos = zip(*parts, strict=True)
    is_german = tags == ("APPR", "ART") or tuple(map(str.lower, texts)) in _GERMAN
    if is_german and (tag := _contraction_tag(tags)):
        return [Word(whole.text, tag, "ADP" if any(pos) else "")]
    if "".join(texts) == whole.text:
        return list(parts)
    if len(parts) == 2 and (clitic := _CLITIC.fullmatch(whole.text)):
        return [part._replace(text=text) for part, text in zip(parts, clitic.groups(), strict=True)]
    main = next((part for part in parts if part.pos in _CONTENT), parts[0])
    tag = main.tag if tags == pos else "+".join(tags) if all(tags) else ""
    return [Word(whole.text, whole.tag or tag, whole.pos or main.pos)]


def rejoin(preposition: str, article: str, tags: Sequence[str]) -> Word | None:
    """Undo plain `spacy convert`, which writes `im` as `in` and `dem` with no space between."""
    text = _GERMAN.get((preposition.lower(), article.lower()))
    tag = _contraction_tag(tags)
    if not text or not tag:
        return None
    if preposition[0].isupper():
        text = text.upper() if article.isupper() else text.title()
    return Word(text, tag, "ADP")


def retag(word: str, tag: str, lemma: str) -> Word | None:
    """Undo `--merge-subtokens`, which joins tags with `_`, and lemmas with a space.

    The lemma tells such a tag from one that has an underscore of its own.
    """
    tags = tag.split("_")
    if " " in word or lemma.count(" ") != len(tags) - 1:
        return None
    is_german = tag == "APPR_ART" or word.lower() in _GERMAN_WORDS
    if is_german and (contraction_tag := _contraction_tag(tags)):
        return Word(word, contraction_tag, "ADP")
    if set(tags) <= PENN.tags.keys() or (set(tags) <= UNIVERSAL_TAGS and _CLITIC.fullmatch(word)):
        raise TaggerError(
            f"{quoted(word)} has the joined tag {tag}, as `spacy convert --merge-subtokens` writes "
            "it, but spaCy's tokeniser splits such words. Convert the CoNLL-U file again with "
            "`spacy-hmm-tagger convert CORPUS.conllu OUT.spacy`."
        )
    return None


def _contraction_tag(tags: Sequence[str]) -> str:
    # One right tag is enough, since treebanks have automatic tags with mistakes.
    if len(tags) == 2 and (tags[0] in ("APPR", "APPRART") or tags[1] == "ART"):
        return "APPRART"
    return "ADP" if tuple(tags) == ("ADP", "DET") else ""
