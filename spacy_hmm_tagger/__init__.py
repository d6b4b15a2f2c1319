"""HMM and Brill part-of-speech taggers for spaCy.

The components need no import: entry points register them. What the manual does not name is
internal.
"""

from .errors import InputError, TaggerError, TaggerWarning

__all__ = ["InputError", "TaggerError", "TaggerWarning"]
