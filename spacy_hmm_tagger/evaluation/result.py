"""One tagger's result on one corpus, and a comparison of several."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..messages import counted
from . import metrics
from .outcome import Outcome
from .significance import Difference, confidence_interval, paired_test

FORMAT_VERSION = 1

Point = dict[str, Any]  # of a curve: its place on the x axis, and the scores there


@dataclass
class Result:
    name: str
    outcomes: list[Outcome]
    labels: Collection[str] = ()
    pos_outcomes: list[Outcome] = field(default_factory=list)
    lemma_outcomes: list[Outcome] = field(default_factory=list)
    speed: float | None = None  # tokens a second
    raw_text: bool = False
    closed_vocabulary: bool = False
    rule_curve: list[Point] = field(default_factory=list)
    learning_curve: list[Point] = field(default_factory=list)

    @cached_property
    def confusions(self) -> metrics.Confusions:
        return metrics.count_confusions(self.outcomes)

    @cached_property
    def errors(self) -> list[tuple[str, str, int]]:
        """Gold tag, predicted tag and count, the commonest first."""
        wrong = [(gold, tag, n) for (gold, tag), n in self.confusions.items() if gold != tag]
        return sorted(wrong, key=lambda error: (-error[2], error))

    @cached_property
    def scores(self) -> dict[str, Any]:
        groups = metrics.count_word_groups(self.outcomes)
        has_groups = any(o.training_tags is not None for o in self.outcomes)
        return {
            **metrics.main_scores(self.outcomes, self.labels),
            "tag_acc_interval": confidence_interval(self.outcomes),
            "pos_acc": metrics.accuracy(self.pos_outcomes),
            "lemma_acc": metrics.accuracy(self.lemma_outcomes),
            "speed": self.speed,
            "sentences": sum(1 for o in self.outcomes if o.total),
            "tokens": self.confusions.total(),
            **{f"tokens_{name}": n if has_groups else None for name, (_, n) in groups.items()},
        }

    @property
    def conditions(self) -> str:
        text = "raw text" if self.raw_text else "gold tokens and sentences"
        return f"{text}, CLOSED VOCABULARY" if self.closed_vocabulary else text

    def to_json(self) -> dict[str, Any]:
        return {
            "model": self.name,
            "raw_text": self.raw_text,
            "closed_vocabulary": self.closed_vocabulary,
            **self.scores,
            "per_tag": metrics.precision_and_recall(self.confusions),
            "errors": [{"gold": g, "predicted": p, "count": n} for g, p, n in self.errors],
            "rule_curve": self.rule_curve,
            "learning_curve": self.learning_curve,
        }


@dataclass
class Evaluation:
    """What a command prints and saves. It is about `result`; the rest stands beside it."""

    corpus: str
    result: Result
    rivals: Sequence[Result] = ()  # other taggers on the same sentences
    folds: Sequence[Result] = ()  # the parts of `result`, in cross-validation
    notes: Sequence[str] = ()
    is_agreement: bool = False  # neither side is gold

    @property
    def rows(self) -> list[Result]:
        return [*self.rivals, *self.folds, self.result]

    @property
    def sides(self) -> tuple[str, str]:
        return ("first", "second") if self.is_agreement else ("gold", "predicted")

    @property
    def description(self) -> str:
        scores = self.result.scores
        size = f"{counted(scores['sentences'], 'sentence')}, {counted(scores['tokens'], 'token')}"
        if scores["tokens_unknown"] is not None:
            size += f" ({scores['tokens_unknown'] / scores['tokens']:.1%} unknown)"
        return size if self.is_agreement else f"{size}; {self.result.conditions}"

    @property
    def heading(self) -> str:
        return f"{self.corpus}: {self.description}"

    @cached_property
    def differences(self) -> list[tuple[Result, Difference]]:
        return [(rival, paired_test(rival.outcomes, self.result.outcomes)) for rival in self.rivals]

    def to_json(self) -> dict[str, Any]:
        return {
            "format_version": FORMAT_VERSION,
            "corpus": self.corpus,
            "notes": list(self.notes),
            **self.result.to_json(),
            "compared_with": [
                {**difference.to_json(), **rival.to_json()}
                for rival, difference in self.differences
            ],
            "folds": [fold.scores for fold in self.folds],
        }
