"""What both taggers must do to pass for built-in pipes."""

import copy
import multiprocessing
import pickle
import random
import unicodedata
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from spacy_hmm_tagger import InputError, TaggerError, TaggerWarning
from spacy_hmm_tagger.corpus import Sentence
from spacy_hmm_tagger.pipeline import base
from tests.pipeline.tagger_helpers import (
    blank,
    dev_texts,
    examples,
    sample,
    tag_words,
    tags,
    trained,
)

pytestmark = pytest.mark.parametrize("taggers", ["hmm", "brill", "hmm+brill"])


@pytest.fixture
def nlp(sample_pipeline, taggers):
    return sample_pipeline("en", taggers)


def test_tags_and_universal_tags(nlp):
    doc = nlp("The dog sleeps in the garden.")
    assert tags(doc) == ["DT", "NN", "VBZ", "IN", "DT", "NN", "."]
    assert [t.pos_ for t in doc] == ["DET", "NOUN", "VERB", "ADP", "DET", "NOUN", "PUNCT"]
    assert set(tags(doc)) <= set(nlp.pipeline[-1][1].labels)


def test_the_corpus_has_the_last_word_on_universal_tags(taggers):
    corpus = [
        Sentence(["it", word], ["P", "VBZ"], ["PRON", pos])
        for word, pos in [("runs", "VERB"), ("sings", "VERB"), ("is", "AUX")]
    ]
    nlp = trained(taggers, corpus)
    assert [nlp(f"it {word}")[1].pos_ for word in ("is", "runs")] == ["AUX", "VERB"]


@pytest.mark.parametrize("alias", ["PAV", "PROAV"])
def test_both_names_of_the_pronominal_adverb(taggers, alias):
    nlp = trained(taggers, [Sentence(["Er", "lebt", "davon"], ["PPER", "VVFIN", alias])], "de")
    assert nlp("Er lebt davon")[2].pos_ == "ADV"


def test_a_foreign_tagset_leaves_pos_unset(taggers):
    doc = trained(taggers, [Sentence(["犬", "走る"], ["名詞", "動詞"])], "xx")("犬 走る")
    assert (tags(doc), doc.has_annotation("POS")) == (["名詞", "動詞"], False)


def test_tags_depend_on_neither_history_nor_batch(nlp, monkeypatch):
    texts = dev_texts()
    alone = {
        text: tags(copy.deepcopy(nlp.pipeline[0][1])(nlp.make_doc(text))) for text in texts[:5]
    }
    assert all(tags(nlp.pipeline[0][1](nlp.make_doc(text))) == alone[text] for text in alone)
    expected = {text: tags(nlp(text)) for text in texts}
    monkeypatch.setattr(base, "MAX_CACHED_WORDS", 50)
    for batch_size in (1, 7, 1000):
        random.Random(batch_size).shuffle(texts)
        assert {doc.text: tags(doc) for doc in nlp.pipe(texts, batch_size=batch_size)} == expected


def test_the_cache_stays_within_its_bound(nlp, monkeypatch):
    monkeypatch.setattr(base, "MAX_CACHED_WORDS", 100)
    for round_ in range(8):
        tag_words(nlp, [f"w{round_}x{n}" for n in range(40)])
        assert all(len(pipe._cache or ()) <= 100 for _, pipe in nlp.pipeline)


def test_normal_form_quotes_and_dashes(sample_pipeline, taggers):
    nlp = sample_pipeline("de", taggers)
    plain = '" Für schöne Bücher - so heißt \' s -- müssen wir zahlen ... "'
    typeset = "„ Für schöne Bücher – so heißt ’ s — müssen wir zahlen … “"
    assert tag_words(nlp, unicodedata.normalize("NFD", typeset)) == tag_words(nlp, plain)


def test_whitespace_is_tagged_and_is_no_context(nlp):
    doc = nlp("\n We can  \t fly \n to the   old town. \n")
    assert {(t.tag_, t.pos_) for t in doc if t.is_space} == {("_SP", "SPACE")}
    assert [t.tag_ for t in doc if not t.is_space] == tags(nlp("We can fly to the old town."))


