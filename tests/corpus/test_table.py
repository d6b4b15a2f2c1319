import pytest

from spacy_hmm_tagger import InputError, TaggerWarning
from tests.corpus.helpers import shown

DOGS = ["The/DT dogs/NNS bark/VBP"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "content",
    [
        "The\tDT\tthe\ndogs\tNNS\tdog\nbark\tVBP\tbark\n",
        "The\tthe\tDET\tDT\ndogs\tdog\tNOUN\tNNS\nbark\tbark\tVERB\tVBP\n",
        "Token\tTag\nThe\tDT\nToken\tTag\ndogs\tNNS\nbark\tVBP\n",
        "DT\tThe\nNNS\tdogs\nVBP\tbark\n",
        "The\tDT\ndogs NNS\nbark\tVBP\n",
        "The\tDT\t0.99\ndogs\tNNS\t1.0\nbark\tVBP\t0.5\n",
        "t1\tThe\tDT\nt2\tdogs\tNNS\nt3\tbark\tVBP\n",
        "-DOCSTART- -X- -X- O\n\nThe DT B-NP O\ndogs NNS I-NP O\nbark VBP B-VP O\n",
        "# made today\nThe\tDT\n# a note\ndogs\tNNS\n<g/>\nbark\tVBP\n",
        "# made today\nThe DT\n#id = 3\ndogs NNS\nbark VBP\n",
        "<s>\nThe\tDT\n\n<name>\ndogs\tNNS\n</name>\nbark\tVBP\n</s>\n",
        "word\tPOS\nThe\tDT\ndogs\tNNS\nbark\tVBP\n",
        "Beleg\tWortart\nThe\tDT\ndogs\tNNS\nbark\tVBP\n",
        "The,DT\ndogs,NNS\nbark,VBP\n",
        '"The", "DT"\n"dogs", "NNS"\n"bark", "VBP"\n',
        '"The"\t"DT"\n"dogs"\t"NNS"\n"bark"\t"VBP"\n',
        "sep=;\nPOS-Tag;Token;\nDT;The;\nNNS;dogs;\nVBP;bark;\n;;\n;;\n",
        ",text,lemma,pos,tag\n0,The,the,DET,DT\n1,dogs,dog,NOUN,NNS\n2,bark,bark,VERB,VBP\n",
        "Sentence #,Word,POS,Tag\nSentence: 1,The,DT,O\n,dogs,NNS,B-x\n,bark,VBP,O\n",
        'word,tag,note\nThe,DT,"two\nlines"\ndogs,NNS\nbark,VBP,\n',
        "word,tag,url\nThe,DT,http://a/b\ndogs,NNS,http://a/b\nbark,VBP,http://a/b\n",
        "The,DT,http://a/b\ndogs,NNS,http://a/b\nbark,VBP,http://a/b\n",
        "s_1,The,DT\ns_1,dogs,NNS\ns_1,bark,VBP\n",
    ],
)
def test_the_columns_are_found(read, content):
    assert shown(read(content)) == DOGS


def test_a_foreign_tagset_is_told_from_the_lemma(read):
    content = "Les\tle\tDET:ART\nchiens\tchien\tNOM\naboient\taboyer\tVER:pres\n"
    assert shown(read(content)) == ["Les/DET:ART chiens/NOM aboient/VER:pres"]


def test_universal_tags_are_kept(read):
    assert read("The\tDT\tDET\ndogs\tNNS\tNOUN\n")[0].pos == ["DET", "NOUN"]


@pytest.mark.parametrize(
    "content",
    [
        "The\tDT\tDT\ndogs\tNNS\tVBZ\nbark\tVBP\tNN\n",
        "The\tAT0\tZ5\ndogs\tNN2\tL2\nbark\tVVB\tX3\n",
    ],
)
def test_two_possible_tag_columns_need_a_choice(read, content):
    with pytest.raises(InputError, match=r"column 2 .* or 3 .*--columns word=1,tag=2"):
        read(content)
    assert read(content, columns="tag=3")[0].tags == content.split()[2::3]


def test_columns_by_name(read):
    content = "nr;beleg;auto;gold\n1;Go;NN;VB\n1;on;IN;RP\n2;No;DT;UH\n"
    sentences = read(content, columns="word=Beleg,tag=gold,sentence=nr")
    assert shown(sentences) == ["Go/VB on/RP", "No/UH"]


def test_an_unknown_header_is_not_read_in_silence(read):
    with pytest.warns(TaggerWarning, match="line 1: .*Is it a header"):
        read("Beleg\tKlasse\nThe\tDT\ndogs\tNNS\n")
    with pytest.warns(TaggerWarning, match="line 1: skipped 'Beleg;Klasse'"):
        assert shown(read("Beleg;Klasse\nThe;DT\ndogs;NNS\n")) == ["The/DT dogs/NNS"]


