"""Whether a corpus and a model use the same tagset."""

from collections import Counter
from collections.abc import Collection, Mapping

from .detection import NO_TAG, detect_tagset

_FEW_TAGS = 3
_LARGE_SHARE = 0.1


def other_tagset(
    tag_counts: Mapping[str, int],
    labels: Collection[str],
    *,
    corpus: str = "the corpus",
    model: str = "the model",
) -> str | None:
    """A sentence that says so, if a corpus's tags are of another tagset than a model's labels.

    A few new tags are no other tagset. Nor are many from the labels' own table, which a model
    lacks if it has seen little text.
    """
    counts = Counter({tag: n for tag, n in tag_counts.items() if n and tag not in NO_TAG})
    labels = set(labels) - NO_TAG
    ours, theirs = detect_tagset(labels), detect_tagset(counts)
    new = tags_outside(counts, labels)
    foreign = tags_outside(new, ours.tags) if ours else new
    if not labels or not foreign:
        return None
    share = foreign.total() / counts.total()
    if ours and theirs:
        differ = ours != theirs
    elif (ours or theirs) and len(foreign) > _FEW_TAGS:
        differ = share >= _LARGE_SHARE  # a relative, as Brown's tagset is of Penn's
    else:
        differ = len(foreign) > 1 and share > 0.5
    if not differ:
        return None
    names = f" ({ours.name} and {theirs.name})" if ours and theirs else ""
    return f"{model} and {corpus} use different tagsets{names}: {lacking(new, counts, model)}."


def tags_outside(counts: Counter[str], tags: Collection[str]) -> Counter[str]:
    return Counter({tag: count for tag, count in counts.items() if tag not in tags})


def lacking(odd: Counter[str], counts: Counter[str], name: str) -> str:
    examples = ", ".join(tag for tag, _ in odd.most_common(6)) + (", ..." if len(odd) > 6 else "")
    share = odd.total() / counts.total()
    return f"{share:.1%} of the tokens have a tag that {name} lacks ({examples})"
