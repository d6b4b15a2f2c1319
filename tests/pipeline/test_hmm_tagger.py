import re
import xml.etree.ElementTree as ET
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import spacy
from spacy.tokens import Doc, DocBin

from spacy_hmm_tagger import TaggerError, TaggerWarning, explain
from spacy_hmm_tagger.corpus import Sentence, read_corpus
from spacy_hmm_tagger.hmm.explain.picture import PAGE_WIDTH
from spacy_hmm_tagger.hmm.model import Model
from spacy_hmm_tagger.hmm.search.decoder import encode, lattice
from spacy_hmm_tagger.hmm.settings import Beam, Settings
from tests.hmm.reference import sentences
from tests.pipeline.tagger_helpers import (
    blank,
    dev_texts,
    examples,
    sample,
    tag_words,
    tags,
    trained,
)

CASES = Path(__file__).parents[1] / "data" / "cases"
TEXT = "We saw her zork. Is it \n rain?"


@pytest.fixture(scope="module")
def confident():
    return trained(probabilities=True, n_best=3)


@pytest.mark.parametrize(
    ("config", "valid"),
    [
        ({"order": 3}, "0, 1, 2"),
        ({"smoothing": "laplace"}, "'kneser_ney'"),
        ({"emission_smoothing": "laplace"}, "'guesser', 'none'"),
        ({"unknown_words": "magic"}, "'guesser', 'suffix', 'smoothed'"),
        ({"smoothing_weight": 1.5}, "from 0 to 1"),
        ({"beam_threshold": 0.001}, "1 or more"),
        ({"beam_threshold": "wide"}, "'auto'"),
        ({"beam_limit": 0}, "1 or more"),
        ({"n_best": -1}, "0 or more"),
    ],
)
def test_a_wrong_setting_lists_the_valid_ones(config, valid):
    with pytest.raises(TaggerError, match=f"{next(iter(config))} = .*{valid}"):
        blank(**config)


def test_a_preset_tag_guides_its_neighbours():
    nlp = trained(sentences=sentences(*["x/A y/B"] * 5, *["x/C y/D"] * 3))
    assert tag_words(nlp, "x y") == ["A", "B"]
    assert tag_words(nlp, "x y", tags=["", "D"]) == ["C", "D"]


def test_a_blank_line_and_a_mark_on_whitespace_start_a_sentence():
    nlp = trained(sentences=sentences(*["x/FIRST x/NEXT x/NEXT"] * 5), lexical=False)
    assert tags(nlp("x x\nx"))[-1] == "NEXT"
    assert tags(nlp("x x\n\nx"))[-1] == "FIRST"
    assert tag_words(nlp, ["x", "\n", "x"], sent_starts=[True, True, False])[-1] == "FIRST"


def test_a_mark_in_another_treebanks_spelling():
    nlp = trained(sentences=sentences('"/Q a/W "/Q', "+/S a/W", "=/S a/W", "*/S a/W"))
    assert tag_words(nlp, "`` a ''") == ["Q", "W", "Q"]


def test_confidence_costs_nothing_unless_asked_for(sample_pipeline):
    doc = sample_pipeline("en")(TEXT)
    assert doc.user_data == {}
    assert (doc[0]._.tag_prob, doc[0]._.is_guessed, doc._.n_best) == (None, None, None)


def test_confidence(confident, sample_pipeline):
    doc = confident(TEXT)
    words = [token for token in doc if not token.is_space]
    assert tags(doc) == tags(sample_pipeline("en", "hmm")(TEXT))
    assert [token.text for token in words if token._.is_guessed] == ["zork"]
    for token in words:
        assert sum(token._.tag_probs.values()) == pytest.approx(1)
        assert token._.tag_prob == token._.tag_probs[token.tag_]
    first, second = doc._.n_best
    assert (first.sentence.text, second.sentence.text) == ("We saw her zork.", "Is it \n rain?")
    assert [*first.sequences[0].tags, *second.sequences[0].tags] == [t.tag_ for t in words]
    shares = [sequence.probability for sequence in first.sequences]
    assert len(shares) == 3 and shares == sorted(shares, reverse=True) and sum(shares) <= 1


def test_confidence_survives_processes_and_docbin(confident):
    def confidence(doc):
        sequences = [(best.sentence.text, best.sequences) for best in doc._.n_best]
        return sequences, [(token._.tag_probs, token._.is_guessed) for token in doc]

    stored = DocBin(docs=[confident(TEXT)], store_user_data=True).to_bytes()
    copies = [*DocBin().from_bytes(stored).get_docs(spacy.blank("en").vocab)]
    copies += confident.pipe([TEXT, TEXT], n_process=2, batch_size=1)
    assert [confidence(doc) for doc in copies] == [confidence(confident(TEXT))] * 3


