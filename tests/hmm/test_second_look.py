import math
from collections import Counter
from copy import deepcopy
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_hmm_tagger.corpus import Sentence
from spacy_hmm_tagger.hmm.candidates import Candidates
from spacy_hmm_tagger.hmm.model import Model
from spacy_hmm_tagger.hmm.search.decoder import encode, viterbi
from spacy_hmm_tagger.hmm.search.lattice import ranked_tags
from spacy_hmm_tagger.hmm.second_look import model as constants
from spacy_hmm_tagger.hmm.second_look import templates as lists
from spacy_hmm_tagger.hmm.second_look import training
from spacy_hmm_tagger.hmm.second_look._traits import Traits
from spacy_hmm_tagger.hmm.second_look._weights import Weights, slots_of, train_epoch
from spacy_hmm_tagger.hmm.second_look.folds import held_out
from spacy_hmm_tagger.hmm.second_look.model import Rescorer, SecondLook
from spacy_hmm_tagger.hmm.second_look.templates import HERE, PLACES, TRAITS, parts_of
from spacy_hmm_tagger.hmm.settings import Settings
from spacy_hmm_tagger.hmm.unknown.word_classes import WordClasses
from tests.hmm.far_corpus import far_sentences
from tests.hmm.reference import sentences
from tests.pipeline.tagger_helpers import sample

AS_WRITTEN = Counter(word for sentence in sample() for word in sentence.words)
IN_ANY_CASE = Counter(map(str.lower, AS_WRITTEN.elements()))
COMMON = 0.0075 * AS_WRITTEN.total()


@pytest.fixture(scope="module")
def english():
    model = Model.train(sample(), Settings())
    return model, training.train(model, held_out(model, sample(), 3, model.beam, {})).look


def first_look(model, look, text):
    entries, encoded = encode(model, text, {})
    path = viterbi(entries, encoded, model.beam, posteriors=True)
    rescorer = Rescorer(look, model.labels)
    return entries, path, rescorer, Traits(entries, rescorer.columns).table()


def capitalised_run(word, sentence, words):
    runs = [list(run) for _, run in groupby(sentence, lambda at: words[at][0].isupper())]
    return next(run for run in runs if word in run) if words[word][0].isupper() else []


def plain_place(place, word, sentence, words, tags, landmarks):
    before, after = range(word - 1, sentence.start - 1, -1), range(word + 1, sentence.stop)
    run = capitalised_run(word, sentence, words)
    searched = {
        "landmark": (at for at in before if tags[at] in landmarks),
        "next_landmark": (at for at in after if tags[at] in landmarks),
        "uncommon": (at for at in before if IN_ANY_CASE[words[at].lower()] < COMMON),
        "last_capital": reversed(run if len(run) > 1 else []),
        "start": iter(sentence),
    }
    return next(searched[place], None) if place in searched else word + int(place)


def plain_value(part, word, sentence, words, tags, spaces, landmarks):
    """What a part of a template reads, from strings."""
    at = plain_place(PLACES[part.place], word, sentence, words, tags, landmarks)
    if at not in sentence:
        return None
    if part.trait == "spacing":
        if all(spaces[n] for n in sentence[:-1]):
            return None
        return at == sentence[0] or spaces[at - 1], at == sentence[-1] or spaces[at]
    if part.trait == "capitals":
        run = capitalised_run(word, sentence, words)
        names = [n for n in run if AS_WRITTEN[words[n]] == IN_ANY_CASE[words[n].lower()]]
        return min(len(run), 2), word in names, min(len(set(names) - {word}), 2)
    if part.trait == "style":
        capitals = [words[n][0].isupper() for n in sentence]
        n_words = sum(words[n][0].isalpha() for n in sentence)
        share = sum(capitals[1:]) / max(n_words - 1, 1)
        grade = sum(share >= least for least in (1e-9, 0.25, 0.5, 0.8))
        return capitals[0], grade, n_words >= 3, n_words >= 7
    if part.trait[:-1] in ("suffix", "prefix"):
        lower, length = words[at].lower(), int(part.trait[-1])
        return lower[-length:] if part.trait[:-1] == "suffix" else lower[:length]
    return {"word": words[at].lower(), "tag": tags[at], "first": at == sentence[0]}[part.trait]


def test_features_are_equal_exactly_where_their_plain_values_are(english):
    model, look = english
    templates = ["word[-2]", "word & tag[+1]", "tag[-2] & first", "spacing", "capitals"]
    templates += ["style", "word[-3]", "suffix1 & prefix2[+1]", "suffix3[-1]", "suffix4", "prefix4"]
    templates += [f"word[{place}]" for place in PLACES if place[-1].isalpha()]
    look = replace(look, templates=templates, landmarks=["VBD", "IN"])
    text = [sentence.words for sentence in sample("en", "dev")]
    _, path, rescorer, traits = first_look(model, look, text)
    words, tags = (
        [word for sentence in text for word in sentence],
        [model.labels[tag] for tag in path.tags],
    )
    spaces = np.random.RandomState(0).random_sample(len(words)) < 0.9
    bounds = pairwise(np.cumsum([0, *map(len, text)]))
    sentence_of = [range(first, last) for first, last in bounds for _ in range(first, last)]

    places, features = rescorer.features(traits, path, spaces)
    assert len(places) > 100
    for template, hashes in zip(templates, features.T.tolist(), strict=True):
        values = [
            tuple(
                plain_value(part, word, sentence_of[word], words, tags, spaces, look.landmarks)
                for part in parts_of(template)
            )
            for word in places[:, HERE]
        ]
        assert 1 < len(set(values)) == len(set(hashes)) == len({*zip(values, hashes, strict=True)})


