from collections.abc import Callable, Iterable, Sequence

from spacy.tokens import Doc

class Lemmas:
    def write(self, docs: Sequence[Doc]) -> None: ...

class PairCache:
    def __init__(self, find_lemma: Callable[[str, str], str], most_pairs: int) -> None: ...
    def __len__(self) -> int: ...
    def lemmas_of(self, docs: Iterable[Doc], overwrite: bool) -> Lemmas | None:
        """None if a document has no tag."""
