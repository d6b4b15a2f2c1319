import pytest
import spacy
from spacy.tokens import Doc, DocBin
from spacy.training.converters import conllu_to_docs
from spacy.vocab import Vocab

from spacy_hmm_tagger import InputError, TaggerError
from spacy_hmm_tagger.corpus import Sentence
from spacy_hmm_tagger.corpus.docs import make_doc, repaired, sentences_of
from tests.corpus.helpers import conllu, shown

GERMAN = conllu(
    "1-2 Im _ _", "1 In ADP APPR", "2 dem DET ART", "3 Haus NOUN NN", "4 in ADP APPR",
    "5 dem DET ART", "6-7 ZUR _ _ SpaceAfter=No", "6 ZU ADP PTKZU", "7 DER DET ART",
    "8 . PUNCT $.",
)  # fmt: skip
ENGLISH = conllu("1-2 don't _ _", "1 do AUX VBP", "2 n't PART RB")


def converted(content, merge):
    return list(conllu_to_docs(content, merge_subtokens=merge, no_print=True))


def test_a_doc_keeps_everything():
    sentences = [
        Sentence(["Go", ".", "on"], ["VB", "", "RP"], ["VERB", "PUNCT", ""], [False, True, True]),
        Sentence(["No"], ["UH"], None, [False]),
    ]
    doc = make_doc(Vocab(), sentences)
    assert doc.text == "Go. on No"
    assert [token.pos_ for token in doc] == ["VERB", "PUNCT", "", ""]
    assert [token.is_sent_start for token in doc] == [True, False, False, True]
    assert sentences_of(doc) == sentences
    assert not make_doc(Vocab(), sentences, tagged=False).has_annotation("TAG")
    assert sentences_of(make_doc(Vocab(), [])) == []


def test_without_marks_sentences_end_at_full_stops():
    doc = spacy.blank("en")('\n He said "Go!"\n\nThen (he left.) Yes')
    assert [" ".join(sentence.words) for sentence in sentences_of(doc)] == [
        'He said " Go ! "',
        "Then ( he left . )",
        "Yes",
    ]


def test_a_line_break_can_carry_the_sentence_start():
    doc = Doc(Vocab(), ["a", "\n", "b", "\n"], [False] * 4, sent_starts=[1, 1, -1, 1])
    assert [(s.words, s.spaces) for s in sentences_of(doc)] == [(["a"], [True]), (["b"], [True])]


@pytest.mark.parametrize("merge", [False, True])
def test_plain_spacy_convert_is_repaired(merge):
    [doc] = converted(GERMAN, merge)
    expected = ["Im/APPRART", "Haus/NN", "in/APPR", "dem/ART", "ZUR/APPRART", "./$."]
    assert " ".join(shown(sentences_of(doc))).split() == expected
    doc = repaired(doc)
    assert doc.text == "Im Haus in dem ZUR. "
    assert [f"{token.text}/{token.tag_}" for token in doc] == expected
    assert doc[0].pos_ == "ADP"


@pytest.mark.parametrize("merge", [False, True])
def test_real_german_is_the_same_through_spacy_convert(shared, read, merge):
    blocks = (shared / "corpora" / "de_gsd-ud-test.conllu").read_text("utf-8").split("\n\n")
    content = "\n\n".join([block for block in blocks if "\tdem\t" in block.lower()][:120])
    docs = converted(content, merge)
    assert shown(read(DocBin(docs=docs).to_bytes())) == shown(read(content))
    assert shown(s for doc in docs for s in sentences_of(repaired(doc))) == shown(read(content))
    assert all(repaired(doc).has_annotation("DEP") for doc in converted(content, merge)[:2])


def test_merged_english_says_how_to_convert(read):
    assert " ".join(shown(sentences_of(*converted(ENGLISH, False)))) == "do/VBP n't/RB"
    with pytest.raises(TaggerError, match=r"don't.*VBP_RB.*spacy-hmm-tagger convert"):
        sentences_of(*converted(ENGLISH, True))
    with pytest.raises(InputError, match=r"corpus: .*VBP_RB"):
        read(DocBin(docs=converted(ENGLISH, True)).to_bytes())


def test_a_tagset_with_underscores_stays():
    words, tags = ["im", "don't", "New York"], ["APPR_ART", "VBP_RB", "NNP_NNP"]
    doc = Doc(Vocab(), words, tags=tags, lemmas=["in", "do", "New York"])
    assert sentences_of(doc)[0].tags == tags


def test_a_doc_without_any_space_is_not_joined():
    doc = Doc(Vocab(), ["in", "dem"], [False, False], tags=["APPR", "ART"])
    assert shown(sentences_of(doc)) == ["in/APPR dem/ART"]


def test_a_damaged_docbin(read):
    with pytest.raises(InputError, match="damaged"):
        read(DocBin(docs=converted(GERMAN, False)).to_bytes()[:-20])