def test_tagging_again_removes_old_confidence(confident):
    assert trained(overwrite=True)(confident(TEXT)).user_data == {}


@pytest.mark.parametrize(
    "config", [{"second_look": False}, {"order": 1, "lexical": False, "smoothing": "good_turing"}]
)
def test_more_text_gives_the_model_of_both_corpora(config):
    first, second = sample()[:40], sample()[40:200]
    nlp = blank(**config).from_bytes(trained(sentences=first, **config).to_bytes())
    nlp.get_pipe("hmm_tagger").learn(examples(nlp, second))
    both = trained(sentences=first + second, **config)
    assert nlp.get_pipe("hmm_tagger").to_bytes() == both.get_pipe("hmm_tagger").to_bytes()


def test_a_saved_model_keeps_its_settings():
    nlp = trained(order=1, lexical=False, unknown_words="suffix")
    data = nlp.get_pipe("hmm_tagger").to_bytes()
    other = blank()
    other.get_pipe("hmm_tagger").from_bytes(data)
    assert [tags(doc) for doc in other.pipe(dev_texts())] == [
        tags(d) for d in nlp.pipe(dev_texts())
    ]
    with pytest.warns(TaggerWarning, match="was trained with .*order=1"):
        blank(order=0).get_pipe("hmm_tagger").from_bytes(data)


def test_options_can_be_set_when_loading(sample_pipeline, tmp_path):
    sample_pipeline("en").to_disk(tmp_path)
    nlp = spacy.load(tmp_path, config={"components": {"hmm_tagger": {"probabilities": True}}})
    assert nlp("The dog")[0]._.tag_prob > 0.9


def test_looking_up_probabilities(confident):
    hmm = confident.get_pipe("hmm_tagger")
    row = [hmm.transition_probability(tag, given=[None, "DT"]) for tag in (*hmm.labels, None)]
    assert sum(row) == pytest.approx(1)
    assert hmm.emission_probability("zorks", "NNS") > hmm.emission_probability("zorks", "DT")
    with pytest.raises(TaggerError, match=r"'NOPE' is not valid.*'NN'"):
        hmm.transition_probability("NOPE", given="DT")


def test_explain_shows_the_path_then_the_rules_and_changes_nothing():
    nlp = trained("hmm+brill")
    brill = nlp.get_pipe("brill_tagger")
    brill.load_rules(["NN -> UH if tag[-1] = DT"])
    doc = Doc(nlp.vocab, ["The", "dog", "<b>&\x01", "."])
    explanation = explain(nlp, doc)
    assert "* NN" in str(explanation)
    assert "Rule at 'dog': NN -> UH if tag[-1] = DT\n" in str(explanation)
    assert "dog/UH" in str(explanation)
    picture = ET.fromstring(explanation.svg())
    assert "<b>&\ufffd" in [element.text for element in picture]
    assert explanation.svg() in explanation._repr_html_() in explanation.html()
    assert not doc.has_annotation("TAG") and not brill.trace


def test_explain_without_an_hmm(sample_pipeline):
    assert str(explain(sample_pipeline("en", "brill"), "The dog")) == "Result: The/DT dog/NN"


def test_explain_names_the_lexicon():
    nlp = trained(sentences=sample()[:20])
    nlp.get_pipe("hmm_tagger").add_lexicon({"zork": ["VB", "NN"]})
    assert "lexicon: NN, VB" in str(explain(nlp, "The zork"))


def test_an_unknown_word_gets_the_universal_tag_of_most_words_not_of_most_tokens():
    corpus = [Sentence(["is"], ["VBZ"], pos=["AUX"])] * 9
    corpus += [Sentence([word], ["VBZ"], pos=["VERB"]) for word in ("runs", "sings")]
    assert [token.pos_ for token in trained(sentences=corpus)("is buys")] == ["AUX", "VERB"]


def test_threads_that_learn_at_once_lose_no_text():
    hmm = trained().get_pipe("hmm_tagger")
    words = [f"zork{n}" for n in range(6)]
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda word: hmm.learn([Sentence([word], ["NN"])]), words))
    assert set(words) <= set(hmm.tag_dictionary)


