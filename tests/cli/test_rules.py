import pytest
import spacy
from typer.testing import CliRunner

from spacy_hmm_tagger.cli import rules  # noqa: F401 (adds the command)
from spacy_hmm_tagger.cli.app import app
from tests.pipeline.brill_helpers import FLIES, tags


def run(*arguments):
    return CliRunner().invoke(app, ["rules", *map(str, arguments)])


@pytest.fixture
def model(tmp_path):
    nlp = spacy.blank("xx")
    nlp.add_pipe("brill_tagger", config={"templates": "nonlexical"}).fit(FLIES)
    nlp.to_disk(tmp_path / "model")
    return tmp_path / "model"


def test_it_lists_gains_and_prefers_an_example_that_the_rule_got_right(model, tmp_path):
    corpus = tmp_path / "corpus.txt"
    corpus.write_text("a/DT fly/JJ ball/NN\n")
    assert [line.split() for line in run(model, corpus).stdout.splitlines()[2:]] == [
        ["1", "5", "5", "0", "VB", "->", "NN", "if", "tag[-1]", "=", "DT"],
        ["a", "[fly]", "ball", "(corpus:", "JJ)"],
    ]
    corpus.write_text("a/DT fly/JJ ball/NN\nsee/VB a/DT fly/NN\n")
    assert run(model, corpus).stdout.endswith("  see a [fly]\n")


def test_export_edit_and_import(model, tmp_path):
    text = run(model, "--export", "-").stdout
    assert text.endswith("VB -> NN if tag[-1] = DT  # fixed 5, broke 0\n")
    (tmp_path / "rules.txt").write_text(text + "NN -> BUG if word[0] = fly\n")
    run(model, "--import", tmp_path / "rules.txt", "--output", tmp_path / "edited")
    assert tags(spacy.load(tmp_path / "edited")("a fly")) == "DT BUG"
    assert tags(spacy.load(model)("a fly")) == "DT NN"


def test_import_adds_rules_to_a_pipeline_that_has_none(tmp_path):
    nlp = spacy.blank("xx")
    nlp.add_pipe("hmm_tagger").fit(FLIES)
    nlp.to_disk(model := tmp_path / "model")
    assert "has no brill_tagger" in str(run(model).exception)
    (tmp_path / "rules.txt").write_text("DT -> ART\n")
    run(model, "--import", tmp_path / "rules.txt", "--output", model)
    assert tags(spacy.load(model)("a fly")) == "ART NN"


def test_a_wrong_rule_leaves_the_model_alone(model, tmp_path):
    (tmp_path / "rules.txt").write_text("DT -> ART\nNN VB\n")
    result = run(model, "--import", tmp_path / "rules.txt", "--output", model)
    assert "rules.txt, line 2: expected '->'" in str(result.exception)
    assert tags(spacy.load(model)("a fly")) == "DT NN"
