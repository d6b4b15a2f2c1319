import math
import random
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from spacy_hmm_tagger.corpus import Sentence
from spacy_hmm_tagger.hmm.lexical import terms
from spacy_hmm_tagger.hmm.model import Model
from spacy_hmm_tagger.hmm.search.decoder import encode, lattice, tag_sentences, viterbi
from spacy_hmm_tagger.hmm.search.lattice import ranked_tags
from spacy_hmm_tagger.hmm.settings import Beam, Settings
from tests.hmm import reference
from tests.hmm.reference import all_settings, corpora, sentences, texts

EXACT = Beam()


@settings(max_examples=200)
@given(corpora, all_settings(lexical=False), texts)
def test_viterbi_posteriors_and_n_best_equal_brute_force(corpus, choices, words):
    model = Model.train(corpus, choices)
    scores = reference.textbook_scores(model, words)
    entries, text = encode(model, [words], {})
    path = viterbi(entries, text, EXACT)
    ranked = sorted((score for score in scores.values() if score > -math.inf), reverse=True)
    assert bool(path.impossible) == (not ranked)
    if not ranked:
        return
    assert scores[tuple(path.tags)] == pytest.approx(ranked[0])

    sentence = lattice(entries, text, EXACT)
    paths = sentence.best_paths(7)
    assert [found.score for found in paths] == pytest.approx(ranked[:7])
    assert [scores[tuple(found.tags)] for found in paths] == pytest.approx(ranked[:7])
    assert len({tuple(found.tags) for found in paths}) == len(paths)

    total = sum(map(math.exp, ranked))
    for i, shares in enumerate(sentence.posteriors()):
        for tag in range(len(model.labels)):
            mass = sum(math.exp(score) for tags, score in scores.items() if tags[i] == tag)
            assert shares.get(tag, 0) == pytest.approx(mass / total, abs=1e-9)


@given(corpora, st.sampled_from([0, 1, 2]), texts)
def test_the_lexical_model_scores_paths_by_its_formula(corpus, order, words):
    model = Model.train(corpus, Settings(order=order, emission_smoothing="witten_bell"))
    entries, text = encode(model, [words], {})
    paths = lattice(entries, text, EXACT).best_paths(4)
    for tags, score in paths:
        expected = terms.TRANSITION_WEIGHT * reference.transition_score(model, tags)
        for i, (word, tag) in enumerate(zip(words, tags, strict=True)):
            joint = reference._emissions(model, word, i == 0) * model.prior
            expected += terms.EMISSION_WEIGHT * math.log(joint[tag] / joint.sum())
            expected -= terms.PRIOR_WEIGHT * math.log(model.prior[tag])
        names = [model.labels[tag] for tag in tags]
        expected += reference.context_score(corpus, order, words, names)
        assert score == pytest.approx(expected)


@given(corpora, all_settings(), st.lists(texts, min_size=1, max_size=8))
def test_the_shortcuts_of_the_fast_search_lose_no_best_path(corpus, choices, text):
    model = Model.train(corpus, choices)
    for words, tags in zip(text, tag_sentences(model, text, EXACT), strict=True):
        paths = lattice(*encode(model, [words], {}), EXACT).best_paths(256)
        best = [path.tags for path in paths if path.score > paths[0].score - 1e-7]
        assert [model.labels.index(tag) for tag in tags] in best


@given(
    corpora,
    st.sampled_from([1, 2]),
    texts,
    st.sampled_from([None, 1, 2, 10]),
    st.sampled_from([None, 1, 2, 3]),
)
def test_the_beam_keeps_what_the_textbook_keeps(corpus, order, words, threshold, limit):
    model = Model.train(corpus, Settings(order, False, unknown_words="smoothed"))
    expected, cut_a_tie = reference.beam_search(model, words, threshold, limit)
    assume(not cut_a_tie)
    path = viterbi(*encode(model, [words], {}), Beam(threshold, limit))
    assert reference.textbook_scores(model, words)[tuple(path.tags)] == pytest.approx(expected)


def test_a_limit_holds_among_equal_states():
    model = Model.train(sentences("a/W", "a/X", "a/Y", "a/Z"), Settings(1, False, "none"))
    assert len(lattice(*encode(model, [["a"]], {}), Beam(limit=2)).best_paths(9)) == 2


