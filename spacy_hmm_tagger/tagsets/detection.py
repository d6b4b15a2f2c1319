"""Which of the known tagsets some tags belong to."""

from collections.abc import Iterable

from .penn import PENN
from .stts import STTS
from .tagset import Tagset
from .universal import UNIVERSAL

NO_TAG = frozenset({"", "_SP", "SPACE"})
# Leaves room for a corpus's few private tags, but not for a relative such as Brown or CLAWS.
_LEAST_SHARE = 0.8


def detect_tagset(tags: Iterable[str], lang: str | None = None) -> Tagset | None:
    """The tagset that has nearly all the distinct tags, or None if there is no single one.

    `lang` only decides between tagsets that fit equally well, as STTS and Penn do for `NN`.
    """
    seen = set(tags) - NO_TAG
    known = {tagset: len(seen & tagset.tags.keys()) for tagset in (STTS, PENN, UNIVERSAL)}
    most = max(known.values())
    if not seen or most / len(seen) < _LEAST_SHARE:
        return None
    best = [tagset for tagset, count in known.items() if count == most]
    if len(best) > 1 and lang is not None:
        of_language = [tagset for tagset in best if tagset.lang == lang]
        best = of_language or [tagset for tagset in best if tagset.lang is None]
    return best[0] if len(best) == 1 else None
