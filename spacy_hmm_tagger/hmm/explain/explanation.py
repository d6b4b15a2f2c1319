"""Trellises as text and as a picture."""

from collections.abc import Iterator
from dataclasses import dataclass

from .picture import Picture
from .trellis import Trellis


@dataclass
class Explanation:
    """Print it, or let a notebook show it."""

    trellises: list[Trellis]

    def __str__(self) -> str:
        return "\n\n".join("\n".join(_text_lines(trellis)) for trellis in self.trellises)

    def svg(self) -> str:
        picture = Picture()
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
    yield from trellis.corrections()
    yield trellis.result
