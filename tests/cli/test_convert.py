import pytest
from spacy.tokens import DocBin
from spacy.vocab import Vocab

from spacy_hmm_tagger.cli import main
from spacy_hmm_tagger.corpus import read_corpus
from tests.corpus.helpers import EXPECTED, FILES, shown
from tests.corpus.test_cases import CASES


@pytest.fixture
def convert(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in").write_text(FILES["conllu"] * 4, "utf-8")

    def run(*args):
        with pytest.raises(SystemExit) as stop:
            main(["convert", *args])
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.mark.parametrize(("flags", "sizes"), [((), [10, 2]), (("-n", "5"), [5, 5, 2])])
def test_a_docbin_in_a_new_folder(convert, flags, sizes):
    code, out, _ = convert("in", "new/out.spacy", "--lang", "de", *flags)
    assert code == 0
    assert "12 sentences and 68 tokens" in out
    docs = DocBin().from_disk("new/out.spacy").get_docs(Vocab())
    assert [len(list(doc.sents)) for doc in docs] == sizes


@pytest.mark.parametrize("name", ["a.spacy", "a.conllu.gz", "a.vrt", "a.txt", "a.jsonl"])
def test_the_extension_picks_the_format(convert, name):
    assert convert("in", name)[0] == 0
    assert shown(read_corpus(name)) == EXPECTED * 4


def test_standard_output_holds_only_the_corpus(convert):
    assert convert("in", "-", "--to", "word-tag")[1].splitlines() == EXPECTED * 4


def test_the_tagset_of_another_language_gets_a_warning(convert):
    code, _, err = convert("in", "a.spacy", "--lang", "en")
    assert code == 0
    assert "--lang is en" in err


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (("nothing", "a.spacy"), "no such file"),
        (("in", "a.xml"), "use --to"),
        (("in", "a", "--to", "xml"), "Choose one of"),
        (("in", "a.spacy", "--lang", "klingon"), "no language 'klingon'"),
        (("in", "a.spacy", "--columns", "tag=FEATS"), "no word has a tag"),
        (("in", "in", "--to", "conllu"), "would replace"),
        ((".", "a.spacy"), "join the corpus"),
    ],
)
def test_mistakes_write_nothing(convert, tmp_path, args, message):
    code, _, err = convert(*args)
    assert code == 1
    assert message in err
    assert [path.name for path in tmp_path.iterdir()] == ["in"]


def test_a_late_fault_leaves_the_old_output(convert, tmp_path):
    (tmp_path / "in").write_text("a/DT\n" * 3_000 + "broken\n")
    (tmp_path / "out.txt").write_text("old")
    assert "in, line 3001" in convert("in", "out.txt")[2]
    assert (tmp_path / "out.txt").read_text() == "old"


def test_the_language_decides_where_multiword_tokens_are_split(convert):
    source = str(CASES / "contractions-it.conllu")
    assert " a/ADP i/DET " in convert(source, "-", "--to", "word-tag")[1]
    assert " ai/ADP " in convert(source, "-", "--to", "word-tag", "--lang", "it")[1]


@pytest.mark.parametrize("name", ["a.spacy", "a.conllu.xz", "a.vrt.bz2", "a.csv", "a.jsonl"])
def test_lemmas_are_kept_unless_they_are_not_wanted(convert, name):
    convert(str(CASES / "negra.export"), name)
    assert next(read_corpus(name)).lemmas == ["es", "regnen", ""]
    convert(str(CASES / "negra.export"), name, "--no-lemmas")
    assert next(read_corpus(name)).lemmas is None
