"""Files as other programs and people leave them, which are easily misread."""

import pytest

from spacy_hmm_tagger import InputError, TaggerWarning
from spacy_hmm_tagger.corpus import read_corpus
from tests.corpus.helpers import shown


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "content",
    [
        "%% SENT 1\nThe  DT\ndog  NN\n\n%% SENT 2\nGo  VB\n",
        "%%\ta comment\n%%Sent 1\nThe\tDT\ndog\tNN\n%%%%%%\n\nGo\tVB\n",
        '<text\tid="a"><s>\nThe\tDT\ndog\tNN\n</s> <s>\nGo\tVB\n</s></text>\n',
        "#Text=The dog\n1-1\t0-3\tThe\tDT\n1-2\t4-7\tdog\tNN\n\n#Text=Go\n2-1\t9-11\tGo\tVB\n",
        "1;The;DT\n1;dog;NN\n2;Go;VB\n",
        "1\t1\tThe\tDT\n1\t2\tdog\tNN\n2\t1\tGo\tVB\n",
        '"sep=;"\nsentence;word;tag\n1;The;DT\n1;dog;NN\n2;Go;VB\n',
        "doc_id,sentence_id,token,pos\na,1,The,DT\na,1,dog,NN\nb,1,Go,VB\n",
        '"sent" "word" "tag"\n"1" 1 "The" "DT"\n"2" 1 "dog" "NN"\n"3" 2 "Go" "VB"\n',
        '"sent"\t"word"\t"tag"\n1\t"The"\t"DT"\n1\t"dog"\t"NN"\n2\t"Go"\t"VB"\n',
    ],
)
def test_read_without_a_warning(read, content):
    assert shown(read(content)) == ["The/DT dog/NN", "Go/VB"]


def test_a_penn_file_with_few_chunks(read):
    content = "======\n\nGo/VB away/RB\n[ you/PRP ]\nand/CC\nrun/VB\nfar/RB ./.\n======\n"
    assert shown(read(content)) == ["Go/VB away/RB you/PRP and/CC run/VB far/RB ./."]


@pytest.mark.filterwarnings("error")
def test_a_hash_sign_with_a_lower_case_tag_is_a_token(read):
    assert shown(read("the at\n# nn\nsign nn\n")) == ["the/at #/nn sign/nn"]


@pytest.mark.filterwarnings("error")
def test_treetaggers_own_english_tags_are_not_odd(read):
    [sentence] = read("The\tDT\nfact\tNN\nthat\tIN/that\ndogs\tNNS\nbark\tVBP\n")
    assert sentence.tags[2] == "IN/that"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Add/VB 1/2 cup/NN of/IN tea/NN\n", "line 1: read '2' as the tag of '1'"),
        ("It/PRP is/VBZ\nYou/PRP and/or me/PRP\n", "line 2: read 'or' as the tag of 'and'"),
        (
            "The/DT old/JJ dogs/NNS bark/VBP ./.\nWe/PRP like/VBP dogs/NNS.\n",
            "line 2: read 'NNS.' as the tag of 'dogs', but a punctuation mark needs a tag",
        ),
        (
            "The\tDT\nold\tJJ\ndogs\tNNS,\nbark\tVBP\n.\t.\n",
            "line 3: read 'NNS,' as the tag of 'dogs'",
        ),
        (
            "We/PRP like/VBP old/JJ dogs/NNS./.\n",
            "line 1: read '.' as the tag of 'dogs/NNS.', but a space seems to be missing",
        ),
        ("Der;ART\nHund;NN\nbellt;VVFIN\n;\nSumme;3\n", "line 5: read '3' as the tag"),
        ("WORT;KLASSE\nDer;ART\nHund;NN\n", "line 1: skipped 'WORT;KLASSE'"),
        ("Korpus;2019\nDer;ART\nHund;NN\n", "line 1: skipped 'Korpus;2019'"),
        ("TOKEN\tGOLD\nDer\tART\nHund\tNN\n", "line 1: .* Is it a header?"),
        ("la da0\n# Fz\ncasa ncf\n", "line 2: skipped '# Fz' as a comment"),
    ],
)
def test_a_doubtful_reading_gets_one_warning(read, content, message):
    with pytest.warns(TaggerWarning, match=message) as caught:
        read(content)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Der\tART\tder\nHund\tHund\nbellt\tVVFIN\tbellen\n", "expected 3 columns, found 2"),
        ("In\tAPPR\nNew\tYork\tNE\nist\tVAFIN\n", "expected 2 columns, found 3"),
        ("Der\tART\nHund\tNN\tbellt\tVVFIN\nlaut\tADJD\n", "expected 2 columns, found 4"),
        ("1;Er;PPER\n2-3;im;_\n2;in;APPR\n3;dem;ART\n", "a multiword token"),
    ],
)
def test_a_damaged_row_is_an_error(read, content, message):
    with pytest.raises(InputError, match=f"line 2: {message}"):
        read(content)


def test_a_stray_table_in_a_folder_gets_a_warning(tmp_path):
    (tmp_path / "ca01").write_text("The/at jury/nn ./.\n")
    (tmp_path / "ca02").write_text("A/at cat/nn\n")
    (tmp_path / "cats.txt").write_text("ca01 news\nca02 news\n")
    with pytest.warns(TaggerWarning, match="cats.txt: it shares no tag") as caught:
        list(read_corpus(tmp_path))
    assert len(caught) == 1


def test_marks_on_one_line_are_limited(read):
    assert shown(read("Go\tVB\n" + "<g/>" * 100 + "\non\tRP\n")) == ["Go/VB on/RP"]
    with pytest.raises(InputError, match="line 2: the line has more than 100 XML marks"):
        read("Go\tVB\n" + "<g/>" * 101 + "\non\tRP\n")
