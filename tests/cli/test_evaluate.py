import json
from pathlib import Path

import pytest
import spacy

from spacy_hmm_tagger.cli import main
from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.sample import sample_path
from spacy_hmm_tagger.training.pipelines import train_pipeline

TRAIN, DEV, GERMAN = (str(sample_path(f"{n}.txt")) for n in ("en-train", "en-dev", "de-dev"))
ITALIAN = """\
1\tVado\tandare\tVERB\tV\t_\t_\t_\t_\t_
2-3\tal\t_\t_\t_\t_\t_\t_\t_\t_
2\ta\ta\tADP\tE\t_\t_\t_\t_\t_
3\til\til\tDET\tRD\t_\t_\t_\t_\t_
4\tmercato\tmercato\tNOUN\tS\t_\t_\t_\t_\t_

"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory, sample_pipeline):
    folder = tmp_path_factory.mktemp("models")
    for tagger in ("unigram", "hmm", "brill"):
        sample_pipeline("en", tagger).to_disk(folder / tagger)
    (folder / "a.txt").write_text("The/DT can/NN rusts/VBZ ./.\nWe/PRP can/MD go/VB ./.\n")
    (folder / "b.txt").write_text("The/DT can/MD rusts/VBZ ./.\nWe/PRP can/MD go/VB ./.\n")
    (folder / "it.conllu").write_text(ITALIAN * 4)
    italian = read_corpus(folder / "it.conllu", tokenizer=spacy.blank("xx").tokenizer)
    train_pipeline(italian, "xx").to_disk(folder / "it")
    return folder


@pytest.fixture
def run(folder, monkeypatch, capsys):
    monkeypatch.chdir(folder)

    def run(*args, status=0):
        with pytest.raises(SystemExit) as ending:
            main(args)
        output = capsys.readouterr()
        assert (ending.value.code or 0) == status, output.err
        return output

    return run


def test_terminal_json_and_report_show_the_same_scores(run):
    output = run("evaluate", "brill", DEV, "--json", "s.json", "--html", "r.html", "--per-tag")
    scores = json.loads(Path("s.json").read_text(encoding="utf-8"))
    report = Path("r.html").read_text(encoding="utf-8")
    low, high = scores["tag_acc_interval"]
    assert 0.7 < low < scores["tag_acc"] < high < 1
    assert scores["rule_curve"][-1]["tag_acc"] == scores["tag_acc"]
    wrong = sum(error["count"] for error in scores["errors"])
    assert wrong == round(scores["tokens"] * (1 - scores["tag_acc"]))
    for value in (scores["tag_acc"], scores["tag_acc_unknown"], scores["per_tag"]["NN"]["p"]):
        assert f"{100 * value:.2f}" in output.out
        assert f"{100 * value:.2f}" in report
    assert "SAMPLE" in output.out
    assert "SAMPLE" in report
    assert output.err == ""


def test_json_on_standard_output_stands_alone(run):
    output = run("evaluate", "hmm", "a.txt", "--json", "-")
    assert json.loads(output.out)["tokens"] == 8
    assert "Accuracy" in output.err
    assert "SAMPLE" not in output.err


def test_closed_vocabulary_is_labelled_everywhere(run):
    output = run("evaluate", "hmm", DEV, "--closed-vocabulary", "--json", "-", "--html", "c.html")
    assert json.loads(output.out)["closed_vocabulary"] is True
    assert "CLOSED VOCABULARY" in output.err
    assert "CLOSED VOCABULARY" in Path("c.html").read_text(encoding="utf-8")


def test_another_tagset_is_warned_of(run):
    assert "different tagsets (Penn" in run("evaluate", "hmm", GERMAN).err


def test_learning_curve(run):
    output = run("evaluate", "unigram", DEV, "--learning-curve", "--train", TRAIN, "--json", "-")
    scores = json.loads(output.out)
    assert scores["learning_curve"][-1]["tag_acc_unknown"] == scores["tag_acc_unknown"]
    assert "amount of training text" in output.err


def test_compare_tests_the_last_model_against_the_others(run):
    scores = json.loads(run("compare", "unigram", "hmm", "hmm", DEV, "--json", "-").out)
    baseline, itself = scores["compared_with"]
    assert baseline["difference"] == pytest.approx(scores["tag_acc"] - baseline["tag_acc"])
    assert baseline["p_value"] < 0.01
    assert itself["p_value"] == 1


def test_cross_validation_pools_the_folds(run):
    flags = ("--lang=en", "--folds=3", "--tagger=hmm", "--word-classes=none")
    output = run("cross-validate", DEV, *flags, "--json", "-")
    scores = json.loads(output.out)
    right = sum(fold["tag_acc"] * fold["tokens"] for fold in scores["folds"])
    assert len(scores["folds"]) == 3
    assert scores["tag_acc"] == pytest.approx(right / scores["tokens"])
    assert "standard deviation" in output.err


@pytest.mark.parametrize(
    "command",
    [
        "evaluate it it.conllu",
        "evaluate it it.conllu --raw --train it.conllu --learning-curve",
        "compare it it it.conllu --raw",
        "cross-validate it.conllu --lang xx --folds 2 --raw",
    ],
)
def test_gold_text_is_read_in_the_pipelines_tokens(run, command):
    scores = json.loads(run(*command.split(), "--json", "-").out)
    assert (scores["tokens"], scores["tag_acc"], scores["lemma_acc"]) == (12, 1, 1)
    assert all(point["tag_acc"] == 1 for point in scores["learning_curve"])


@pytest.mark.parametrize(
    "command", ["evaluate it", "compare it it", "cross-validate --lang xx --folds 2"]
)
def test_parts_that_spell_their_token_are_joined_only_for_raw_text(run, command):
    Path("parts.conllu").write_text(ITALIAN.replace("\tal\t", "\tail\t") * 2)
    args = [*command.split(), "parts.conllu", "--json", "-"]
    gold, raw = (json.loads(run(*args, *flags).out) for flags in ([], ["--raw"]))
    assert (gold["tokens"], raw["tokens"]) == (8, 6)
    assert "cross" not in command or gold["tag_acc"] == raw["tag_acc"] == 1


def test_lemmas_are_scored_where_both_sides_have_them(run):
    Path("other.conllu").write_text(ITALIAN.replace("andare", "_") + ITALIAN.replace("andare", "v"))
    output = run("evaluate", "it", "other.conllu", "--json", "-", "--html", "l.html")
    scores = json.loads(output.out)
    assert (scores["format_version"], scores["lemma_acc"]) == (1, 4 / 5)
    assert "Lemmas" in output.err
    assert "Lemmas <b>80.00%</b> <small>of 5 tokens" in Path("l.html").read_text(encoding="utf-8")
    without = run("evaluate", "hmm", "a.txt", "--json", "-")
    assert json.loads(without.out)["lemma_acc"] is None
    assert "Lemmas" not in without.err


def test_agreement(run):
    output = run("agree", "a.txt", "b.txt", "--json", "-", "--html", "a.html")
    scores = json.loads(output.out)
    assert (scores["tag_acc"], scores["tag_acc_sentence"]) == (7 / 8, 0.5)
    assert "Commonest disagreements" in output.err
    assert "Commonest disagreements" in Path("a.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["evaluate", "nowhere", "a.txt"], "no pipeline nowhere"),
        (["evaluate", "hmm", "missing.txt"], "missing.txt"),
        (["evaluate", "hmm", "a.txt", "--json", "a.txt"], "would be overwritten"),
        (["evaluate", "hmm", "a.txt", "--json", "x", "--html", "x"], "would be overwritten"),
        (["evaluate", "hmm", "a.txt", "--learning-curve"], "--train"),
        (["evaluate", "hmm", "a.txt", "--rule-curve"], "needs a brill_tagger"),
        (["compare", "hmm", "a.txt"], "at least two"),
        (["cross-validate", "a.txt", "--lang", "en"], "10 folds of 2"),
        (["agree", "a.txt", DEV], "same tokens"),
    ],
)
def test_mistakes_get_one_message(run, args, message):
    output = run(*args, status=1)
    assert message in output.err
    assert (output.out, output.err.count("\n")) == ("", 1)
