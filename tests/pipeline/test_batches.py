"""How documents are read and written, singly or in batches, must never show."""

from contextlib import nullcontext
from dataclasses import replace

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.attrs import LEMMA, POS, TAG
from spacy.language import Language
from spacy.tokens import Doc
from spacy.vocab import Vocab

from spacy_hmm_tagger.pipeline.arrays._doc_array import find_array
from spacy_hmm_tagger.pipeline.hmm.tagger import HmmTagger
from spacy_hmm_tagger.pipeline.lemmas.lemmatizer import TagLemmatizer
from spacy_hmm_tagger.training.pipelines import train_pipeline
from tests.pipeline.tagger_helpers import dev_texts, sample

WORDS = ["The", "dogs", "saw", "a", "saw", "zorked", ".", '"', "\n", "\n\n"]
TOKEN = st.tuples(
    st.sampled_from(WORDS),
    st.booleans(),
    st.sampled_from(["", "", "", "NN", "other"]),
    st.sampled_from(["", "", "", "X"]),
    st.sampled_from(["", "", "", "mine"]),
    st.sampled_from([None, None, True, False]),
)


@pytest.fixture(scope="module")
def nlp(tmp_path_factory):
    """Its rule changes tags that the HMM wrote, and its lemmas show the tag that they came from."""
    lemmatised = [
        replace(s, lemmas=[f"{w}{t}".lower() for w, t in zip(s.words, s.tags, strict=True)])
        for s in sample()[:150]
    ]
    nlp = train_pipeline(lemmatised, "en", lemmatizer={"lookups": False})
    rules = tmp_path_factory.mktemp("rules") / "rules.txt"
    rules.write_text("NN -> NNS if tag[-1] = DT\n")
    nlp.get_pipe("brill_tagger").load_rules(rules)
    return nlp


def make_doc(vocab, tokens, kind=Doc):
    names = ("words", "spaces", "tags", "pos", "lemmas", "sent_starts")
    return kind(vocab, **{name: [token[n] for token in tokens] for n, name in enumerate(names)})


def annotations(docs):
    return [[(t.tag_, t.pos_, t.lemma_, t.is_sent_start) for t in doc] for doc in docs]


class Copied(Doc):
    """The tokens of a subclass go through `to_array` and `from_array`."""

    calls = 0

    def to_array(self, names):
        self.calls += 1
        return super().to_array(names)


def test_the_probe_finds_the_tokens_of_the_installed_spacy():
    assert find_array(Doc) > 0


@pytest.mark.parametrize("name", ["ORTH", "SPACY", "IDX", "SENT_START", "TAG", "POS", "LEMMA"])
def test_the_probe_refuses_tokens_that_differ_from_spacys_own_account(name):
    class Other(Doc):
        def to_array(self, names):
            values = super().to_array(names)
            values[-1, [column == name for column in names]] += 1
            return values

    assert find_array(Copied) > 0 and find_array(Other) == 0


@given(st.lists(st.lists(TOKEN, max_size=8), max_size=5), st.booleans())
def test_tokens_in_place_and_copied_give_the_same_documents(nlp, texts, overwrite):
    with pytest.MonkeyPatch.context() as patch:
        for _, component in nlp.pipeline:
            patch.setattr(component, "overwrite", overwrite)
        plain, copied = (
            list(nlp.pipe(make_doc(nlp.vocab, text, kind) for text in texts))
            for kind in (Doc, Copied)
        )
    assert all(doc.calls >= 3 for doc in copied)
    assert [doc.to_bytes() for doc in plain] == [doc.to_bytes() for doc in copied]


def test_no_other_attribute_changes(nlp):
    doc = Doc(
        nlp.vocab,
        ["The", "dogs", "saw"],
        heads=[1, 2, 2],
        deps=["det", "nsubj", "ROOT"],
        morphs=["A=B", "C=D", "E=F"],
        ents=["O", "B-X", "O"],
    )
    others = [name for name in Doc._get_array_attrs() if name not in (TAG, POS, LEMMA)]
    before = doc.to_array(others).tolist()
    assert nlp(doc).to_array(others).tolist() == before
    assert [token.left_edge.i for token in doc] == [0, 0, 0] and doc[0].tag_ == "DT"


def test_a_document_is_tagged_after_its_tokens_have_moved(nlp):
    doc = nlp.make_doc("The dogs" + "saw" * 40)
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[1], ["dogs", *["saw"] * 40], [doc[0]] * 41)
    fresh = Doc(nlp.vocab).from_bytes(doc.to_bytes())
    assert annotations([nlp(doc)]) == annotations([nlp(fresh)]) and doc[-1].lemma_


@pytest.mark.parametrize("name", ["hmm_tagger", "tag_lemmatizer"])
@pytest.mark.parametrize("size", [0, 2, 400])
def test_a_prediction_is_not_written_to_a_document_of_another_length(nlp, name, size):
    component = nlp.get_pipe(name)
    doc = Doc(nlp.vocab, ["dogs"] * 3, tags=["NNS", "", ""])
    other = Doc(nlp.vocab, ["dogs"] * size)
    with pytest.raises(ValueError, match=f"for 3 tokens, but the Doc has {size}"):
        component.set_annotations([other], component.predict([doc]))
    assert not any(token.tag or token.lemma for token in other)


