"""What rules learn from the tagger before them: it comes with the document."""

import gc
import pickle
import weakref

import pytest
import spacy
from spacy.tokens import Doc

from spacy_hmm_tagger import TaggerWarning
from spacy_hmm_tagger.pipeline.arrays.notes import sentence_starts_of
from tests.pipeline.brill_helpers import TRAIN, examples, sentences, tags


def with_rules(*rules, corpus=TRAIN[:120], **config):
    nlp = spacy.blank("en")
    nlp.add_pipe("hmm_tagger", config=config).fit(corpus)
    nlp.add_pipe("brill_tagger").rules = rules
    return nlp


def test_by_default_rules_correct_the_tagger_before_them(tmp_path):
    nlp = spacy.blank("en")
    nlp.add_pipe("hmm_tagger", config={"order": 0, "lexical": False})
    brill = nlp.add_pipe("brill_tagger")
    corpus = sentences(*["Birds/NNS fly/VB", "Planes/NNS fly/VB", "a/DT fly/NN"] * 40)
    nlp.initialize(lambda: examples(nlp, corpus))
    nlp.to_disk(tmp_path)
    assert brill.start == spacy.load(tmp_path).get_pipe("brill_tagger").start == "hmm_tagger"
    assert tags(nlp("a fly", disable=["brill_tagger"])) == "DT VB"
    assert tags(nlp("a fly")) == tags(spacy.load(tmp_path)("a fly")) == "DT NN"


def test_a_start_that_leaves_the_rules_nothing_to_do_gets_a_warning():
    nlp = spacy.blank("en")
    nlp.add_pipe("hmm_tagger")
    with pytest.warns(TaggerWarning, match="Set start = 'hmm_tagger'"):
        nlp.add_pipe("brill_tagger", config={"start": "unigram"}).fit(TRAIN[:20])


def test_sourced_rules_follow_their_new_pipeline(tmp_path):
    source, nlp = with_rules("NN -> VB"), with_rules()
    source.get_pipe("hmm_tagger").add_lexicon({"dog": ["NN"]})
    nlp.remove_pipe("brill_tagger")
    nlp.add_pipe("brill_tagger", source=source)
    nlp.to_disk(tmp_path)
    assert tags(nlp("the dog")) == tags(spacy.load(tmp_path)("the dog")) == "DT VB"
    nlp.get_pipe("hmm_tagger").add_lexicon({"dog": ["NN"]})
    assert tags(nlp("the dog")) == "DT NN"


def test_rules_keep_no_pipeline_alive_and_pickle_without_one():
    nlp = with_rules("NN -> VB")
    brill, reference = nlp.get_pipe("brill_tagger"), weakref.ref(nlp)
    assert b"HmmTagger" not in pickle.dumps(brill)
    del nlp
    gc.collect()
    assert reference() is None
    assert tags(brill(Doc(brill.vocab, ["dog"], tags=["NN"]))) == "VB"


def test_presets_and_the_lexicon_hold_in_joined_and_cut_documents():
    nlp = with_rules("NN -> VB")
    hmm, brill = (pipe for _, pipe in nlp.pipeline)
    hmm.add_lexicon({"cat": ["NN"]})
    words = ["the", "dog", "and", "the", "dog", "and", "the", "cat"]
    preset = ["", "NN", *[""] * 6]
    joined = Doc.from_docs([hmm(Doc(nlp.vocab, words, tags=preset)) for _ in range(2)])
    part = joined[11:].as_doc(copy_user_data=True)
    assert tags(brill(joined)) == " ".join(["DT NN CC DT VB CC DT NN"] * 2)
    assert tags(brill(part)) == "DT VB CC DT NN"


def test_a_preset_universal_tag_outlasts_the_rules():
    nlp = with_rules("NN -> VB")
    doc = nlp(Doc(nlp.vocab, ["the", "dog", "and", "the", "dog"], pos=["", "X", "", "", ""]))
    assert [(t.tag_, t.pos_) for t in (doc[1], doc[4])] == [("VB", "X"), ("VB", "VERB")]


def test_rules_and_later_components_use_the_sentences_that_the_hmm_found():
    corpus = sentences("Go/V home/N ;/END", "Go/V to/P St/N ./ABBR Ives/N ;/END") * 30
    nlp = with_rules("* -> FIRST if tag[-1] = <s>", corpus=corpus)
    text = "Go to St . Ives ; Go home ;"
    doc = nlp(text)
    assert [token.i for token in doc if token.tag_ == "FIRST"] == sentence_starts_of(doc) == [0, 6]
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[2:5])
    assert sentence_starts_of(doc) == [0, 4]
    assert sentence_starts_of(nlp.make_doc(text)) == [0, 4]  # by the rule: before "Ives"


def test_a_token_with_nothing_to_see_is_whitespace(sample_pipeline):
    nlp = sample_pipeline("en")
    assert tags(nlp("We can \u200b ﬂy.")) == tags(nlp("We can \t fly."))


def test_lexicons_and_rules_hold_for_any_spelling():
    nlp = with_rules("* -> A if word = ﬁrſt", "* -> B if lower = ™")
    nlp.get_pipe("hmm_tagger").add_lexicon({"ﬂoor": ["CC"]})
    assert tags(nlp("first f\xadirst floor 𝗳𝗹𝗼𝗼𝗿 ™")) == "A A CC CC B"


def test_a_rule_on_a_character_that_is_folded_away_loads_with_a_warning():
    with pytest.warns(TaggerWarning, match="cannot fire: words have 'fi' for 'ﬁ'"):
        nlp = with_rules("* -> A if char = ﬁ")
    brill = nlp.get_pipe("brill_tagger")
    assert list(map(str, brill.from_bytes(brill.to_bytes()).rules)) == ["* -> A if char = ﬁ"]
