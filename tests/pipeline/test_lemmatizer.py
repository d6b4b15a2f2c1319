import pickle

import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_hmm_tagger import InputError, TaggerError, TaggerWarning
from spacy_hmm_tagger.corpus import Sentence, read_corpus
from spacy_hmm_tagger.corpus.docs import make_docs
from spacy_hmm_tagger.pipeline.lemmas import lemmatizer
from spacy_hmm_tagger.pipeline.lemmas._pairs import PairCache

GOLD = Sentence(
    ["Dogs", "saw", "cats", "near", "a", "saw", "."],
    ["NNS", "VBD", "NNS", "IN", "DT", "NN", "."],
    lemmas=["dog", "see", "cat", "", "a", "saw", "."],
)


def pipeline(sentences=(GOLD,) * 3, **config):
    nlp = spacy.blank("en")
    nlp.add_pipe("hmm_tagger")
    nlp.add_pipe("tag_lemmatizer", config={"lookups": False} | config)
    examples = [Example(doc.copy(), doc) for doc in make_docs(nlp.vocab, sentences)]
    nlp.initialize(lambda: examples)
    return nlp


def lemmas(doc):
    return [token.lemma_ for token in doc]


def test_the_tag_decides_and_whitespace_is_its_own_lemma():
    doc = pipeline()("Dogs saw cats\nnear a saw.")
    assert lemmas(doc) == ["dog", "see", "cat", "\n", "near", "a", "saw", "."]


@pytest.mark.parametrize(("overwrite", "first"), [(False, "mine"), (True, "dog")])
def test_after_any_tagger_with_lemmas_that_are_set(overwrite, first):
    component = pipeline(overwrite=overwrite).get_pipe("tag_lemmatizer")
    words, tags = ["Dogs", "voles", "cats"], ["NNS", "NNS", ""]
    doc = Doc(spacy.blank("en").vocab, words, tags=tags, lemmas=["mine", "", ""])
    assert lemmas(component(doc)) == [first, "vole", ""]
    assert lemmas(component(Doc(doc.vocab, []))) == []


def test_it_needs_a_tagger_and_says_so():
    nlp = pipeline()
    nlp.remove_pipe("hmm_tagger")
    assert nlp.analyze_pipes()["problems"] == {"tag_lemmatizer": ["token.tag"]}
    with pytest.raises(TaggerError, match="after a tagger"):
        nlp("Dogs")
    with pytest.raises(TaggerError, match="is not trained"):
        spacy.blank("en").add_pipe("tag_lemmatizer").lemma("Dogs", "NNS")


def test_without_lemmas_it_disables_itself(tmp_path):
    with pytest.warns(TaggerWarning, match="no lemmas"):
        pipeline([Sentence(GOLD.words, GOLD.tags)]).to_disk(tmp_path)
    nlp = spacy.load(tmp_path)
    assert nlp.pipe_names == ["hmm_tagger"]
    nlp.enable_pipe("tag_lemmatizer")
    with pytest.raises(TaggerError, match="has learnt nothing"):
        nlp("Dogs")


def test_a_saved_model_needs_no_extra(tmp_path, monkeypatch):
    pytest.importorskip("spacy_lookups_data")
    assert pipeline().get_pipe("tag_lemmatizer").lemma("geese", "NNS") == "geese"
    pipeline(lookups=True).to_disk(tmp_path)
    monkeypatch.setattr(lemmatizer, "registry", None)
    component = spacy.load(tmp_path).get_pipe("tag_lemmatizer")
    assert pickle.loads(pickle.dumps(component)).lemma("geese", "NNS") == "goose"


def test_a_damaged_file_is_named_and_changes_nothing():
    component = pipeline().get_pipe("tag_lemmatizer")
    with pytest.raises(InputError, match="damaged"):
        component.from_bytes(component.to_bytes()[:-9])
    assert component.lemma("saw", "VBD") == "see"


def test_lemmas_outlive_a_memory_zone():
    nlp = pipeline()
    for _ in range(2):
        with nlp.memory_zone():
            assert lemmas(nlp(Doc(nlp.vocab, ["voles"], tags=["NNS"]))) == ["vole"]
    assert "vole" not in nlp.vocab.strings


def test_each_vocabulary_in_a_batch_gets_the_strings():
    docs = [Doc(spacy.blank("xx").vocab, ["voles"], tags=["NNS"]) for _ in range(2)]
    assert list(map(lemmas, pipeline().get_pipe("tag_lemmatizer").pipe(docs))) == [["vole"]] * 2


def test_each_pair_is_worked_out_once_in_a_bounded_cache():
    asked = []
    cache = PairCache(lambda word, tag: asked.append(word) or word + tag, 3)
    doc = Doc(spacy.blank("en").vocab, list("ababcda"), tags=list("XXXYXXX"))
    cache.lemmas_of([doc], False).write([doc])
    assert lemmas(doc) == ["aX", "bX", "aX", "bY", "cX", "dX", "aX"]
    assert (asked, len(cache)) == (list("abbcda"), 3)


def test_accuracy_on_real_text(real_pipeline, real_splits):
    nlp = real_pipeline("en")
    dev = list(read_corpus(real_splits["en"]["dev"]))
    docs = make_docs(nlp.vocab, dev, tagged=False), make_docs(nlp.vocab, dev)
    assert nlp.evaluate(list(map(Example, *docs)))["lemma_acc"] > 0.973
