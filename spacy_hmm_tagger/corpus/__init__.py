"""Tagged corpora in every format, as one stream of sentences."""

from ..text.sentence import Sentence
from .readers.reader import FORMATS, read_corpus

__all__ = ["FORMATS", "Sentence", "read_corpus"]