@pytest.mark.parametrize("word", ["#", "%%", "#tag", "<b>", "<s>", "Wort", "word", '"a"', "&amp;"])
@pytest.mark.parametrize("separator", "\t ,")
def test_tokens_that_look_like_something_else(read, word, separator):
    cell = '"""a"""' if (word, separator) == ('"a"', ",") else word
    content = f"{cell}|NN|tag\nb|NN|b\n{cell}|NN|<unknown>\n".replace("|", separator)
    assert read(content)[0].words == [word, "b", word]


@pytest.mark.parametrize("label", ["\uff11", "1\u200b"])
def test_a_sentence_number_in_another_spelling_is_the_same(read, label):
    content = f"sentence,word,tag\n{label},Go,VB\n1,on,RP\n2,No,UH\n"
    assert shown(read(content)) == ["Go/VB on/RP", "No/UH"]


def test_without_marks_sentences_end_at_full_stops(read):
    rows = "\"\t``\nGo\tVB\n!\t.\n\"\t''\nNo\tUH\n.\t.\n"
    expected = ["\"/`` Go/VB !/. \"/''", "No/UH ./."]
    assert shown(read(rows + "\n")) == expected
    assert shown(read(rows * 500)) == expected * 500
    assert shown(read(f"<p>\n{rows}So\tRB\n</p>\n{rows}")) == [*expected, "So/RB", *expected]
    assert len(read(f"{rows}\n{rows}")) == 2
    with pytest.warns(TaggerWarning, match="line 7: empty rows are too few"):
        assert shown(read(f"{rows}\n{rows * 200}")) == expected * 201


@pytest.mark.parametrize("place", [2, 3, 400, 897])
def test_a_stray_empty_row_does_not_switch_off_sentences(read, place):
    rows = ["Der,ART", "Hund,NN", ".,$."] * 300
    with pytest.warns(TaggerWarning, match=f"line {place + 1}: empty rows are too few"):
        sentences = read("\n".join([*rows[:place], ",", *rows[place:]]))
    assert shown(sentences) == ["Der/ART Hund/NN ./$."] * 300


def test_missing_tags(read):
    assert read("The\tDT\ndogs\t\nbark\t_\n")[0].tags == ["DT", "", ""]
    assert read("The,\ndogs,\nbark,VBP\n")[0].tags == ["", "", "VBP"]
    assert read("The\tDT\tthe\ndogs\t\tdog\n")[0].tags == ["DT", ""]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a\tDT\nb\tNN\nc\n", "line 3: expected 2 columns, found 1"),
        ("a DT\nb NN\nNew York NNP\n", "line 3: expected 2 columns, found 3"),
        ("a\tDT\nb\tNN\n\tNN\n", "line 3: the word is empty"),
        ("a,DT\nb,NN\n3,5,CD\n", "line 3: expected 2 columns, found 3"),
        ("a,DT\nb,NN\n,,$,\n", "line 3: expected 2 columns"),
        ("a,DT\nb,NN\n,,,\nc,NN\n", "line 3: .*quotes"),
        ('a,DT\nb,NN\n",SYM\nc,NN\n', "line 3: a quote is not closed"),
        ('a,DT\nb,NN\n",SYM\nc,NN\n",SYM\n', "line 3: the word or the tag has a line break"),
        ("a\tDT\nb\tNN\n" * 1_100 + "c\t\t\tN\n", "line 2201: expected 2 columns, found 4"),
    ],
    ids=lambda value: value[-20:],
)
def test_broken_rows(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "columns", "lemmas"),
    [
        ("dogs\tNNS\tdog\nzork\tVBP\t<unknown>\n", None, ["dog", ""]),
        ("dogs\tdog\tNNS\nbark\t_\tVBP\n", None, ["dog", ""]),
        ("dogs\tNNS\tdogs\tdog\nbarks\tVBZ\tbarks\tbark\n", None, ["dog", "bark"]),
        ("word,Lemma,tag\nwas,be,VBD\n", None, ["be"]),
        ("was\tVBD\tbe\n", "lemma=3", ["be"]),
        ("dogs\tNNS\tdog\n", "lemma=none", None),
        ("dogs\tNNS\tB-NP\nbark\tVBP\tB-VP\n", None, None),
        ("dogs/NNS/dog 1\\/2/CD/1\\/2\n", None, ["dog", "1/2"]),
    ],
)
def test_the_lemma_column(read, content, columns, lemmas):
    assert read(content, columns=columns)[0].lemmas == lemmas


def test_csv_with_padding_and_a_cell_of_100_line_breaks(read):
    content = 'word,tag,note\n"The" , "DT" ,\ndogs,NNS,"' + "x\n" * 100 + '"\nbark,VBP,\n'
    assert shown(read(content)) == DOGS
