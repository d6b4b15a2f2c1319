"""Trellises as SVG, in rows that fit the width of a page."""

import re
import textwrap
from html import escape

from .trellis import START, Column, Trellis

PAGE_WIDTH = 900  # pixels, as are the next two lines
_CHARACTER, _LINE, _MARGIN, _GAP = 7.4, 17, 16, 30
_HEAD, _CELL_HEIGHT, _CELL_STEP = 4.6 * _LINE, 42, 50
_MOST_CELLS = 8  # in a column
_LONGEST_NAME = 30
_STYLE = (
    ".trellis text{font:12px ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace;fill:#1f2937}"
    ".trellis .word{font-size:15px;font-weight:bold}.trellis .tag{font-weight:bold}"
    ".trellis .note{fill:#596273}.trellis .change{fill:#9a3412}"
    ".trellis .cell{fill:#f6f7f9;stroke:#c3c9d3}.trellis .share{fill:#2563eb}"
    ".trellis path{fill:none;stroke:#c3c9d3}.trellis .best{stroke:#2563eb;stroke-width:2}"
    ".trellis .cell.best{fill:#e8efff}"
    ".trellis .cell.final{fill:#fff4ec;stroke:#c2410c;stroke-width:2}"
)
_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")

_Outlets = dict[str, float]  # for each tag of a column, how far down the row its box is


class Picture:
    def __init__(self) -> None:
        self._parts: list[str] = []
        self._width = 0.0
        self._top = float(_MARGIN)

    def svg(self) -> str:
        width, height = round(self._width + _MARGIN), round(self._top)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" class="trellis" role="img" width="{width}" '
            f'height="{height}" viewBox="0 0 {width} {height}"><title>Trellis</title>'
            f'<style>{_STYLE}</style><rect width="100%" height="100%" fill="#fff"/>\n'
            + "\n".join(self._parts)
            + "</svg>"
        )

    def add(self, trellis: Trellis) -> None:
        if trellis.measure:
            if not self._parts:
                self._paragraph(
                    f"Under a word: its counts in training. In a box: a tag, its probability given "
                    f"the whole sentence, and {trellis.meaning}. Blue is the HMM's best path, and "
                    f"orange a tag that was put in its place afterwards.",
                    "note",
                )
                self._top += _LINE / 2
            self._rows(trellis.columns)
            self._paragraph(trellis.summary, "")
        for line in trellis.corrections():
            self._paragraph(line, "change")
        self._paragraph(trellis.result, "tag")
        self._top += _MARGIN

    def _rows(self, columns: list[Column]) -> None:
        outlets = {START: _HEAD + _CELL_HEIGHT / 2}
        right, height = float(_MARGIN), 0.0
        for column in columns:
            width = _width_of(column)
            if height and right + _GAP + width > PAGE_WIDTH - _MARGIN:
                self._top += height + _LINE / 2
                right, height = _MARGIN, 0
            outlets = self._column(column, right + _GAP, width, outlets)
            right += _GAP + width
            self._width = max(self._width, right)
            height = max(height, _HEAD + min(len(column.cells), _MOST_CELLS + 1) * _CELL_STEP)
        self._top += height

    def _column(self, column: Column, left: float, width: float, inlets: _Outlets) -> _Outlets:
        self._text(left, self._top + _LINE * 0.8, column.word[:_LONGEST_NAME], "word")
        for number, line in enumerate(_evidence_of(column)):
            self._text(left, self._top + _LINE * (1.9 + 0.85 * number), line, "note")
        outlets = {}
        top = self._top + _HEAD
        for cell in column.cells[:_MOST_CELLS]:
            best, middle = " best" * cell.is_best, top + _CELL_HEIGHT / 2
            if cell.previous in inlets:
                # At the start of a row, a link comes straight from the margin.
                y = self._top + inlets[cell.previous] if left > _MARGIN + _GAP else middle
                x, bend = left - _GAP, left - _GAP / 2
                curve = f"M{x:.0f} {y:.0f}C{bend:.0f} {y:.0f} {bend:.0f} {middle:.0f} {left:.0f}"
                self._parts.append(f'<path class="link{best}" d="{curve} {middle:.0f}"/>')
            style = best or " final" * (cell.tag == column.tag)
            self._box(left, top, width, _CELL_HEIGHT, f"cell{style}")
            self._box(left + 4, top + _CELL_HEIGHT - 6, (width - 8) * cell.posterior, 3, "share")
            self._text(left + 7, top + 16, cell.tag[:_LONGEST_NAME], "tag")
            self._text(left + width - 7 - 6 * _CHARACTER, top + 16, f"{cell.posterior:6.1%}", "")
            self._text(left + 7, top + 31, cell.viterbi, "note")
            outlets[cell.tag] = middle - self._top
            top += _CELL_STEP
        if (hidden := len(column.cells) - _MOST_CELLS) > 0:
            self._text(left + 7, top + 12, f"{hidden} more", "note")
        return outlets

    def _paragraph(self, text: str, style: str) -> None:
        characters = int((PAGE_WIDTH - 2 * _MARGIN) / _CHARACTER)
        for line in textwrap.wrap(text, characters, break_on_hyphens=False):
            self._top += _LINE
            self._text(_MARGIN, self._top - 4, line, style)
            self._width = max(self._width, _MARGIN + _CHARACTER * len(line))

    def _box(self, x: float, y: float, width: float, height: float, style: str) -> None:
        size = f'width="{width:.1f}" height="{height:.0f}"'
        self._parts.append(f'<rect class="{style}" x="{x:.0f}" y="{y:.0f}" {size} rx="4"/>')

    def _text(self, x: float, y: float, text: str, style: str) -> None:
        text = escape(_NOT_IN_XML.sub("\ufffd", text))
        place = f'x="{x:.0f}" y="{y:.0f}" xml:space="preserve"'
        self._parts.append(f'<text class="{style}" {place}>{text}</text>')


def _evidence_of(column: Column) -> list[str]:
    lines = re.split(r"(?<=\d), ", column.evidence.removeprefix("seen as "))  # a tag may be a comma
    return [line[:_LONGEST_NAME] for line in lines[:3]]


def _width_of(column: Column) -> float:
    lengths = [len(column.word[:_LONGEST_NAME]) * 1.25, *map(len, _evidence_of(column))]
    for cell in column.cells[:_MOST_CELLS]:
        lengths += [len(cell.tag[:_LONGEST_NAME]) + 7, len(cell.viterbi)]
    return _CHARACTER * max(lengths) + 16
