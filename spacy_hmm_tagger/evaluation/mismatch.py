"""Notices a low score that comes from two tagsets, not from a bad tagger."""

from ..tagsets.mismatch import lacking, other_tagset, tags_outside
from .metrics import margins
from .result import Result

# A small corpus lacks a few rare tags by chance. These many tokens are no chance.
MANY_TOKENS = 30
LARGE_SHARE = 0.1


def tagset_mismatch(result: Result, gold_name: str) -> str | None:
    """A warning, if many tokens have a tag that the other side never uses."""
    as_gold, as_predicted = margins(result.confusions)
    del as_predicted[""]
    labels = {*result.labels, *as_predicted}
    if message := other_tagset(as_gold, labels, corpus=gold_name, model=result.name):
        return message
    only_gold, only_predicted = tags_outside(as_gold, labels), tags_outside(as_predicted, as_gold)
    if only_gold.total() >= MANY_TOKENS:
        detail = lacking(only_gold, as_gold, result.name)
    elif only_predicted.total() >= max(LARGE_SHARE * as_gold.total(), MANY_TOKENS):
        detail = lacking(only_predicted, as_gold, gold_name)
    else:
        return None
    return f"{result.name} and {gold_name} differ in part of their tagsets: {detail}."
