import pytest

from spacy_hmm_tagger import InputError
from tests.corpus.helpers import shown

PENN = """\
*x*x*x*x*x*x*x*x*x*x*
*x*  A notice       *x*

======================================

[ The/DT old/JJ dog/NN ]
ate/VBD

[ 1\\/2/CD cake/NN ]
./.
[ It/PRP ]
slept/VBD
======================================
[ \\*/SYM ]
"""


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("1/2/CD", [(["1/2"], ["CD"])]),
        ("1\\/2/CD //SYM \\/SYM", [(["1/2", "/", "\\"], ["CD", "SYM", "SYM"])]),
        ("1/2_CD of_IN __SYM", [(["1/2", "of", "_"], ["CD", "IN", "SYM"])]),
        ("im/APPR_ART", [(["im"], ["APPR_ART"])]),
        ("a/_ dog/NN", [(["a", "dog"], ["", "NN"])]),
        ("a/DT/0.9000 1/2/CD/1.0000", [(["a", "1/2"], ["DT", "CD"])]),
        ("\tThe/at dog/nn\n\n\n\tNo/rb\n", [(["The", "dog"], ["at", "nn"]), (["No"], ["rb"])]),
        ("a/DT\tdog/NN\n", [(["a", "dog"], ["DT", "NN"])]),
        ("[NP a/DT ] [/-LRB- ]/-RRB-", [(["a", "[", "]"], ["DT", "-LRB-", "-RRB-"])]),
        ('# note\n<text id="1">\n<s> #/# </SYM </s>\n', [(["#", "<"], ["#", "SYM"])]),
        ("Go/VB\n./.\n\nNo/UH\n", [(["Go", "."], ["VB", "."]), (["No"], ["UH"])]),
    ],
)
def test_words_and_tags(read, content, expected):
    assert [(sentence.words, sentence.tags) for sentence in read(content)] == expected


def test_the_penn_treebank_breaks_lines_inside_sentences(read):
    assert shown(read(PENN)) == [
        "The/DT old/JJ dog/NN ate/VBD 1/2/CD cake/NN ./.",
        "It/PRP slept/VBD",
        "*/SYM",
    ]


@pytest.mark.parametrize("separator", "/_")
def test_a_lemma_is_not_taken_for_the_tag(read, separator):
    content = "The/DT/the dogs/NNS/dog barked/VBD/bark loudly/RB/loudly ././.\n"
    sentences = read(content.replace("/", separator))
    assert shown(sentences) == ["The/DT dogs/NNS barked/VBD loudly/RB ./."]


def test_fields_can_be_picked(read):
    assert shown(read("dogs/dog/N", columns="word=1,tag=3")) == ["dogs/N"]


@pytest.mark.parametrize("item", ["dog", "dog/", "/NN"])
@pytest.mark.parametrize("line", [1, 2])
def test_a_word_without_a_tag_is_an_error(read, item, line):
    lines = ["a/DT cat/NN", "the/DT cat/NN"]
    lines[line - 1] += f" {item}"
    with pytest.raises(InputError, match=f"line {line}: '{item}' is not of the form word/TAG"):
        read("\n".join(lines))
