"""Figures as Markdown tables and as a plot."""

from pathlib import Path
from typing import NamedTuple

from .data import LANGUAGES
from .taggers import NO_SECOND_LOOK, OURS

ACCURACY, SPEED = "Accuracy (%)", "Tokens a second"
TOKENISED = "`nlp.pipe`, tokenised"


class Table(NamedTuple):
    title: str
    rows: dict[str, dict[str, float]]

    def markdown(self) -> str:
        columns = list(dict.fromkeys(column for row in self.rows.values() for column in row))
        lines = [(self.title, *columns), ("---", *["---:"] * len(columns))]
        for name, row in self.rows.items():
            lines.append((name, *(self._cell(row.get(column)) for column in columns)))
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)

    def _cell(self, value: float | None) -> str:
        """Three significant digits are more than a timing holds."""
        if value is None:
            return "–"
        if self.title == ACCURACY:
            return f"{value:.2f}"
        return f"{float(f'{value:.3g}'):,.0f}" if value >= 100 else f"{value:.3g}"


def plot(results: dict[str, dict[str, dict]], path: Path) -> None:
    """Accuracy against speed, for the languages that have both."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import EngFormatter, NullFormatter

    results = {lang: found for lang, found in results.items() if {ACCURACY, SPEED} <= set(found)}
    if not results:
        return
    figure = Figure(figsize=(5.2 * len(results), 3.8), dpi=100, layout="constrained")
    panels = figure.subplots(1, len(results), squeeze=False)[0]
    for axes, (lang, tables) in zip(panels, results.items(), strict=True):
        points = sorted(
            (tables[ACCURACY][name]["Gold tokens"], speeds[TOKENISED], name)
            for name, speeds in tables[SPEED].items()
            if name in tables[ACCURACY] and name != NO_SECOND_LOOK
        )
        near = 0.1 * (points[-1][0] - points[0][0])
        for accuracy, speed, name in points:
            color = "#0b6bcb" if name in OURS else "#666666"
            axes.scatter(speed, accuracy, color=color, zorder=2)
            is_crowded = any(0 < a - accuracy < near and 0.2 < s / speed < 5 for a, s, _ in points)
            offset, side = ((6, -7), "left") if is_crowded else ((0, 6), "center")
            place = {"xytext": offset, "textcoords": "offset points", "ha": side}
            axes.annotate(name.strip("`"), (speed, accuracy), **place, color=color, size=9)
        axes.set_title(LANGUAGES[lang], fontsize=10)
        axes.set(xscale="log", xlabel=f"{SPEED} (tokenised, first pass)", ylabel=ACCURACY)
        axes.xaxis.set_major_formatter(EngFormatter())
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.margins(0.22, 0.12)
        axes.grid(color="#e6e6e6")
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path)
