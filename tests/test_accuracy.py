"""Floors under the accuracy that the project has reached, on the real corpora."""

from functools import cache

import numpy as np
import pytest
import spacy
from spacy.tokens import Doc

from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.corpus.docs import make_docs
from spacy_hmm_tagger.training.pipelines import train_pipeline


@cache
def read(path):
    return list(read_corpus(path))


def tag(nlp, sentences, marks=True, **options):
    docs = make_docs(nlp.vocab, sentences, tagged=False)
    if not marks:
        docs = (Doc(nlp.vocab, [token.text for token in doc]) for doc in docs)
    tokens = [token for doc in nlp.pipe(docs, **options) for token in doc]
    gold = [tag for sentence in sentences for tag in sentence.tags]
    return tokens, np.array([t.tag_ == right for t, right in zip(tokens, gold, strict=True)])


def accuracy(*args, **options):
    return 100 * tag(*args, **options)[1].mean()


@pytest.mark.parametrize(("lang", "least"), [("en", 95.8), ("de", 95.6)])
def test_the_default_pipeline(real_pipeline, real_splits, lang, least):
    assert accuracy(real_pipeline(lang), read(real_splits[lang]["test"])) >= least


@pytest.mark.parametrize(("lang", "least"), [("en", 96.0), ("de", 96.0)])
def test_with_word_classes(real_splits, lang, least):
    pytest.importorskip("spacy_lookups_data")
    nlp = spacy.blank(lang)
    nlp.add_pipe("hmm_tagger").fit(read(real_splits[lang]["train"]), word_classes="spacy")
    assert accuracy(nlp, read(real_splits[lang]["test"])) >= least


def test_rules_mend_what_the_hmm_alone_gets_wrong(real_splits):
    """The German verb bracket is beyond a trigram's reach."""
    nlp = train_pipeline(read(real_splits["de"]["train"]), "de", hmm={"second_look": False})
    test = read(real_splits["de"]["test"])
    alone = accuracy(nlp, test, disable=["brill_tagger"])
    assert alone >= 93.2
    assert accuracy(nlp, test) >= max(alone + 0.05, 93.8)


def test_without_sentence_marks(real_pipeline, real_splits):
    test = read(real_splits["en"]["test"])
    assert accuracy(real_pipeline("en"), test, marks=False, disable=["brill_tagger"]) >= 94.1


def test_the_german_example(real_pipeline):
    doc = real_pipeline("de")("Am blauen Himmel ziehen die Wolken.")
    assert " ".join(token.tag_ for token in doc) == "APPRART ADJA NN VVFIN ART NN $."


def test_tnt_settings_do_as_well_as_nltk(real_splits):
    tnt = {"lexical": False, "smoothing": "deleted_interpolation", "unknown_words": "suffix"}
    nlp = train_pipeline(read(real_splits["en"]["train"]), "en", tagger="hmm", hmm=tnt)
    assert accuracy(nlp, read(real_splits["en"]["test"])) >= 92.56


def test_the_most_confident_tokens_are_right(real_pipeline, real_splits, monkeypatch):
    nlp = real_pipeline("en")
    monkeypatch.setattr(nlp.get_pipe("hmm_tagger"), "probabilities", True)
    tokens, is_right = tag(nlp, read(real_splits["en"]["test"]))
    by_confidence = np.argsort([-token._.tag_prob for token in tokens])
    assert is_right[by_confidence[: int(0.8 * len(tokens))]].mean() >= 0.99
