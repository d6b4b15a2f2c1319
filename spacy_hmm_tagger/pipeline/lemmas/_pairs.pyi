from collections.abc import Callable, Iterable
from typing import Any

from spacy.tokens import Doc

class PairCache:
    def __init__(self, find_lemma: Callable[[str, str], str], most_pairs: int) -> None: ...
    def __len__(self) -> int: ...
    def columns(
        self, docs: Iterable[Doc], overwrite: bool
    ) -> list[tuple[Any, list[str]]] | None: ...
