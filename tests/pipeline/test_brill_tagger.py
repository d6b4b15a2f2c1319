import copy
import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
import srsly
from spacy.tokens import Doc, DocBin

from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.errors import InputError, TaggerError, TaggerWarning
from spacy_hmm_tagger.files import saved
from spacy_hmm_tagger.pipeline import base
from spacy_hmm_tagger.text.sentence import Sentence
from tests.pipeline.brill_helpers import DEV, FLIES, TRAIN, examples, sentences, tag_all, tags


def trained(corpus, **config):
    nlp = spacy.blank("xx")
    nlp.add_pipe("brill_tagger", config=config)
    nlp.initialize(lambda: examples(nlp, corpus))
    return nlp


@pytest.fixture
def nlp():
    return trained(FLIES, templates="nonlexical")


@pytest.fixture
def brill(nlp):
    return nlp.get_pipe("brill_tagger")


@pytest.fixture(scope="module")
def english():
    return trained(TRAIN)


def test_fly_turns_from_verb_to_noun_after_an_article(nlp, brill):
    assert [(str(r), r.fixed, r.broke) for r in brill.rules] == [("VB -> NN if tag[-1] = DT", 5, 0)]
    doc = nlp("John caught a fly. Birds fly.")
    assert tags(doc) == "NNP VBD DT NN . NNS VB ."
    assert (doc[3].pos_, doc[6].pos_) == ("NOUN", "VERB")
    brill.rules = []
    assert tags(nlp("John caught a fly")) == "NNP VBD DT VB"


def test_the_trace_lists_the_rules_that_changed_a_token_in_order(nlp, brill):
    brill.rules = [*brill.rules, "NN -> X if word[-1] = a", "NN -> Y"]
    assert nlp("a fly").user_data == {}
    brill.trace = True
    data = DocBin(docs=[nlp("a\nfly")], store_user_data=True).to_bytes()
    [doc] = DocBin(store_user_data=True).from_bytes(data).get_docs(nlp.vocab)
    assert doc[0]._.tag_rules == ()
    assert doc[2]._.tag_rules == ("VB -> NN if tag[-1] = DT", "NN -> X if word[-1] = a")
    brill.trace = False
    assert nlp(doc)[2]._.tag_rules is None


def test_rules_skip_whitespace_and_stop_at_the_end_of_a_sentence(nlp, brill):
    brill.rules = ["VB -> NN if tag[-2..-1] = DT"]
    assert tags(nlp("a \n fly")) == "DT _SP NN"
    assert tags(nlp("a . fly")) == "DT . VB"
    assert tags(nlp(Doc(nlp.vocab, ["a", "fly"], sent_starts=[True, True]))) == "DT VB"


@pytest.mark.parametrize(
    ("overwrite", "expected"), [(False, "DT NN DT VB X"), (True, "NNP VB DT NN .")]
)
def test_tags_already_set_are_kept_and_guide_their_neighbours(overwrite, expected):
    nlp = trained(FLIES, templates="nonlexical", overwrite=overwrite)
    doc = Doc(nlp.vocab, ["John", "fly", "a", "fly", "."], tags=["DT", "", "", "VB", "X"])
    assert tags(nlp(doc)) == expected


def test_a_known_word_takes_only_its_valid_tags(nlp, brill):
    brill.rules = ["* -> VBD if tag[-1] = DT"]
    assert tags(nlp("a fly a blorp")) == "DT VB DT VBD"
    brill.load_rules(["* -> VBD if tag[-1] = DT"])
    assert tags(nlp("a fly a blorp")) == "DT VBD DT VBD"


def test_a_misspelt_tag_gets_a_warning(brill):
    with pytest.warns(TaggerWarning, match="tests the tag TD"):
        brill.rules = ["NN -> X", "X -> VB", "VB -> NN if tag[-1] = TD"]


def test_rules_respect_the_lexicon(nlp, brill):
    brill.add_lexicon({"fly": ["VB"], "gnat": ["NN", "VB"]})
    assert tags(nlp("a fly a gnat")) == "DT VB DT NN"
    brill.fit(sentences("a/DT gnat/JJ"))
    assert tags(nlp.from_bytes(nlp.to_bytes())("a fly a gnat")) == "DT VB DT NN"


