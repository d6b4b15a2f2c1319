import math

import pytest
from hypothesis import given
from sklearn.metrics import accuracy_score, cohen_kappa_score, precision_recall_fscore_support

from spacy_hmm_tagger.evaluation import metrics
from tests.evaluation.helpers import outcome, outcome_lists


def flat(outcomes):
    return [t for o in outcomes for t in o.gold], [t for o in outcomes for t in o.predicted]


def same(ours, theirs):
    return ours is None if math.isnan(theirs) else ours == pytest.approx(theirs)


@pytest.mark.filterwarnings("ignore")
@given(outcome_lists)
def test_accuracy_and_cohens_kappa_equal_scikit_learn(outcomes):
    scores = metrics.main_scores(outcomes)
    assert same(scores["tag_acc"], accuracy_score(*flat(outcomes)))
    assert same(scores["tag_cohen_kappa"], cohen_kappa_score(*flat(outcomes)))


@pytest.mark.filterwarnings("ignore")
@given(outcome_lists)
def test_precision_and_recall_equal_scikit_learn(outcomes):
    ours = metrics.precision_and_recall(metrics.count_confusions(outcomes))
    theirs = precision_recall_fscore_support(*flat(outcomes), zero_division=math.nan)
    for row, values in zip(ours.values(), zip(*theirs, strict=True), strict=True):
        assert all(map(same, (row["p"], row["r"], row["f"], row["gold"]), values))


def test_worked_example():
    first, second = outcome("the/D/D can/N/V rusts/V/V fast//N"), outcome("we/P/P can/V/V")
    first.training_tags, second.training_tags = [1, 2, 0, 0], [1, 2]
    scores = metrics.main_scores([first, second], labels=["D", "N", "V", "P", "A"])
    assert scores == pytest.approx(
        {
            "tag_acc": 4 / 5,
            "tag_acc_known": 3 / 4,
            "tag_acc_unknown": 1,
            "tag_acc_ambiguous": 1 / 2,
            "tag_acc_sentence": 1 / 2,
            "tag_kappa": (0.8 - 0.2) / (1 - 0.2),
            "tag_cohen_kappa": (20 - 8) / (25 - 8),
        }
    )


def test_both_kappas_are_undefined_for_a_tagset_of_one():
    scores = metrics.main_scores([outcome("a/N/N b/N/N")], labels=["N"])
    assert (scores["tag_acc"], scores["tag_kappa"], scores["tag_cohen_kappa"]) == (1, None, None)


@pytest.mark.parametrize("outcomes", [[], [outcome("a//N")]])
def test_nothing_to_score_gives_no_score(outcomes):
    assert set(metrics.main_scores(outcomes).values()) == {None}