@given(corpora, st.booleans(), st.lists(st.sampled_from(reference.WORDS), min_size=2, max_size=5))
def test_without_marks_the_search_finds_the_best_split(corpus, lexical, words):
    model = Model.train(corpus, Settings(lexical=lexical))
    entries, text = encode(model, [words], {})
    path = viterbi(entries, text._replace(starts=np.zeros_like(text.starts)), EXACT)
    _, marks, bonus = entries.prepare(text.words, np.zeros_like(text.starts))

    def score(splits):
        cuts = [i + 1 for i, is_split in enumerate(splits) if is_split]
        parts = (words[a:b] for a, b in zip([0, *cuts], [*cuts, None], strict=True))
        best = (lattice(*encode(model, [part], {}), EXACT).best_paths(1)[0] for part in parts)
        return sum(p.score for p in best) + bonus[1:][list(splits)].sum()

    options = product(*([False, True] if mark == 0 else [False] for mark in marks[1:]))
    assert score(path.starts[1:].tolist()) == pytest.approx(max(map(score, options)), abs=1e-5)


@given(corpora, all_settings(), st.lists(texts, min_size=1, max_size=4), st.sampled_from([None, 5]))
def test_a_batch_has_the_posteriors_of_its_sentences_paths(corpus, choices, text, threshold):
    model, beam = Model.train(corpus, choices), Beam(threshold)
    path = viterbi(*encode(model, text, {}), beam, posteriors=True)
    found = iter(ranked_tags(path.posteriors))
    for words in text:
        paths = lattice(*encode(model, [words], {}), beam).best_paths(256)
        weights = [math.exp(score - paths[0].score) for _, score in paths]
        for i in range(len(words)):
            shares = next(found)
            for tag in range(len(model.labels)):
                mass = sum(w for w, p in zip(weights, paths, strict=True) if p.tags[i] == tag)
                assert shares.get(tag, 0) == pytest.approx(mass / sum(weights), abs=1e-6)


@given(corpora, all_settings(), texts, st.sampled_from([None, 5]))
def test_rough_posteriors_share_each_likely_state_among_its_sources(
    corpus, choices, words, threshold
):
    entries, text = encode(Model.train(corpus, choices), [words], {})
    path = viterbi(entries, text, Beam(threshold), posteriors=True, rough=True)
    assume(not path.impossible)
    found = lattice(entries, text, Beam(threshold))
    nodes, mass = found.nodes, np.zeros(len(found.nodes))
    mass[-1] = 1
    for target in range(len(nodes) - 1, 0, -1):
        edges = found.edges[found.edges["target"] == target]
        odds = np.exp(nodes["score"][edges["source"]] + edges["score"] - nodes["score"][target])
        assume(abs(mass[target] - 0.05) > 1e-9)
        if mass[target] < 0.05:
            assume(not mass[target] or (odds > 1 - 1e-9).sum() == 1)
            odds = 1.0 * (edges["source"] == nodes["back"][target])
        mass[edges["source"]] += mass[target] * odds / odds.sum()
    for word, shares in enumerate(ranked_tags(path.posteriors)):
        for tag in range(len(entries.model.labels)):
            expected = mass[(nodes["word"] == word) & (nodes["tag"] == tag)].sum()
            assert shares.get(tag, 0) == pytest.approx(expected, abs=1e-6)


@given(corpora, st.sampled_from([1, 2]), st.lists(st.sampled_from("ab."), min_size=2, max_size=4))
def test_without_marks_the_posteriors_sum_over_all_splits(corpus, order, words):
    model = Model.train(corpus, Settings(order, False, unknown_words="smoothed"))
    entries, text = encode(model, [words], {})
    path = viterbi(entries, text._replace(starts=0 * text.starts), EXACT, posteriors=True)
    mass = np.zeros((len(words), len(model.labels)))
    for splits in product(*([False, True] if word == "." else [False] for word in words[:-1])):
        cuts = [0, *(i + 1 for i, is_split in enumerate(splits) if is_split), len(words)]
        parts = [reference.textbook_scores(model, words[a:b]).items() for a, b in pairwise(cuts)]
        for sentences_ in product(*parts):
            tags = [tag for part, _ in sentences_ for tag in part]
            mass[range(len(words)), tags] += math.exp(sum(score for _, score in sentences_))
    assert path.posteriors.matrix(len(model.labels)) == pytest.approx(mass / mass[0].sum())


