import pytest

from spacy_hmm_tagger import InputError, TaggerError, TaggerWarning
from spacy_hmm_tagger.text.lexicon import load_lexicon

LABELS = ["NN", "VB", "NE", "$,", "$(", "#"]


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "words.tsv").write_text(text, "utf-8")
        return load_lexicon(tmp_path / "words.tsv", LABELS)

    return read


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("New York\tNE\t\n", {"New York": ("NE",)}),
        ("run VB NN\nrun\tNE\tVB", {"run": ("NE", "NN", "VB")}),
        ("# a comment\n#\t#", {"#": ("#",)}),
        ('""""\t$(\n","\t"$,"', {'"': ("$(",), ",": ("$,",)}),
        ("\"\t$(\n''\t$(", {'"': ("$(",), "''": ("$(",)}),
        ("Cafe\u0301 NN\n\u201e $(", {"Caf\u00e9": ("NN",), '"': ("$(",)}),
    ],
)
def test_files_as_people_write_them(read, text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("line", "cause"), [("# #", "read as a comment"), ("run VB\tNN", "read as one word")]
)
def test_an_ambiguous_line_is_pointed_out(read, line, cause):
    with pytest.warns(TaggerWarning, match=f"line 2: .*{cause}"):
        read(f"dog NN\n{line}")


def test_an_empty_file(read):
    with pytest.raises(InputError, match="empty"):
        read("\n")


@pytest.mark.parametrize(
    "source", [{"dog": None}, {1: ["NN"]}, {"": ["NN"]}, {"dog": [["NN"]]}, [("dog", "NN")], None]
)
def test_what_is_no_lexicon(source):
    with pytest.raises(TaggerError, match="exicon"):
        load_lexicon(source, LABELS)
