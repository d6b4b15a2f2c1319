import csv
import io

import pytest

from spacy_hmm_tagger import InputError, TaggerWarning
from spacy_hmm_tagger.corpus import read_corpus
from tests.corpus.helpers import FILES, conllu, shown


def text_of(sentence):
    pairs = zip(sentence.words, sentence.spaces, strict=True)
    return "".join(word + " " * space for word, space in pairs).rstrip()


@pytest.mark.parametrize(
    ("whole", "first", "second", "expected", "pos"),
    [
        ("Im", "In ADP APPR", "dem DET ART", "Im/APPRART", ["ADP"]),
        ("zur", "zu ADP PTKZU", "der DET ART", "zur/APPRART", ["ADP"]),
        ("auf'm", "auf ADP APPR", "'m DET ART", "auf'm/APPRART", ["ADP"]),
        ("im", "in _ APPR", "dem _ ART", "im/APPRART", None),
        ("im", "in ADP _", "dem DET _", "im/ADP", ["ADP"]),
        ("don't", "do AUX VBP", "n't PART RB", "do/VBP n't/RB", ["AUX", "PART"]),
        ("won't", "will AUX MD", "not PART RB", "wo/MD n't/RB", ["AUX", "PART"]),
        ("geht's", "geht VERB VVFIN", "es PRON PPER", "geht/VVFIN 's/PPER", ["VERB", "PRON"]),
        ("du", "de ADP _", "le DET _", "du/ADP", ["ADP"]),
        ("del", "di ADP E", "il DET RD", "del/E+RD", ["ADP"]),
        ("dámelo", "me PRON _", "da VERB _", "dámelo/VERB", ["VERB"]),
    ],
)
def test_multiword_tokens(read, whole, first, second, expected, pos):
    [sentence] = read(conllu(f"# text = {whole}", f"1-2 {whole} _ _", f"1 {first}", f"2 {second}"))
    assert shown([sentence]) == [expected]
    assert sentence.pos == pos
    assert text_of(sentence) == whole


def test_spaces_and_empty_nodes(read):
    rows = ["0.1 x X XX", "1 Geh VERB VVIMP", "1.1 du PRON PPER", "2-3 zum _ _ SpaceAfter=No"]
    [sentence] = read(conllu(*rows, "2 zu ADP APPR", "3 dem DET ART", "4 ! PUNCT $."))
    assert text_of(sentence) == "Geh zum!"


def test_words_that_really_are_in_dem_stay(read):
    assert shown(read(conllu("1 in ADP APPR", "2 dem DET ART"))) == ["in/APPR dem/ART"]


@pytest.mark.parametrize("name", ["de_gsd-ud-dev", "en_ewt-ud-test"])
def test_the_raw_text_of_real_treebanks_is_rebuilt(shared, name):
    path = shared / "corpora" / f"{name}.conllu"
    lines = path.read_text("utf-8").split("\n")
    texts = [" ".join(line.split()[3:]) for line in lines if line.startswith("# text =")]
    assert [text_of(sentence) for sentence in read_corpus(path)] == texts


def test_partly_tagged_data_does_not_mix_tagsets(read):
    [sentence] = read(conllu("1 Dogs NOUN NNS", "2 bark VERB _"))
    assert (sentence.tags, sentence.pos) == (["NNS", ""], ["NOUN", "VERB"])


def test_a_few_stray_fine_tags_are_passed_over(read):
    content = conllu("1 a DET _", "2 b NOUN _", "3 c X FW")
    with pytest.warns(TaggerWarning, match="read UPOS and not XPOS.*tag=XPOS"):
        assert shown(read(content)) == ["a/DET b/NOUN c/X"]
    assert shown(read(content, columns="tag=XPOS")) == ["a/ b/ c/FW"]


def test_fine_tags_that_begin_late_are_not_lost_in_silence(read):
    content = conllu("1 Ja INTJ _", "") * 1_500 + conllu("1 Nein INTJ PTKANT")
    with pytest.warns(TaggerWarning, match="line 3001: .*XPOS"):
        assert shown(read(content))[-1] == "Nein/INTJ"


