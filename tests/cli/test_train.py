import io
import sys
from pathlib import Path

import pytest
import spacy

from spacy_hmm_tagger.cli import recipes
from spacy_hmm_tagger.sample import sample_path
from tests.cli.training_helpers import DOGS, PLAIN, conllu

CASES = Path(__file__).parents[1] / "data" / "cases"


@pytest.fixture
def train(run):
    Path("dogs.conllu").write_text(DOGS)

    def train(corpus="dogs.conllu", lang="en", *options, code=0):
        return run("train", corpus, "model", "--lang", lang, *PLAIN, *options, code=code)

    return train


def tagged(text):
    return " ".join(f"{token.text}/{token.tag_}" for token in spacy.load("model")(text))


def test_it_shows_what_it_read_from_standard_input(train, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(DOGS.encode())))
    *lines, last = train("-").splitlines()
    assert lines == [
        "Tagset: 4 different tags (Penn)",
        "First words: The/DT dogs/NNS barked/VBD ./. The/DT cats/NNS slept/VBD ./.",
        "Tokeniser: reproduces 100.0% of the corpus's 8 tokens, joined by spaces",
        "Word classes: none",
        "Lemmas: from the corpus alone",
    ]
    assert last.startswith("Trained hmm_tagger, brill_tagger and tag_lemmatizer on 2 sentences")
    assert spacy.load("model")("The cats slept")[2].lemma_ == "sleep"


def test_the_lemmatizer_is_left_out_on_request_or_without_lemmas(run, train):
    run("train", "dogs.conllu", "model", "--lang", "xx", "--no-lemmas")
    assert spacy.load("model").component_names == ["hmm_tagger", "brill_tagger"]
    Path("plain.txt").write_text("The/DT dogs/NNS ./.\n")
    assert "Warning" not in train("plain.txt")
    assert spacy.load("model").component_names == ["hmm_tagger", "brill_tagger"]


def test_it_warns_of_another_language_and_says_when_pos_stays_empty(train):
    Path("stts.txt").write_text("Der/ART Hund/NN bellt/VVFIN ./$.\n")
    printed = train("stts.txt")
    assert "Warning: The tags are STTS, which is for de, but --lang is en." in printed
    assert "will stay empty" not in printed
    assert "`pos_` will stay empty" in train(CASES / "treetagger-english.txt")
    assert not spacy.load("model")("They have slept").has_annotation("POS")


def test_italian_contractions_are_learnt_as_the_tokeniser_leaves_them(train):
    assert "reproduces 100.0%" in train(CASES / "contractions-it.conllu", "it")
    assert tagged("Vado ai mercati per vederlo.") == (
        "Vado/VERB ai/ADP mercati/NOUN per/ADP vederlo/VERB ./PUNCT"
    )


@pytest.mark.parametrize("lang", ["zh", "xx"])
def test_the_remedy_for_chinese_works(train, lang):
    printed = train(CASES / "words-zh.conllu", lang)
    assert "Warning: The tokeniser cuts text differently" in printed
    pytest.importorskip("jieba")
    flag, lang, *options = printed.split("train with `")[1].partition("`")[0].split()
    assert flag == "--lang"
    assert "Warning" not in train(CASES / "words-zh.conllu", lang, *options)
    assert tagged("学生喜欢音乐。") == "学生/NOUN 喜欢/VERB 音乐/NOUN 。/PUNCT"


def test_word_classes(run, train, monkeypatch):
    Path("paths.txt").write_text("00 dogs 9\n00 cats 8\n01 slept 3\n")
    assert "Word classes: paths.txt" in train("dogs.conllu", "en", "--word-classes", "paths.txt")
    with monkeypatch.context() as without_extra:
        without_extra.setattr(recipes, "find_spec", lambda name: None)
        assert "pip install spacy-lookups-data" in run("train", "dogs.conllu", "m", "--lang", "xx")
    pytest.importorskip("spacy_lookups_data")
    printed = run("train", "dogs.conllu", "model", "--lang", "en")
    assert "Word classes: spaCy's" in printed and "and spaCy's list of lemmas" in printed


@pytest.mark.parametrize(
    ("lang", "options", "message"),
    [
        ("en", ["--set", "tokenizer.segmenter=jieba"], "cannot make a tokeniser for 'en'"),
        ("zh", ["--set", "tokenizer.segmenter=none"], "cannot make a tokeniser for 'zh'"),
        ("en", ["--set", "parser.size=1"], "or tokenizer.NAME=VALUE"),
        ("en", ["--tagger", "brill", "--word-classes", "spacy"], "has no use for --word-classes"),
        ("en", ["--word-classes", "lost.txt"], "lost.txt"),
    ],
)
def test_wrong_options(train, lang, options, message):
    assert message in train("dogs.conllu", lang, *options, code=1)
    assert not Path("model").exists()


def test_learn_teaches_the_lemmatizer_too(run, train):
    train()
    Path("more.conllu").write_text(conllu("The/DT/the mice/NNS/mouse ran/VBD/run ././."))
    assert "and their lemmas" in run("learn", "model", "more.conllu")
    doc = spacy.load("model")("The mice slept")
    assert [token.lemma_ for token in doc] == ["the", "mouse", "sleep"]


def test_learn_refuses_another_tagset_and_leaves_the_model(run, sample_pipeline):
    sample_pipeline("de").to_disk("model")
    before = {path: path.read_bytes() for path in Path("model").rglob("*") if path.is_file()}
    assert "different tagsets" in run("learn", "model", CASES / "upos-only.conllu", code=1)
    assert before == {path: path.read_bytes() for path in before}
    run("learn", "model", sample_path("de-dev.txt"))
