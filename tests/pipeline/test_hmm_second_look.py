import copy
import pickle
import xml.etree.ElementTree as ET

import numpy as np
import pytest
import srsly
from spacy.tokens import Doc

from spacy_hmm_tagger import InputError, TaggerWarning, explain
from spacy_hmm_tagger.corpus import Sentence, read_corpus
from spacy_hmm_tagger.corpus.docs import make_doc, make_docs
from spacy_hmm_tagger.files import saved
from spacy_hmm_tagger.pipeline.array_pipeline import ArrayPipeline
from spacy_hmm_tagger.pipeline.hmm import tagger
from tests.hmm.far_corpus import far_sentences
from tests.pipeline.tagger_helpers import blank, sample, tags

CORPUS, TEST = far_sentences(600), far_sentences(60, seed=1)


def fitted(corpus=CORPUS, **config):
    nlp = blank(**config)
    nlp.get_pipe("hmm_tagger").fit(corpus)
    return nlp


@pytest.fixture(scope="module")
def saved_bytes():
    return fitted().get_pipe("hmm_tagger").to_bytes()


@pytest.fixture
def nlp(saved_bytes):
    nlp = blank()
    nlp.get_pipe("hmm_tagger").from_bytes(saved_bytes)
    return nlp


@pytest.fixture
def hmm(nlp):
    return nlp.get_pipe("hmm_tagger")


def tagged(nlp, sentences=TEST):
    return [t for doc in nlp.pipe(make_docs(nlp.vocab, sentences, tagged=False)) for t in doc]


def accuracy(nlp, word=None, sentences=TEST):
    pairs = zip(tagged(nlp, sentences), (tag for s in sentences for tag in s.tags), strict=True)
    return np.mean([token.tag_ == tag for token, tag in pairs if word in (None, token.text)])


def corrected(nlp):
    """A sentence in which the HMM gets "run" wrong, and that word's place."""
    hmm = nlp.get_pipe("hmm_tagger")
    hmm.second_look = False
    sentence = next(s for s in TEST if accuracy(nlp, "run", [s]) == 0)
    hmm.second_look = None
    return sentence, sentence.words.index("run")


@pytest.mark.parametrize("word", ["run", '"'])
def test_it_sees_far_words_and_spacing_and_can_be_switched_off(nlp, hmm, word):
    assert accuracy(nlp, word) == 1
    hmm.second_look = False
    assert accuracy(nlp, word) < 0.7


def test_text_without_spacing_keeps_the_other_gains(nlp):
    assert accuracy(nlp, "run", [Sentence(s.words, s.tags) for s in TEST]) == 1


@pytest.mark.parametrize("respell", [str.lower, str.upper])
def test_text_without_case_gains_too(nlp, respell):
    text = [Sentence(list(map(respell, s.words)), s.tags, spaces=s.spaces) for s in TEST]
    assert accuracy(nlp, respell("run"), text) == 1


def test_a_textbook_model_has_it_only_on_request():
    assert accuracy(fitted(lexical=False), "run") < 0.7
    assert accuracy(fitted(lexical=False, second_look=True), "run") == 1


def test_a_tiny_corpus_is_left_to_the_hmm():
    with_it, without = (fitted(sample()[:20], second_look=choice) for choice in (True, False))
    assert with_it.get_pipe("hmm_tagger").to_bytes() == without.get_pipe("hmm_tagger").to_bytes()


def test_presets_and_the_lexicon_bind_it(nlp, hmm):
    sentence, place = corrected(nlp)
    wrong = {"R1": "R2", "R2": "R1"}[sentence.tags[place]]
    for preset in (wrong, "FOREIGN"):
        doc = make_doc(nlp.vocab, [sentence], tagged=False)
        doc[place].tag_ = preset
        assert "at 'run'" not in str(explain(nlp, doc))
        assert nlp(doc)[place].tag_ == preset
    hmm.add_lexicon({"run": [wrong, "F1"]})
    assert tagged(nlp, [sentence])[place].tag_ == wrong


