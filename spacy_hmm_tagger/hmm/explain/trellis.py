"""A sentence's trellis as a person reads it: for each word, the tags that stayed in the race."""

import math
from dataclasses import dataclass, field

import numpy as np

from ..model import Model
from ..search._viterbi import LOG_ZERO
from ..search.lattice import Lattice

START = "(start)"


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
    rules: tuple[str, ...] = ()


@dataclass
class Trellis:
    columns: list[Column]
    measure: str = ""  # what `Cell.viterbi` is
    summary: str = ""


def trellis(model: Model, words: list[str], searched: Lattice, wide: Lattice) -> Trellis:
    """The cells come from the search itself, the probabilities from one with a `wide` beam."""
    nodes, names = searched.nodes, (*model.labels, START)
    path = [int(nodes["back"][-1])]
    while nodes["back"][path[-1]]:
        path.append(int(nodes["back"][path[-1]]))
    path.reverse()

    show = _score if model.context else _probability
    columns = []
    for number, (word, posteriors) in enumerate(zip(words, wide.posteriors(), strict=True)):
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
        columns.append(Column(word, _evidence(model, word), ordered[0].tag, ordered))

    total = float(nodes["score"][-1])
    measure = "log score" if model.context else "probability"
    tags = " ".join(column.tag for column in columns)
    share = math.exp(min(total - wide.total, 0))
    summary = f"Best path ({measure} {show(total)}, {share:.1%} of the total): {tags}"
    if total < LOG_ZERO / 2:
        summary = f"No path has a probability above 0. The fewest impossible steps: {tags}"
    return Trellis(columns, measure, summary)


def _evidence(model: Model, word: str) -> str:
    number, counts = model.word_number(word), model.word_counts
    if number is None:
        return "unknown word"
    if not counts or counts.words is not model.emissions.words:
        return "known word"
    _, tags, seen = counts.by_word.select(np.array([number]))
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
