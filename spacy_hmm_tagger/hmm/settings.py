"""The choices that define a model."""

from dataclasses import dataclass
from numbers import Real

from ..errors import TaggerError, check_choice
from .smoothing import METHODS

MOST_TAGS = 5_000  # the tag bigrams are held as a full matrix
UNKNOWN_WORD_METHODS = ("guesser", "suffix", "smoothed")
# A lattice stores every edge: with smoothed emissions, up to tags³ a word.
_WIDEST_BEAM = 256


@dataclass(frozen=True)
class Settings:
    order: int = 2
    lexical: bool = True
    smoothing: str = "witten_bell"
    emission_smoothing: str | None = None
    smoothing_weight: float = 0.1
    unknown_words: str = "guesser"

    def __post_init__(self) -> None:
        check_choice("order", self.order, (0, 1, 2))
        check_choice("lexical", self.lexical, (True, False))
        check_choice("smoothing", self.smoothing, METHODS)
        check_choice("emission_smoothing", self.emission_smoothing, (None, "guesser", *METHODS))
        check_choice("unknown_words", self.unknown_words, UNKNOWN_WORD_METHODS)
        if not 0 <= self.smoothing_weight <= 1:
            raise TaggerError(
                f"smoothing_weight = {self.smoothing_weight!r} is not valid. Choose from 0 to 1."
            )

    @property
    def emission_method(self) -> str:
        """Unless it is given, the one that goes with the method for unknown words."""
        if self.emission_smoothing is not None:
            return self.emission_smoothing
        if self.smoothing == "none" or self.unknown_words == "smoothed":
            return self.smoothing
        return "guesser" if self.unknown_words == "guesser" else "none"

    @property
    def needs_guesser(self) -> bool:
        return "guesser" in (self.unknown_words, self.emission_method)


@dataclass(frozen=True)
class Beam:
    """Keeps the states within a factor of `threshold` of the best, and at most `limit`."""

    threshold: float | None = None
    limit: int | None = None

    def __post_init__(self) -> None:
        for name, value in (("beam_threshold", self.threshold), ("beam_limit", self.limit)):
            if value is not None and not (isinstance(value, Real) and value >= 1):
                raise TaggerError(
                    f"{name} = {value!r} is not valid. Choose 1 or more, or null for no pruning."
                )

    def widened(self) -> "Beam":
        """For the n best sequences, which include the paths that have no chance to win."""
        if self.threshold is None:
            return self
        return Beam(min(self.threshold, 1e100) ** 3, self.limit or _WIDEST_BEAM)
