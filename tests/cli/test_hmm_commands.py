"""`train`, `learn`, `export`, `import`, `explain` and `demo`."""

from pathlib import Path

import pytest
import spacy

from spacy_hmm_tagger.sample import sample_path
from tests.pipeline.tagger_helpers import dev_texts, tags

DATA = Path(__file__).parents[1] / "data"
FIRST_ORDER = ("--tagger", "hmm", "--set", "hmm.order=1", "--set", "hmm.lexical=false")


def test_demo(run):
    output = run("demo")
    assert "Am/APPRART blauen/ADJA Himmel/NN ziehen/VVFIN die/ART Wolken/NN ./$." in output
    assert "invents(Coyote, catapult)" in output
    assert "model-labelled sample" in output


def test_train_gives_hmm_then_brill_and_names_the_sample(run):
    assert "model-labelled sample" in run("train", sample_path("de-train.txt"), "m", "--lang", "de")
    assert spacy.load("m").pipe_names == ["hmm_tagger", "brill_tagger"]


def test_export_and_import_keep_the_tags(run):
    run("train", sample_path("en-train.txt"), "m", "--lang", "en", *FIRST_ORDER)
    assert "Warning" not in run("export", "m", "m.arpa")
    run("import", "m.arpa", "copy", "--lang", "en")
    first, second = ([tags(doc) for doc in spacy.load(m).pipe(dev_texts())] for m in ("m", "copy"))
    assert first == second


def test_learn_adds_text_and_a_lexicon(run):
    Path("more.txt").write_text("Elvis/PN rocks/Verb !/Mark\n")
    Path("words.txt").write_text("sings PN\n")
    run("train", DATA / "elvis.txt", "m", "--lang", "en")
    run("learn", "m", "more.txt", "--lexicon", "words.txt", "--output", "more")
    assert tags(spacy.load("more")("sings rocks !")) == ["PN", "Verb", "Mark"]
    assert "Mark" not in spacy.load("m").get_pipe("hmm_tagger").labels


def test_explain_prints_and_draws(run):
    run("import", DATA / "sound.arpa", "m", "--lang", "en")
    output = run("explain", "m", "sound sounds .", "--svg", "a.svg", "--html", "a.html")
    assert "Best path (probability 0.1, 80.0% of the total): Noun Verb End" in output
    assert Path("a.svg").read_text() in Path("a.html").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--set", "hmm.order=5"), "Choose one of: 0, 1, 2"),
        (("--set", "order=1"), "hmm.NAME=VALUE"),
        (("--set", "hmm.colour=red"), "colour"),
        (("--tagger", "crf"), "'hmm+brill'"),
        (("--lexicon", "missing.txt"), "missing.txt"),
    ],
)
def test_a_mistake_saves_nothing(run, arguments, message):
    assert message in run("train", DATA / "elvis.txt", "m", "--lang", "en", *arguments, code=1)
    assert not Path("m").exists()