def test_tag_prob_follows_it_and_n_best_does_not(nlp, hmm):
    sentence, place = corrected(nlp)
    hmm.probabilities, hmm.n_best = True, 1
    token = tagged(nlp, [sentence])[place]
    assert token.tag_ == sentence.tags[place] == next(iter(token._.tag_probs))
    assert token._.tag_prob > 0.5
    assert token.doc._.n_best[0].sequences[0].tags[place] != token.tag_


def test_arrays_get_the_probabilities_that_documents_get(nlp, hmm):
    hmm.probabilities = True
    tokens, arrays = tagged(nlp), ArrayPipeline.of(nlp)
    arrays.add([token.text for token in tokens])
    found = arrays.tag(
        np.arange(len(tokens), dtype=np.int32),
        np.array([1 if token.is_sent_start else -1 for token in tokens], np.int8),
        np.array([bool(token.whitespace_) for token in tokens]),
        probabilities=True,
    )
    assert found.probabilities.tolist() == [token._.tag_prob for token in tokens]


def test_explain_names_the_features_that_changed_a_tag(nlp):
    sentence, place = corrected(nlp)
    explanation = explain(nlp, make_doc(nlp.vocab, [sentence], tagged=False))
    lines = str(explanation).splitlines()
    at = next(n for n, line in enumerate(lines) if line.startswith("Second look at 'run'"))
    assert f"-> {sentence.tags[place]} (" in lines[at] and "[landmark] = " in lines[at + 1]
    assert "cell final" in [part.get("class") for part in ET.fromstring(explanation.svg())]


def test_learning_a_tag_that_renumbers_the_others_keeps_it(nlp, hmm):
    hmm.learn([Sentence(["la", "oh", "le"], ["F1", "A", "F2"])])
    assert hmm.labels[0] == "A" and accuracy(nlp) == 1
    assert tags(nlp(Doc(nlp.vocab, ["la", "oh", "le"]))) == ["F1", "A", "F2"]


def test_it_survives_pickling(nlp):
    assert accuracy(pickle.loads(pickle.dumps(nlp))) == 1


def test_arpa_text_leaves_it_out_and_says_so(nlp, hmm, tmp_path):
    with pytest.warns(TaggerWarning, match="the second look"):
        hmm.export_arpa(tmp_path / "model.arpa")
    hmm.load_arpa(tmp_path / "model.arpa")
    assert accuracy(nlp, "run") < 0.7


def test_cross_validation_includes_it_and_is_free_after_fit(monkeypatch):
    hmm = fitted().get_pipe("hmm_tagger")
    assert hmm.cross_validate(CORPUS[:400], 2) == [s.tags for s in CORPUS[:400]]
    monkeypatch.setattr(tagger, "held_out", None)
    assert hmm.cross_validate(copy.deepcopy(CORPUS), 5) == [s.tags for s in CORPUS]


def test_a_damaged_one_is_refused_and_the_old_one_stays(nlp, hmm, saved_bytes):
    state = srsly.msgpack_loads(srsly.msgpack_loads(saved_bytes)["payload"])
    state["model"]["second_look"]["slots"] = saved.pack_array(np.zeros(7, np.int8))
    with pytest.raises(InputError, match=r"damaged \(a table of weights"):
        hmm.from_bytes(saved.pack("hmm_tagger", 2, state))
    assert accuracy(nlp) == 1


@pytest.mark.parametrize(("lang", "least_gain"), [("en", 0.004), ("de", 0.003)])
def test_on_real_text_it_gains_and_stays_calibrated(real_pipeline, real_splits, lang, least_gain):
    dev = list(read_corpus(real_splits[lang]["dev"]))
    nlp = blank(lang=lang, probabilities=True)
    hmm = nlp.get_pipe("hmm_tagger")
    hmm.from_bytes(real_pipeline(lang).get_pipe("hmm_tagger").to_bytes())
    tokens, gold = tagged(nlp, dev), [tag for sentence in dev for tag in sentence.tags]
    is_right = np.array([token.tag_ for token in tokens]) == gold
    confidence = np.array([token._.tag_prob for token in tokens])
    gaps = np.bincount((confidence * 9.999).astype(int), confidence - is_right)
    assert np.abs(gaps).sum() / len(tokens) < 0.01
    hmm.second_look = hmm.probabilities = False
    assert is_right.mean() - accuracy(nlp, sentences=dev) > least_gain