def test_unsure_words_are_rescored_by_the_formula_and_no_others(english):
    model, look = english
    text = [sentence.words for sentence in sample("en", "dev")]
    _, first, rescorer, traits = first_look(model, look, text)
    places, features = rescorer.features(traits, first, None)
    features_of = dict(zip(places[:, HERE].tolist(), features, strict=True))
    final = deepcopy(first)
    rescorer.rescore(traits, final, None, all_shares=True)
    assert (final.tags != first.tags).any()

    is_ambiguous_mark = traits[first.words, TRAITS.index("kind")] & 1
    for word, shares in enumerate(ranked_tags(final.posteriors)):
        _, options, values = first.posteriors.select(np.array([word]))
        posteriors = dict(zip(options.tolist(), values, strict=True))
        assert (word in features_of) == (posteriors[first.tags[word]] < constants.SURE)
        assert sum(shares.values()) == pytest.approx(1)
        assert next(iter(shares)) == final.tags[word]
        if word not in features_of:
            assert final.tags[word] == first.tags[word]
            continue
        scores = {
            tag: constants.TRUST * math.log(share + constants.FLOOR)
            + look.weights.of(features_of[word], tag).sum()
            for tag, share in posteriors.items()
            if share or is_ambiguous_mark[word]
        }
        powers = {tag: math.exp(score / constants.TEMPERATURE) for tag, score in scores.items()}
        floored = {
            tag: powers.get(tag, 0) / sum(powers.values()) + constants.LEAST_SHARE
            for tag in posteriors
        }
        assert shares == pytest.approx({t: p / sum(floored.values()) for t, p in floored.items()})


def test_leaving_out_the_posteriors_of_sure_words_changes_no_tag(english):
    model, look = english
    text = [sentence.words for sentence in sample("en", "dev")]
    _, whole, rescorer, traits = first_look(model, look, text)
    entries, encoded = encode(model, text, {})
    short = viterbi(entries, encoded, model.beam, posteriors=True, sure=constants.SURE)
    assert len(short.posteriors.tags) < 0.8 * len(whole.posteriors.tags)
    spaces = np.random.RandomState(0).random_sample(len(whole.tags)) < 0.9
    for path in (whole, short):
        rescorer.rescore(traits, path, spaces)
    assert short.tags.tolist() == whole.tags.tolist()


@given(st.lists(st.floats(-9, 9, width=64), min_size=20, max_size=20), st.integers(0, 2**32 - 1))
def test_a_features_weights_come_back_from_its_row(values, feature):
    table, row = np.zeros(64 + 20), feature >> 26
    table[row : row + 20] = values
    weights = Weights(slots_of(table), 20)
    for column, value in enumerate(np.clip(values, -127 / 64, 127 / 64)):
        own, other = weights.of(np.array([feature, feature ^ 2**31], np.uint32), column)
        assert own == pytest.approx(value, abs=1 / 128) and other == 0


def test_an_epoch_equals_plain_adagrad():
    rng = np.random.RandomState(0)
    offsets, order = np.arange(0, 121, 3), rng.permutation(40)
    tags = np.concatenate([np.sort(rng.permutation(5)[:3]) for _ in range(40)]).astype(np.int64)
    gold, base = tags[offsets[:-1] + rng.randint(3, size=40)], rng.uniform(-1, 0, 120)
    features = rng.randint(2**32, size=(40, 4), dtype=np.uint32)
    state = np.array([[0, 1]] * (16 + 5), np.float32)
    options = Candidates(offsets, tags, base)
    train_epoch(order, options, gold.astype(np.int32), features, state, 5, 0.1)

    weights, squares = np.zeros(21), np.ones(21)
    for example in order:
        items, rows = range(offsets[example], offsets[example + 1]), features[example] >> 28
        powers = np.exp([base[item] + weights[rows + tags[item]].sum() for item in items])
        for item, share in zip(items, powers / powers.sum(), strict=True):
            error = share - (tags[item] == gold[example])
            for slot in rows + tags[item]:
                squares[slot] += error**2
                weights[slot] -= 0.1 * error / math.sqrt(squares[slot])
    assert state[:, 0] == pytest.approx(weights, abs=1e-5)


def test_an_absent_feature_has_no_weight(english):
    look = english[1]
    assert not any(look.weights.of(np.zeros(1, np.uint32), n) for n in range(len(look.labels) + 1))


