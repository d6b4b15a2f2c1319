"""Tagged corpora in every format, as one stream of sentences."""

from .reader import FORMATS, read_corpus
from .sentence import Sentence

__all__ = ["FORMATS", "Sentence", "read_corpus"]
