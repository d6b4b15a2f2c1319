import numpy as np
from numpy.typing import NDArray

def shape(word: str) -> str:
    """The kind of the first character, and the last character: "Xs" for "Paris"."""

def outlines_of(words: list[str]) -> NDArray[np.uint64]:
    """A multiple of 4 for the first runs of letters, digits and marks: "d/d/d" for a date."""
