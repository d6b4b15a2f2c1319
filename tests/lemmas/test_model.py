import pickle
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_hmm_tagger.lemmas import dictionary
from spacy_hmm_tagger.lemmas.dictionary import pack_dictionary, unpack_dictionary
from spacy_hmm_tagger.lemmas.model import LemmaModel

GERMAN = """
VVPP gemacht:machen gesagt:sagen gekauft:kaufen gelernt:lernen besucht:besuchen verkauft:verkaufen
VVPP angelegt:anlegen aufgebaut:aufbauen abgeholt:abholen
VVIZU abzuholen:abholen aufzubauen:aufbauen einzukaufen:einkaufen
NN Häuser:Haus Wälder:Wald Bäder:Bad Frauen:Frau Uhren:Uhr Tisch:Tisch Lehrer:Lehrer Boot:Boot
ADJA Kleine:klein neue:neu rote:rot gemachte:gemacht gekaufte:gekauft gesagte:gesagt
NE Bonn:Bonn Essen:Essen
ART die:der Die:der
"""
texts = st.text("abAä'İ-\u00ad\n", min_size=1, max_size=7)
triples = st.tuples(texts, st.sampled_from("XY"), texts)


def model_of(counts, listed=None):
    return LemmaModel.learnt(Counter(counts), pack_dictionary(listed or {}))


def german(listed=None):
    lines = (line.split() for line in GERMAN.strip().splitlines())
    rows = ((tag, *pair.split(":")) for tag, *pairs in lines for pair in pairs)
    return model_of([(word, tag, lemma) for tag, word, lemma in rows], listed)


@pytest.mark.parametrize(
    ("word", "tag", "lemma"),
    [
        ("DIE", "ART", "der"),
        ("Ha\u0308u\u00adser", "NN", "Haus"),
        ("gespielt", "VVPP", "spielen"),
        ("bestellt", "VVPP", "bestellen"),
        ("ausgelacht", "VVPP", "auslachen"),
        ("anzukommen", "VVIZU", "ankommen"),
        ("Räder", "NN", "Rad"),
        ("Rathäuser", "NN", "Rathaus"),
        ("Fahrlehrer", "NN", "Fahrlehrer"),
        ("Blaue", "ADJA", "blau"),
        ("Bremen", "NE", "Bremen"),
        ("„", "NN", "„"),
        ("Häuser", "NOUN", "Haus"),
        ("Mäuse", "NOUN", "Mäuse"),
        ("", "NN", ""),
        ("x" * 500 + "uhren", "NN", "x" * 500 + "uhr"),
    ],
)
def test_words_that_the_corpus_lacks(word, tag, lemma):
    assert german().lemma(word, tag) == lemma


def test_the_dictionary_counts_only_for_tags_where_the_corpus_bears_it_out():
    verbs = {"gemachte": "machen", "gekaufte": "kaufen", "gesagte": "sagen", "geliebte": "lieben"}
    listed = verbs | {"gemacht": "machen", "gesagt": "sagen", "gedacht": "denken"}
    assert german().lemma("gedacht", "VVPP") == "dachen"
    assert german(listed).lemma("gedacht", "VVPP") == "denken"
    assert german(listed).lemma("geliebte", "ADJA") == "geliebt"


@given(st.dictionaries(triples, st.integers(1, 9), min_size=1), texts)
def test_a_known_pair_gets_its_commonest_lemma_and_any_word_gets_one(counts, other):
    model = model_of(counts)
    for word, tag, _ in counts:
        rivals = [n for key, n in counts.items() if key[:2] == (word, tag)]
        assert counts[word, tag, model.lemma(word, tag)] == max(rivals)
    assert model.lemma(other, "X")
    assert pickle.loads(pickle.dumps(model)).lemma(other, "X") == model.lemma(other, "X")


def test_more_text_adds_to_the_counts():
    model = model_of({("saw", "V", "saw"): 2, ("saw", "V", "see"): 1})
    assert model.lemma("saw", "V") == "saw"
    assert model.with_more(Counter({("saw", "V", "see"): 2})).lemma("saw", "V") == "see"


@given(st.dictionaries(*[st.text("abcä", min_size=1, max_size=6)] * 2), st.text("abcä", max_size=6))
def test_a_packed_dictionary_answers_like_a_plain_one(listed, other):
    packed = unpack_dictionary(pack_dictionary(listed))
    plain = {lemma: lemma for lemma in listed.values()} | listed
    for word in (*plain, other):
        assert packed.get(word, False) == plain.get(word)
        assert packed.get(word, True) is None


def test_a_long_dictionary_keeps_its_shortest_words(monkeypatch):
    monkeypatch.setattr(dictionary, "MOST_WORDS", 3)
    packed = unpack_dictionary(pack_dictionary({"Mäuse": "Maus", "Mäusen": "Maus", "aß": "essen"}))
    assert [packed.get("mäusen", True), packed.get("aß", False)] == [None, "essen"]
