import gzip
import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_hmm_tagger import InputError, TaggerError, TaggerWarning
from spacy_hmm_tagger.hmm.formats.arpa_writer import left_out
from spacy_hmm_tagger.hmm.formats.state import model_from_state, model_state
from spacy_hmm_tagger.hmm.model import Model
from spacy_hmm_tagger.hmm.search.decoder import tag_sentences
from spacy_hmm_tagger.hmm.settings import Settings
from spacy_hmm_tagger.hmm.unknown import word_classes
from spacy_hmm_tagger.hmm.unknown.dictionary import parts_of_speech
from spacy_hmm_tagger.hmm.unknown.word_classes import WordClasses, load_word_classes
from tests.hmm.reference import sentences

PATHS = "010\tmay\t90\n011\tMay\t200\n1\tschön\t5\n00\tNew York\t3\n"


def load(folder, content):
    path = folder / "paths"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_word_classes(path, "xx")


def paths_of(classes, word):
    """As written, in lower case, in title case, and in its commonest case."""
    return [int(classes.paths[n]) if n else None for n in classes.of([word])[0]]


@pytest.mark.parametrize(
    "content",
    [
        PATHS,
        "bits\tword\tcount\r\n" + PATHS.replace("\n", "\t\r\n\r\n"),
        '"010"\t"may"\t"90"\n"011"\t"May"\t"200"\n"1"\t"schön"\t"5"\n"00"\t"New York"\t"3"',
        " 010  may 90.0\n011 May 2.00E+02\n1 scho\u0308n 5\n00\tNew York\t3",
        "011\tMay\n010\tmay\n1\tſchön\n00\tNew York\n",
        PATHS.encode("utf-16"),
        gzip.compress(PATHS.encode(), mtime=0),
    ],
)
def test_a_file_gives_each_spelling_its_class(tmp_path, content):
    classes = load(tmp_path, content)
    assert classes.description == "paths (4 words in 4 classes)"
    assert paths_of(classes, "may") == [0b010, 0b010, 0b110, 0b110]
    assert paths_of(classes, "MAY") == [None, 0b010, 0b110, 0b110]
    assert paths_of(classes, "schoen") == [1, 1, None, 1]
    assert paths_of(classes, "New York")[0] == 0
    assert paths_of(classes, "june") == [None] * 4


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("01\ta\t1\ndog\t0110\t5\n", "line 2: 'dog' is not a string of 0s and 1s"),
        ("1.01E+15\ta\t1\n", "line 1: '1.01E\\+15' is not a string"),
        ("01,a,1\n", "line 1: expected 2 or 3 fields"),
        ("01 New York 3\n", "line 1: expected 2 or 3 fields"),
        ("01 New York\n", "line 1: the count 'York' is not a whole number"),
        ("01\t\t3\n", "line 1: the word is missing"),
        ("01\ta\t3\n10\t7\n", "line 2: the word or the count is missing"),
        ("01\ta\t\n10\tb\t7\n", "line 2: it has a count, but the first line has none"),
        ("\n", "the file lists no words"),
    ],
)
def test_a_bad_file_is_refused_at_its_line(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, content)


def test_lost_zeros_are_pointed_out(tmp_path):
    with pytest.warns(TaggerWarning, match="leading zeros"):
        load(tmp_path, "1\ta\t1\n10\tb\t1\n")


@given(st.dictionaries(st.text("abcz-1é", max_size=9), st.integers(0, 20_000), min_size=1))
def test_the_table_answers_as_a_dictionary_does(listed):
    numbers = np.array(list(listed.values()))
    classes = WordClasses.from_words("x", list(listed), numbers, np.arange(20_001))
    for table in (classes, WordClasses.from_state(classes.state())):
        assert (table.of(list(listed))[:, 0] == numbers + 1).all()
        assert not table.of([f"{word}q" for word in listed]).any()


