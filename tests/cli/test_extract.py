import csv
import json

import pytest
import spacy

from spacy_hmm_tagger.cli import main

TAGS = {"a": "DT", "big": "JJ", "invents": "VBZ", ".": "."}


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    nlp = spacy.blank("en")
    ruler = nlp.add_pipe("attribute_ruler")
    ruler.add([[{}]], {"TAG": "NN"})
    for word, tag in TAGS.items():
        ruler.add([[{"LOWER": word}]], {"TAG": tag})
    nlp.add_pipe("pattern_extractor").add_patterns(["ADJ X"])  # not asked for, so not reported
    path = tmp_path_factory.mktemp("model")
    nlp.to_disk(path)
    return str(path)


@pytest.fixture
def run(model, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*flags, text="Bö invents a big\ntrap.", patterns="makes: X invents a Y"):
        (tmp_path / "text.txt").write_text(text, encoding="utf-8")
        (tmp_path / "patterns.txt").write_text(patterns, encoding="utf-8")
        with pytest.raises(SystemExit) as ending:
            main(["extract", model, "patterns.txt", "text.txt", *flags])
        return ending.value.code, *capsys.readouterr()

    return run


def test_the_table(run):
    assert run() == (
        0,
        "label\tX\tX head\tY\tY head\tmatch\tfile\n"
        "makes\tBö\tBö\tbig trap\ttrap\tBö invents a big trap\ttext.txt\n",
        "",
    )


def test_json_lines_by_the_name_of_the_output(run, tmp_path):
    assert run("--output", "out.jsonl") == (0, "", "")
    assert json.loads((tmp_path / "out.jsonl").read_text(encoding="utf-8")) == {
        "file": "text.txt",
        "label": "makes",
        "slots": {"X": {"text": "Bö", "head": "Bö"}, "Y": {"text": "big trap", "head": "trap"}},
        "match": "Bö invents a big trap",
    }


def test_strict_mode(run):
    assert run("--strict", "--format", "jsonl") == (0, "", "")


@pytest.mark.parametrize(("name", "delimiter"), [("out.csv", ","), ("out.tsv", "\t")])
@pytest.mark.parametrize("formula", ["=1+1", "+A1", "-A1", "@SUM(A1)"])
def test_no_cell_is_a_formula(run, tmp_path, name, delimiter, formula):
    patterns = json.dumps({"label": f"\t{formula}", "pattern": "X invents a Y Z?"})
    run("--pretokenized", "-o", name, text=f'{formula} invents a "x,y', patterns=patterns)
    with (tmp_path / name).open(encoding="utf-8-sig", newline="") as file:
        _, row = csv.reader(file, delimiter=delimiter)
    assert row[:7] == [f"'{formula}"] * 3 + ['"x,y', '"x,y', "", ""]


@pytest.mark.parametrize(
    ("flags", "patterns", "message"),
    [
        (["-o", "old.tsv"], "X\nX (a", "patterns.txt, line 2: column 3"),
        (["missing.txt", "-o", "old.tsv"], "X", "missing.txt"),
        (["--format", "xml"], "X", "'jsonl'"),
        (["-o", "text.txt"], "X", "overwritten"),
    ],
)
def test_a_mistake_gets_a_message_and_destroys_nothing(run, tmp_path, flags, patterns, message):
    (tmp_path / "old.tsv").write_text("old")
    code, _, errors = run(*flags, patterns=patterns)
    assert code == 1
    assert message in errors
    assert (tmp_path / "old.tsv").read_text() == "old"
