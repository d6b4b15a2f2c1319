"""What the search is told about each word: its candidates, its spelling, and its case."""

import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.hmm import counts
from spacy_hmm_tagger.hmm.formats.arpa_reader import read_arpa
from spacy_hmm_tagger.hmm.lexical._shapes import shape
from spacy_hmm_tagger.hmm.lexical.terms import EMISSION_WEIGHT, PRIOR_WEIGHT
from spacy_hmm_tagger.hmm.model import Model
from spacy_hmm_tagger.hmm.search.decoder import encode, tag_sentences, viterbi
from spacy_hmm_tagger.hmm.settings import Settings
from spacy_hmm_tagger.sample import sample_path
from tests.hmm import reference
from tests.hmm.reference import corpora, sentences, texts


@pytest.fixture(scope="module")
def models():
    return {
        lang: Model.train(read_corpus(sample_path(f"{lang}-train.txt")), Settings())
        for lang in ("en", "de")
    }


def search(model, text, lexicon=None):
    """Of a text without sentence marks. A `+` joins two tokens without a space."""
    words = text.replace("+", "+ ").split()
    entries, encoded = encode(model, [[word.rstrip("+") for word in words]], lexicon or {})
    spaces = np.array([not word.endswith("+") for word in words])
    unmarked = encoded._replace(starts=np.zeros(len(words), np.int8), spaces=spaces)
    return entries, viterbi(entries, unmarked, model.beam)


@given(corpora, texts, st.booleans())
def test_candidates_follow_the_default_emission_formula(corpus, words, initial):
    model = Model.train(corpus, Settings())
    entries, _ = encode(model, [words], {})
    for row, word in enumerate(entries.words.copy()):
        if initial:
            entries.add(["Wordy", "wordy"])  # so that the sentence has case
            rows = np.array([row, len(set(words)), len(set(words)) + 1], np.int32)
            entries.prepare(rows, np.array([1, -1, -1], np.int8))
        key = str.lower if initial else str
        tokens = (pair for s in corpus for pair in zip(s.words, s.tags, strict=True))
        seen = Counter(tag for other, tag in tokens if key(other) == key(word))
        guess = model.guesser.guess([word], initial).matrix(len(model.labels))[0]
        expected = (guess + [seen[label] for label in model.labels]) / (seen.total() + 1)

        fields = ["initial_first", "initial_size"] if initial else ["first", "size"]
        first, size = entries.entries[fields][row]
        found = np.zeros(len(model.labels))
        for score, tag in entries.candidates[["score", "tag"]][first : first + size]:
            found[tag] = math.exp(
                (score + PRIOR_WEIGHT * math.log(model.prior[tag])) / EMISSION_WEIGHT
            )
        assert found == pytest.approx(expected, abs=0.01)  # the least likely tags are left out


@pytest.mark.parametrize(
    ("text", "caseless"),
    [
        ("The dog saw the NATO ship .", ""),
        ("we saw john . Then we left .", "we saw john"),
        ('"+Why+?+" she asked .', ""),
        ("WE SAW IT .", "WE SAW IT"),
        ("They said THIS IS A BAD DAY for the US .", "THIS IS A BAD DAY"),
        ("Dogs Were Not in the House . It was Will .", "Dogs Were Not House"),
        ("They Have Not Said That It Was In The House With Them The children waited .",
         "They Have Not Said That It Was In The House With Them"),
        ("We met John Smith .", ""),
        ("12 , 13 .", ""),
    ],
)  # fmt: skip
def test_where_case_is_no_evidence(models, text, caseless):
    entries, path = search(models["en"], text)
    words = np.array(text.replace("+", " ").split())
    assert " ".join(words[entries.details["caseless"][path.words]]) == caseless


@pytest.mark.parametrize("lang", ["en", "de"])
def test_text_without_case_is_tagged_better_than_by_version_1(models, lang):
    gold = list(read_corpus(sample_path(f"{lang}-dev.txt")))

    def errors(model, spell):
        found = tag_sentences(model, [[spell(w) for w in s.words] for s in gold], model.beam)
        return sum((np.array(s.tags) != tags).sum() for s, tags in zip(gold, found, strict=True))

    new, old = models[lang], Model.estimate(models[lang].counts, Settings(), version=1)
    assert errors(new, str.upper) < 0.8 * errors(old, str.upper)
    assert errors(new, str.lower) < errors(old, str.lower)


