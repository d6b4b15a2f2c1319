"""What the first release wrote, with the disguises that its writers used. Never regenerate it."""

import json
from pathlib import Path

import pytest

from spacy_hmm_tagger.corpus import read_corpus

WRITTEN = Path(__file__).parents[1] / "data" / "written-1"


@pytest.mark.filterwarnings("ignore:.*unlike the others")
@pytest.mark.parametrize("path", sorted(WRITTEN.glob("[cp]*")), ids=lambda path: path.name)
def test_it_reads_back_whole(path):
    sentences = list(read_corpus(path))
    expected = json.loads((WRITTEN / "expected.json").read_text("utf-8"))
    assert [[sentence.words, sentence.tags] for sentence in sentences] == expected
    assert not any(sentence.lemmas for sentence in sentences)
