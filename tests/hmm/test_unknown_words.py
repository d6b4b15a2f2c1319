import statistics

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.linear_model import LogisticRegression

from spacy_hmm_tagger.hmm.candidates import Candidates
from spacy_hmm_tagger.hmm.model import Model
from spacy_hmm_tagger.hmm.settings import Settings
from spacy_hmm_tagger.hmm.unknown._maxent import Maxent
from spacy_hmm_tagger.hmm.unknown.suffixes import SuffixAnalysis
from tests.hmm.reference import sentences


def test_suffix_analysis_worked_by_hand():
    corpus = sentences("king/N going/V doing/V dog/N Sing/P", *["bring/X"] * 11)
    analysis = SuffixAnalysis(Model.train(corpus, Settings(lexical=False)).word_counts)
    expected = np.array([2, 1, 2, 11]) / 16  # N P V X
    sigma = statistics.stdev(expected.tolist())
    # -g, -ng, -ing, -oing. "bring" is too common to count, and "Sing" is capitalised.
    for counts in ([2, 0, 2, 0], [1, 0, 2, 0], [1, 0, 2, 0], [0, 0, 2, 0]):
        expected = (np.array(counts) / sum(counts) + sigma * expected) / (1 + sigma)
    lower, capital = analysis.guess(["booing", "Booing"], False).matrix(4)
    assert lower == pytest.approx(expected)
    assert capital.argmax() == 1


def test_maxent_reaches_the_optimum_that_scikit_learn_finds():
    random = np.random.RandomState(0)
    present = random.rand(200, 6) < 0.4
    present[:, 0] = True
    tags = (present @ random.randn(6, 3) + random.gumbel(size=(200, 3))).argmax(axis=1)
    peer = LogisticRegression(fit_intercept=False, tol=1e-8).fit(present, tags)

    starts, features = np.append(0, present.sum(axis=1).cumsum()), present.nonzero()[1].astype("i4")
    all_tags, weights = np.tile(np.arange(3, dtype="i4"), 6), np.zeros(18, "f4")
    maxent = Maxent(np.arange(6, dtype="u8"), np.arange(7) * 3, all_tags, weights, 3, 1e9, 3)
    targets = Candidates(np.arange(201), tags, np.ones(200))
    penalties, squares = (1 / present.sum(axis=0)).astype("f4"), np.full(18, 0.1, "f4")
    for epoch in range(300):
        rate = 0.3 * (1 - epoch / 300)
        maxent.train_epoch(
            random.permutation(200), starts, features, targets, penalties, squares, rate
        )
    nothing = Candidates.from_matrix(np.zeros((200, 0)))
    ours = Candidates(*maxent.predict(starts, features.astype("u8"), nothing)).matrix(3)
    assert ours == pytest.approx(peer.predict_proba(present), abs=0.005)


@pytest.mark.parametrize("k", [1, 3])
def test_the_guess_counts_as_k_occurrences_and_only_the_best_tags_stay(k):
    weights = np.log(np.array([0.1, 0.4, 0.2, 0.3], "f4"))
    maxent = Maxent(
        np.zeros(1, "u8"), np.array([0, 4]), np.arange(4, dtype="i4"), weights, 4, 100, 2, k
    )
    seen = Candidates.from_matrix(np.array([[3.0, 0, 0, 0], [0, 0, 0, 0]]))
    found = maxent.predict(np.array([0, 1, 2]), np.zeros(2, "u8"), seen)
    expected = [np.array([3 + 0.1 * k, 0.4 * k, 0, 0.3 * k]) / (3 + k), [0, 0.4, 0, 0.3]]
    assert Candidates(*found).matrix(4) == pytest.approx(np.array(expected))


@pytest.mark.parametrize(
    ("lang", "word", "tag"),
    [
        ("en", "glorping", "VBG"),
        ("en", "glorpishly", "RB"),
        ("en", "glorpers", "NNS"),
        ("en", "Glorpton", "NNP"),
        ("en", "8,271", "CD"),
        ("de", "Glorpung", "NN"),
        ("de", "glorpischen", "ADJA"),
        ("de", "abgeglorpt", "VVPP"),
    ],
)
def test_the_guesser_reads_spelling(sample_pipeline, lang, word, tag):
    model = sample_pipeline(lang).get_pipe("hmm_tagger")._trained
    assert (
        model.labels[model.guesser.guess([word], False).matrix(len(model.labels)).argmax()] == tag
    )


@given(st.text(min_size=0, max_size=200), st.booleans())
def test_any_string_gets_a_guess(sample_pipeline, word, initial):
    guess = sample_pipeline("de").get_pipe("hmm_tagger")._trained.guesser.guess([word], initial)
    assert len(guess.tags) and guess.values.min() > 0 and guess.values.sum() < 1.0001
