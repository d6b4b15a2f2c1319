"""`token._.tag_rules`: the rules that changed a token, in order."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from spacy.tokens import Token

from ...brill.rules import Rule
from ..arrays.batch import Annotations, Batch, extension_key

_NAME = "tag_rules"


def _tag_rules(token: Token) -> tuple[str, ...] | None:
    user_data: dict[Any, Any] = token.doc.user_data
    rules = user_data.get(extension_key(_NAME, token.idx))
    return None if rules is None else tuple(rules)  # msgpack gives back a list or a tuple


Token.set_extension(_NAME, getter=_tag_rules, force=True)


def note_trace(
    batch: Batch, annotations: Annotations, changes: Iterable[tuple[int, Rule]] | None
) -> None:
    """Store the rules' text, which survives `n_process` and DocBin. None clears an old trace."""
    if changes is None:
        annotations.forget(batch.docs, _NAME)
        return
    fired: dict[int, list[str]] = {}
    for word, rule in changes:
        fired.setdefault(word, []).append(str(rule))
    for word, (number, token) in enumerate(batch.locate(np.arange(len(batch)))):
        key = extension_key(_NAME, batch.docs[number][token].idx)
        annotations.user_data.setdefault(number, {})[key] = fired.get(word, [])
