"""Small files that stand for the faults that real corpora showed."""

from pathlib import Path

import pytest

from spacy_hmm_tagger import InputError, TaggerWarning
from spacy_hmm_tagger.corpus import read_corpus
from tests.corpus.helpers import shown

CASES = Path(__file__).parents[1] / "data" / "cases"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("tei-multiword.xml", ["We/PPSS didn't/DOD * sing/VB ./pct"]),
        ("conll2008.txt", ["Dogs/NNS bark/VBP ./."]),
        ("conll2012.txt", ["Dogs/NNS bark/VBP"]),
        ("webanno.tsv", ["Dogs/NNS bark/VBP", "Cats/NNS ,/, too/RB"]),
        ("docstart.txt", ["Honden/N blaffen/V ./Punc"]),
        ("posts.xml", ["hi/UH room/NN", "bye/UH friend/NN"]),
        ("excel.conllu", ['Er/PPER sagt/VVFIN "/$( ja/PTKANT "/$( ,/$, gut/ADJD ./$.']),
        ("padded-tags.jsonl", ["Der/ART Hund/NN bellt/VVFIN"]),
        ("array.json", ["Der/ART Hund/NN"]),
        (
            "trees.mrg",
            [
                "Dogs/NNS like/VBP to/TO bark/VB (/-LRB- often/RB )/-RRB- ./.",
                "It/PRP rains/VBZ ./.",
            ],
        ),
        ("negra.export", ["Es/PPER regnet/VVFIN ./$."]),
        ("treetagger-english.txt", ["They/PP have/VHP slept/VVN ./SENT"]),
    ],
)
def test_read_without_a_warning(name, expected):
    assert shown(read_corpus(CASES / name)) == expected


@pytest.mark.parametrize(
    ("name", "warning", "expected"),
    [
        ("entities-in-tags.jsonl", 'read "pos" and not "tags"', ["Rome/NNP sleeps/VBZ ./."]),
        ("stray-xpos.conllu", "read UPOS", ["En/ADP casa/NOUN ./PUNCT"]),
        (
            "empty-row.csv",
            "line 4: empty rows",
            ["Der/ART Hund/NN bellt/VVFIN ./$.", "Es/PPER regnet/VVFIN ./$."],
        ),
    ],
)
def test_read_with_a_warning(name, warning, expected):
    with pytest.warns(TaggerWarning, match=warning) as caught:
        assert shown(read_corpus(CASES / name))[: len(expected)] == expected
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("label-numbers.jsonl", "label numbers.*names"),
        ("two-words.txt", "look like words and tags: nearly all tags are different"),
        ("glossary.tsv", "look like words and tags: nearly all tags are different"),
        ("no-word-column.csv", "look like words and tags: the words are numbers"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*as a title")
def test_refused(name, message):
    with pytest.raises(InputError, match=message):
        list(read_corpus(CASES / name))


@pytest.mark.parametrize(
    ("name", "lemmas"),
    [
        ("negra.export", ["es", "regnen", ""]),
        ("treetagger-english.txt", ["they", "have", "sleep", "."]),
        ("conll2008.txt", ["dog", "bark", "."]),
        ("untagged.conllu", None),
        ("docstart.txt", None),
    ],
)
def test_lemmas(name, lemmas):
    assert next(read_corpus(CASES / name)).lemmas == lemmas
