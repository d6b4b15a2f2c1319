import pytest

from spacy_hmm_tagger import InputError, TaggerWarning
from spacy_hmm_tagger.corpus.readers.text import MAX_XML_ITEM
from spacy_hmm_tagger.corpus.readers.xml_formats import MAX_DEPTH
from tests.corpus.helpers import shown

BNC = (
    '<bncDoc><s><mw c5="AV0"><w c5="PRF" pos="PREP">Of </w><w c5="NN1-VVB" pos="SUBST">course</w>'
    '</mw><w c5="UNC"></w><c c5="PUN">.</c></s><s><gap/></s></bncDoc>'
)


def tiger(terminal, before=""):
    return f"{before}<corpus><s><terminals>\n{terminal}</terminals></s></corpus>"


def test_bnc_multiword_units_ambiguity_tags_and_spaces(read):
    [sentence] = read(BNC)
    assert shown([sentence]) == ["Of/PRF course/NN1 ./PUN"]
    assert sentence.spaces == [True, False, True]


def test_another_attribute_can_be_picked(read):
    assert shown(read(BNC, columns="tag=pos")) == ["Of/PREP course/SUBST ./"]
    with pytest.raises(InputError, match="no word has the attribute 'c7'"):
        read(BNC, columns="tag=c7")


def test_tei_without_sentences(read):
    content = '<TEI><w pos="ITJ">J<hi>a</hi></w><pc pos="$.">.</pc> <w pos="ADV">So</w></TEI>'
    assert shown(read(content)) == ["Ja/ITJ ./$.", "So/ADV"]


def test_a_declared_code_page(read):
    content = tiger('<t word="Łódź" pos="NE"/>', '<?xml version="1.0" encoding="ISO-8859-2"?>')
    assert shown(read(content.encode("iso-8859-2"))) == ["Łódź/NE"]


def test_an_outside_dtd_is_not_read(read, tmp_path):
    (tmp_path / "a.dtd").write_text('<!ENTITY x "y">')
    doctype = f'<!DOCTYPE corpus SYSTEM "{tmp_path / "a.dtd"}">'
    assert shown(read(tiger('<t word="&#228;&amp;" pos="XY"/>', doctype))) == ["ä&/XY"]
    with pytest.raises(InputError, match="line 2: broken XML: undefined entity"):
        read(tiger('<t word="a&x;b" pos="XY"/>', doctype))


@pytest.mark.parametrize("definition", ['x "y"', 'x SYSTEM "a.txt"', '% x "y"'])
def test_custom_entities_are_refused(read, definition):
    with pytest.raises(InputError, match="line 1: the file defines the entity 'x'"):
        read(tiger('<t word="a" pos="XY"/>', f"<!DOCTYPE corpus [<!ENTITY {definition}>]>"))


@pytest.mark.parametrize(
    ("terminal", "message"),
    [
        ('<t word="a" pos="XY">', "line 2: broken XML: mismatched tag"),
        ('<t pos="XY"/>', "line 2: the terminal has no word"),
        ("<a>" * MAX_DEPTH, "line 2: elements are nested more than"),
        ('<t word="' + "a" * 2 * MAX_XML_ITEM, "word or mark is longer than 4,000,000"),
    ],
    ids=["unclosed", "no word", "deep", "long"],
)
def test_broken_xml(read, terminal, message):
    with pytest.raises(InputError, match=message):
        read(tiger(terminal))


@pytest.mark.parametrize(
    "content",
    [
        '<s><w pos="A">a</w> lost <w pos="B">b</w></s>',
        '<s><w pos="A">a</w><name type="person">lost</name></s>',
        '<s><mw pos="A">lost <w pos="A">a</w></mw></s>',
        '<p>lost <w pos="A">a</w></p>',
        '<s><terminals><t word="a" pos="A"/>lost</terminals></s>',
    ],
)
def test_text_that_no_token_takes_is_an_error(read, content):
    with pytest.raises(InputError, match=r"'lost' in <.*> belongs to no token"):
        read(content)


def test_an_editors_note_is_skipped_with_a_warning(read):
    with pytest.warns(TaggerWarning, match="skipped 'coughs'"):
        [sentence] = read('<s><w pos="A" lemma="b">a</w><vocal><desc>coughs</desc></vocal></s>')
    assert (sentence.words, sentence.lemmas) == (["a"], ["b"])