def test_a_constant_start_learns_everything_by_rules():
    nlp = trained(FLIES, start="NN")
    assert tag_all(nlp, FLIES) == [" ".join(sentence.tags) for sentence in FLIES]
    nlp.get_pipe("brill_tagger").rules = []
    assert tags(nlp("John caught a fly")) == "NN NN NN NN"


def test_typed_rules_on_a_constant_start_need_no_training():
    nlp = spacy.blank("xx")
    nlp.add_pipe("brill_tagger", config={"start": "N"}).rules = ["N -> V if suffix = ed"]
    assert tags(nlp("John walked")) == "N V"


def test_unknown_words_start_from_the_tags_of_rare_words():
    corpus = sentences("Ann/name sees/verb Bob/name", "Cy/name sees/verb cats/noun dogs/noun")
    assert tags(trained(corpus, max_rules=0)("Zed yaks sees")) == "name noun verb"


def test_partly_tagged_sentences_teach_what_they_can():
    corpus = [*FLIES, *sentences("a/DT fly/ ./") * 20]
    nlp = trained(corpus, templates="nonlexical")
    assert tags(nlp("a fly")) == "DT NN"
    assert "" not in nlp.get_pipe("brill_tagger").labels


def test_the_thresholds_limit_the_rules(english):
    loose = english.get_pipe("brill_tagger")
    strict = trained(TRAIN, min_gain=4, min_precision=0.9, max_rules=5).get_pipe("brill_tagger")
    assert len(strict.rules) == len(strict.unknown_rules) == 5 < len(loose.rules)
    for rule in strict.rules + strict.unknown_rules:
        assert rule.gain >= 4 and rule.fixed >= 9 * rule.broke


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"templates": "lexicon"}, "named sets are: nonlexical, lexical"),
        ({"templates": ["tag[-1] and tag[x]"]}, "'x' is not a position"),
        ({"templates": ["word and tag[1] and tag[2] and tag[3] and tag[4]"]}, "more than 4"),
        ({"changes": "late"}, "'delayed', 'immediate'"),
        ({"min_gain": 0}, "1 or more"),
        ({"min_precision": 70.0}, "between 0 and 1"),
        ({"start": "hmm_tager"}, "name of an earlier component"),
        ({"start": "brill_tagger"}, "must come after"),
    ],
)
def test_a_wrong_setting_is_explained(config, message):
    with pytest.raises(TaggerError, match=message):
        trained(FLIES, **config)


def test_an_untrained_component_says_what_to_do():
    nlp = spacy.blank("xx")
    brill = nlp.add_pipe("brill_tagger")
    with pytest.raises(TaggerError, match="not trained"):
        nlp.initialize()
    with pytest.raises(TaggerError, match="not trained"):
        nlp.from_bytes(nlp.to_bytes())("a fly")
    with pytest.raises(TaggerError, match="no tags for its rules to start from"):
        brill.rules = ["VB -> NN"]
    with pytest.raises(TaggerError, match="corpus has no tags"):
        trained(sentences("a/ fly/"))


def test_updating_changes_nothing(nlp, brill):
    before = brill.to_bytes()
    for _ in range(3):
        nlp.update(examples(nlp, FLIES))
    assert brill.to_bytes() == before
    with pytest.warns(TaggerWarning, match="only in `initialize`"):
        nlp.update(examples(nlp, DEV[:1]))


@pytest.mark.parametrize("changes", ["delayed", "immediate"])
def test_exported_rules_load_back_to_the_same_tags(tmp_path, changes):
    first = trained(TRAIN, changes=changes, unknown_templates="unknown")
    first.get_pipe("brill_tagger").export_rules(tmp_path / "rules.txt")
    second = spacy.blank("xx")
    brill = second.add_pipe("brill_tagger")
    brill.initialize(lambda: examples(second, TRAIN), rules=tmp_path / "rules.txt")
    assert tag_all(second, DEV) == tag_all(first, DEV)
    brill.load_rules([])
    assert tag_all(second, DEV) != tag_all(first, DEV)


def test_training_twice_gives_the_same_bytes(english):
    assert trained(TRAIN).get_pipe("brill_tagger").to_bytes() == (
        english.get_pipe("brill_tagger").to_bytes()
    )


