from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

UNBOUNDED: int

class Shortcut:
    """`function`, which is only called from where a trigger shows that it could match.

    For each character, the tables hold 0, or 1 more than its `Trigger`'s lead and trail. With an
    `ending`, each match ends the text, and is either that short or made of those characters.
    """

    def __init__(
        self,
        function: Callable[[str], Any],
        leads: NDArray[np.uint8] | None = None,
        trails: NDArray[np.uint8] | None = None,
        ending: tuple[int, str] | None = None,
    ) -> None: ...
    def __call__(self, text: str) -> Any: ...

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
