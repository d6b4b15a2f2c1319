from spacy.tokens import Doc

from ..._hash_index import HashIndex
from ._word_cache import WordCache

class Tokens:
    """Only other kernels read it. Its rows are those of `cache`."""

    def __init__(self, docs: list[Doc], cache: WordCache, labels: HashIndex) -> None: ...
