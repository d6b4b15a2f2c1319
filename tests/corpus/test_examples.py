import os

import pytest
import spacy
from spacy.tokens import Doc, DocBin, Span
from spacy.util import load_config_from_str, registry

from spacy_hmm_tagger import TaggerError
from spacy_hmm_tagger.registered import make_corpus
from tests.corpus.helpers import conllu


@pytest.fixture(scope="module")
def nlp():
    return spacy.blank("en")


@pytest.fixture
def path(tmp_path):
    rows = ["1 well ADV RB SpaceAfter=No", "2 done VERB VBN", ""]
    (tmp_path / "corpus").write_text(conllu(*rows) * 12)
    return tmp_path / "corpus"


def test_from_a_config(nlp, path):
    config = f'[c]\n@readers = "spacy_hmm_tagger.Corpus.v1"\npath = "{path}"\ncolumns = "tag=UPOS"'
    examples = list(registry.resolve(load_config_from_str(config))["c"](nlp))
    assert [len(example.reference) for example in examples] == [20, 4]
    assert [token.text for token in examples[1].predicted] == ["welldone"] * 2
    assert examples[0].reference[0].tag_ == "ADV"


def test_gold_preproc_gives_gold_tokens_and_sentences(nlp, path):
    examples = list(make_corpus(path, gold_preproc=True, limit=11)(nlp))
    assert [[token.text for token in e.predicted] for e in examples] == [["well", "done"]] * 11
    assert not examples[0].predicted.has_annotation("TAG")


def test_a_corpus_without_spaces_keeps_its_tokens(nlp, path):
    path.write_text("super-duper/JJ")
    [example] = make_corpus(path)(nlp)
    assert len(example.predicted) == 1


def test_every_pass_is_fresh(nlp, path):
    corpus = make_corpus(path)
    next(corpus(nlp))
    for _ in range(2):
        examples = list(corpus(nlp))
        assert len(examples) == 2
        assert not examples[0].predicted.has_annotation("TAG")
        examples[0].predicted[0].tag_ = "X"
    other = spacy.blank("xx")
    assert list(corpus(other))[-1].reference.vocab is other.vocab
    path.write_text("new/JJ")
    os.utime(path, (0, 0))
    assert [example.reference[0].text for example in corpus(other)] == ["new"]


@pytest.mark.parametrize("gold_preproc", [False, True])
def test_a_docbin_is_repaired_and_keeps_parse_and_entities(nlp, path, gold_preproc):
    doc = Doc(
        nlp.vocab,
        ["an", "dem", "Rhein"],
        [False, True, False],
        tags=["APPR", "ART", "NE"],
        heads=[2, 2, 2],
        deps=["case", "det", "ROOT"],
        ents=["O", "O", "B-LOC"],
    )
    DocBin(docs=[doc]).to_disk(path)
    [example] = make_corpus(path, gold_preproc=gold_preproc)(nlp)
    gold = example.reference
    assert example.predicted.text == "am Rhein"
    assert (gold[0].tag_, gold[0].dep_, gold[0].head.text) == ("APPRART", "case", "Rhein")
    assert [entity.text for entity in gold.ents] == ["Rhein"]


def test_a_missing_corpus_says_what_to_run(nlp, tmp_path):
    corpus = make_corpus(tmp_path / "train.spacy")  # Configs are resolved without being read.
    with pytest.raises(TaggerError, match=r"spacy project run preprocess.*convert"):
        list(corpus(nlp))
    with pytest.raises(TaggerError, match=r"--paths\.train"):
        list(make_corpus(None)(nlp))


@pytest.mark.parametrize("gold_preproc", [False, True])
def test_a_repair_loses_no_annotation(nlp, path, gold_preproc):
    words = ["Ja", "in", "dem", "Harz", "Gut"]
    doc = Doc(
        nlp.vocab,
        words,
        [True, False, True, True, False],
        tags=["PTKANT", "APPR", "ART", "NE", "ADJD"],
        lemmas=["ja", "in", "der", "Harz", "gut"],
        morphs=["", "", "", "Case=Dat", ""],
        sent_starts=[True, False, False, False, True],
    )
    doc.ents = [Span(doc, 3, 4, "LOC", kb_id="Q4186", span_id="harz")]
    doc.spans["sc"] = [Span(doc, 2, 4, "NP", kb_id="Q1", span_id="a"), Span(doc, 0, 1, "YES")]
    doc.spans["sc"].attrs["by"] = "rule"
    doc.cats = {"travel": 1.0}
    doc.user_data = {"id": 7, ("._.", "height", 9, None): 1141, ("._.", "kind", 3, 13): "place"}
    DocBin(docs=[doc], store_user_data=True).to_disk(path)
    gold = next(make_corpus(path, gold_preproc=gold_preproc)(nlp)).reference
    assert [token.lemma_ for token in gold[:3]] == ["ja", "in", "Harz"]
    assert str(gold[2].morph) == "Case=Dat"
    assert [(e.text, e.kb_id_, e.id_) for e in gold.ents] == [("Harz", "Q4186", "harz")]
    spans = [(s.text, s.label_, s.kb_id_, s.id_) for s in gold.spans["sc"]]
    assert spans == [("im Harz", "NP", "Q1", "a"), ("Ja", "YES", "", "")]
    assert (gold.spans["sc"].attrs, gold.cats) == ({"by": "rule"}, {"travel": 1.0})
    assert gold.user_data == {
        "id": 7,
        ("._.", "height", 6, None): 1141,
        ("._.", "kind", 3, 10): "place",
    }


@pytest.mark.parametrize(
    "name", ["parser", "morphologizer", "ner", "spancat", "textcat", "trainable_lemmatizer"]
)
def test_a_component_that_would_learn_nothing_is_refused(path, name):
    nlp = spacy.blank("en")
    nlp.add_pipe("tagger")
    nlp.add_pipe(name)
    with pytest.raises(TaggerError, match=f"'{name}' .*learn"):
        list(make_corpus(path)(nlp))
    nlp.config["training"]["frozen_components"] = [name]
    assert len(list(make_corpus(path)(nlp))) == 2
