"""Rules, which print as a person would say them: `NN -> VB if tag[-1] = TO`."""

import json
import unicodedata
from dataclasses import dataclass, field
from typing import NamedTuple

from .features import TAG_FEATURES
from .templates import Slot

ANY_TAG = "*"
BOUNDARY = "<s>"
CHANGES = ("delayed", "immediate")


class Condition(NamedTuple):
    slot: Slot
    value: str | None  # None is what lies beyond the edge of the sentence

    def __str__(self) -> str:
        return f"{self.slot} = {BOUNDARY if self.value is None else _quoted(self.value)}"


@dataclass(frozen=True)
class Rule:
    """`fixed` and `broke` count what a learnt rule did to the training text."""

    old_tag: str | None  # None is any tag
    new_tag: str
    conditions: tuple[Condition, ...] = ()
    fixed: int | None = field(default=None, compare=False)
    broke: int | None = field(default=None, compare=False)

    @property
    def gain(self) -> int | None:
        return None if self.fixed is None or self.broke is None else self.fixed - self.broke

    @property
    def tags(self) -> set[str]:
        tested = (value for slot, value in self.conditions if slot.feature in TAG_FEATURES)
        return {tag for tag in (self.old_tag, self.new_tag, *tested) if tag is not None}

    def __str__(self) -> str:
        old_tag = ANY_TAG if self.old_tag is None else _quoted(self.old_tag)
        conditions = " if " + " and ".join(map(str, self.conditions)) if self.conditions else ""
        return f"{old_tag} -> {_quoted(self.new_tag)}{conditions}"

    def __repr__(self) -> str:
        return f"<Rule {self}>"


@dataclass(frozen=True)
class RuleList:
    """The rules for unknown words run first. `valid_tags` keeps a known word to its own tags."""

    contextual: tuple[Rule, ...] = ()
    unknown: tuple[Rule, ...] = ()
    changes: str = "delayed"
    valid_tags: bool = False

    @property
    def tags(self) -> set[str]:
        return {tag for rule in (*self.unknown, *self.contextual) for tag in rule.tags}


def _quoted(value: str) -> str:
    """Bare where that reads back the same, else as a JSON string."""
    is_visible = value.isprintable() and unicodedata.is_normalized("NFC", value)
    if is_visible and not (
        value in ("", ANY_TAG, BOUNDARY)
        or value[0] in '"#'
        or any(part in value for part in (" ", "->", "="))
    ):
        return value
    return json.dumps(value, ensure_ascii=not is_visible)
