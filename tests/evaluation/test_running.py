import random
from functools import partial
from itertools import product

import pytest
import spacy
from spacy.training import Example

from spacy_hmm_tagger import TaggerError, TaggerWarning
from spacy_hmm_tagger.corpus import Sentence, read_corpus
from spacy_hmm_tagger.corpus.docs import make_doc
from spacy_hmm_tagger.evaluation import experiments
from spacy_hmm_tagger.evaluation.running import evaluate_pipeline, tag_dictionary_of
from spacy_hmm_tagger.sample import sample_path
from spacy_hmm_tagger.training.pipelines import train_pipeline
from tests.evaluation.helpers import sentence


@pytest.fixture(scope="module")
def training():
    return list(read_corpus(sample_path("en-train.txt")))


@pytest.fixture(scope="module")
def held_out():
    return list(read_corpus(sample_path("en-dev.txt")))


@pytest.fixture
def measure(held_out):
    return partial(evaluate_pipeline, sentences=held_out, name="model")


@pytest.fixture
def all_nouns():
    nlp = spacy.blank("en")
    nlp.add_pipe("attribute_ruler").add([[{}]], {"TAG": "NN", "POS": "NOUN"})
    return nlp


def test_gold_tokens_score_as_in_spacy(sample_pipeline, held_out, measure):
    nlp = sample_pipeline("en")
    parts = [held_out[start : start + 10] for start in range(0, len(held_out), 10)]
    theirs = nlp.evaluate(
        [Example(make_doc(nlp.vocab, p, tagged=False), make_doc(nlp.vocab, p)) for p in parts]
    )
    ours = measure(nlp).scores
    for key in ("tag_acc", "tag_acc_unknown", "tag_acc_ambiguous", "tag_kappa"):
        assert ours[key] == pytest.approx(theirs[key])
    assert ours["tokens"] == sum(map(len, held_out))


def test_raw_text_pays_for_the_tokeniser(all_nouns):
    gold = [Sentence(["net", "work", "dog"], ["NN"] * 3, ["NOUN"] * 3, [False, True, False])]
    assert evaluate_pipeline(all_nouns, gold, "model").scores["tag_acc"] == 1
    raw = evaluate_pipeline(all_nouns, gold, "model", raw_text=True)
    assert raw.scores["tag_acc"] == raw.scores["pos_acc"] == 0.5  # precision 1, recall 1/3
    assert raw.errors == [("NN", "", 2)]


def test_raw_text_without_the_real_spacing_is_warned_of(all_nouns):
    with pytest.warns(TaggerWarning, match="joined by spaces"):
        evaluate_pipeline(all_nouns, [sentence("a/DT dog/NN")], "model", raw_text=True)


def test_a_foreign_pipeline_knows_words_only_from_a_given_corpus(all_nouns):
    run = partial(evaluate_pipeline, all_nouns, [sentence("a/DT dog/NN")], "model")
    assert run().scores["tag_acc_unknown"] is None
    scores = run(tag_dictionary=tag_dictionary_of([sentence("a/DT dog/")])).scores
    assert (scores["tag_acc_known"], scores["tag_acc_unknown"]) == (0, 1)
    with pytest.raises(TaggerError, match="needs taggers with a lexicon"):
        run(closed_vocabulary=True)


def test_spacys_own_tagger_gives_its_labels(held_out, measure):
    nlp = spacy.blank("en")
    tagger = nlp.add_pipe("tagger")
    example = Example(*(make_doc(nlp.vocab, held_out, tagged=tagged) for tagged in (False, True)))
    nlp.initialize(lambda: [example])
    result = measure(nlp)
    assert result.labels == set(tagger.labels)
    assert result.scores["tag_acc"] == pytest.approx(nlp.evaluate([example])["tag_acc"])


def test_a_pipeline_without_a_tagger_is_refused(measure):
    with pytest.raises(TaggerError, match="model sets no tags"):
        measure(spacy.blank("en"))


