import csv
import io
import json
from pathlib import Path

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
        "label\tX\tX head\tY\tY head\tmatch\tfile\tsentence\tstart\tend\tmood\n"
        "makes\tBö\tBö\tbig trap\ttrap\tBö invents a big trap\ttext.txt\t1\t1\t5\tasserted\n",
        "",
    )


def test_json_lines_by_the_name_of_the_output(run, tmp_path):
    assert run("--output", "out.jsonl") == (0, "", "")
    assert json.loads((tmp_path / "out.jsonl").read_text(encoding="utf-8")) == {
        "file": "text.txt",
        "sentence": 1,
        "start": 1,
        "end": 5,
        "label": "makes",
        "mood": "asserted",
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


def rows(output, *columns):
    table = csv.DictReader(io.StringIO(output), delimiter="\t")
    return [tuple(row[column] for column in columns) for row in table]


def test_each_row_says_where_it_is_and_in_what_mood(run):
    text = "Bo invents a trap. Rain.\n\nAl\ninvents a big trap."
    output = run(text=text, patterns="X:NOUN invents a Y")[1]
    assert rows(output, "sentence", "start", "end") == [("1", "1", "4"), ("3", "1", "5")]
    assert rows(run(text="Bo invents a trap ?")[1], "mood") == [("asked",)]


def test_sentences_are_counted_through_a_long_file(run):
    output = run(text="Bo invents a trap.\n\n" * 4000)[1]
    assert rows(output, "sentence") == [(str(number),) for number in range(1, 4001)]


def test_a_concordance_of_a_pattern_without_slots(run):
    text = "Rain. Bo invents a big trap today. Rain."
    output = run("--concordance", text=text, patterns="JJ NN")[1]
    assert output.startswith("label\tleft\tmatch\tright\tfile")
    assert rows(output, "left", "match", "right") == [("Bo invents a", "big trap", "today.")]


CONLLU = """# sent_id = a
1	Rain	rain	NOUN	NN	_	_	_	_	_

# sent_id = b
1	Al	Al	PROPN	NNP	_	_	_	_	_
2	built	build	VERB	VBD	_	_	_	_	_
3	traps	trap	NOUN	NNS	_	_	_	_	_

"""


def test_a_folder_of_text_and_corpora_with_their_own_tags(run, tmp_path):
    (tmp_path / "more" / "deep").mkdir(parents=True)
    (tmp_path / "more" / "a.txt").write_text("Cy/NNP sold/VBD nails/NNS ./.\n")
    (tmp_path / "more" / "deep" / "b.conllu").write_text(CONLLU)
    output = run("more", patterns="X VERB Y")[1]  # the model would take these verbs for nouns
    found = [
        (match, Path(file).name, n) for match, file, n in rows(output, "match", "file", "sentence")
    ]
    assert found == [
        ("Bö invents a big trap", "text.txt", "1"),
        ("Cy sold nails", "a.txt", "1"),
        ("Al built traps", "b.conllu", "2"),
    ]


def test_a_corpus_brings_its_lemmas_and_text_needs_a_lemmatizer(run):
    assert rows(run(text=CONLLU, patterns="X <build> Y")[1], "match") == [("Al built traps",)]
    code, table, errors = run(patterns="X <build> Y")
    assert (code, table) == (1, "")
    assert "tag_lemmatizer" in errors


def test_a_corpus_without_tags_is_tagged_by_the_model(run):
    words = enumerate(["Al", "invents", "a", "trap"], 1)
    text = "".join(f"{number}\t{word}" + "\t_" * 8 + "\n" for number, word in words)
    assert rows(run(text=text + "\n")[1], "match") == [("Al invents a trap",)]


@pytest.mark.parametrize("untagged", [range(50), range(150, 250), range(0, 400, 7), range(2, 400)])
def test_the_model_tags_just_the_sentences_that_have_no_tags(run, untagged):
    def sentence(*tags):
        words = enumerate(zip(["Al", "invents", "a", "trap"], tags, strict=True), 1)
        return "".join(f"{n}\t{word}\t_\t_\t{tag}" + "\t_" * 5 + "\n" for n, (word, tag) in words)

    own = ("PRP", "VBZ", "DT", "NN")  # unlike the model's tags, these give no match
    sentences = [sentence(*("____" if number in untagged else own)) for number in range(400)]
    found = rows(run(text="\n".join(sentences) + "\n")[1], "sentence")
    assert found == [(str(number + 1),) for number in untagged]


def test_a_sentence_with_only_a_stray_tag_is_tagged_by_the_model(run):
    words = enumerate(zip(["Al", "invents", "a", "trap"], ["_", "_", "DT", "_"], strict=True), 1)
    text = "".join(f"{n}\t{word}\t_\t_\t{tag}" + "\t_" * 5 + "\n" for n, (word, tag) in words)
    assert rows(run(text=text + "\n")[1], "match") == [("Al invents a trap",)]


def test_a_faulty_corpus_is_still_refused(run):
    code, table, errors = run(text=CONLLU + "1\tRain\train\n\n", patterns="X VERB Y")
    assert (code, table) == (1, "")
    assert "text.txt, line" in errors


def test_the_columns_that_an_error_asks_for_can_be_named(run):
    text = "Al\tNN\tNNP\nbuilt\tNN\tVBD\ntraps\tVBZ\tNNS\n.\t.\t.\n\n" * 20
    code, table, errors = run(text=text, patterns="X VERB Y")
    assert (code, table) == (1, "")
    assert "--columns word=1,tag=2" in errors
    output = run("--columns", "word=1,tag=3", text=text, patterns="X VERB Y")[1]
    assert rows(output, "match") == [("Al built traps",)] * 20
    assert "for a corpus" in run("--columns", "tag=3", "--plain-text", text=text)[2]


def test_a_folder_is_never_overwritten_or_silently_empty(run, tmp_path):
    (tmp_path / "more").mkdir()
    assert "no file" in run("more")[2]
    (tmp_path / "more" / "a.txt").write_text("old")
    assert "overwritten" in run("more", "-o", "more/a.txt")[2]
    assert (tmp_path / "more" / "a.txt").read_text() == "old"
