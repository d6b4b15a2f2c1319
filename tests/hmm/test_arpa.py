import math
import random
import warnings
from dataclasses import replace
from pathlib import Path

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc

from spacy_hmm_tagger import InputError, TaggerWarning, explain
from spacy_hmm_tagger.corpus import Sentence, read_corpus
from spacy_hmm_tagger.hmm.formats.arpa_reader import read_arpa
from spacy_hmm_tagger.hmm.formats.arpa_writer import arpa_lines
from spacy_hmm_tagger.hmm.model import Model
from spacy_hmm_tagger.hmm.search.decoder import encode, lattice, tag_sentences
from spacy_hmm_tagger.hmm.settings import Beam, Settings
from spacy_hmm_tagger.training.pipelines import train_pipeline
from tests.hmm.reference import all_settings, corpora, texts

DATA = Path(__file__).parents[1] / "data"
SOUND = (DATA / "sound.arpa").read_text()


def pipeline(name):
    nlp = spacy.blank("xx")
    nlp.add_pipe("hmm_tagger", config={"probabilities": True, "n_best": 5})
    nlp.config["initialize"]["components"] = {"hmm_tagger": {"arpa": str(DATA / name)}}
    nlp.initialize()
    return nlp


def parse(text):
    return read_arpa(enumerate(text.split("\n"), 1), "model.arpa")


def sequences(doc):
    (best,) = doc._.n_best
    return [(" ".join(s.tags), round(math.exp(s.log_score), 12)) for s in best.sequences]


def test_sound_sounds():
    doc = pipeline("sound.arpa")("sound sounds .")
    assert [token.tag_ for token in doc] == ["Noun", "Verb", "End"]
    assert sequences(doc) == [("Noun Verb End", 0.1), ("Adj Noun End", 0.025)]
    assert doc[0]._.tag_probs == pytest.approx({"Noun": 0.8, "Adj": 0.2}, abs=1e-12)
    assert doc._.n_best[0].sequences[0].probability == pytest.approx(0.8, abs=1e-12)


def test_nice_sounds():
    assert sequences(pipeline("sound.arpa")("nice sounds .")) == [("Adj Noun End", 0.025)]


def test_the_trellis_of_fragen_sind_erlaubt():
    (trellis,) = explain(pipeline("fragen.arpa"), "Fragen sind erlaubt").trellises
    assert [[(cell.tag, cell.viterbi) for cell in column.cells] for column in trellis.columns] == [
        [("NN", "0.02"), ("VVFIN", "0.01")],
        [("VAFIN", "0.0012")],
        [("ADJD", "0.000072"), ("VVFIN", "0.000024")],
    ]
    assert [column.tag for column in trellis.columns] == ["NN", "VAFIN", "ADJD"]


def test_elvis():
    settings = {"order": 1, "lexical": False, "smoothing": "none"}
    nlp = train_pipeline(read_corpus(DATA / "elvis.txt"), "en", tagger="hmm", hmm=settings)
    hmm = nlp.get_pipe("hmm_tagger")
    assert hmm.transition_probability("Verb", given="PN") == 2 / 3
    assert hmm.transition_probability("End", given="PN") == 1 / 3
    assert hmm.transition_probability("PN", given=None) == 1
    assert hmm.emission_probability("Elvis", given="PN") == 2 / 3
    assert hmm.emission_probability("sings", given="Verb") == 1 / 2


@pytest.mark.parametrize("name", ["sound.arpa", "fragen.arpa"])
def test_a_written_model_survives_saving(name, tmp_path):
    nlp = pipeline(name)
    nlp.to_disk(tmp_path)
    text = "sound sounds ." if name == "sound.arpa" else "Fragen sind erlaubt"
    assert sequences(spacy.load(tmp_path)(text)) == sequences(nlp(text))


def test_several_sentences_and_an_impossible_word():
    with pytest.warns(TaggerWarning, match="no path.*'zork'"):
        doc = pipeline("sound.arpa")("sound sounds . nice zork . sound sounds .")
    assert " ".join(token.tag_ for token in doc) == "Noun Verb End Adj Noun End Noun Verb End"


@given(corpora, all_settings(lexical=False, order=1), st.booleans(), st.lists(texts, max_size=5))
def test_a_first_order_model_comes_back_the_same(corpus, choices, is_unigram, text):
    model = Model.train(corpus, replace(choices, order=0) if is_unigram else choices)
    copy, lexicon = parse("\n".join(arpa_lines(model, Beam(50, 3), {"new": model.labels[:1]})))
    assert (copy.beam, lexicon) == (Beam(50, 3), {"new": list(model.labels[:1])})
    assert tag_sentences(copy, text, Beam()) == tag_sentences(model, text, Beam())
    for words in text:
        totals = [lattice(*encode(m, [words], {}), Beam()).total for m in (model, copy)]
        assert totals[0] == totals[1]


odd = st.text(min_size=1, max_size=5) | st.sampled_from(["#", '"a"', "\\end\\", "START", "a b"])