@pytest.mark.parametrize("tagger", ["hmm+brill", "brill", "unigram"])
def test_closed_vocabulary_allows_the_tags_of_training_and_test(training, held_out, tagger):
    nlp = train_pipeline(training, "en", tagger=tagger)
    before = evaluate_pipeline(nlp, held_out, "model").scores
    closed = evaluate_pipeline(nlp, held_out, "model", closed_vocabulary=True)
    allowed = tag_dictionary_of(training + held_out)
    for outcome in closed.outcomes:
        assert all(tag in allowed.get(word, {tag}) for word, _, tag in outcome.scored())
    assert before["tag_acc"] < closed.scores["tag_acc"] < 1
    assert closed.scores["tokens_unknown"] == before["tokens_unknown"]


def test_rule_curve_runs_from_no_rule_to_all_and_restores_them(training, measure):
    nlp = train_pipeline(training, "en", tagger="brill")
    rules = list(nlp.get_pipe("brill_tagger").rules)
    curve = experiments.rule_curve(nlp, measure)
    assert (curve[0]["rules"], curve[-1]["rules"]) == (0, len(rules))
    assert curve[0]["tag_acc"] < curve[-1]["tag_acc"] == measure(nlp).scores["tag_acc"]
    assert list(nlp.get_pipe("brill_tagger").rules) == rules
    assert curve[-1]["tag_acc_interval"] == measure(nlp).scores["tag_acc_interval"]
    assert (curve[0]["difference"], curve[0]["p_value"]) == (0, 1)
    assert curve[-1]["difference"] == pytest.approx(curve[-1]["tag_acc"] - curve[0]["tag_acc"])


@pytest.mark.parametrize("tagger", ["hmm+brill", "unigram"])
def test_learning_curve_ends_at_the_model_itself(sample_pipeline, training, measure, tagger):
    nlp = sample_pipeline("en", tagger)
    curve = experiments.learning_curve(nlp, training, measure)
    sizes = [point["tokens"] for point in curve]
    assert sizes == sorted(set(sizes))
    assert sizes[0] < sizes[-1] / 20
    assert sizes[-1] == sum(map(len, training))
    assert curve[0]["tag_acc"] < curve[-1]["tag_acc"] == measure(nlp).scores["tag_acc"]


def test_learning_curve_keeps_word_classes_whose_file_is_gone(tmp_path):
    words = ["".join(letters) for letters in product("bdfgklmnprstvzaeiouy", repeat=2)]
    nouns = set(random.Random(0).sample(words, 200))
    classes = tmp_path / "paths"
    classes.write_text("".join(f"{int(word in nouns)}\t{word}\t9\n" for word in words))
    corpus = [sentence(f"{w}/{'NN' if w in nouns else 'VB'}") for w in words]
    nlp = train_pipeline(corpus[:300], "en", word_classes=str(classes))
    classes.unlink()
    measure = partial(evaluate_pipeline, sentences=corpus[300:], name="model")
    assert experiments.learning_curve(nlp, corpus[:300], measure)[-1]["tag_acc"] > 0.95


def test_each_sentence_is_tested_once_by_a_model_that_never_saw_it():
    corpus = [sentence(f"the/DT word{number}/NN") for number in range(7)]
    train = partial(train_pipeline, lang="en", tagger="unigram")
    whole, folds = experiments.cross_validate([*corpus, sentence("untagged/")], train, 3)
    assert [outcome.words for outcome in whole.outcomes] == [s.words for s in corpus]
    assert [fold.scores["sentences"] for fold in folds] == [2, 2, 3]
    assert (whole.scores["tokens_known"], whole.scores["tokens_unknown"]) == (7, 7)
    for impossible in (1, 8):
        with pytest.raises(TaggerError, match=f"{impossible} folds of 7"):
            experiments.cross_validate(corpus, train, impossible)
