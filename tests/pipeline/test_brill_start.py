"""Brill rules on top of an earlier component."""

import pytest
import spacy
from spacy.cli.train import train
from spacy.language import Language
from spacy.tokens import Doc, DocBin

from spacy_hmm_tagger.corpus.docs import make_doc
from spacy_hmm_tagger.errors import TaggerError, TaggerWarning
from tests.pipeline.brill_helpers import DEV, FLIES, TRAIN, examples, sentences, tag_all, tags

CONFIG = """
[nlp]
lang = "en"
pipeline = ["tok2vec", "tagger", "brill_tagger"]
[components]
{components}
[components.brill_tagger]
factory = "brill_tagger"
start = "tagger"
[training]
max_steps = 3
frozen_components = {frozen}
[initialize]
[initialize.components]
[initialize.components.brill_tagger]
rules = {rules}
"""
SOURCED = '[components.tok2vec]\nsource = "{0}"\n[components.tagger]\nsource = "{0}"'
FRESH = '[components.tok2vec]\nfactory = "tok2vec"\n[components.tagger]\nfactory = "tagger"'


@Language.component("test_brill_lookup")
def lookup(doc):
    for token in doc:
        token.tag_ = token.tag_ or {"a": "DT", "fly": "VB", "hm": "ODD"}.get(token.text, "NN")
    return doc


def on_lookup(**config):
    nlp = spacy.blank("en")
    nlp.add_pipe("test_brill_lookup", name="lookup")
    return nlp, nlp.add_pipe("brill_tagger", config={"start": "lookup", **config})


def accuracy(nlp, corpus):
    found = " ".join(tag_all(nlp, corpus)).split()
    gold = [tag for sentence in corpus for tag in sentence.tags]
    return sum(a == b for a, b in zip(found, gold, strict=True)) / len(gold)


def test_typed_rules_need_no_training_and_other_tags_pass_through(tmp_path):
    nlp, brill = on_lookup()
    brill.rules = ["VB -> NN if tag[-1] = DT"]
    nlp.to_disk(tmp_path)
    for pipeline in (nlp, spacy.load(tmp_path)):
        assert tags(pipeline("hm a fly hm fly")) == "ODD DT NN ODD VB"
    assert nlp("a fly")[1].pos_ == "NOUN"


def test_typed_rules_come_through_a_bare_initialize():
    nlp, _ = on_lookup()
    nlp.config["initialize"]["components"]["brill_tagger"] = {"rules": ["VB -> X"]}
    nlp.initialize()
    assert tags(nlp("a fly")) == "DT X"


def test_rules_that_need_a_dictionary_say_so():
    with pytest.warns(TaggerWarning, match="knows none"):
        on_lookup()[1].load_rules(["valid_tags = true", "VB -> NN"])


def test_it_learns_to_correct_any_component():
    nlp, _ = on_lookup()
    nlp.initialize(lambda: examples(nlp, FLIES))
    assert accuracy(nlp, FLIES) == 1


def test_the_keeper_protects_tags_from_before_a_foreign_tagger():
    nlp, brill = on_lookup()
    nlp.add_pipe("preset_tag_keeper", first=True)
    brill.rules = ["VB -> NN"]
    assert tags(nlp(Doc(nlp.vocab, ["fly", "fly"], tags=["", "VB"]))) == "NN VB"


def test_a_disabled_start_is_an_error_and_a_silent_ruler_is_none():
    nlp, brill = on_lookup()
    brill.rules = ["VB -> NN"]
    with nlp.select_pipes(disable="lookup"), pytest.raises(TaggerError, match="the text has none"):
        nlp("a fly")

    nlp = spacy.blank("en")
    nlp.add_pipe("attribute_ruler").add([[{"ORTH": "fly"}]], {"TAG": "VB"})
    nlp.add_pipe("brill_tagger", config={"start": "attribute_ruler"}).rules = ["VB -> NN"]
    assert [tags(nlp(text)) for text in ("bird", "fly")] == ["", "NN"]


