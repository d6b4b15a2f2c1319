"""HMM and Brill part-of-speech taggers for spaCy.

The components need no import: entry points register them. What the manual does not name is
internal.
"""

from typing import TYPE_CHECKING

from ._installed import give_way_to_installed_copy

give_way_to_installed_copy(__name__, __file__)

from .errors import InputError, TaggerError, TaggerWarning  # noqa: E402

if TYPE_CHECKING:
    from spacy.language import Language
    from spacy.tokens import Doc

    from .hmm.explain.explanation import Explanation

__all__ = ["InputError", "TaggerError", "TaggerWarning", "explain", "register_extensions"]


def explain(nlp: "Language", text: "str | Doc") -> "Explanation":
    """Each sentence's trellis with its best path, and the Brill rules that then fired."""
    from . import explaining

    return explaining.explain(nlp, text)


def register_extensions() -> None:
    """For a program that reads stored documents. Making any of our components calls this."""
    from .pipeline import extensions

    extensions.register_extensions()
