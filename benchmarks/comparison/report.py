"""A run's results as Markdown tables and a plot."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from .data import Shape
from .taggers import CEILING, OURS, TAGGERS
from .targets import median_of, targets

_LANGUAGES = {"en": "English", "de": "German"}
_MISSING = "–"


def markdown(results: dict[str, Any]) -> str:
    blocks = ["# Comparison", "; ".join(f"{k}: {v}" for k, v in results["setting"].items())]
    if results["is_quick"]:
        blocks.append("**A quick run on the model-labelled sample. Its figures mean nothing.**")
    for lang, figures in results["languages"].items():
        blocks += [f"## {_LANGUAGES[lang]}", *_language(figures, lang)]
    return "\n\n".join(blocks) + "\n"


def plot(results: dict[str, Any], path: Path) -> None:
    """Accuracy against speed, for the languages that have both."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import EngFormatter, NullFormatter

    languages = {
        lang: figures
        for lang, figures in results["languages"].items()
        if "accuracy" in figures and "speed" in figures
    }
    if not languages:
        path.unlink(missing_ok=True)
        return
    figure = Figure(figsize=(5.2 * len(languages), 3.8), dpi=100, layout="constrained")
    panels = figure.subplots(1, len(languages), squeeze=False)[0]
    for axes, (lang, figures) in zip(panels, languages.items(), strict=True):
        points = sorted(
            (100 * scores["all"], median_of(figures, name, _main_speed(name)), name)
            for name, scores in figures["accuracy"].items()
        )
        for accuracy, speed, name in points:
            color = "#0b6bcb" if TAGGERS[name] in OURS else "#666666"
            axes.scatter(speed, accuracy, color=color, zorder=2)
            is_close_below = any(
                0 < higher - accuracy < 0.07 * (points[-1][0] - points[0][0])
                and 0.25 < other / speed < 4
                for higher, other, _ in points
            )
            axes.annotate(
                TAGGERS[name].title,
                (speed, accuracy),
                xytext=(0, -13 if is_close_below else 6),
                textcoords="offset points",
                ha="center",
                color=color,
                fontsize=9,
            )
        test = Path(figures["corpus"]["test"]["file"]).stem
        note = ", out of domain" if _is_out_of_domain(figures) else ""
        axes.set_title(f"{_LANGUAGES[lang]} ({test}{note})", fontsize=10)
        axes.set(xscale="log", xlabel="Tokens a second (one core, warm)", ylabel="Accuracy (%)")
        axes.xaxis.set_major_formatter(EngFormatter())
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.margins(0.17, 0.12)
        axes.grid(color="#e6e6e6")
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path)


def _language(figures: dict[str, Any], lang: str) -> Iterator[str]:
    files = figures["corpus"].items()
    yield "; ".join(f"{role}: `{f['file']}`, {f['tokens']:,} tokens" for role, f in files)
    if _is_out_of_domain(figures):
        yield "Trained on other corpora than the one tested: these figures are out of domain."
    if "accuracy" in figures:
        yield "### Accuracy (%)"
        yield _accuracy(figures["accuracy"])
    yield "### Costs"
    yield _costs(figures)
    if "speed" in figures:
        yield "### Tokens a second, first pass / warm"
        yield _speeds(figures)
    if "tag-command" in figures:
        yield "### The `tag` command"
        yield _table(
            ("Input", "Tokens", "Time (s)", "Tokens a second", "Peak memory (MB)"),
            (
                (name, *map(_number, (f["tokens"], f["seconds"], speed, f["peak_mb"])))
                for name, f in figures["tag-command"].items()
                for speed in [f["tokens"] / f["seconds"]]
            ),
        )
    rows = [
        (
            target.what,
            f"{target.comparison} {target.limit:,} {target.unit}",
            f"{target.measured:,.2f}".removesuffix(".00"),
            "yes" if target.is_met else "**no**",
        )
        for target in targets(figures, lang)
    ]
    if rows:
        yield "### Targets"
        yield _table(("Measure", "Target", "Reached", "Met"), rows)


def _accuracy(scores: dict[str, dict[str, float]]) -> str:
    columns = {
        "all": "Gold sentences",
        "unknown": "Unknown words",
        "unmarked": "Ten sentences, no marks",
        "raw": "Raw text (`spacy evaluate`)",
    }
    rows = (
        (TAGGERS[name].title, *(f"{100 * s[key]:.2f}" if key in s else _MISSING for key in columns))
        for name, s in scores.items()
    )
    return _table(("Tagger", *columns.values()), rows)


def _costs(figures: dict[str, Any]) -> str:
    rows = []
    for name, cost in figures["training"].items():
        running = [
            median_of(figures, name, key) if "speed" in figures else None
            for key in ("load_seconds", "peak_mb")
        ]
        training = (None, None) if name == CEILING.name else (cost["seconds"], cost["peak_mb"])
        title = TAGGERS[name].title + (" (trained earlier)" if cost["is_reused"] else "")
        rows.append((title, *map(_number, (*training, cost["size_mb"], *running))))
    if whole := figures.get("spacy-train"):
        cells = (whole["seconds"], whole["peak_mb"], None, None, None)
        rows.append(("HMM with Brill, whole `spacy train`", *map(_number, cells)))
    header = ("Training (s)", "Its peak (MB)", "Size (MB)", "Loading (s)", "Tagging peak (MB)")
    return _table(("Tagger", *header), rows)


def _speeds(figures: dict[str, Any]) -> str:
    def cell(name: str, shape: Shape) -> str:
        if shape not in TAGGERS[name].shapes:
            return _MISSING
        keys = (f"{state}: {shape.value}" for state in ("first", "warm"))
        return " / ".join(_number(median_of(figures, name, key)) for key in keys)

    rows = ((TAGGERS[name].title, *(cell(name, s) for s in Shape)) for name in figures["speed"])
    return _table(("Tagger", *(shape.value.capitalize() for shape in Shape)), rows)


def _is_out_of_domain(figures: dict[str, Any]) -> bool:
    return len({split["file"].partition("-")[0] for split in figures["corpus"].values()}) > 1


def _main_speed(name: str) -> str:
    return f"warm: {TAGGERS[name].shapes[0].value}"


def _number(value: float | None) -> str:
    """Three significant digits, which is more than a timing holds."""
    if value is None:
        return _MISSING
    return f"{float(f'{value:.3g}'):,.0f}" if value >= 100 else f"{value:.3g}"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    rule = ("---", *["---:"] * (len(header) - 1))
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *rows))