def test_every_way_of_copying_keeps_tags_and_counts(english, tmp_path):
    english.to_disk(tmp_path)
    original = english.get_pipe("brill_tagger")
    from_bytes = spacy.blank("xx")
    from_bytes.add_pipe("brill_tagger", config={"start": "NN"}).from_bytes(original.to_bytes())
    sourced = spacy.blank("xx")
    sourced.add_pipe("brill_tagger", source=english)
    copies = [pickle.loads(pickle.dumps(english)), copy.deepcopy(english), from_bytes, sourced]
    for other in [spacy.load(tmp_path), *copies]:
        assert tag_all(other, DEV) == tag_all(english, DEV)
        assert other.get_pipe("brill_tagger").to_bytes() == original.to_bytes()


def test_a_damaged_model_is_refused_or_tags_without_a_crash(brill):
    state = srsly.msgpack_loads(srsly.msgpack_loads(brill.to_bytes())["payload"])
    junk = [
        None,
        -1,
        2**40,
        1.5,
        "",
        "X",
        [],
        [[]],
        ["NN", 3],
        {},
        b"\xff" * 7,
        "A -> B if tag[99] = C",
    ]
    rng, refused = random.Random(0), 0
    for _ in range(400):
        damaged = copy.deepcopy(state)
        parent, key = damaged, "model"
        while isinstance(parent[key], list | dict) and parent[key] and rng.random() < 0.8:
            parent = parent[key]
            key = rng.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
        parent[key] = rng.choice(junk)
        try:
            brill.from_bytes(saved.pack(brill.KIND, brill.FORMAT_VERSION, damaged))
        except InputError as error:
            assert "damaged" in str(error)
            refused += 1
        else:
            doc = brill(Doc(brill.vocab, ["a", "fly", "X"], tags=["DT", "", ""]))
            assert {token.tag_ for token in doc} <= {"", *brill.labels}
    assert refused > 200


def test_tags_depend_on_neither_batch_nor_thread_nor_cache(english, monkeypatch):
    expected = tag_all(english, DEV)
    monkeypatch.setattr(base, "MAX_TABLE_BYTES", 0)
    with ThreadPoolExecutor(4) as pool:
        assert [found for [found] in pool.map(lambda s: tag_all(english, [s]), DEV)] == expected
    assert english.get_pipe("brill_tagger")._cache is None


def test_the_normal_form_does_not_matter():
    nlp = trained(sentences("cafe\u0301/N “/Q the/D an/D a/D"), min_gain=9)
    assert tags(nlp(Doc(nlp.vocab, ["café", '"']))) == "N Q"


def test_odd_documents_just_work(english):
    for words in ([], ["\n"], ["x" * 200_000], ["the", "can"] * 50_000):
        assert all(token.tag for token in english(Doc(english.vocab, words)))
    with english.memory_zone():
        assert english("Blorps")[0].tag_ in english.get_pipe("brill_tagger").labels


def test_a_thousand_tags():
    corpus = [Sentence([f"w{n}", "x"], [f"T{n}", f"X{n % 2}"]) for n in range(1000)] * 3
    nlp = spacy.blank("xx")
    nlp.add_pipe("brill_tagger", config={"min_gain": 2}).fit(corpus)
    assert tag_all(nlp, corpus[:1000]) == [" ".join(s.tags) for s in corpus[:1000]]


def test_english_yields_the_rules_that_brill_found_first(real_splits):
    config = {"templates": "nonlexical", "unknown_templates": "unknown", "max_rules": 30}
    brill = spacy.blank("en").add_pipe("brill_tagger", config=config)
    brill.fit(read_corpus(real_splits["en"]["train"]))
    assert {str(rule) for rule in brill.rules} >= {
        "NN -> VB if tag[-1] = TO",
        "VBP -> VB if tag[-3..-1] = MD",
        "VB -> NN if tag[-2..-1] = DT",
    }
    assert any(
        (rule.old_tag, rule.new_tag, rule.conditions[0].value) == ("VBD", "VBN", "VBZ")
        for rule in brill.rules
    )
    endings = {(rule.new_tag, str(rule.conditions[0])) for rule in brill.unknown_rules[:10]}
    for tag, suffix in (("NNS", "s"), ("VBN", "ed"), ("VBG", "ing"), ("RB", "ly")):
        assert (tag, f"suffix = {suffix}") in endings
