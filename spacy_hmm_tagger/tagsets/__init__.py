"""STTS, Penn and universal tags: meaning, universal tag, content or function word."""

from .content_words import is_content_word
from .detection import detect_tagset
from .mismatch import other_tagset
from .penn import PENN
from .stts import STTS
from .tagset import TagInfo, Tagset
from .universal import UNIVERSAL

__all__ = [
    "PENN",
    "STTS",
    "UNIVERSAL",
    "TagInfo",
    "Tagset",
    "detect_tagset",
    "is_content_word",
    "other_tagset",
]
