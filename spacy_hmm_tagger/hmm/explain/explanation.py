"""Trellises as text and as a picture."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

from .trellis import START, Column, Trellis

_MOST_CELLS = 8  # in a column of the picture
_CHARACTER, _LINE, _MARGIN, _GAP = 7.4, 17, 16, 38  # pixels
_CELL_HEIGHT, _CELL_STEP = 42, 50
_STYLE = (
    ".trellis text{font:12px ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace;fill:#1f2937}"
    ".trellis .word{font-size:15px;font-weight:bold}.trellis .tag{font-weight:bold}"
    ".trellis .note{fill:#596273}.trellis .rule{fill:#9a3412}"
    ".trellis .cell{fill:#f6f7f9;stroke:#c3c9d3}.trellis .share{fill:#2563eb}"
    ".trellis path{fill:none;stroke:#c3c9d3}.trellis .best{stroke:#2563eb;stroke-width:2}"
    ".trellis .cell.best{fill:#e8efff}"
)
_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass
class Explanation:
    """Print it, or let a notebook show it."""

    trellises: list[Trellis]

    def __str__(self) -> str:
        return "\n\n".join("\n".join(_text_lines(trellis)) for trellis in self.trellises)

    def svg(self) -> str:
        picture = _Picture()
        for trellis in self.trellises:
            picture.add(trellis)
        return picture.svg()

    def html(self) -> str:
        head = '<!doctype html>\n<meta charset="utf-8">\n<title>Trellis</title>\n'
        return f"{head}{self._repr_html_()}\n"

    def _repr_html_(self) -> str:
        return f'<div style="overflow-x:auto">{self.svg()}</div>'


def _text_lines(trellis: Trellis) -> Iterator[str]:
    rows = [["word", "  tag", trellis.measure, "after", "P(tag)", ""]]
    for column in trellis.columns:
        for cell in column.cells:
            word, mark, evidence = (
                (column.word, "*", column.evidence) if cell.is_best else ("", " ", "")
            )
            share = f"{cell.posterior:6.1%}"
            rows.append([word, f"{mark} {cell.tag}", cell.viterbi, cell.previous, share, evidence])
    if trellis.measure:
        widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
        yield from ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
        yield from ("", trellis.summary)
    yield from _outcome(trellis)


def _outcome(trellis: Trellis) -> Iterator[str]:
    for column in trellis.columns:
        yield from (f"Rule at {column.word!r}: {rule}" for rule in column.rules)
    yield "Result: " + " ".join(f"{column.word}/{column.tag}" for column in trellis.columns)


class _Picture:
    def __init__(self) -> None:
        self.parts: list[str] = []
        self.width = 0.0
        self.top = float(_MARGIN)

    def svg(self) -> str:
        width, height = round(self.width + _MARGIN), round(self.top)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" class="trellis" role="img" width="{width}" '
            f'height="{height}" viewBox="0 0 {width} {height}"><title>Trellis</title>'
            f'<style>{_STYLE}</style><rect width="100%" height="100%" fill="#fff"/>\n'
            + "\n".join(self.parts)
            + "</svg>"
        )

    def add(self, trellis: Trellis) -> None:
        if trellis.measure:
            legend = f"In a box: tag, P(tag | sentence), Viterbi {trellis.measure}."
            self._line(f"Under a word: its counts. {legend}", "note")
            self.top += _LINE / 2
            left = float(_MARGIN)
            outlets = {START: (left, self.top + _LINE * 4.6 + _CELL_HEIGHT / 2)}
            for column in trellis.columns:
                left, outlets = self._column(column, left + _GAP, outlets)
            tallest = min(max(len(column.cells) for column in trellis.columns), _MOST_CELLS + 1)
            self.top += _LINE * 4.6 + tallest * _CELL_STEP
            self._line(trellis.summary, "")
        for line in _outcome(trellis):
            self._line(line, "rule" if line.startswith("Rule") else "tag")
        self.top += _MARGIN

    def _column(
        self, column: Column, left: float, inlets: dict[str, tuple[float, float]]
    ) -> tuple[float, dict[str, tuple[float, float]]]:
        """Returns its right edge, and for each tag the point where lines leave its box."""
        cells, word = column.cells[:_MOST_CELLS], column.word[:30]
        evidence = column.evidence.removesuffix(", ...").replace("seen as ", "").split(", ")
        lengths = [len(word) * 1.25, *map(len, evidence), *(len(cell.tag) + 7 for cell in cells)]
        width = _CHARACTER * max(*lengths, *(len(cell.viterbi) for cell in cells)) + 16
        self._text(left, self.top + _LINE * 0.8, word, "word")
        for number, line in enumerate(evidence):
            self._text(left, self.top + _LINE * (1.9 + 0.85 * number), line, "note")
        outlets = {}
        top = self.top + _LINE * 4.6
        for cell in cells:
            best, middle = " best" * cell.is_best, top + _CELL_HEIGHT / 2
            if cell.previous in inlets:
                x, y = inlets[cell.previous]
                bend = (x + left) / 2
                curve = f"M{x:.0f} {y:.0f}C{bend:.0f} {y:.0f} {bend:.0f} {middle:.0f} {left:.0f}"
                self.parts.append(f'<path class="link{best}" d="{curve} {middle:.0f}"/>')
            self._box(left, top, width, _CELL_HEIGHT, f"cell{best}")
            self._box(left + 4, top + _CELL_HEIGHT - 6, (width - 8) * cell.posterior, 3, "share")
            self._text(left + 7, top + 16, cell.tag, "tag")
            self._text(left + width - 7 - 6 * _CHARACTER, top + 16, f"{cell.posterior:6.1%}", "")
            self._text(left + 7, top + 31, cell.viterbi, "note")
            outlets[cell.tag] = (left + width, middle)
            top += _CELL_STEP
        if hidden := len(column.cells) - len(cells):
            self._text(left + 7, top + 12, f"{hidden} more", "note")
        self.width = max(self.width, left + width)
        return left + width, outlets

    def _line(self, text: str, style: str) -> None:
        self.top += _LINE
        self._text(_MARGIN, self.top - 4, text, style)
        self.width = max(self.width, _MARGIN + _CHARACTER * len(text))

    def _box(self, x: float, y: float, width: float, height: float, style: str) -> None:
        size = f'width="{width:.1f}" height="{height:.0f}"'
        self.parts.append(f'<rect class="{style}" x="{x:.0f}" y="{y:.0f}" {size} rx="4"/>')

    def _text(self, x: float, y: float, text: str, style: str) -> None:
        text = escape(_NOT_IN_XML.sub("\ufffd", text))
        place = f'x="{x:.0f}" y="{y:.0f}" xml:space="preserve"'
        self.parts.append(f'<text class="{style}" {place}>{text}</text>')
