"""The geometry of the report's pictures. The templates turn it into SVG."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from .result import Point, Result

# Every STTS or Penn tag fits. Of a larger tagset, the tags in the most errors are drawn.
MOST_TAGS = 56
LONGEST_LABEL = 30


@dataclass(frozen=True)
class Cell:
    row: int
    column: int
    count: int
    heat: float  # 0 to 1, on a log scale up to the commonest error

    @property
    def label(self) -> str:
        """The count in the few characters that fit a cell."""
        if self.count < 1000:
            return str(self.count)
        return f"{self.count / 1e3:.0f}k" if self.count < 999_500 else f"{self.count / 1e6:.0f}M"


@dataclass(frozen=True)
class HeatMap:
    tags: list[str]
    cells: list[Cell]
    left_out: int  # tags
    share: float  # of all errors that the map shows

    @property
    def labels(self) -> list[str]:
        all_fit = all(len(tag) <= LONGEST_LABEL for tag in self.tags)
        return self.tags if all_fit else [_shorten(tag) for tag in self.tags]


def _shorten(tag: str) -> str:
    """`NN|Case=Nom|Number=Sing` loses its feature names first, and then its middle."""
    tag = re.sub(r"(?<=\W)\w+=", "", tag)
    half = LONGEST_LABEL // 2
    return tag if len(tag) <= LONGEST_LABEL else f"{tag[:half]}…{tag[1 - half :]}"


def heat_map(result: Result) -> HeatMap:
    involvement = Counter({tag: 0 for pair in sorted(result.confusions) for tag in pair})
    for gold, predicted, count in result.errors:
        involvement.update({gold: count, predicted: count})
    tags = sorted(tag for tag, _ in involvement.most_common(MOST_TAGS))
    place = {tag: index for index, tag in enumerate(tags)}
    errors = [count for _, _, count in result.errors]
    hottest = math.log1p(max(errors, default=1))
    cells = [
        Cell(place[gold], place[predicted], count, min(math.log1p(count) / hottest, 1))
        for (gold, predicted), count in sorted(result.confusions.items())
        if gold in place and predicted in place
    ]
    shown = sum(cell.count for cell in cells if cell.row != cell.column)
    return HeatMap(tags, cells, len(involvement) - len(tags), shown / sum(errors) if errors else 1)


@dataclass(frozen=True)
class Axis:
    ticks: list[float]

    @classmethod
    def covering(cls, low: float, high: float, least_step: float) -> "Axis":
        """About five ticks at round numbers."""
        rough = max((high - low) / 5, least_step)
        power = 10 ** math.floor(math.log10(rough))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
        first, last = math.floor(low / step), math.ceil(high / step)
        return cls([round(index * step, 6) for index in range(min(first, last - 1), last + 1)])

    def place(self, value: float) -> float:
        """0 at the first tick and 1 at the last."""
        return (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])


@dataclass(frozen=True)
class LineChart:
    x: Axis
    y: Axis
    points: list[tuple[float, float]]
    band: list[tuple[float, float]]  # the outline of the points' 95% intervals


def line_chart(curve: Sequence[Point], x: str) -> LineChart:
    points = [(point[x], 100 * point["tag_acc"]) for point in curve]
    intervals = [(point[x], point["tag_acc_interval"]) for point in curve]
    low, high = ([(at, 100 * ends[side]) for at, ends in intervals if ends] for side in (0, 1))
    xs, ys = zip(*points, *low, *high, strict=True)
    return LineChart(
        Axis.covering(0, max(*xs, 1), least_step=1),
        Axis.covering(min(ys), max(*ys, 1), least_step=0.1),
        points,
        low + high[::-1],
    )
