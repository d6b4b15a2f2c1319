"""A Doc's tokens as tagged words, whichever tagger wrote them."""

from spacy.attrs import ORTH, POS, SENT_START, SPACY, TAG
from spacy.tokens import Doc, Token

from ..errors import TaggerError
from ..patterns.tagged_words import Word, join_hyphenated
from ..tagsets import PENN, STTS, UNIVERSAL, Tagset, detect_tagset, is_content_word
from ..words import normalize

_FINE_TAGS = {**STTS.tags, **PENN.tags}


def tagged_words(doc: Doc) -> tuple[list[Word], Tagset | None]:
    """One word for each token, and the tagset of `tag_` if it is one that we know."""
    strings = doc.vocab.strings
    rows = doc.to_array([ORTH, TAG, POS, SPACY, SENT_START]).tolist()
    tagset = detect_tagset((strings[tag] for tag in {row[1] for row in rows}), doc.lang_)
    words = []
    for index, (orth, tag_id, pos_id, space, mark) in enumerate(rows):
        tag, pos = strings[tag_id], strings[pos_id]
        if tag in _FINE_TAGS and tagset is not UNIVERSAL:
            pos = pos or _FINE_TAGS[tag].pos
        else:
            tag, pos = "", tag if tag in UNIVERSAL.tags else pos
        # A Doc made from bare words has spaces everywhere, so only the tag tells of a compound.
        is_joined = not space
        if doc.has_unknown_spaces:
            is_joined = "HYPH" in [strings[row[1]] for row in rows[index : index + 2]]
        starts = mark == 1 if mark else None
        words.append(
            Word(normalize(strings[orth]), tag, pos, index, index + 1, index, is_joined, starts)
        )
    return words, tagset


def require_tags(doc: Doc, words: list[Word], name: str) -> None:
    visible = [word for word in words if not word.text.isspace()]
    usable = sum(bool(word.pos) for word in visible)
    foreign = [tag for word in visible if not word.pos and (tag := doc[word.start].tag_)]
    if len(foreign) > usable:
        raise TaggerError(
            f"'{name}' needs STTS, Penn or universal tags, but the document has tags such as "
            f"{', '.join(sorted(set(foreign))[:5])}. Use a tagger that also sets token.pos_."
        )
    if visible and not usable:
        raise TaggerError(
            f"'{name}' needs part-of-speech tags, and the document has none. "
            "Put a trained tagger, such as hmm_tagger, before it in the pipeline."
        )


def spellings(doc: Doc) -> list[str]:
    """The words of an untagged Doc, cut as those of a tagged one will be."""
    words, _ = tagged_words(doc)
    return [word.text for word in join_hyphenated(words) if not word.text.isspace()]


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


Token.set_extension("is_content_word", getter=get_is_content_word, force=True)
