import numpy as np
import pytest

from spacy_hmm_tagger.hmm.search import sparse_rows
from spacy_hmm_tagger.hmm.search.sparse_rows import Cells, interleave


def cell(blocks, values, column):
    listed, first, default = blocks[column // 64].tolist()
    if not listed >> column % 64 & 1:
        return values[default]
    return values[first + (listed % 2 ** (column % 64)).bit_count()]


@pytest.mark.parametrize("rows_at_once", [1, 3, 100])
@pytest.mark.parametrize("n_columns", [5, 64, 130])
def test_every_cell_comes_back(monkeypatch, rows_at_once, n_columns):
    monkeypatch.setattr(sparse_rows, "_ROWS_AT_ONCE", rows_at_once)
    random, tables, expected = np.random.RandomState(0), [], np.zeros((10, 3, n_columns))
    for number, density in enumerate((0.5, 0, 0.02)):
        rows, columns = np.nonzero(random.random_sample((10, n_columns)) < density)
        cells = Cells(rows, columns, random.random_sample(len(rows)), random.random_sample(10))
        expected[rows, number] = cells.defaults[rows, None]
        expected[rows, number, columns] = cells.values
        tables.append(cells)
    blocks, values = interleave(tables, 10, n_columns)
    found = [[cell(row, values, n) for n in range(n_columns)] for row in blocks.reshape(30, -1)]
    assert found == expected.reshape(30, -1).tolist()
