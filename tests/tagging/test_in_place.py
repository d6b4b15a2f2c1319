import pytest

from spacy_hmm_tagger import InputError
from spacy_hmm_tagger.tagging import blocks
from spacy_hmm_tagger.tagging.blocks import Layout

CONLLU = """\
# sent_id = a-1
# text = Es regnet im Wald.
1 Es ich _ NN Case=Nom 2 expl _ A=u\u0308
2 regnet _ X _ _ 0 root _ _
2.1 ist _ _ _ _ _ _ 2:conj _
3-4 im _ _ _ _ _ _ _ _
3 in _ _ _ _ 5 case _ _
4 dem der _ _ _ 5 det _ _
5 Wald _ _ _ _ 2 obl _ SpaceAfter=No
6 . _ _ _ _ 2 punct _ _

"""
FILLED = """\
# sent_id = a-1
# text = Es regnet im Wald.
1 Es ich PRON PPER Case=Nom 2 expl _ A=u\u0308
2 regnet regnet X VVFIN _ 0 root _ _
2.1 ist _ _ _ _ _ _ 2:conj _
3-4 im _ _ _ _ _ _ _ _
3 in in ADP APPR _ 5 case _ _
4 dem der DET ART _ 5 det _ _
5 Wald wald NOUN NN _ 2 obl _ SpaceAfter=No
6 . . PUNCT $. _ 2 punct _ _

"""


def tabs(text):
    return "\n".join(x if x[:1] == "#" else x.replace(" ", "\t") for x in text.split("\n"))


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_conllu_is_filled_in_and_otherwise_kept(tag, monkeypatch, end):
    monkeypatch.setattr(blocks, "BLOCK_SIZE", 100)
    assert tag(3 * tabs(CONLLU).replace("\n", end), "conllu") == 3 * tabs(FILLED).replace("\n", end)


def test_the_model_sees_a_contraction_as_one_token(tag):
    assert tag(tabs(CONLLU)) == "Es/PPER regnet/VVFIN im/APPRART Wald/NN ./$.\n"


def test_word_numbers_outweigh_blank_lines(tag):
    stray, lost = tabs(CONLLU).replace("\n5", "\n\n5"), tabs(CONLLU).rstrip() + "\n"
    assert tag(lost + stray) == 2 * tag(tabs(CONLLU))


def test_conllu_keeps_its_tags_on_request(tag):
    rows = [line.split("\t") for line in tag(tabs(CONLLU), "conllu", keep_tags=True).splitlines()]
    assert rows[2][3:5] == ["NOUN", "NN"] and rows[7][4] == "ART"


def test_a_probability_replaces_an_earlier_one(tag):
    once = tag(tabs(CONLLU), "conllu", probabilities=True)
    assert once.count("TagProb=") == 6 and "SpaceAfter=No|TagProb=" in once
    assert tag(once, "conllu", probabilities=True) == once


def test_conllu_plus_has_its_own_columns(tag):
    head = "# global.columns = ID XPOS FORM NOTE\n"
    assert tag(tabs(f"{head}1 _ Es a\n2 _ regnet b"), "conllu") == tabs(
        f"{head}1 PPER Es a\n2 VVFIN regnet b\n\n"
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\tobl\t_", "", "line 9: expected 10 columns with tabs, found 8"),
        ("5\tWald", "x\tWald", "line 9: 'x' is not a word number"),
        ("5\tWald", "#N/A\tWald", "line 9: '#N/A' is not a word number"),
        ("5\tWald", "5\t", "line 9: the word is empty"),
        ("3-4", "3-9", "line 6: the words of this multiword token do not follow"),
    ],
)
def test_damaged_conllu_is_refused(tag, old, new, message):
    with pytest.raises(InputError, match=message):
        tag(tabs(CONLLU).replace(old, new), "conllu")


@pytest.mark.parametrize("lang", ["de", "en"])
def test_a_treebank_changes_only_in_its_tags(tag, real_splits, lang):
    text = "\n\n".join(real_splits[lang]["dev"].read_text("utf-8").split("\n\n")[:200]) + "\n\n"
    assert tag(text, "conllu", nlp=lang, keep_tags=True).count("\n") == text.count("\n")
    for old, new in zip(text.split("\n"), tag(text, "conllu", nlp=lang).split("\n"), strict=True):
        old, new = old.split("\t"), new.split("\t")
        assert old[:2] + old[3:4] + old[5:] == new[:2] + new[3:4] + new[5:]
        assert old[2:3] in (new[2:3], ["_"])
        assert not old[0].isdigit() or new[4] != "_"


@pytest.mark.parametrize("layout", [Layout.RAW, Layout.TOKEN_PER_LINE])
def test_marks_pass_through_a_vertical_file(tag, case, layout):
    output = tag(case("marks.vrt"), "vrt", layout)
    assert [line.split("\t")[0] for line in output.split("\n")] == case("marks.vrt").decode().split(
        "\n"
    )
    assert '<s n="2">\nEs\tPPER\nregnet\tVVFIN\n</s>' in output


def test_further_columns_follow_and_entities_are_only_looked_up(tag):
    text = "<s>\nEs\ta\tb\n<g/>\n%% so\nregn&#101;t\t\tc\n</s>\n"
    assert tag(text, "vrt", Layout.TOKEN_PER_LINE, lemmas=True) == (
        "<s>\nEs\tPPER\tes\ta\tb\n<g/>\n%% so\nregn&#101;t\tVVFIN\tregnet\t\tc\n</s>\n"
    )


def test_odd_lines_of_a_vertical_file(tag, sentences):
    assert sentences('""""\ta\n\tJa\tb\n', Layout.TOKEN_PER_LINE) == ['"|Ja']
    mark = "<text title=a < b>"
    assert tag(f"{mark}\n<s>\nJa\n</s>\n", "vrt", Layout.TOKEN_PER_LINE).startswith(mark)


def test_a_vertical_file_keeps_its_tags_on_request(tag):
    text = "Es\tOWN\tx\nregnet\t_\ty\nheute\tNN\n"
    output = tag(text, "vertical", Layout.TOKEN_PER_LINE, keep_tags=True)
    assert output == "Es\tOWN\tx\nregnet\tVVFIN\ty\nheute\tNN\n\n"


def test_a_file_without_sentence_marks_gets_them(tag):
    def lines(text):
        output = tag(text.replace(" ", "\n"), "vrt", Layout.TOKEN_PER_LINE)
        return " ".join(line.split("\t")[0] for line in output.splitlines())

    assert lines("<p> Ja . Nein </p>") == "<p> <s> Ja . </s> <s> Nein </s> </p>"
    assert lines("Ja . Nein  < &amp;") == "<s> Ja . Nein </s> <s> &lt; &amp; </s>"