@given(st.lists(st.tuples(odd, odd), min_size=1, max_size=5))
def test_any_word_and_tag_comes_back(tmp_path, pairs):
    words, tags = map(list, zip(*pairs, strict=True))
    nlp, other = spacy.blank("xx"), spacy.blank("xx")
    hmm = nlp.add_pipe("hmm_tagger", config={"order": 1, "lexical": False})
    hmm.fit([Sentence(words, tags)])
    hmm.add_lexicon({words[0]: [tags[0]]})
    hmm.export_arpa(tmp_path / "odd.arpa")
    copy = other.add_pipe("hmm_tagger")
    copy.load_arpa(tmp_path / "odd.arpa")
    assert (copy.tag_dictionary, copy.lexicon) == (hmm.tag_dictionary, hmm.lexicon)
    assert [t.tag_ for t in other(Doc(other.vocab, words))] == [
        t.tag_ for t in nlp(Doc(nlp.vocab, words))
    ]


def test_a_richer_model_says_what_it_left_out(sample_pipeline, tmp_path):
    with pytest.warns(TaggerWarning, match="Left out: the tag trigrams and the lexical context"):
        sample_pipeline("de").get_pipe("hmm_tagger").export_arpa(tmp_path / "de.arpa")
    nlp = spacy.blank("de")
    nlp.add_pipe("hmm_tagger").load_arpa(tmp_path / "de.arpa")
    assert [t.tag_ for t in nlp("Die Glorpung ist alt.")] == ["ART", "NN", "VAFIN", "ADJD", "$."]


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("0.8 Noun", "0,8 Noun", 10, "decimal point"),
        ("0.8 Noun", "4/5 Noun", 10, "decimal point"),
        ("1.0 Adj Noun", "0_1 Adj Noun", 9, "decimal point"),
        ("0.8 Noun", "-0.09 Noun", 10, "logarithms"),
        ("0.8 Noun", "nan Noun", 10, "between 0 and 1"),
        ("0.8 Noun", "Noun", 10, "found 2 fields"),
        ("0.8 Noun Verb", "Noun Verb 0.8", 10, "come first"),
        ("0.2 Noun End", "0.3 Noun End", 11, "add up to 1.1"),
        ("0.2 Noun End", "0.2 Noun Verb", 11, "on line 10 already"),
        ("\\emissions:", "\\emision:", 15, "no section.*emissions"),
        ("\\end\\", "", 25, "cut off"),
        ("\\end\\", "\\end\\\n0.5 Adj big", 25, "after"),
        ("\\data\\", "", 3, "data"),
        ("\nSTART\n", "\nBEGIN\n", 4, "no transition leaves"),
        ("\nSTART\n", "\nSTART\nAdj\n", 5, "only one"),
        ("1.0 End .", "1.0 START .", 22, "emits no words"),
        ("\\initial:", "\\settings:\nversion 2\n\\initial:", 4, "Upgrade"),
        ("\\initial:", "\\settings:\nunknown_words suffix\n\\initial:", 4, "counts"),
    ],
)
def test_a_fault_is_named_with_its_line(old, new, line, cause):
    with pytest.raises(InputError, match=f"model.arpa, line {line}: .*{cause}"):
        parse(SOUND.replace(old, new))


@pytest.mark.parametrize(("old", "new"), [("START", "#"), ("\nSTART\n", "\n#\nSTART\n#\n")])
def test_a_lone_hash_is_the_initial_state_only_if_there_is_no_other(old, new):
    model, _ = parse(SOUND.replace(old, new))
    assert model.transitions.bigrams.tolist() == parse(SOUND)[0].transitions.bigrams.tolist()


def test_a_misspelt_tag_is_pointed_out():
    with pytest.warns(TaggerWarning, match="line 19: the tag 'Nuon' is in no transition"):
        parse(SOUND.replace("Noun sounds", "Nuon sounds"))


@pytest.mark.parametrize("unknown_words", ["guesser", "suffix", "smoothed"])
def test_fuzzed_text_is_refused_or_tags(unknown_words):
    corpus = read_corpus(DATA / "elvis.txt")
    model = Model.train(corpus, Settings(1, False, unknown_words=unknown_words))
    fields = " \n ".join(arpa_lines(model, Beam(9, 9), {"Elvis": ["PN"]})).split(" ")
    junk = [*fields, "", "0", "1e308", "1e-320", "inf", '"\\ud800"', "9" * 30, "\0", "²"]
    rng, outcomes = random.Random(0), set()
    for _ in range(400):
        mutant = list(fields)
        for _ in range(rng.randint(1, 2)):
            mutant[rng.randrange(len(mutant))] = rng.choice(junk)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                warnings.simplefilter("ignore", TaggerWarning)
                copy, lexicon = parse(" ".join(mutant))
                (tags,) = tag_sentences(copy, [["Elvis", "new", "."]], copy.beam, lexicon)
            outcomes.add(len(tags))
        except InputError as error:
            outcomes.add(type(error.line))
    assert outcomes == {3, int}


@pytest.mark.parametrize("counts", ["ngram 1=1\n\n", ""])
def test_an_n_gram_model_is_refused_by_name(counts):
    text = f"\\data\\\n{counts}\\1-grams:\n-0.3\tthe\n\n\\end\\\n"
    with pytest.raises(InputError, match="line 2: this is an n-gram language model"):
        read_arpa(enumerate(text.splitlines(), 1), "lm.arpa")
