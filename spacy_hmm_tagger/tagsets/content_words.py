"""Content words, which speech synthesis accents, as against function words."""

from ..text.spelling import normalize
from .penn import PENN
from .tagset import Tagset

_BE = {"be", "am", "is", "are", "was", "were", "been", "being", "'m", "'s", "'re", "ai"}
_HAVE = {"have", "has", "had", "having", "'ve", "'d"}
_DO = {"do", "does", "did"}  # "doing" and "done" are never auxiliaries
_WITHOUT_APOSTROPHE = {"m", "s", "re", "ve", "d"}  # spaCy cuts "Im" and "youve" too

# Penn tags these like any other verb or adverb, where STTS has VA* and PTKNEG.
_PENN_FUNCTION_WORDS = {
    "VERB": _BE | _HAVE | _DO | _WITHOUT_APOSTROPHE,
    "ADV": {"not", "n't", "nt"},
}


def is_content_word(tagset: Tagset, tag: str, word: str) -> bool:
    """False for function words, punctuation and tags that the tagset lacks.

    Neither STTS nor Penn tells "has a cat" from "has left", so both count as auxiliaries.
    """
    info = tagset.tags.get(tag)
    if info is None or not info.is_content:
        return False
    return tagset != PENN or normalize(word).lower() not in _PENN_FUNCTION_WORDS.get(info.pos, ())
