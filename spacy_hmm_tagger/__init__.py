"""HMM and Brill part-of-speech taggers for spaCy.

The components need no import: entry points register them. What the manual does not name is
internal.
"""

from typing import TYPE_CHECKING

from .errors import InputError, TaggerError, TaggerWarning

if TYPE_CHECKING:
    from spacy.language import Language
    from spacy.tokens import Doc

    from .hmm.explain.explanation import Explanation

__all__ = ["InputError", "TaggerError", "TaggerWarning", "explain"]


def explain(nlp: "Language", text: "str | Doc") -> "Explanation":
    """Each sentence's trellis with its best path, and the Brill rules that then fired."""
    from . import explaining

    return explaining.explain(nlp, text)
