"""A sentence's trellis as a person reads it: for each word, the tags that stayed in the race."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..search._entries import Entries
from ..search._viterbi import LOG_ZERO
from ..search.lattice import Lattice
from .changes import Change

START = "(start)"
_SCORE = (
    "log score",
    "the score of the best path up to it (a sum of weighted logarithms: only the differences "
    "within a column matter, and higher is better)",
)
_PROBABILITY = "probability", "the probability of the best path up to it, with the words so far"


@dataclass
class Cell:
    tag: str
    viterbi: str  # of the best path that ends here
    previous: str  # the tag before, on that path
    posterior: float
    is_best: bool


@dataclass
class Column:
    word: str
    evidence: str
    tag: str  # at the end of the pipeline
    cells: list[Cell] = field(default_factory=list)
    change: Change | None = None
    rules: tuple[str, ...] = ()


@dataclass
class Trellis:
    columns: list[Column]
    measure: str = ""  # what `Cell.viterbi` is
    meaning: str = ""  # the same at length
    summary: str = ""

    @property
    def result(self) -> str:
        return "Result: " + " ".join(f"{column.word}/{column.tag}" for column in self.columns)

    def corrections(self) -> Iterator[str]:
        for column in self.columns:
            if column.change:
                old, new, probability, reasons = column.change
                yield f"Second look at {column.word!r}: {old} -> {new} ({probability:.1%})"
                yield from (f"  {weight:+.2f} {feature}" for feature, weight in reasons)
        for column in self.columns:
            yield from (f"Rule at {column.word!r}: {rule}" for rule in column.rules)


def trellis(
    entries: Entries, words: Sequence[str], numbers: Sequence[int], searched: Lattice
) -> Trellis:
    """`numbers` has each word's entry."""
    model = entries.model
    nodes, names = searched.nodes, (*model.labels, START)
    path = [int(nodes["back"][-1])]
    while nodes["back"][path[-1]]:
        path.append(int(nodes["back"][path[-1]]))
    path.reverse()

    show = _score if model.context else _probability
    columns = []
    for number, (word, posteriors) in enumerate(zip(words, searched.posteriors(), strict=True)):
        first, last = np.searchsorted(nodes["word"], [number, number + 1])
        # At order 2 a tag has several states. The one on the best path, else the best, stands in.
        ranked = [path[number], *(first + np.argsort(-nodes["score"][first:last], kind="stable"))]
        cells: dict[int, Cell] = {}
        for node in ranked:
            score, back, tag, _ = nodes[node].tolist()
            if tag not in cells and (not cells or score > nodes["score"][ranked[0]] + LOG_ZERO / 2):
                previous, share = names[nodes["tag"][back]], posteriors.get(tag, 0.0)
                cells[tag] = Cell(names[tag], show(score), previous, share, not cells)
        ordered = sorted(cells.values(), key=lambda cell: (not cell.is_best, -cell.posterior))
        columns.append(Column(word, _evidence(entries, numbers[number]), ordered[0].tag, ordered))

    total = float(nodes["score"][-1])
    measure, meaning = _SCORE if model.context else _PROBABILITY
    tags = " ".join(column.tag for column in columns)
    share = math.exp(min(total - searched.total, 0))
    summary = f"Best path ({measure} {show(total)}, {share:.1%} of the total): {tags}"
    if total < LOG_ZERO / 2:
        summary = f"No path has a probability above 0. The fewest impossible steps: {tags}"
    return Trellis(columns, measure, meaning, summary)


def _evidence(entries: Entries, entry: int) -> str:
    model, detail = entries.model, entries.details[entry]
    counts = model.counts_in_any_case if detail["caseless"] else None
    number = entries.entries[entry]["word"] if counts else detail["form"]
    if number < 0:
        return "unknown word"
    if not counts:
        if not model.word_counts or model.word_counts.words is not model.emissions.words:
            return "known word"
        counts = model.word_counts.by_word
    _, tags, seen = counts.select(np.array([number]))
    order = np.argsort(-seen, kind="stable")
    shown = ", ".join(f"{model.labels[tags[n]]} {seen[n]:,.0f}" for n in order[:3])
    return f"seen as {shown}{', ...' if len(order) > 3 else ''}"


def _score(score: float) -> str:
    return "impossible" if score < LOG_ZERO / 2 else f"{score:.2f}"


def _probability(score: float) -> str:
    if score < LOG_ZERO / 2:
        return "0"
    if score > math.log(1e-6):
        return np.format_float_positional(math.exp(score), 3, fractional=False, trim="-")
    exponent = math.floor(score / math.log(10))  # a long sentence's is too small for a float
    return f"{math.exp(score - exponent * math.log(10)):.3g}e{exponent}"
