from itertools import pairwise

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.corpus.docs import make_doc
from spacy_hmm_tagger.evaluation.metrics import accuracy
from spacy_hmm_tagger.evaluation.scoring import outcomes_of, tagger_score
from spacy_hmm_tagger.pipeline.factories import SCORE_WEIGHTS
from spacy_hmm_tagger.sample import sample_path

VOCAB = Vocab()


@st.composite
def tokenised(draw, text, tags):
    cuts = sorted({0, len(text), *draw(st.sets(st.integers(0, len(text))))})
    words = [text[start:end] for start, end in pairwise(cuts)]
    chosen = ["" if word.isspace() else draw(st.sampled_from(tags)) for word in words]
    starts = [index == 0 or draw(st.booleans()) for index in range(len(words))]
    return Doc(VOCAB, words, [False] * len(words), tags=chosen, sent_starts=starts)


@given(st.text("ab\n", max_size=12), st.data())
def test_accuracy_equals_spacys_however_the_text_is_tokenised(text, data):
    example = Example(*(data.draw(tokenised(text, ["A", "B", ""])) for _ in range(2)))
    expected = Scorer.score_token_attr([example], "tag")["tag_acc"]
    assert tagger_score([example])["tag_acc"] == expected
    assert accuracy(outcomes_of(example)) == pytest.approx(expected)


def test_word_groups_use_the_normalized_word_and_skip_whitespace():
    words = ["„", "can", "\n", "xyz", "can"]
    starts = [True, False, False, True, False]
    gold = Doc(VOCAB, words, tags=["Q", "N", "", "N", "V"], sent_starts=starts)
    predicted = Doc(VOCAB, words, tags=["Q", "N", "_SP", "V", "N"])
    dictionary = {'"': ("Q",), "can": ("N", "V")}
    scores = tagger_score(iter([Example(predicted, gold)]), tag_dictionary=dictionary)
    assert scores["tag_acc_known"] == pytest.approx(2 / 3)
    assert (scores["tag_acc_unknown"], scores["tag_acc_ambiguous"]) == (0, 0.5)
    assert (scores["tag_acc_sentence"], scores["pos_acc"]) == (0.5, None)


def test_it_serves_spacys_own_tagger():
    nlp = spacy.blank("en")
    nlp.add_pipe("tagger", config={"scorer": {"@scorers": "spacy_hmm_tagger.tagger_scorer.v1"}})
    gold = Doc(nlp.vocab, ["a", "b"], tags=["A", "B"])
    examples = [Example(nlp.make_doc(gold.text), gold)]
    nlp.initialize(lambda: examples)
    scores = nlp.evaluate(examples)
    assert scores.keys() >= SCORE_WEIGHTS.keys()
    assert scores["tag_kappa"] == pytest.approx(2 * scores["tag_acc"] - 1)
    assert scores["tag_acc_unknown"] is None


@pytest.mark.parametrize("tagger", ["hmm", "brill", "hmm+brill"])
def test_it_is_the_default_of_our_taggers(sample_pipeline, tagger):
    nlp = sample_pipeline("en", tagger)
    gold = make_doc(nlp.vocab, read_corpus(sample_path("en-dev.txt")))
    scores = nlp.evaluate([Example(nlp.make_doc(gold.text), gold)])
    assert scores["tag_acc_unknown"] < scores["tag_acc"] < scores["tag_acc_known"]
    assert nlp.config["training"]["score_weights"]["tag_acc_unknown"] == 0
