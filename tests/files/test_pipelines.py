import pytest
import spacy

from spacy_hmm_tagger import TaggerError
from spacy_hmm_tagger.files.pipelines import load_model, save_model


@pytest.fixture
def model(tmp_path):
    nlp = spacy.blank("xx")
    nlp.add_pipe("sentencizer")
    save_model(nlp, tmp_path / "training" / "model")
    return tmp_path / "training" / "model"


def test_saving_again_drops_old_components_and_keeps_the_users_files(model):
    (model / "data").mkdir()
    (model / "data" / "corpus.txt").write_text("mine")
    (model / "notes.txt").write_text("mine too")
    save_model(spacy.blank("xx"), model)
    assert load_model(model).pipe_names == []
    assert not list(model.glob("sentencizer*"))
    assert (model / "data" / "corpus.txt").read_text() == "mine"
    assert (model / "notes.txt").read_text() == "mine too"


def test_another_folder_is_not_replaced(model):
    with pytest.raises(TaggerError, match="holds no pipeline"):
        save_model(spacy.blank("xx"), model.parent)
    assert model.is_dir()


def test_a_failed_save_leaves_the_old_pipeline(model):
    nlp = spacy.blank("xx")
    nlp.meta["unsavable"] = object()
    with pytest.raises(TypeError):
        save_model(nlp, model)
    assert load_model(model).pipe_names == ["sentencizer"]
    assert list(model.parent.iterdir()) == [model]


@pytest.mark.parametrize(
    ("path", "message"),
    [("missing", "There is no pipeline"), ("meta.json", "is a file"), ("..", "Did you mean")],
)
def test_a_wrong_path_is_explained(model, path, message):
    with pytest.raises(TaggerError, match=message):
        load_model(model / path)


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("de_core_news_sm", "python -m spacy download de_core_news_sm"),
        ("model-de", "spacy-hmm-tagger download de model-de"),
        ("my_own_model", "spacy-hmm-tagger download en my_own_model"),
    ],
)
def test_a_missing_pipeline_comes_with_the_command_that_gets_it(monkeypatch, name, command):
    monkeypatch.setattr(spacy.util, "get_installed_models", list)
    with pytest.raises(TaggerError, match=command):
        load_model(name)


@pytest.mark.parametrize("name", ["config.cfg", "meta.json", "tokenizer"])
def test_a_damaged_pipeline_is_named(model, name):
    (model / name).write_bytes(b"\xc1 damaged")
    with pytest.raises(TaggerError, match="model cannot be loaded"):
        load_model(model)
