from collections.abc import Callable, Iterable

class AlikeWords:
    """Words of one shape and the same tags share a call, unless they are marks or listed."""

    def __init__(
        self,
        profile_of: Callable[[str], int],
        tags_of: dict[str, tuple[str, ...]],
        listed: Iterable[str],
        by_shape: bool,
    ) -> None: ...
    def profiles_of(self, words: list[str]) -> list[int]: ...
