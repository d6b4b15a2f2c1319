import pytest

from spacy_hmm_tagger import TaggerError
from spacy_hmm_tagger.evaluation.agreement import pair_taggings
from spacy_hmm_tagger.evaluation.metrics import accuracy
from tests.evaluation.helpers import sentence


def pair(first, second):
    return pair_taggings(map(sentence, first), map(sentence, second), ("a.txt", "b.txt"))


def test_sentence_breaks_and_the_style_of_quotes_may_differ():
    outcomes = pair(["„/Q a/A", "b/B c/C"], ['"/Q a/A b/X', "c/C"])
    assert [(o.gold, o.predicted) for o in outcomes] == [
        (["Q", "A"], ["Q", "A"]),
        (["B", "C"], ["X", "C"]),
    ]


def test_tokens_that_either_side_left_open_are_not_scored():
    assert accuracy(pair(["a/ b/B c/C d/D"], ["a/A b/ c/C d/X"])) == 0.5


@pytest.mark.parametrize(
    ("second", "message"),
    [
        (["x/A", "do/V n't/R"], """a.txt has "don't" (sentence 2, token 1) where b.txt has 'do'"""),
        (["x/A"], "where b.txt has ended"),
        (
            ["x/A don't/V y/A"],
            """a.txt has ended where b.txt has 'y' (sentence 1, token 3, after""",
        ),
        (["x/ don't/"], "No token has a tag in both a.txt and b.txt"),
    ],
)
def test_different_tokens_are_refused_with_the_place(second, message):
    with pytest.raises(TaggerError) as error:
        pair(["x/A", "don't/V"], second)
    assert message in str(error.value)
