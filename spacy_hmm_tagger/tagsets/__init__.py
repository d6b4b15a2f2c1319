"""STTS, Penn and universal tags: meaning, universal tag, content or function word."""

from spacy_hmm_tagger.tagsets.content_words import is_content_word
from spacy_hmm_tagger.tagsets.detection import detect_tagset
from spacy_hmm_tagger.tagsets.penn import PENN
from spacy_hmm_tagger.tagsets.stts import STTS
from spacy_hmm_tagger.tagsets.tagset import TagInfo, Tagset
from spacy_hmm_tagger.tagsets.universal import UNIVERSAL

__all__ = ["PENN", "STTS", "UNIVERSAL", "TagInfo", "Tagset", "detect_tagset", "is_content_word"]