def test_raw_text_of_several_sentences_needs_no_other_component(nlp):
    parts = ["The dog sleeps.", "Close the door!", "Will it rain?", "Prices rose."]
    assert tags(nlp(" ".join(parts))) == [tag for part in parts for tag in tags(nlp(part))]


def test_sentence_marks_are_used(nlp):
    sentences = [sentence.words[:-1] for sentence in sample("en", "dev")]

    def marked(group):
        starts = [i == 0 for words in group for i in range(len(words))]
        return tag_words(nlp, [word for words in group for word in words], sent_starts=starts)

    assert marked(sentences) == [tag for words in sentences for tag in marked([words])]


def test_extreme_documents(nlp):
    texts = ["", " ", "\n\n", "Hello", ""]
    assert [len(tags(doc)) for doc in nlp.pipe(texts)] == [0, 1, 1, 1, 0]
    assert len(nlp("")) == 0
    assert all(tag_words(nlp, ["a", "x" * 200_000, "b"]))
    assert all(tag_words(nlp, ["the", "old", "dog", "can", "run"] * 20_000))


def test_preset_tags_are_kept_unless_overwrite(nlp, taggers):
    preset = {"tags": ["", "UH", "MINE", ""], "pos": ["X", "", "", ""]}
    doc = nlp(Doc(nlp.vocab, ["The", "dog", "sleeps", "."], **preset))
    assert tags(doc) == ["DT", "UH", "MINE", "."]
    assert [token.pos_ for token in doc] == ["X", "INTJ", "", "PUNCT"]
    doc = trained(taggers, overwrite=True)(Doc(nlp.vocab, ["The", "dog", "sleeps", "."], **preset))
    assert (tags(doc), doc[0].pos_) == (["DT", "NN", "VBZ", "."], "DET")


def test_predict_changes_nothing(nlp):
    pipe, doc = nlp.pipeline[0][1], nlp.make_doc("The dog sleeps.")
    before = doc.to_bytes()
    found = pipe.predict([doc])
    assert doc.to_bytes() == before
    pipe.set_annotations([doc], found)
    assert all(tags(doc))


def test_documents_with_other_vocabularies(nlp):
    docs = [Doc(Vocab(), ["The", word]) for word in ("dog", "garden")]
    assert [tags(doc) for doc in nlp.pipe(docs)] == [["DT", "NN"]] * 2


def test_memory_zones(nlp):
    other = blank("hmm+brill" if len(nlp.pipeline) > 1 else nlp.pipe_names[0])
    other.from_bytes(nlp.to_bytes(exclude=["vocab"]))
    texts = dev_texts()[:20]
    for _ in range(2):
        with other.memory_zone():
            found = [tags(doc) for doc in other.pipe(texts)]
        assert found == [tags(doc) for doc in nlp.pipe(texts)]


def test_threads_share_one_pipeline(nlp, monkeypatch):
    monkeypatch.setattr(base, "MAX_CACHED_WORDS", 300)
    texts = [f"{text} word{n}" for n, text in enumerate(dev_texts() * 6)]
    docs = [nlp.make_doc(text) for text in texts]
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(lambda doc: tags(nlp(doc)), docs))
    assert found == [tags(doc) for doc in nlp.pipe(texts)]


def test_processes_under_spawn(nlp, taggers, monkeypatch):
    if taggers == "hmm":  # starting processes is slow, and the pair covers this one
        nlp = pickle.loads(pickle.dumps(nlp))
    else:
        monkeypatch.setattr(spacy.language, "mp", multiprocessing.get_context("spawn"))
    found = [tags(doc) for doc in nlp.pipe(dev_texts(), n_process=2, batch_size=20)]
    assert found == [tags(doc) for doc in nlp.pipe(dev_texts())]


def test_a_copy_keeps_its_name(nlp):
    assert [copy.copy(pipe).name for _, pipe in nlp.pipeline] == nlp.pipe_names


def test_saving_and_sourcing(nlp, taggers, tmp_path):
    nlp.to_disk(tmp_path)
    loaded, sourcing = spacy.load(tmp_path), spacy.blank("en")
    for name in loaded.pipe_names:
        sourcing.add_pipe(name, source=loaded)
    expected = [tags(doc) for doc in nlp.pipe(dev_texts())]
    for other in (loaded, sourcing, blank(taggers).from_bytes(nlp.to_bytes())):
        assert [tags(doc) for doc in other.pipe(dev_texts())] == expected
        assert [p.to_bytes() for _, p in other.pipeline] == [p.to_bytes() for _, p in nlp.pipeline]


