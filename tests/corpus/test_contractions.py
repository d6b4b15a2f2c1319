"""Multiword tokens are split only where the tokeniser splits them."""

from functools import cache

import pytest
import spacy
from spacy.tokens import DocBin
from spacy.training.converters import conllu_to_docs

from spacy_hmm_tagger import TaggerWarning
from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.corpus.contractions import Splitter, tags_of_parts
from spacy_hmm_tagger.registered import make_corpus
from spacy_hmm_tagger.text.sentence import with_originals
from tests.corpus.helpers import conllu, shown
from tests.corpus.test_cases import CASES

blank = cache(spacy.blank)
ITALIAN = CASES / "contractions-it.conllu"
EXPECTED = ["Vado/VERB ai/ADP mercati/NOUN per/ADP vederlo/VERB ./PUNCT"] * 3


@pytest.mark.parametrize(
    ("lang", "whole", "parts", "expected"),
    [
        ("it", "ai", ["a ADP E", "i DET RD"], "ai/E+RD"),
        ("de", "im", ["in ADP APPR", "dem DET ART"], "im/APPRART"),
        ("en", "don't", ["do AUX VBP", "n't PART RB"], "do/VBP n't/RB"),
        ("en", "won't", ["will AUX MD", "not PART RB"], "wo/MD n't/RB"),
        ("en", "its", ["it PRON PRP", "s AUX VBZ"], "its/PRP"),
        ("xx", "ab-", ["a X A", "b X B", "- X C"], "ab-/A+B+C"),
        ("en", "ab's", ["a X A", "b X B", "'s X C"], "ab/A+B 's/C"),
    ],
)
def test_multiword_tokens(read, lang, whole, parts, expected):
    rows = [f"{index} {part}" for index, part in enumerate(parts, 1)]
    content = conllu(f"1-{len(parts)} {whole} _ _", *rows)
    assert shown(read(content, tokenizer=blank(lang).tokenizer)) == [expected]


def test_the_neighbour_counts():
    splitter = Splitter(blank("it").tokenizer)
    assert splitter.tokens("dall'", ["da", "l'"], after="uso") == [("dall'", 2)]


def test_the_way_back():
    assert tags_of_parts("APPRART", 2) == ["APPR", "ART"]
    assert tags_of_parts("V+PC+PC", 3) == ["V", "PC", "PC"]
    assert tags_of_parts("ADP", 2) is None
    assert tags_of_parts("+", 2) is None


def test_a_merged_token_has_the_main_lemma(read):
    rows = ["1-2 im _ _ _", "1 in in ADP APPR", "2 dem der DET ART", "3-4 darlo _ _ _"]
    rows += ["3 dar dare VERB V", "4 lo lo PRON PC", "5 x <unknown> X X"]
    content = "".join("\t".join(row.split()) + "\t_" * 5 + "\n" for row in rows)
    assert read(content, tokenizer=blank("it").tokenizer)[0].lemmas == ["in", "dare", ""]


def test_without_a_tokeniser_parts_that_spell_the_whole_stay():
    assert next(read_corpus(ITALIAN)).words[1:3] == ["a", "i"]
    assert shown(read_corpus(ITALIAN, tokenizer=blank("it").tokenizer)) == EXPECTED


def test_training_also_gets_the_treebanks_own_tokens(read):
    fitted = read_corpus(ITALIAN, tokenizer=blank("it").tokenizer)
    assert list(with_originals(fitted))[1::2] == list(read_corpus(ITALIAN))
    content = conllu("1-2 don't _ _", "1 do AUX VBP", "2 n't PART RB")
    assert len(list(with_originals(read(content, tokenizer=blank("en").tokenizer)))) == 1


def test_examples_have_the_tokenisers_tokens():
    [example] = make_corpus(ITALIAN)(blank("it"))
    assert [token.text for token in example.reference] == [t.text for t in example.predicted]


def converted(read, content, lang, merge=False):
    docs = conllu_to_docs(content, merge_subtokens=merge, no_print=True)
    return shown(read(DocBin(docs=docs).to_bytes(), tokenizer=blank(lang).tokenizer))


@pytest.mark.filterwarnings("error::spacy_hmm_tagger.TaggerWarning")
@pytest.mark.parametrize("merge", [False, True])
def test_docbins_from_spacy_convert(read, merge):
    assert converted(read, ITALIAN.read_text("utf-8"), "it", merge) == EXPECTED
    content = conllu("1-2 Nel _ _", "1 In ADP E", "2 il DET RD", "3 mare NOUN S")
    assert converted(read, content, "it", merge) == ["Nel/E+RD mare/S"]


def test_a_spelling_that_spacy_convert_lost_gets_a_warning(read):
    with pytest.warns(TaggerWarning, match="--merge-subtokens"):
        converted(read, conllu("1-2 no _ _", "1 em ADP _", "2 o DET _", "3 mar NOUN _"), "xx")
