"""The choices that steer the learning of rules."""

import math
from dataclasses import dataclass

from ..errors import TaggerError, check_choice
from .rules import CHANGES
from .templates import parse_templates

UNIGRAM = "unigram"


@dataclass(frozen=True)
class Settings:
    """A setting of None takes the value that suits the start annotator."""

    templates: str | list[str] = "extended"
    unknown_templates: str | list[str] = "unknown_extended"
    min_gain: int | None = None
    min_precision: float | None = None
    max_rules: int = 2000
    changes: str = "delayed"
    valid_tags: bool = True
    folds: int = 5

    def __post_init__(self) -> None:
        parse_templates(self.templates)
        parse_templates(self.unknown_templates)
        check_choice("changes", self.changes, CHANGES)
        for name, least in (("min_gain", 1), ("max_rules", 0), ("folds", 2)):
            value = getattr(self, name)
            if value is not None and not least <= value < 2**31:
                raise TaggerError(f"{name} = {value} is not valid. Choose {least} or more.")
        if self.min_precision is not None and not 0 <= self.min_precision <= 1:
            raise TaggerError(f"min_precision = {self.min_precision} is not between 0 and 1.")

    def thresholds(self, errors: int, *, on_tagger: bool) -> tuple[int, float]:
        """A good tagger leaves errors that are mostly noise, so its rules must prove more."""
        min_gain, min_precision = 2, 0.5
        if on_tagger:
            # The best gain that chance alone gives grows with the log of the number of errors.
            min_gain, min_precision = max(5, round(math.log1p(errors)) - 3), 0.71
        return (
            min_gain if self.min_gain is None else self.min_gain,
            min_precision if self.min_precision is None else self.min_precision,
        )