@pytest.mark.parametrize("columns", ["tag=UPOS", "tag=upos", "word=2,tag=4"])
def test_another_column_can_be_picked(read, columns):
    assert shown(read(conllu("1 Dogs NOUN NNS"), columns=columns)) == ["Dogs/NOUN"]


def test_word_numbers_mend_missing_and_stray_empty_lines(read):
    content = conllu("1 a X A", "", "2 b X B", "1 c X C", "2 . X D", "", "3 e X E")
    assert shown(read(content)) == ["a/A b/B", "c/C ./D", "e/E"]


def test_a_header_row_and_a_word_with_a_space(read):
    header = "ID\tFORM\tLEMMA\tUPOS\tXPOS\tFEATS\tHEAD\tDEPREL\tDEPS\tMISC\n"
    assert shown(read(header + conllu("1 10~000 NUM CD").replace("~", " "))) == ["10 000/CD"]


def test_a_declaration_without_names_is_a_comment(read):
    assert shown(read("# global.columns =\n" + conllu("1 a X A"))) == ["a/A"]


def test_conll_2009_falls_back_on_predicted_tags(read):
    assert shown(read("1\tDogs\t_\tdog\t_\tNNS\t_\t_\t_\t0\t_\tROOT\t_\t_\n")) == ["Dogs/NNS"]


@pytest.mark.parametrize(
    ("last", "message"),
    [
        ("3\tc\t_\tX\n", "line 3: expected 10 columns, found 4"),
        (conllu("4 c X C"), "line 3: expected word number 3, found 4"),
        (conllu("2 b X B"), "line 3: expected word number 3, found 2"),
        (conllu("3x c X C"), "line 3: '3x' is not a word number"),
        (conllu("3-4 cd _ _", "3 c X C"), "line 3: the words 3-4"),
        (conllu("3-2 cd _ _", "3 c X C"), "line 3: the words 3-2"),
        (conllu("3 ~ X C").replace("~", ""), "line 3: the word is empty"),
        ("3 New York _ X C _ _ _ _ _\n", "line 3: expected 10 columns, found 11"),
    ],
)
def test_broken_lines(read, last, message):
    with pytest.raises(InputError, match=message):
        read(conllu("1 a X A", "2 b X B") + last)


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("separator", "\t,;")
def test_a_spreadsheets_save_reads_like_the_original(read, separator, quoting):
    original = (
        '# text = "a", b;\n' + FILES["conllu"] + conllu("1-2 im _ _", "1 in X APPR", "2 dem X ART")
    )
    saved = io.StringIO()
    rows = ((line.split("\t") + [""] * 9)[:10] for line in original.splitlines())
    csv.writer(saved, delimiter=separator, quoting=quoting).writerows(rows)
    assert read(saved.getvalue()) == read(original)


def test_quotes_in_a_file_that_no_spreadsheet_saved_stay(read):
    assert read(conllu('1 " X A', '2 """" X B'))[0].words == ['"', '""""']


def test_conll_2008_and_2012_have_a_column_for_each_predicate(read):
    rows = "1\tup-to\tup-to\tJJ\tRB\tup\tup\tRB\t0\tROOT\t_{0}\n"
    rows += "2\t_\t_\t_\t_\tto\tto\tTO\t1\tX\t_{0}\n"
    rows += "3\tgo\tgo\tVB\tVB\tgo\tgo\tVB\t1\tX\t_{0}\n\n"
    assert shown(read(rows.format("") + rows.format("\t_\t_"))) == ["up-to/JJ go/VB"] * 2
    rows = "a 0 0 Dogs NNS (S* - - - Al *{0} -\na 0 1 bark VBP *) bark 01 - Al *{0} -\n\n"
    content = "".join(rows.format(" *" * count) for count in range(5))
    assert shown(read(content)) == ["Dogs/NNS bark/VBP"] * 5
