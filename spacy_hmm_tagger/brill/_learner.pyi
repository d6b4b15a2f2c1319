from collections.abc import Sequence

class Learner:
    def __init__(
        self,
        *,
        tags: Sequence[int],
        gold: Sequence[int],
        changeable: Sequence[bool],
        starts: Sequence[bool],
        rows: Sequence[int],
        ends_clause: Sequence[bool],
        cells: Sequence[int],
        facts: Sequence[int],
        slots: Sequence[tuple[int, int, int]],
        templates: Sequence[Sequence[int]],
        immediate: bool,
        any_tag: bool,
        min_gain: int,
        min_precision: float,
    ) -> None: ...
    def next_rule(self) -> tuple[int, int, int, list[int], int, int] | None:
        """Template, old tag, new tag, values, fixed and broke."""

    def current_tags(self) -> list[int]: ...