def test_learn_takes_examples_not_documents():
    nlp = blank()
    with pytest.raises(TaggerError, match="Example objects, but got a Doc"):
        nlp.get_pipe("hmm_tagger").learn([nlp.make_doc("The dog")])


def test_the_lattice_for_probabilities_stays_small_where_every_word_has_every_tag():
    corpus = [Sentence([f"w{n}"], [f"T{n}"]) for n in range(100)]
    model = Model.train(corpus, Settings(lexical=False, unknown_words="smoothed"))
    wide = lattice(*encode(model, [["a", "b", "c", "d"]], {}), Beam(1000).widened())
    assert len(wide.edges) < 100_000  # of 2 million
    assert [sum(shares.values()) for shares in wide.posteriors()] == pytest.approx([1] * 4)


def test_learn_refuses_another_tagset_and_changes_nothing(sample_pipeline):
    data = sample_pipeline("de").get_pipe("hmm_tagger").to_bytes()
    hmm = blank(lang="de").get_pipe("hmm_tagger").from_bytes(data)
    for corpus in (sample("en"), read_corpus(CASES / "upos-only.conllu")):
        with pytest.raises(TaggerError, match=r"different tagsets \(STTS and .*Nothing was learnt"):
            hmm.learn(corpus)
    assert hmm.to_bytes() == data
    hmm.learn(sentences("Das/PDS ist/VAFIN :-)/EMO"))
    assert "EMO" in hmm.labels


@pytest.mark.parametrize(("own", "other"), [("PAV", "PROAV"), ("PROAV", "PAV")])
def test_learn_does_not_split_a_tag_that_has_two_spellings(own, other):
    nlp = trained(sentences=sentences(f"Er/PPER lacht/VVFIN darüber/{own} ./$."), lang="de")
    hmm = nlp.get_pipe("hmm_tagger")
    with pytest.warns(TaggerWarning, match=f"learnt {other} as {own}"):
        hmm.learn(sentences(f"Sie/PPER denkt/VVFIN daran/{other}"))
    assert other not in hmm.labels and hmm.tag_dictionary["daran"] == (own,)


def test_the_picture_of_a_long_sentence_fits_a_page(sample_pipeline):
    words = ("The old dog saw her duck under the unbelievably green fence , and " * 3).split()
    picture = ET.fromstring(explain(sample_pipeline("en"), " ".join(words)).svg())
    assert int(picture.get("width")) <= PAGE_WIDTH
    assert [part.text for part in picture if part.get("class") == "word"] == words
    notes = " ".join(part.text for part in picture if part.get("class") == "note")
    assert "sum of weighted logarithms" in notes and re.search(r" , \d+ ", notes)


def test_explain_counts_a_word_in_capitals_in_any_case(sample_pipeline):
    assert "unknown word" not in str(explain(sample_pipeline("en"), "THE DOG IS OLD"))


class TestSentenceStarts:
    TEXT = "The dog barks. \n It is old. We like it."

    @pytest.fixture
    def nlp(self, sample_pipeline):
        nlp = blank(sentence_starts=True)
        nlp.get_pipe("hmm_tagger").from_bytes(
            sample_pipeline("en").get_pipe("hmm_tagger").to_bytes()
        )
        return nlp

    def test_they_are_off_by_default(self, sample_pipeline):
        assert not sample_pipeline("en")(self.TEXT).has_annotation("SENT_START")

    def test_whitespace_stays_with_the_sentence_before(self, nlp):
        first, blank_doc, empty = nlp.pipe([f"\n{self.TEXT}", " \n", ""])
        assert [s.text for s in first.sents] == [
            "\nThe dog barks. \n ",
            "It is old.",
            "We like it.",
        ]
        assert first.has_annotation("SENT_START", require_complete=True)
        assert (len(list(blank_doc.sents)), list(empty.sents)) == (1, [])

    def test_a_mark_that_is_set_stays(self, nlp):
        doc = nlp.make_doc(self.TEXT)
        doc[2].is_sent_start, doc[9].is_sent_start = True, False
        found = [sentence.text.strip() for sentence in nlp(doc).sents]
        assert found == ["The dog", "barks.", "It is old. We like it."]

    def test_a_parse_is_left_alone(self, nlp):
        words, heads = ["Dogs", "bark", ".", "We", "run"], [1, 1, 1, 4, 1]
        deps = ["nsubj", "ROOT", "punct", "nsubj", "parataxis"]
        doc = nlp(Doc(nlp.vocab, words, heads=heads, deps=deps))
        assert [token.head.i for token in doc] == heads and len(list(doc.sents)) == 1
