"""Notices a low score that comes from two tagsets, not from a bad tagger."""

from collections import Counter
from collections.abc import Collection

from ..tagsets import detect_tagset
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
    only_gold, only_predicted = _outside(as_gold, labels), _outside(as_predicted, as_gold)
    large = LARGE_SHARE * as_gold.total()
    # Without a list of labels, a short text's predictions show only a part of the tagset.
    enough = large if result.labels else as_gold.total() / 2
    if only_gold.total() >= min(enough, MANY_TOKENS):
        odd, other = only_gold, result.name
    elif only_predicted.total() >= max(large, MANY_TOKENS):
        odd, other = only_predicted, gold_name
    else:
        return None

    verdict = "use different tagsets" if odd.total() >= large else "differ in part of their tagsets"
    ours, theirs = detect_tagset(labels), detect_tagset(as_gold)
    if ours and theirs and ours.name != theirs.name:
        verdict += f" ({ours.name} and {theirs.name})"
    examples = ", ".join(tag for tag, _ in odd.most_common(6)) + (", ..." if len(odd) > 6 else "")
    return (
        f"{result.name} and {gold_name} {verdict}: {odd.total() / as_gold.total():.1%} of the "
        f"tokens have a tag that {other} lacks ({examples})."
    )


def _outside(counts: Counter[str], tagset: Collection[str]) -> Counter[str]:
    return Counter({tag: count for tag, count in counts.items() if tag not in tagset})
