"""The attributes under `token._` and `doc._`. Nothing is registered on import."""

import warnings
from typing import Any

from spacy.tokens import Doc, Token

from ..errors import TaggerError, TaggerWarning
from .brill.trace import get_tag_rules
from .hmm import confidence
from .patterns.doc_words import get_is_content_word
from .patterns.relations import get_noun_phrases, get_relations

_EXTENSIONS: dict[str, tuple[Any, dict[str, Any]]] = {
    "tag_probs": (Token, {"getter": confidence.get_tag_probs, "setter": confidence.set_tag_probs}),
    "is_guessed": (
        Token,
        {"getter": confidence.get_is_guessed, "setter": confidence.set_is_guessed},
    ),
    "tag_prob": (Token, {"getter": confidence.get_tag_prob}),
    "tag_rules": (Token, {"getter": get_tag_rules}),
    "is_content_word": (Token, {"getter": get_is_content_word}),
    "n_best": (Doc, {"getter": confidence.get_n_best}),
    "relations": (Doc, {"getter": get_relations}),
    "noun_phrases": (Doc, {"getter": get_noun_phrases}),
}


def register_extensions() -> None:
    """Leaves alone an extension of the same name that someone else has registered."""
    for name, (owner, settings) in _EXTENSIONS.items():
        if not owner.has_extension(name):
            owner.set_extension(name, **settings)
        elif not is_ours(name):
            warnings.warn(_clash(name), TaggerWarning, stacklevel=1)


def is_ours(name: str) -> bool:
    owner, settings = _EXTENSIONS[name]
    return not owner.has_extension(name) or owner.get_extension(name)[2] is settings["getter"]


def require_ours(*names: str) -> None:
    """Before values are stored under these names, where they would replace someone else's."""
    for name in names:
        if not is_ours(name):
            raise TaggerError(_clash(name))


def _clash(name: str) -> str:
    owner = _EXTENSIONS[name][0].__name__
    return (
        f"The extension {owner}._.{name} is registered already, by other code, so "
        f"spacy-hmm-tagger's own cannot be used. To have both, rename the other."
    )
