from collections.abc import Callable
from typing import Any

from .triggers import Bounds

UNBOUNDED: int

class Shortcut:
    """`function`, which is only called from where a trigger shows that it could match."""

    def __init__(self, function: Callable[[str], Any], bounds: Bounds | None = None) -> None: ...
    def __call__(self, text: str) -> Any: ...
    def length(self, text: str) -> int:
        """That of the match, or 0. Words that end alike need only one search between them."""

class ChunkTokenizer:
    links: set[tuple[int, int]]
    """A chunk's right end and the next one's left end, if a special case could span the two."""

    def __init__(
        self,
        prefix: Shortcut | None,
        suffix: Shortcut | None,
        infix: Shortcut | None,
        token: Shortcut | None,
        url: Shortcut | None,
        specials: dict[str, list[str]],
        faster_heuristics: bool,
    ) -> None: ...
    def split(self, chunk: str) -> tuple[list[str], int, int]:
        """The tokens, and numbers for the left and the right end, which are 0 if never linked.

        Linked chunks are given as one, with single spaces. These are among the tokens.
        """