@given(st.lists(st.sampled_from([str, str.upper, str.lower, str.title]), min_size=2, max_size=6))
def test_tags_depend_on_neither_the_batch_nor_the_cache(models, spellings):
    model, gold = models["de"], read_corpus(sample_path("de-dev.txt"))
    text = [[spell(word) for word in next(gold).words] for spell in spellings]
    alone = [tag_sentences(model, [words], model.beam)[0] for words in text]
    assert tag_sentences(model, text * 2, model.beam) == alone * 2


def test_a_lexicon_binds_a_word_without_case(models):
    model = models["en"]
    _, path = search(model, "THE DOG RAN .", {"DOG": ["UH"]})
    assert model.labels[path.tags[1]] == "UH"


def test_spelt_out_umlauts_find_the_known_word():
    model = Model.train(sentences("Er/P Maße/A Masse/B für/C Öl/D daß/E"), Settings())
    entries, _ = encode(model, [["Masse", "fuer", "Oel", "dass", "Fuer"]], {})
    assert entries.words == ["Masse", "für", "Öl", "daß", "Fuer"]
    assert tag_sentences(model, [["ER", "FUER", "OEL", "DASS"]], model.beam) == [list("PCDE")]
    guesses = model.guesser.guess(["Käßchen", "Kaesschen"], False).matrix(6)
    assert (guesses[0] == guesses[1]).all()


@pytest.mark.parametrize("lexical", [True, False])
def test_a_vocabulary_that_was_not_folded_is_still_found(monkeypatch, lexical):
    monkeypatch.setattr(counts, "normalize", str)
    old = counts.Counts.of(sentences("a/X ﬁnd/Y", "a/X find\u00ads/Z a/X"), lexical=lexical)
    model = Model.estimate(old, Settings(lexical=lexical), version=1)
    entries, _ = encode(model, [["ﬁnd", "find", "finds"]], {})
    assert entries.words == ["ﬁnd", "ﬁnd", "find\u00ads"]
    assert model.tag_dictionary["find"] == ("Y",)


def test_arpa_text_adds_up_the_spellings_of_a_word():
    text = (
        "\\data\\|\\initial:|S|\\transitions:|.5 S X|.5 S Y|\\emissions:|.2 X iſt|.3 X ist"
        "|.1 Y a|\\backoff:|.5 Y|\\unigrams:|.2 iſt|.4 ist|\\end\\"
    )
    model, _ = read_arpa(enumerate(text.split("|")), "text")
    assert model.emission_probabilities("iſt") == pytest.approx([0.5, 0.3])


@pytest.mark.parametrize(
    ("lang", "text"),
    [
        ("en", '| "+Why+?+" she asked+. | He left (+for good+.+) | It rained+.'),
        ("en", '| She left+. | "+We stay+.+" | They did+.'),
        ("en", "| He lives in the U.S. | The others met Mr. Smith+."),
        ("de", "| Sie wurde 40. | Er kam am 3. Mai+."),
        ("de", "| Er ging . | `` Wir bleiben . '' | Sie kam ."),
    ],
)
def test_sentence_boundaries(models, lang, text):
    _, path = search(models[lang], text.replace("|", ""))
    expected = [word[0] == "|" for word in text.replace("| ", "|").replace("+", " ").split()]
    assert path.starts.tolist() == expected


def test_the_search_ends_a_sentence_that_has_no_stop():
    model = Model.train(sentences(*["Dear/A Sue/N", "We/P left/V ./S"] * 9), Settings())
    assert search(model, "Dear Sue We left .")[1].starts.tolist() == [1, 0, 1, 0, 0]
    assert search(model, "Dear Sue+We left .")[1].starts.tolist() == [1, 0, 0, 0, 0]


@given(st.text(max_size=3) | st.text("aAİßǅⅧⒶ²7-", max_size=3))
def test_shapes_are_those_that_saved_models_were_counted_by(word):
    assert shape(word) == reference.shape(word)
