"""`token._.tag_rules`: the rules that changed a token, in order."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from spacy.tokens import Token

from ...brill.rules import Rule
from ..arrays.batch import Annotations, Batch, extension_key

TAG_RULES = "tag_rules"


def get_tag_rules(token: Token) -> tuple[str, ...] | None:
    user_data: dict[Any, Any] = token.doc.user_data
    rules = user_data.get(extension_key(TAG_RULES, token.idx))
    return None if rules is None else tuple(rules)  # msgpack gives back a list or a tuple


def note_trace(batch: Batch, annotations: Annotations, changes: Iterable[tuple[int, Rule]]) -> None:
    """Store the rules' text, which survives `n_process` and DocBin."""
    fired: dict[int, list[str]] = {}
    for word, rule in changes:
        fired.setdefault(word, []).append(str(rule))
    for word, (number, token) in enumerate(batch.locate(np.arange(len(batch)))):
        key = extension_key(TAG_RULES, batch.docs[number][token].idx)
        annotations.user_data.setdefault(number, {})[key] = fired.get(word, [])
