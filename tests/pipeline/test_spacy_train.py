"""Training through spaCy's own commands and config files."""

from importlib.util import find_spec
from pathlib import Path

import pytest
import spacy
from spacy.cli import evaluate
from spacy.cli.train import train
from spacy.tokens import DocBin
from spacy.util import load_config

from spacy_hmm_tagger import TaggerError, TaggerWarning
from spacy_hmm_tagger.corpus.docs import make_docs
from spacy_hmm_tagger.sample import sample_path
from tests.cli.training_helpers import DOGS
from tests.pipeline.tagger_helpers import sample, tags, trained

CONFIGS = Path(__file__).parents[2] / "configs"
NEURAL = {
    "factory": "senter",
    "model": {
        "@architectures": "spacy.Tagger.v2",
        "tok2vec": {
            "@architectures": "spacy.HashEmbedCNN.v2",
            "width": 12,
            "depth": 1,
            "embed_size": 100,
            "window_size": 1,
            "maxout_pieces": 2,
            "subword_features": False,
            "pretrained_vectors": None,
        },
    },
}


def run(folder, name, *, components=None, training=None, reader=None, corpus=None):
    lang = name[:2]
    config = load_config(CONFIGS / f"{name}.cfg")
    config["paths"].update(
        {part: str(corpus or sample_path(f"{lang}-{part}.txt")) for part in ("train", "dev")}
    )
    if components:
        config["components"], config["nlp"]["pipeline"] = components, list(components)
        config["initialize"]["components"] = {}
    config["training"].update(training or {})
    config["corpora"]["train"].update(reader or {})
    config.to_disk(folder / "run.cfg")
    train(folder / "run.cfg", folder / "out")
    return spacy.load(folder / "out" / "model-best")


def hmm_bytes(nlp):
    return nlp.get_pipe("hmm_tagger").to_bytes()


def test_the_german_config_then_spacy_evaluate(tmp_path, capsys):
    with pytest.warns(TaggerWarning, match="no lemmas"):
        nlp = run(tmp_path, "de")
    printed = capsys.readouterr().out
    assert "TAG_ACC" in printed
    assert f"Word classes: {nlp.get_pipe('hmm_tagger').word_classes or 'none'}\n" in printed
    assert bool(nlp.get_pipe("hmm_tagger").word_classes) == bool(find_spec("spacy_lookups_data"))
    assert nlp.pipe_names == ["hmm_tagger", "brill_tagger"]
    doc = nlp("Am blauen Himmel ziehen die Wolken.")
    assert " ".join(tags(doc)) == "APPRART ADJA NN VVFIN ART NN $."
    DocBin(docs=make_docs(nlp.vocab, sample("de", "dev"))).to_disk(tmp_path / "dev.spacy")
    assert evaluate(str(tmp_path / "out" / "model-best"), tmp_path / "dev.spacy")["tag_acc"] > 0.9


def test_a_corpus_with_lemmas_trains_the_lemmatizer(tmp_path):
    (tmp_path / "dogs.conllu").write_text(DOGS)
    nlp = run(tmp_path, "en", corpus=tmp_path / "dogs.conllu")
    assert nlp.meta["performance"]["lemma_acc"] == 1
    assert nlp("The cats slept")[2].lemma_ == "sleep"


@pytest.mark.parametrize("name", ["de_brill", "en_brill"])
def test_brill_alone(tmp_path, name):
    nlp = run(tmp_path, name)
    assert nlp.pipe_names == ["brill_tagger"]
    assert nlp.meta["performance"]["tag_acc"] > 0.85


def test_epochs_beside_a_neural_component_count_once(tmp_path, sample_pipeline):
    components = {"senter": NEURAL, "hmm_tagger": {"factory": "hmm_tagger"}}
    nlp = run(tmp_path, "en", components=components, training={"max_steps": 0, "max_epochs": 2})
    assert hmm_bytes(nlp) == hmm_bytes(sample_pipeline("en"))


def test_a_streamed_corpus_is_refused_unless_it_is_seen_whole(tmp_path, sample_pipeline):
    streamed = {
        "components": {"hmm_tagger": {"factory": "hmm_tagger"}},
        "training": {"max_epochs": -1},
    }
    with pytest.raises(TaggerError, match="max_epochs = -1"):
        run(tmp_path, "en", **streamed, reader={"gold_preproc": True})
    nlp = run(tmp_path, "en", **streamed)  # fewer than 100 documents
    assert hmm_bytes(nlp) == hmm_bytes(sample_pipeline("en"))


def test_a_sourced_tagger_must_be_frozen(tmp_path):
    source = trained(sentences=sample()[:30])
    source.to_disk(tmp_path / "source")
    components = {"hmm_tagger": {"source": str(tmp_path / "source")}, "senter": NEURAL}
    with pytest.raises(TaggerError, match="frozen_components"):
        run(tmp_path, "en", components=components)
    frozen = {"frozen_components": ["hmm_tagger"], "annotating_components": ["hmm_tagger"]}
    nlp = run(tmp_path, "en", components=components, training=frozen)
    assert hmm_bytes(nlp) == hmm_bytes(source)