def test_features_of_chosen_words_are_those_of_unsure_ones(english):
    _, path, rescorer, traits = first_look(*english, [s.words for s in sample("en", "dev")])
    places, features = rescorer.features(traits, path, None)
    every_word = np.arange(len(path.tags))
    assert (
        rescorer.features_at(traits, path, None, every_word)[1][places[:, HERE]] == features
    ).all()
    for words in ([-1], [len(every_word)], [len(every_word) - 1, 0]):
        with pytest.raises(IndexError):
            rescorer.features_at(traits, path, None, np.array(words))


def test_a_shorter_class_is_the_first_branches_of_the_whole(english):
    words = sorted(word for word in AS_WRITTEN if word.isalpha() and word.islower())[::2]
    paths = np.random.RandomState(0).randint(2**10, size=len(words))
    classes = WordClasses.from_words("made up", words, np.arange(len(words)), paths)
    depths = {"class6": 6, "class8": 8, "class": 10, "usual_class": 10}
    text = [word for word in AS_WRITTEN if word.isalpha() and word.islower()]
    model = Model.train(sample(), Settings(), classes)
    _, path, rescorer, traits = first_look(model, replace(english[1], templates=[*depths]), [text])
    features = rescorer.features_at(traits, path, None, np.arange(len(text)))[1]
    path_of = dict(zip(words, paths, strict=True))
    for depth, hashes in zip(depths.values(), features.T.tolist(), strict=True):
        values = [path_of[word] % 2**depth if word in path_of else None for word in text]
        assert len(set(values)) == len(set(hashes)) == len({*zip(values, hashes, strict=True)})


def test_templates_need_the_classes_and_the_dictionary_that_they_read():
    templates = ["word", "word & class8[+1]", "parts & likely_tags"]
    made = "made up", ["dog"], np.zeros(1, int), np.zeros(1, int)
    assert lists.usable(templates, None) == templates[:1]
    assert lists.usable(templates, WordClasses.from_words(*made)) == templates[:2]
    assert lists.usable(templates, WordClasses.from_words(*made, np.ones(1, np.uint8))) == templates


def test_the_landmarks_are_the_tags_that_matter_from_afar():
    corpus = far_sentences(600)
    model = Model.train(corpus, Settings())
    look = training.train(model, held_out(model, corpus, 3, model.beam, {})).look
    assert {"K1", "K2"} & set(look.landmarks) and not {"F1", "F2", "F3"} & set(look.landmarks)


def test_a_fold_has_not_seen_its_own_sentences():
    corpus = sentences(*["a/X b/Y"] * 4, *["a/A b/Y"] * 4)
    model = Model.train(corpus, Settings())
    tags = training.train(model, held_out(model, corpus, 2, model.beam, {})).tags
    assert [model.labels[tag] for tag in tags[::2]] == [*"AAAAXXXX"]


def test_five_folds_are_followed_by_halves():
    corpus = sentences(*["a/X b/Y"] * 5, *["a/A b/Y"] * 5)
    model = Model.train(corpus, Settings())
    text = held_out(model, corpus, 5, model.beam, {})
    assert text.length == 20 and text.gold[:20].tolist() == text.gold[20:].tolist()
    assert [model.labels[tag] for tag in text.path.tags[20::2]] == [*"AAAAAXXXXX"]
    assert training.train(model, text).tags.tolist() == text.path.tags[:20].tolist()


@pytest.mark.parametrize("folds", [2, 5])
def test_the_held_out_tags_gain_nothing_from_memorising_noise(folds):
    rng = np.random.RandomState(0)
    corpus = [Sentence([f"w{n}", "x"], ["W", "AB"[rng.randint(2)]]) for n in range(3000)]
    model = Model.train(corpus, Settings(lexical=False))
    look, tags = training.train(model, held_out(model, corpus, folds, model.beam, {}))
    gold = [model.labels.index(sentence.tags[1]) for sentence in corpus]
    assert look and np.mean(tags[1::2] == gold) < 0.53


def test_too_many_examples_are_thinned_out(monkeypatch):
    corpus = far_sentences(1500)
    model = Model.train(corpus, Settings())
    text, sizes = held_out(model, corpus, 2, model.beam, {}), []

    def measured(order, options, gold, features, *others):
        sizes.append(len(options.tags) * features.shape[1])
        train_epoch(order, options, gold, features, *others)

    monkeypatch.setattr(training, "train_epoch", measured)
    training.train(model, text)
    most = int(0.6 * min(sizes))
    monkeypatch.setattr(training, "_MOST_CELLS", most)
    sizes.clear()
    training.train(model, text)
    assert max(sizes) <= most


@pytest.mark.parametrize(
    "damage",
    [
        {"labels": ["NN"], "landmarks": []},
        {"landmarks": ["no tag"]},
        {"templates": []},
        {"templates": ["word[+9]"]},
        {"templates": ["colour"]},
        {"templates": ["word & word & word"]},
    ],
)
def test_an_inconsistent_state_is_refused(english, damage):
    state = english[1].state()
    assert SecondLook.from_state(state).state() == state
    with pytest.raises(ValueError, match=r"feature|landmark|impossible size"):
        SecondLook.from_state(state | damage)