def test_an_untrained_component_says_so_and_can_be_saved(taggers):
    nlp = blank(taggers).from_bytes(blank(taggers).to_bytes())
    with pytest.raises(TaggerError, match=r"not trained.*nlp\.initialize"):
        nlp("Hello")
    with pytest.raises(TaggerError, match="not trained"):
        nlp.initialize()
        list(nlp.pipe(["Hello"]))


def test_a_corpus_without_tags(taggers):
    nlp = blank(taggers)
    with pytest.raises(TaggerError, match="no tags"):
        nlp.initialize(lambda: [Example.from_dict(nlp.make_doc("Hello there"), {})])
    with pytest.raises(TaggerError, match="no tags"):
        nlp.initialize(list)


def test_initializing_a_later_component_keeps_the_tagger(taggers):
    nlp = trained(taggers, sample()[:50])
    before = [pipe.to_bytes() for _, pipe in nlp.pipeline]
    nlp.initialize()
    assert [pipe.to_bytes() for _, pipe in nlp.pipeline] == before


def test_the_error_handler_is_used(taggers):
    nlp, names = blank(taggers), []
    nlp.set_error_handler(lambda name, pipe, docs, error: names.append(name))
    assert list(nlp.pipe(["a", "b"])) == []
    assert names == nlp.pipe_names[:1]


def test_update_and_a_second_initialize_count_nothing_twice(taggers):
    nlp = trained(taggers, sample()[:60])
    before = [pipe.to_bytes() for _, pipe in nlp.pipeline]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for _ in range(3):
            nlp.update(examples(nlp, sample()[:60]))
    nlp.initialize(lambda: examples(nlp, sample()[:60]))
    assert [pipe.to_bytes() for _, pipe in nlp.pipeline] == before


def test_update_does_not_pretend_to_learn(taggers):
    nlp = trained(taggers, sample()[:10])
    with pytest.warns(TaggerWarning, match="pass all examples"):
        nlp.update(examples(nlp, sample()[:60]))
    loaded = blank(taggers).from_bytes(nlp.to_bytes())
    loaded.update(examples(loaded, sample()[:60]), exclude=loaded.pipe_names)
    with pytest.raises(TaggerError, match="frozen_components"):
        loaded.update(examples(loaded, sample()[:60]))


def test_partly_tagged_data(taggers):
    rng = random.Random(0)
    corpus = [
        Sentence(s.words, [t if rng.random() < 0.7 else "" for t in s.tags]) for s in sample()
    ]
    nlp = trained(taggers, corpus)
    assert "" not in nlp.pipeline[0][1].labels
    assert nlp.evaluate(examples(nlp, sample("en", "dev")))["tag_acc"] > 0.8


def test_a_lexicon_binds_and_is_saved(taggers, tmp_path):
    nlp = trained(taggers)
    assert tag_words(nlp, "The dog saw a zork .")[1::3] == ["NN", "NN"]
    (tmp_path / "words.tsv").write_text("# mine\ndog\tUH\nzork  RB\nzork VBG\n", "utf-16")
    nlp.pipeline[0][1].add_lexicon(tmp_path / "words.tsv")
    for pipeline in (nlp, blank(taggers).from_bytes(nlp.to_bytes())):
        dog, zork = tag_words(pipeline, "The dog saw a zork .")[1::3]
        assert dog == "UH" and zork in ("RB", "VBG")


@pytest.mark.parametrize(
    ("line", "cause"), [("dog", "has no tag"), ("dog\tNOPE", "'NOPE'.*It has:")]
)
def test_a_faulty_lexicon_changes_nothing(nlp, tmp_path, line, cause):
    (tmp_path / "words.tsv").write_text(f"cat\tVB\n{line}\n")
    with pytest.raises(InputError, match=f"words.tsv, line 2: .*{cause}"):
        nlp.pipeline[0][1].add_lexicon(tmp_path / "words.tsv")
    assert not nlp.pipeline[0][1].lexicon
