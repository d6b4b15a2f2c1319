"""Accuracy, the two kappas, and precision and recall. A score that is undefined is None."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from .outcome import Outcome

Confusions = Counter[tuple[str, str]]  # (gold, predicted) -> tokens


def ratio(part: float, whole: float) -> float | None:
    return part / whole if whole else None


def accuracy(outcomes: Sequence[Outcome]) -> float | None:
    return ratio(sum(o.correct for o in outcomes), sum(o.weight for o in outcomes))


def sentence_accuracy(outcomes: Iterable[Outcome]) -> float | None:
    perfect = [o.correct == o.total for o in outcomes if o.total]
    return ratio(sum(perfect), len(perfect))


def count_confusions(outcomes: Iterable[Outcome]) -> Confusions:
    return Counter((gold, predicted) for o in outcomes for _, gold, predicted in o.scored())


def margins(confusions: Confusions) -> tuple[Counter[str], Counter[str]]:
    """How often each tag is the gold one, and how often the predicted one."""
    as_gold: Counter[str] = Counter()
    as_predicted: Counter[str] = Counter()
    for (gold, predicted), count in confusions.items():
        as_gold[gold] += count
        as_predicted[predicted] += count
    return as_gold, as_predicted


def kappa(observed: float | None, tagset_size: int) -> float | None:
    """Agreement beyond that of picking any tag of the tagset with equal chance."""
    if observed is None or tagset_size < 2:
        return None
    return (observed - 1 / tagset_size) / (1 - 1 / tagset_size)


def cohen_kappa(confusions: Confusions) -> float | None:
    """Agreement beyond that of picking tags as often as each side does (Cohen 1960)."""
    as_gold, as_predicted = margins(confusions)
    total = as_gold.total()
    observed = total * sum(confusions[tag, tag] for tag in as_gold)
    expected = sum(count * as_predicted[tag] for tag, count in as_gold.items())
    return ratio(observed - expected, total * total - expected)


def precision_and_recall(confusions: Confusions) -> dict[str, dict[str, float | None]]:
    as_gold, as_predicted = margins(confusions)
    return {
        tag: {
            "p": ratio(confusions[tag, tag], as_predicted[tag]),
            "r": ratio(confusions[tag, tag], as_gold[tag]),
            "f": ratio(2 * confusions[tag, tag], as_gold[tag] + as_predicted[tag]),
            "gold": as_gold[tag],
            "predicted": as_predicted[tag],
        }
        for tag in sorted({*as_gold, *as_predicted} - {""})
    }


def count_word_groups(outcomes: Iterable[Outcome]) -> dict[str, tuple[int, int]]:
    """The right and all tokens among known, unknown and ambiguous (known, several tags) words."""
    tokens = Counter(
        (min(tags, 2), gold == predicted)
        for o in outcomes
        if o.training_tags is not None
        for tags, gold, predicted in zip(o.training_tags, o.gold, o.predicted, strict=True)
        if gold
    )
    return {
        group: (
            sum(tokens[tags, True] for tags in members),
            sum(tokens[tags, True] + tokens[tags, False] for tags in members),
        )
        for group, members in {"known": (1, 2), "unknown": (0,), "ambiguous": (2,)}.items()
    }


def main_scores(
    outcomes: Sequence[Outcome], labels: Collection[str] = ()
) -> dict[str, float | None]:
    """Without `labels`, the tagset is the tags that occur on either side."""
    confusions = count_confusions(outcomes)
    tagset = set(labels or (tag for pair in confusions for tag in pair)) - {"", "_SP"}
    groups = count_word_groups(outcomes)
    observed = accuracy(outcomes)
    return {
        "tag_acc": observed,
        **{f"tag_acc_{group}": ratio(*counts) for group, counts in groups.items()},
        "tag_acc_sentence": sentence_accuracy(outcomes),
        "tag_kappa": kappa(observed, len(tagset)),
        "tag_cohen_kappa": cohen_kappa(confusions),
    }
