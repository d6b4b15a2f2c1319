import pytest

from spacy_hmm_tagger import TaggerWarning
from spacy_hmm_tagger.tagging.blocks import Layout


def first_column(output):
    return " ".join(line.split("\t")[0] for line in output.splitlines())


def test_html_marks_are_no_words(tag, sentences, case):
    with pytest.warns(TaggerWarning, match="marks are left out"):
        assert sentences(case("marks.html")) == ["Der|Hund|bellt|laut|.", "Tom|&|Jerry|lachen|."]
    assert first_column(tag(case("marks.html"), "vrt")) == (
        '<p class="a"> <s> Der Hund <b> bellt </b> laut . </s> </p> '
        "<p> <s> Tom &amp; Jerry lachen . </s> </p>"
    )


@pytest.mark.filterwarnings("ignore:.*marks are left out")
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("<h1>Titel</h1>Es <i>reg</i>net<br>Ja", ["Titel", "Es|regnet", "Ja"]),
        ("<!DOCTYPE html><script>if (a<b) {\n\n}</script><!-- x\n\ny -->Ja", ["Ja"]),
        (
            '<style type="a">p > b {}</style><a href=x hidden>Ja</a> &auml;&#223; &nix;',
            ["Ja|äß|&|nix|;"],
        ),
        ("Er traf <person>Tom</person> <ort>hier</ort> an", ["Er|traf|Tom|hier|an"]),
        ("<post>eins</post>\n<post>zwei</post><post>drei</post>", ["eins", "zwei", "drei"]),
        ('Es ist\n<pb n="2"/>\ngut', ["Es|ist|gut"]),
        ("<b>eins</b>\n\n<i>zwei</i>\n<img>\n<i>drei</i>", ["eins", "zwei|drei"]),
        ("""<video controls>Ja</video><a @click="a<b"x='>'>nein</a>""", ["Ja", "nein"]),
        ("<p><![CDATA[Ja]]></p>", ["Ja"]),
    ],
)
def test_what_marks_do_to_sentences(sentences, text, expected):
    assert sentences(text) == expected


@pytest.mark.parametrize(
    "text", ["a <b und c> d", "Taste <Enter> &amp; so", "<a@b.de> <http://a.de/> <3", "x <!-- y"]
)
def test_what_only_looks_like_a_mark_stays(sentences, text):
    assert "".join(sentences(text)).replace("|", "") == text.replace(" ", "")


def test_a_mark_that_never_ends_is_text(sentences):
    with pytest.warns(TaggerWarning):
        assert "|".join(sentences("<p>Ja <a" + ' b="c"' * 100)).count("c") == 100


def test_marks_can_be_taken_as_text(sentences):
    assert "".join(sentences("<p>Ja</p>", plain_text=True)).replace("|", "") == "<p>Ja</p>"


def test_marks_go_inside_their_sentence_and_around_their_word(tag):
    output = tag("<p><b>Es</b> reg<i>net</i>.</p><p>Ja <b>so</b></p>", "vrt")
    assert first_column(output) == (
        "<p> <s> <b> Es </b> <i> regnet </i> . </s> </p> <p> <s> Ja <b> so </b> </s> </p>"
    )


def test_in_tokenised_text_only_whole_lines_are_marks(tag):
    output = tag('<doc id="1">\nEin <unk> &amp;\n</doc>\n', "vrt", Layout.PRETOKENIZED)
    assert first_column(output) == '<doc id="1"> <s> Ein &lt;unk&gt; &amp;amp; </s> </doc>'
