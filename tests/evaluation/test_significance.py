from itertools import product

import numpy as np
import pytest

from spacy_hmm_tagger.evaluation.metrics import accuracy
from spacy_hmm_tagger.evaluation.significance import confidence_interval, paired_test
from tests.evaluation.helpers import outcome, with_errors


def test_independent_tokens_give_the_binomial_interval():
    outcomes = [with_errors(index % 10 == 0, 1) for index in range(4000)]
    margin = 1.96 * (0.9 * 0.1 / 4000) ** 0.5
    assert confidence_interval(outcomes) == pytest.approx((0.9 - margin, 0.9 + margin), abs=0.001)


def test_errors_that_come_by_the_sentence_count_as_one_observation():
    outcomes = [with_errors(20 * (index % 10 == 0), 20) for index in range(400)]
    margin = 1.96 * (0.9 * 0.1 / 400) ** 0.5
    assert confidence_interval(outcomes) == pytest.approx((0.9 - margin, 0.9 + margin), abs=0.004)


def test_interval_covers_the_true_accuracy_19_times_in_20():
    random = np.random.default_rng(1)
    covered = 0
    for _ in range(200):
        errors = random.binomial(8, random.beta(1, 9, 150))
        low, high = confidence_interval([with_errors(wrong, 8) for wrong in errors])
        covered += low <= 0.9 <= high
    assert 180 <= covered <= 198


@pytest.mark.parametrize("seed", range(4))
def test_p_value_equals_trying_every_swap(seed):
    random = np.random.default_rng(seed)
    a, b = ([with_errors(random.integers(most), 6) for _ in range(9)] for most in (6, 4))
    for o in a + b:
        o.surplus = int(random.integers(2))
    observed = accuracy(b) - accuracy(a)
    differences = []
    for pairs in product(*(((x, y), (y, x)) for x, y in zip(a, b, strict=True))):
        first, second = zip(*pairs, strict=True)
        differences.append(accuracy(second) - accuracy(first))
    exact = np.mean(np.abs(differences) >= abs(observed) - 1e-12)
    difference = paired_test(a, b)
    assert difference.value == pytest.approx(observed)
    assert difference.p_value == pytest.approx(exact, abs=0.02)


def test_a_small_steady_gain_is_significant_though_the_intervals_overlap():
    worse = [with_errors(index % 7 + (index % 10 == 0), 10) for index in range(200)]
    better = [with_errors(index % 7, 10) for index in range(200)]
    assert confidence_interval(better)[0] < confidence_interval(worse)[1]
    difference = paired_test(worse, better)
    assert difference.p_value < 0.001
    assert 0 < difference.interval[0] < 0.01 < difference.interval[1]
    assert paired_test(worse, better) == difference


def test_a_tagger_does_not_differ_from_itself():
    outcomes = [with_errors(index % 3, 5) for index in range(30)]
    difference = paired_test(outcomes, outcomes)
    assert (difference.value, difference.interval, difference.p_value) == (0, (0, 0), 1)


def test_one_scored_sentence_has_no_interval():
    outcomes = [with_errors(1, 5), outcome("untagged//A")]
    assert confidence_interval(outcomes) is None
    assert paired_test(outcomes, outcomes).interval is None
