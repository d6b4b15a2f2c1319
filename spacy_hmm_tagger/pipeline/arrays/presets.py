"""A note on the document that tells a later tagger which tags came from the user."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from spacy.language import Language
from spacy.tokens import Doc

from .batch import NO_TAG, Annotations, Batch, extension_key

# Shaped like a token extension's key, which `Doc.from_docs` and DocBin carry along quietly.
# The value holds character offsets, which retokenizing does not move.
_KEY = extension_key("preset_tag_offsets", 0)


def note_presets(batch: Batch, annotations: Annotations, *, kept: bool) -> None:
    """Record the words that were tagged on arrival, if their tags were `kept`."""
    offsets: dict[int, list[int] | None] = {
        number: None for number, doc in enumerate(batch.docs) if _KEY in doc.user_data
    }
    if kept and batch.has_tags:
        found: dict[int, list[int]] = {}
        for number, token in batch.locate(np.flatnonzero(batch.tags != NO_TAG)):
            found.setdefault(number, []).append(batch.docs[number][token].idx)
        offsets.update(found)
    for number, value in offsets.items():
        annotations.user_data.setdefault(number, {})[_KEY] = value


def noted_presets(batch: Batch) -> NDArray[np.bool_]:
    is_preset = np.zeros(len(batch), dtype=bool)
    for number, doc in enumerate(batch.docs):
        if _KEY in doc.user_data:
            offsets = set(doc.user_data[_KEY])  # type: ignore[index]
            tokens = [token.i for token in doc if token.idx in offsets and not token.is_space]
            is_preset[batch.word_numbers(number, tokens)] = True
    return is_preset


@Language.component("preset_tag_keeper")
def keep_preset_tags(doc: Doc) -> Doc:
    """Put before a tagger of another kind, so that rules can tell the user's tags from its own."""
    user_data: dict[Any, Any] = doc.user_data
    user_data.pop(_KEY, None)
    if doc.has_annotation("TAG") and len(doc):
        user_data[_KEY] = [token.idx for token in doc if token.tag]
    return doc
