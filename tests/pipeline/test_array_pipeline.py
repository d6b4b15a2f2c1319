"""Word numbers and documents are two ways into one core."""

import numpy as np
import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc

from spacy_hmm_tagger.pipeline.array_pipeline import ArrayPipeline
from tests.pipeline.tagger_helpers import blank, sample, trained

WORDS = ["The", "the", "dog", "can", "run", "zorks", "ﬁsh", ".", "?", '"', ",", "She"]
TOKENS = st.tuples(
    st.sampled_from(WORDS),
    st.booleans(),
    st.sampled_from([0, 0, 0, 1, -1]),
    st.sampled_from(["", "", "", "", "NN", "VB"]),
)


@pytest.fixture(scope="module", params=["hmm", "brill", "hmm+brill"])
def nlp(request):
    nlp = trained(request.param, sample()[:150])
    if request.param == "hmm+brill":
        rules = ["NN -> VB if tag[-1] = DT", "* -> NEW if tag[-1] = <s> and lower = she"]
        nlp.get_pipe("brill_tagger").rules = rules
    if "hmm" in request.param:
        nlp.get_pipe("hmm_tagger").probabilities = True
    nlp.pipeline[0][1].add_lexicon({"dog": ["NN", "JJ"]})
    return nlp


@given(st.lists(st.lists(TOKENS, min_size=1, max_size=12), min_size=1, max_size=3))
def test_it_gives_what_the_pipeline_writes_on_documents(nlp, texts):
    docs = []
    for text in texts:
        words, spaces, marks, tags = map(list, zip(*text, strict=True))
        spaces[-1], marks[0] = True, 1
        docs.append(Doc(nlp.vocab, words, spaces, tags=tags, sent_starts=marks))
    arrays = ArrayPipeline.of(nlp)
    arrays.add(WORDS)
    tokens = [token for doc in docs for token in doc]
    has_hmm = "hmm_tagger" in nlp.pipe_names
    found = arrays.tag(
        np.array([WORDS.index(token.text) for token in tokens], np.int32),
        np.concatenate([doc.to_array("SENT_START") for doc in docs]).astype(np.int8),
        np.array([bool(token.whitespace_) for token in tokens]),
        [n for n, token in enumerate(tokens) if token.i == 0],
        presets=np.array([arrays.labels.index(t.tag_) if t.tag else -1 for t in tokens], np.int32),
        probabilities=has_hmm,
    )
    tokens = [token for doc in nlp.pipe(docs) for token in doc]
    assert [arrays.labels[tag] for tag in found.tags] == [token.tag_ for token in tokens]
    assert found.pos.tolist() == [token.pos for token in tokens]
    if has_hmm:
        assert found.probabilities.tolist() == pytest.approx([t._.tag_prob for t in tokens])


def test_other_pipelines_have_no_such_way(sample_pipeline):
    nlp = spacy.blank("en")
    assert ArrayPipeline.of(nlp) is ArrayPipeline.of(blank()) is None
    nlp.add_pipe("hmm_tagger", source=sample_pipeline("en"))
    assert ArrayPipeline.of(nlp) is not None
    nlp.add_pipe("sentencizer")
    assert ArrayPipeline.of(nlp) is None


@pytest.mark.parametrize("earlier", [[], ["zorks", " ", "ﬁsh"], ["fish", "ﬁsh"]])
def test_it_can_start_from_the_words_that_the_tagger_has_met(earlier):
    nlp = trained("hmm+brill", sample()[:150])
    text = ["The", "dog", "can", "fish", "zorks", "."]
    nlp(Doc(nlp.vocab, earlier))
    arrays = ArrayPipeline.of(nlp)
    words = list(arrays.take_prepared_words())
    assert len(set(words)) == len(words) == len(arrays)
    assert ("The" in words) == ("fish" not in earlier)  # a word that stands twice spoils them
    new = [word for word in text if word not in words]
    arrays.add(new)
    rows = np.array([(words + new).index(word) for word in text], np.int32)
    found = arrays.tag(rows, np.array([1, 0, 0, 0, 0, 0], np.int8), np.ones(6, bool))
    assert [arrays.labels[tag] for tag in found.tags] == [t.tag_ for t in nlp(Doc(nlp.vocab, text))]
