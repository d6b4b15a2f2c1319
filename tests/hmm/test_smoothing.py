from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from nltk.lm import WittenBellInterpolated
from nltk.probability import FreqDist, SimpleGoodTuringProbDist

from spacy_hmm_tagger.hmm.model import Model
from spacy_hmm_tagger.hmm.settings import Settings
from spacy_hmm_tagger.hmm.smoothing import deleted_interpolation, simple_good_turing
from spacy_hmm_tagger.hmm.table import Table
from tests.hmm.reference import all_settings, corpora, sentences

# The bigrams: #A 3, AB 2, AA 1, A# 1, B# 2. The unigrams: A 4, B 2, # 3.
CORPUS = sentences("x/A y/B", "x/A z/B", "x/A y/A")
A, B, END = 0, 1, 2


def first_order(method, **more):
    return Model.train(CORPUS, Settings(1, False, method, unknown_words="smoothed", **more))


@settings(max_examples=200)
@given(corpora, all_settings())
def test_every_distribution_sums_to_one(corpus, choices):
    model = Model.train(corpus, choices)
    for history in product(range(len(model.labels) + 1), repeat=2):
        row = model.transitions.after(*history)
        assert row.min() >= 0
        assert row.sum() == pytest.approx(1)
    words = np.arange(-1, len(model.emissions.words))  # -1 stands for all unknown words
    emissions = model.emissions.of(words).matrix(len(model.labels))
    assert emissions.min() >= 0
    assert emissions.sum(axis=0) == pytest.approx(1)


@pytest.mark.parametrize(
    ("method", "after_a", "a_after_b"),
    [
        ("none", [1 / 4, 2 / 4, 1 / 4], 0),
        (
            "jelinek_mercer",
            [0.7 / 4 + 0.3 * 4 / 9, 0.7 / 2 + 0.3 * 2 / 9, 0.7 / 4 + 0.1],
            0.3 * 4 / 9,
        ),
        ("witten_bell", [(1 + 12 / 9) / 7, (2 + 6 / 9) / 7, (1 + 1) / 7], 4 / 27),
        # The discount is 2 / (2 + 2 * 2) = 1/3, which frees a quarter after A and a sixth after B.
        ("absolute_discounting", [1 / 6 + 1 / 9, 5 / 12 + 1 / 18, 1 / 6 + 1 / 12], 4 / 54),
        # A and # continue two contexts each, B one.
        ("kneser_ney", [1 / 6 + 2 / 20, 5 / 12 + 1 / 20, 1 / 6 + 2 / 20], 2 / 30),
        # Only AA and A# are better predicted by unigrams once they are held out: 2 of 9.
        ("deleted_interpolation", [7 / 36 + 8 / 81, 7 / 18 + 4 / 81, 7 / 36 + 6 / 81], 8 / 81),
    ],
)
def test_transitions_worked_by_hand(method, after_a, a_after_b):
    bigrams = first_order(method, smoothing_weight=0.3).transitions.bigrams
    assert bigrams[A] == pytest.approx(after_a)
    assert bigrams[B, A] == pytest.approx(a_after_b)


def test_emissions_worked_by_hand():
    """Six tokens and three types: P(x) = 3/9, P(y) = 2/9, and 3/9 are left for unknown words."""
    model = first_order("witten_bell")
    assert model.emission_probabilities("x") == pytest.approx([(3 + 6 / 9) / 6, (6 / 9) / 4])
    assert model.emission_probabilities("new") == pytest.approx([(6 / 9) / 6, (6 / 9) / 4])


def test_good_turing_gives_the_freed_mass_to_unseen_events_alone():
    after_b = first_order("good_turing").transitions.bigrams[B]
    assert after_b[END] == pytest.approx(simple_good_turing(np.array([3, 2, 1, 1, 2]))[1] / 2)
    assert after_b[A] / after_b[B] == pytest.approx(4 / 2)


def test_simple_good_turing_equals_nltk():
    counts = np.random.RandomState(0).zipf(1.9, 5000)
    peer = SimpleGoodTuringProbDist(FreqDist(dict(enumerate(counts.tolist()))))
    expected = [peer._prob_measure(int(r)) * counts.sum() for r in counts]
    assert simple_good_turing(counts) == pytest.approx(expected)


@given(corpora)
def test_witten_bell_trigrams_equal_nltk(corpus):
    model = Model.train(corpus, Settings(2, False, "witten_bell"))
    names = [*model.labels, "#"]
    padded = [["#", "#", *sentence.tags, "#"] for sentence in corpus]
    grams = [
        [tuple(tags[i - n : i + 1]) for i in range(2, len(tags)) for n in range(3)]
        for tags in padded
    ]
    peer = WittenBellInterpolated(3)
    peer.fit(grams, names)
    for older, newer in product(range(len(names)), repeat=2):
        expected = [peer.score(tag, (names[older], names[newer])) for tag in names]
        assert model.transitions.after(older, newer) == pytest.approx(expected)


def test_deleted_interpolation_of_trigrams():
    """Held out, 0 0 0 is best predicted by its trigram, 1 1 2 by its bigram, 2 2 0 by neither."""
    rows = [(0, 0, 0)] * 4 + [(1, 0, 1), (1, 1, 2), (2, 1, 2), (2, 2, 0)]
    weights = deleted_interpolation(Table.count(list(np.array(rows).T)))
    assert weights == pytest.approx([2 / 8, 2 / 8, 4 / 8])