class TestOnTheHmm:
    @pytest.fixture
    def nlp(self):
        nlp = spacy.blank("en")
        nlp.add_pipe("hmm_tagger").fit(TRAIN)
        nlp.add_pipe("brill_tagger", config={"start": "hmm_tagger", "min_gain": 2})
        return nlp

    def test_it_learns_from_held_out_tags(self, nlp):
        hmm, brill = (pipe for _, pipe in nlp.pipeline)
        with nlp.select_pipes(disable="brill_tagger"):
            errors_on_seen_text = (1 - accuracy(nlp, TRAIN)) * sum(map(len, TRAIN))
        before = hmm.to_bytes()
        brill.fit(TRAIN)
        assert sum(rule.gain for rule in brill.rules) > errors_on_seen_text
        assert hmm.to_bytes() == before

    def test_it_corrects_an_hmm_from_another_corpus_as_it_is(self, nlp):
        nlp.get_pipe("brill_tagger").fit(sentences("the/ART dog/NN") * 10)
        assert tags(nlp("the dog")) == "ART NN"

    def test_tags_set_before_the_pipeline_survive_both(self, nlp):
        nlp.get_pipe("brill_tagger").rules = ["NN -> VB"]
        doc = nlp(Doc(nlp.vocab, ["the", "dog", "and", "the", "dog"], tags=["", "NN", "", "", ""]))
        assert [(t.tag_, t.pos_) for t in (doc[1], doc[4])] == [("NN", "NOUN"), ("VB", "VERB")]

    def test_the_hmms_lexicon_binds_the_rules(self, nlp):
        nlp.get_pipe("brill_tagger").rules = ["NN -> VB"]
        assert tags(nlp("the dog")) == "DT VB"
        nlp.get_pipe("hmm_tagger").add_lexicon({"dog": ["NN"]})
        assert tags(nlp("the dog")) == "DT NN"

    def test_the_lexicon_of_a_renamed_hmm_binds_the_rules(self, nlp, tmp_path):
        nlp.get_pipe("brill_tagger").rules = ["NN -> VB"]
        nlp.rename_pipe("hmm_tagger", "hmm")
        nlp.get_pipe("hmm").add_lexicon({"dog": ["NN"]})
        nlp.to_disk(tmp_path)
        assert tags(nlp("the dog")) == tags(spacy.load(tmp_path)("the dog")) == "DT NN"

    def test_exported_rules_give_the_same_tags_without_training(self, nlp, tmp_path):
        nlp.get_pipe("brill_tagger").fit(TRAIN)
        nlp.get_pipe("brill_tagger").export_rules(tmp_path / "rules.txt")
        expected = tag_all(nlp, DEV + TRAIN)
        fresh = nlp.replace_pipe("brill_tagger", "brill_tagger", config={"start": "hmm_tagger"})
        fresh.load_rules(tmp_path / "rules.txt")
        assert tag_all(nlp, DEV + TRAIN) == expected

    def test_an_untrained_hmm_is_explained(self, nlp):
        nlp.replace_pipe("hmm_tagger", "hmm_tagger")
        with pytest.raises(TaggerError, match="Train 'hmm_tagger' first"):
            nlp.get_pipe("brill_tagger").fit(TRAIN)

    def test_two_processes_give_the_same_tags_and_trace(self, nlp):
        brill = nlp.get_pipe("brill_tagger")
        brill.rules, brill.trace = ["NN -> VB if tag[-1] = DT"], True
        for doc in nlp.pipe(["the dog"] * 3, n_process=2, batch_size=1):
            assert (tags(doc), doc[1]._.tag_rules) == ("DT VB", ("NN -> VB if tag[-1] = DT",))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A corpus, and a barely trained network whose tagger listens to a tok2vec."""
    folder = tmp_path_factory.mktemp("network")
    spacy.util.fix_random_seed(0)
    nlp = spacy.blank("en")
    nlp.add_pipe("tok2vec", config={"model": {"width": 32, "depth": 1, "embed_size": 300}})
    listener = {"@architectures": "spacy.Tok2VecListener.v1", "width": 32, "upstream": "*"}
    nlp.add_pipe("tagger", config={"model": {"tok2vec": listener}})
    data = examples(nlp, TRAIN[:200])
    optimizer = nlp.initialize(lambda: data)
    for batch in spacy.util.minibatch(data * 2, 10):
        nlp.update(batch, sgd=optimizer)
    nlp.to_disk(folder / "network")
    DocBin(docs=[make_doc(nlp.vocab, [s]) for s in TRAIN]).to_disk(folder / "train.spacy")
    DocBin(docs=[make_doc(nlp.vocab, [s]) for s in DEV[:5]]).to_disk(folder / "dev.spacy")
    return folder


def spacy_train(folder, *, components=SOURCED, frozen='["tok2vec", "tagger"]', rules="null"):
    components = components.format((folder / "network").as_posix())
    text = CONFIG.format(components=components, frozen=frozen, rules=rules)
    config = spacy.util.load_config(spacy.language.DEFAULT_CONFIG_PATH, interpolate=False)
    config.merge(spacy.util.load_config_from_str(text)).to_disk(folder / "config.cfg")
    paths = {f"paths.{split}": str(folder / f"{split}.spacy") for split in ("train", "dev")}
    train(folder / "config.cfg", folder / "out", overrides=paths)
    return spacy.load(folder / "out" / "model-last")


def test_spacy_train_learns_to_correct_a_frozen_network(folder):
    nlp, network = spacy_train(folder), spacy.load(folder / "network")
    assert accuracy(nlp, DEV) > accuracy(network, DEV) + 0.1
    with nlp.select_pipes(disable="brill_tagger"):
        assert tag_all(nlp, DEV) == tag_all(network, DEV)


def test_spacy_train_takes_typed_rules(folder):
    (folder / "rules.txt").write_text("* -> PET if word[0] = dog\n")
    nlp = spacy_train(folder, rules=f'"{(folder / "rules.txt").as_posix()}"')
    assert nlp("the dog")[1].tag_ == "PET"


@pytest.mark.parametrize(
    ("components", "symptom"), [(FRESH, "tagged every word"), (SOURCED, "being trained too")]
)
def test_a_network_that_trains_in_the_same_run_is_refused(folder, components, symptom):
    with pytest.raises(TaggerError, match=f"{symptom}.*frozen_components"):
        spacy_train(folder, components=components, frozen="[]")
