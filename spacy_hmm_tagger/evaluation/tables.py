"""The tables that the terminal and the HTML report both show."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import mean, stdev
from typing import Any

from .metrics import precision_and_recall
from .result import Evaluation, Point, Result
from .significance import SIGNIFICANT, Interval

UNDEFINED = "-"
NO_TAG = "(none)"


@dataclass
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    names: int = 1  # leading columns of text; the rest are numbers
    footer: str = ""

    def __str__(self) -> str:
        widths = [max(map(len, column)) for column in zip(self.header, *self.rows, strict=True)]
        lines = [
            "  ".join(
                cell.ljust(width) if index < self.names else cell.rjust(width)
                for index, (cell, width) in enumerate(zip(row, widths, strict=True))
            )
            for row in (self.header, ["-" * width for width in widths], *self.rows)
        ]
        return "\n".join(line for line in (self.title, *lines, self.footer) if line)


def percent(value: float | None) -> str:
    return UNDEFINED if value is None else f"{100 * value:.2f}"


def percent_range(interval: Interval | None) -> str:
    return UNDEFINED if interval is None else " to ".join(map(percent, interval))


def _decimal(value: float | None) -> str:
    return UNDEFINED if value is None else f"{value:.4f}"


def _whole(value: float | None) -> str:
    return UNDEFINED if value is None else f"{value:,.0f}"


_COLUMNS: dict[str, tuple[str, Callable[[Any], str]]] = {
    "tag_acc": ("Accuracy", percent),
    "tag_acc_interval": ("95% interval", percent_range),
    "tag_acc_known": ("Known", percent),
    "tag_acc_unknown": ("Unknown", percent),
    "tag_acc_ambiguous": ("Ambiguous", percent),
    "tag_acc_sentence": ("Sentences", percent),
    "lemma_acc": ("Lemmas", percent),
    "tag_kappa": ("Kappa", _decimal),
    "tag_cohen_kappa": ("Cohen's kappa", _decimal),
    "speed": ("Tokens/s", _whole),
}


def score_table(evaluation: Evaluation) -> Table:
    """One row for each tagger or fold, without the columns that are undefined throughout."""
    results = evaluation.rows
    keys = [key for key in _COLUMNS if any(r.scores[key] is not None for r in results)]
    header = ["Model", *(_COLUMNS[key][0] for key in keys)]
    if evaluation.is_agreement:
        header[:2] = ["File", "Agreement"]
    rows = [[r.name, *(_COLUMNS[key][1](r.scores[key]) for key in keys)] for r in results]
    title = "Scores with a CLOSED VOCABULARY" if evaluation.result.closed_vocabulary else "Scores"
    return Table(title, header, rows, footer=_spread(evaluation.folds))


def _spread(folds: Sequence[Result]) -> str:
    if not folds:
        return ""
    accuracies = [fold.scores["tag_acc"] for fold in folds]
    return (
        f"The folds' accuracies have a mean of {percent(mean(accuracies))} "
        f"and a standard deviation of {percent(stdev(accuracies))}."
    )


def difference_table(evaluation: Evaluation) -> Table:
    rows = [
        [
            rival.name,
            f"{100 * difference.value:+.2f}",
            percent_range(difference.interval),
            f"{difference.p_value:.4f}",
            "yes" if difference.p_value < SIGNIFICANT else "no",
        ]
        for rival, difference in evaluation.differences
    ]
    return Table(
        f"Paired test of {evaluation.result.name}",
        ["Against", "Difference", "95% interval", "p", "Significant at 5%"],
        rows,
    )


def error_table(evaluation: Evaluation, limit: int = 10) -> Table:
    errors = evaluation.result.errors
    total = sum(count for _, _, count in errors)
    kind = "disagreements" if evaluation.is_agreement else "errors"
    return Table(
        f"Commonest {kind}",
        [*map(str.capitalize, evaluation.sides), "Tokens", f"% of {kind}"],
        [[gold, tag or NO_TAG, _whole(n), percent(n / total)] for gold, tag, n in errors[:limit]],
        names=2,
    )


def tag_table(evaluation: Evaluation) -> Table:
    rows = [
        [tag, _whole(row["gold"]), _whole(row["predicted"]), *(percent(row[key]) for key in "prf")]
        for tag, row in precision_and_recall(evaluation.result.confusions).items()
    ]
    header = ["Tag", *map(str.capitalize, evaluation.sides), "Precision", "Recall", "F"]
    return Table("Each tag", header, rows)


def curve_table(curve: Sequence[Point], x: str, title: str) -> Table:
    keys = ("tag_acc", "tag_acc_interval", "tag_acc_known", "tag_acc_unknown")
    rows = [[_whole(point[x]), *(_COLUMNS[key][1](point[key]) for key in keys)] for point in curve]
    header = [x.capitalize(), *(_COLUMNS[key][0] for key in keys)]
    return Table(title, header, rows, names=0, footer=_gain(curve[-1]) if x == "rules" else "")


def _gain(last: Point) -> str:
    verdict = "is significant" if last["p_value"] < SIGNIFICANT else "may be chance"
    return (
        f"All rules against none: {100 * last['difference']:+.2f} points, which {verdict} "
        f"(paired test, p = {last['p_value']:.4f})."
    )


def curves(result: Result) -> list[tuple[Sequence[Point], str, str]]:
    """The points, the name of the x axis and the title of each curve that was measured."""
    both = [
        (result.rule_curve, "rules", "Accuracy by number of Brill rules"),
        (result.learning_curve, "tokens", "Accuracy by amount of training text"),
    ]
    return [curve for curve in both if curve[0]]


def as_text(evaluation: Evaluation, *, per_tag: bool = False) -> str:
    tables = [score_table(evaluation)]
    tables.append(difference_table(evaluation) if evaluation.rivals else error_table(evaluation))
    if per_tag:
        tables.append(tag_table(evaluation))
    tables += [curve_table(*curve) for curve in curves(evaluation.result)]
    return "\n\n".join([evaluation.heading, *(str(table) for table in tables if table.rows)])