@pytest.mark.parametrize("lexical", [True, False])
def test_classes_tag_unknown_words_and_stay_in_the_model(tmp_path, lexical):
    words = [f"{a}{b}{c}" for a in "bcdfg" for b in "aeiou" for c in "klmn"]
    tags = np.random.RandomState(0).choice(["N", "V"], len(words)).tolist()
    lines = (f"{'NV'.index(tag)} {word} 1\n" for word, tag in zip(words, tags, strict=True))
    corpus = sentences(*map("{}/{}".format, words[:80], tags))
    model = Model.train(corpus, Settings(lexical=lexical), load(tmp_path, "".join(lines)))
    assert "the word classes" in left_out(model)
    for tagger in (model, model_from_state(model_state(model))):
        for spelling in (str, str.upper):
            found = tag_sentences(tagger, [[spelling(word)] for word in words[80:]], model.beam)
            assert found == [[tag] for tag in tags[80:]]


def test_a_word_is_known_by_the_endings_that_it_is_listed_with(tmp_path):
    """All have one class, but only the adjectives are also listed with -ly."""
    words = [f"{a}{b}{c}" for a in ("bl", "cr", "dr", "fl", "gr") for b in "aeiou" for c in "kpmn"]
    tags = np.random.RandomState(0).choice(["A", "N"], len(words)).tolist()
    derived = [word + {"A": "ly", "N": "s"}[tag] for word, tag in zip(words, tags, strict=True)]
    classes = load(tmp_path, "".join(f"0 {word} 1\n" for word in words + derived))
    assert sorted(classes.endings) == ["ly", "s"]
    model = Model.train(sentences(*map("{}/{}".format, words[:80], tags)), Settings(), classes)
    for tagger in (model, model_from_state(model_state(model))):
        found = tag_sentences(tagger, [[word] for word in words[80:]], model.beam)
        assert found == [[tag] for tag in tags[80:]]


def test_the_dictionary_gives_lemmas_and_their_forms_their_parts_of_speech():
    tables = {
        "lemma_index": {"noun": ["fly", "goose"], "verb": ["fly"], "adv": ["well"]},
        "lemma_exc": {"noun": {"geese": ["goose"]}, "verb": {"flew": ["fly"]}},
        "lemma_rules": {"noun": [["ies", "y"]], "verb": [["ing", ""]], "adv": [["", ""]]},
    }
    expected = {"Fly": 3, "well": 8, "flies": 16, "geese": 16, "flew": 32, "flying": 32, "ies": 0}
    assert parts_of_speech(list(expected), tables).tolist() == list(expected.values())


def test_the_dictionary_tags_unknown_words_of_one_class():
    words = [f"{a}{b}{c}" for a in "bcdfg" for b in "aeiou" for c in "klmn"]
    parts = np.random.RandomState(0).choice([1, 2], len(words)).astype(np.uint8)
    tags = [" NV"[part] for part in parts]
    classes = WordClasses.from_words("x", words, np.zeros(len(words), int), np.zeros(1), parts)
    model = Model.train(sentences(*map("{}/{}".format, words[:80], tags)), Settings(), classes)
    for tagger in (model, model_from_state(model_state(model))):
        found = tag_sentences(tagger, [[word] for word in words[80:]], model.beam)
        assert found == [[tag] for tag in tags[80:]]


def test_spacys_classes_are_those_of_its_table():
    path = pytest.importorskip("spacy_lookups_data").get_file("en_lexeme_cluster.json.gz")
    with gzip.open(Path(path), "rt", encoding="utf-8") as file:
        head = json.loads("".join(next(file) for _ in range(3000)).rstrip(",\n") + "}")
    plain = {word: bits or None for word, bits in head.items() if word.isalpha() and word.islower()}
    classes = load_word_classes("spacy", "en")
    assert {word: paths_of(classes, word)[0] for word in plain} == plain
    assert load_word_classes("auto", "xx") is None
    with pytest.raises(TaggerError, match="no word classes for 'xx', only for: de, en"):
        load_word_classes("spacy", "xx")


def test_without_the_extra(monkeypatch):
    monkeypatch.setattr(word_classes, "entry_points", lambda group: [])
    assert load_word_classes("auto", "en") is None
    with pytest.raises(TaggerError, match="pip install spacy-lookups-data"):
        load_word_classes("spacy", "en")
