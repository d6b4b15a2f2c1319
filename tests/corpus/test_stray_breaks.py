"""Sentence ends that look like slips."""

import pytest

from spacy_hmm_tagger import TaggerWarning
from tests.corpus.helpers import shown

pytestmark = pytest.mark.filterwarnings("error::spacy_hmm_tagger.TaggerWarning")

WHOLE = "Dogs\tNNS\nchase\tVBP\ncats\tNNS\n.\t.\n\n"
PARTED = WHOLE.replace("cats", "\ncats")


def numbered(*numbers):
    return "sentence,word,tag\n" + "".join(f"{number},dogs,NNS\n" for number in numbers)


def test_an_empty_row_inside_a_sentence(read):
    with pytest.warns(TaggerWarning, match="line 28: .*empty row .* 'chase' and 'cats'") as seen:
        sentences = read(WHOLE * 5 + PARTED + WHOLE * 5)
    assert len(seen) == 1
    assert shown(sentences[5:7]) == ["Dogs/NNS chase/VBP", "cats/NNS ./."]


@pytest.mark.parametrize(
    ("content", "count"),
    [
        ("News\tNN\n\n" + WHOLE * 30 + PARTED, 33),
        (PARTED * 4 + WHOLE * 100, 108),
        (PARTED + WHOLE, 3),
    ],
    ids=["headlines", "a habit of the text", "too little to judge by"],
)
def test_other_sentences_without_a_full_stop_are_trusted(read, content, count):
    assert len(read(content)) == count


@pytest.mark.parametrize(
    "numbers",
    [(3, 3, 33, 3, 4), (3, 3, 33, 4, 4), (3, 3, 1, 3, 4), ("s3", "s3", "s4", "s3", "s4")],
)
def test_a_damaged_sentence_number(read, numbers):
    with pytest.warns(TaggerWarning, match=f"line 4: only this row .* '{numbers[2]}'") as seen:
        assert [len(sentence) for sentence in read(numbered(*numbers))[:2]] == [2, 1]
    assert len(seen) == 1


@pytest.mark.parametrize("first", ["", "#N/A", "ca. 1"])
def test_a_damaged_sentence_number_in_the_first_row(read, first):
    with pytest.warns(TaggerWarning, match="line 2: only this row"):
        assert [len(sentence) for sentence in read(numbered(first, 1, 1, 2, 2))] == [1, 2, 2]


@pytest.mark.parametrize(
    ("numbers", "sizes"),
    [((1, 1, 2, 3, 3), [2, 1, 2]), ((7, 7, 2, 5, 5), [2, 1, 2]), ((1, 2, 2, 1, 1), [1, 2, 2])],
    ids=["one word", "shuffled", "counted anew"],
)
def test_other_sentence_numbers_are_trusted(read, numbers, sizes):
    assert [len(sentence) for sentence in read(numbered(*numbers))] == sizes