@given(corpora, texts, st.data())
def test_a_given_tag_is_kept_and_the_rest_is_best_around_it(corpus, words, data):
    model = Model.train(corpus, Settings(lexical=False, unknown_words="smoothed"))
    place = data.draw(st.integers(0, len(words) - 1))
    tag = data.draw(st.integers(0, len(model.labels) - 1))
    entries, text = encode(model, [words], {})
    text.given[place] = tag
    scores = reference.textbook_scores(model, words)
    best = max(score for tags, score in scores.items() if tags[place] == tag)
    found = tuple(viterbi(entries, text, EXACT).tags)
    assert found[place] == tag
    assert scores[found] == pytest.approx(best)


def test_damage_stays_at_the_impossible_word():
    corpus = sentences("the/D can/N can/M rust/V the/D rust/N", "the/D rust/N can/M can/V")
    model = Model.train(corpus, Settings(1, False, "none", unknown_words="smoothed"))
    words = ["the", "can", "can", "zork", "the", "rust", "can", "can"]
    path = viterbi(*encode(model, [words], {}), Beam(10))
    assert "".join(model.labels[tag] for tag in path.tags) == "DNMVDNMV"
    assert path.impossible == [3]


def test_the_threshold_does_not_cut_off_the_only_path():
    corpus = sentences(*["a/X b/Y"] * 50, "a/Z c/W")
    model = Model.train(corpus, Settings(1, False, "none"))
    assert tag_sentences(model, [["a", "c"]], Beam(2)) == [["Z", "W"]]


@pytest.mark.parametrize("choices", [Settings(), Settings(2, False, "kneser_ney")])
def test_a_tagset_wider_than_one_block(choices):
    """Each tag decides the one after next, so only a trigram can tag the word "x"."""
    tags = list(range(150))
    random.Random(0).shuffle(tags)
    corpus = [
        Sentence([f"w{n}", "to", "x"], [f"A{n}", "TO", f"B{tags[n] % 9}"]) for n in range(150)
    ] * 6
    model = Model.train(corpus, choices)
    found = tag_sentences(model, [sentence.words for sentence in corpus[:150]], model.beam)
    assert found == [sentence.tags for sentence in corpus[:150]]


@pytest.mark.parametrize("n_tags", [63, 64, 130])
def test_paths_score_alike_with_dense_and_sparse_trigrams(n_tags):
    rng, tags = random.Random(0), [f"T{n}" for n in range(n_tags)]
    corpus = [Sentence([tag.lower()], [tag]) for tag in tags]
    corpus += [Sentence(list("abab"), rng.choices(tags[::16], k=4)) for _ in range(60)]
    model, words = Model.train(corpus, Settings(2, False, "witten_bell")), list("abba")
    paths = lattice(*encode(model, [words], {}), Beam(1000)).best_paths(20)
    assert len(paths) == 20
    for found, score in paths:
        emissions = [
            reference._emissions(model, w, False)[t] for w, t in zip(words, found, strict=True)
        ]
        expected = reference.transition_score(model, found) + np.log(emissions).sum()
        assert score == pytest.approx(expected)


def test_posteriors_are_right_where_the_steps_are_too_many_to_keep():
    rng = random.Random(0)
    corpus = [Sentence(["a", "b"], [f"T{rng.randrange(40)}" for _ in "ab"]) for _ in range(400)]
    model = Model.train(corpus, Settings(1, False, unknown_words="smoothed"))
    found = viterbi(*encode(model, [["a"] * 1000], {}), EXACT, posteriors=True).posteriors
    steps = model.transitions.bigrams[:-1, :-1] * model.emission_probabilities("a")
    # Far from both ends, forward and backward are the matrix's leading eigenvectors.
    shares = np.linalg.matrix_power(steps / np.abs(np.linalg.eigvals(steps)).max(), 200).diagonal()
    assert found.matrix(40)[100:900] == pytest.approx(np.tile(shares, (800, 1)))
