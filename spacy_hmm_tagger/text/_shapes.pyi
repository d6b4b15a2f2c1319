def hmm_shape(word: str) -> str:
    """The kind of the first character, and the last character: "Xs" for "Paris"."""

def brill_shape(word: str) -> str:
    """One of `brill.features.SHAPES`."""