@given(
    st.lists(st.lists(TOKEN, max_size=8), max_size=5),
    st.lists(st.integers(1, 4), min_size=3, max_size=3),
    st.tuples(st.booleans(), st.booleans(), st.booleans()),
)
def test_batches_of_any_sizes_give_what_single_calls_do(nlp, texts, sizes, switches):
    hmm, lemmatizer = nlp.get_pipe("hmm_tagger"), nlp.get_pipe("tag_lemmatizer")
    config = {name: {"batch_size": size} for name, size in zip(nlp.pipe_names, sizes, strict=True)}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(hmm, "sentence_starts", switches[0])
        patch.setattr(hmm, "overwrite", switches[1])
        patch.setattr(lemmatizer, "overwrite", switches[2])
        singly = [nlp(make_doc(nlp.vocab, text)) for text in texts]
        together = nlp.pipe([make_doc(nlp.vocab, text) for text in texts], component_cfg=config)
        assert annotations(together) == annotations(singly)


@Language.component("first_word_is_a_name")
def first_word_is_a_name(doc):
    doc[0].tag_ = "NNP"
    return doc


@pytest.mark.parametrize("after", ["hmm_tagger", "brill_tagger"])
def test_a_component_between_ours_is_heard(nlp, after):
    nlp.add_pipe("first_word_is_a_name", after=after)
    try:
        docs, singly = list(nlp.pipe(dev_texts())), list(map(nlp, dev_texts()))
    finally:
        nlp.remove_pipe("first_word_is_a_name")
    assert {doc[0].tag_ for doc in docs} == {"NNP"}
    assert annotations(docs) == annotations(singly)


def test_a_subclass_that_writes_more_is_heard(nlp):
    class Naming(HmmTagger):
        def set_annotations(self, docs, annotations):
            super().set_annotations(docs, annotations)
            for doc in docs:
                first_word_is_a_name(doc)

    hmm = spacy.blank("en").add_pipe("hmm_tagger").from_bytes(nlp.get_pipe("hmm_tagger").to_bytes())
    hmm.__class__ = Naming
    tagged = hmm.pipe(map(nlp.make_doc, ["The dogs"] * 3))
    lemmatizer = nlp.get_pipe("tag_lemmatizer")
    assert {doc[0].lemma_ for doc in lemmatizer.pipe(tagged)} == {lemmatizer.lemma("The", "NNP")}
    assert lemmatizer.lemma("The", "NNP") != lemmatizer.lemma("The", "DT")


def test_strings_come_back_in_each_memory_zone(nlp):
    found = []
    for _ in range(2):
        with nlp.memory_zone():
            found.append(annotations(nlp.pipe(["Blicks florped the quuxes."] * 2)))
    assert found[0] == found[1] and all(tag and lemma for tag, _, lemma, _ in found[1][0])


def test_a_batch_is_complete_when_its_first_document_comes_out(nlp):
    docs = list(map(nlp.make_doc, dev_texts()[:4]))
    next(nlp.pipe(docs))
    assert annotations(docs) == annotations(map(nlp, dev_texts()[:4]))


def test_a_subclass_that_edits_first_is_heard(nlp):
    class Naming(TagLemmatizer):
        def predict(self, docs):
            assert all(doc.has_annotation("TAG", require_complete=True) for doc in docs)
            for doc in docs:
                first_word_is_a_name(doc)
            return super().predict(docs)

    ours = nlp.get_pipe("tag_lemmatizer")
    lemmatizer = spacy.blank("en").add_pipe("tag_lemmatizer").from_bytes(ours.to_bytes())
    lemmatizer.__class__ = Naming
    tagged = nlp.get_pipe("hmm_tagger").pipe(map(nlp.make_doc, ["The dogs"] * 3))
    assert {doc[0].lemma_ for doc in lemmatizer.pipe(tagged)} == {ours.lemma("The", "NNP")}


def test_an_error_handler_gets_the_earlier_tags(nlp):
    untrained, seen = spacy.blank("en").add_pipe("tag_lemmatizer"), []
    untrained.set_error_handler(lambda _, __, docs, ___: seen.extend(doc[0].tag_ for doc in docs))
    tagged = nlp.get_pipe("hmm_tagger").pipe(map(nlp.make_doc, ["The dogs"] * 3))
    assert list(untrained.pipe(tagged)) == [] and seen == ["DT"] * 3


def test_the_extractor_sees_every_tag_and_lemma(nlp):
    nlp.add_pipe("pattern_extractor").add_patterns(["X <sawvbd> Y", "X VERB Y"])
    try:
        runs = list(nlp.pipe(dev_texts())), list(map(nlp, dev_texts()))
    finally:
        nlp.remove_pipe("pattern_extractor")
    together, singly = ([list(map(str, doc._.relations)) for doc in docs] for docs in runs)
    assert together == singly and any(together[1:])


@given(st.lists(st.tuples(st.booleans(), st.booleans(), st.sampled_from(WORDS)), max_size=12))
def test_strings_are_stored_whatever_the_vocabulary_and_its_memory_zones(nlp, steps):
    def annotated(vocab, word):
        [doc] = nlp.pipe([Doc(vocab, [word])])
        return doc[0].tag_, doc[0].lemma_

    expected = [annotated(Vocab(), word) for _, _, word in steps]
    vocabs = Vocab(), Vocab()
    for (which, in_zone, word), strings in zip(steps, expected, strict=True):
        with vocabs[which].memory_zone() if in_zone else nullcontext():
            assert annotated(vocabs[which], word) == strings
