"""What the plugin does to a program that shares its process."""

import os
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
import spacy
from spacy.cli.debug_config import debug_config
from spacy.cli.debug_data import debug_data
from spacy.tokens import Doc, Token
from spacy.tokens.underscore import Underscore

import spacy_hmm_tagger
from spacy_hmm_tagger import TaggerError, TaggerWarning, register_extensions
from spacy_hmm_tagger.sample import sample_path
from tests.pipeline.tagger_helpers import sample, trained

ROOT = Path(__file__).parents[2]


def run_python(code, **options):
    command = [sys.executable, "-c", textwrap.dedent(code)]
    result = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout.strip()


@pytest.fixture
def no_extensions(monkeypatch):
    for name in ("doc_extensions", "token_extensions"):
        monkeypatch.setattr(Underscore, name, {})


def test_loading_the_entry_points_registers_nothing_and_imports_no_kernel():
    code = """
        import sys
        from importlib.metadata import distribution
        import spacy
        from spacy.tokens.underscore import Underscore

        for entry in distribution("spacy-hmm-tagger").entry_points:
            if entry.group.startswith("spacy_"):
                entry.load()
        assert spacy.blank("en").has_factory("hmm_tagger")
        ours = [m for name, m in sys.modules.items() if name.startswith("spacy_hmm_tagger")]
        print([m.__name__ for m in ours if not m.__file__.endswith(".py")], Underscore.get_state())
    """
    assert run_python(code) == "[] ({}, {}, {})"


@pytest.mark.parametrize("name", ["hmm_tagger", "brill_tagger", "pattern_extractor", None])
def test_any_component_registers_the_extensions(no_extensions, name):
    spacy.blank("xx").add_pipe(name) if name else register_extensions()
    assert set(Underscore.doc_extensions) >= {"n_best", "relations", "noun_phrases"}
    assert set(Underscore.token_extensions) >= {"tag_prob", "tag_probs", "tag_rules"}


def test_someone_elses_extension_keeps_its_values(no_extensions):
    Doc.set_extension("relations", default=None)
    Token.set_extension("tag_probs", default=None)
    with pytest.warns(TaggerWarning) as caught:
        nlp = trained(sentences=sample()[:20])
    assert sorted(str(warning.message).split()[2] for warning in caught) == [
        "Doc._.relations",
        "Token._.tag_probs",
    ]
    doc = nlp.make_doc("The dog sleeps.")
    doc._.relations = doc[0]._.tag_probs = "mine"
    assert (nlp(doc)._.relations, doc[0]._.tag_probs) == ("mine", "mine")
    nlp.get_pipe("hmm_tagger").probabilities = True
    with pytest.raises(TaggerError, match=r"Token\._\.tag_probs is registered already"):
        nlp(doc)


def test_uncompiled_source_gives_way_to_the_installed_package(tmp_path):
    installed = Path(spacy_hmm_tagger.__file__).parent
    compiled = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    shutil.copytree(ROOT / "spacy_hmm_tagger", tmp_path / "spacy_hmm_tagger", ignore=compiled)
    shutil.copy(ROOT / "setup.py", tmp_path)
    code = """
        import spacy, spacy_hmm_tagger
        spacy.blank("en").add_pipe("brill_tagger")
        from spacy_hmm_tagger.errors import TaggerError
        assert spacy_hmm_tagger.TaggerError is TaggerError
        print(spacy_hmm_tagger.__file__)
    """
    environment = os.environ | {"PYTHONPATH": str(installed.parent)}
    assert Path(run_python(code, cwd=tmp_path, env=environment)).parent == installed


@pytest.mark.parametrize("config", sorted(ROOT.glob("configs/*.cfg")), ids=lambda path: path.name)
def test_spacy_can_debug_the_shipped_configs(config, capsys):
    lang = config.name[:2]
    paths = {f"paths.{part}": str(sample_path(f"{lang}-{part}.txt")) for part in ("train", "dev")}
    paths["corpora.train.gold_preproc"] = True  # spaCy wants 100 documents
    debug_config(config, overrides=paths)
    assert "Config is valid" in capsys.readouterr().out
    debug_data(config, config_overrides=paths, silent=False)
    assert "Corpus is loadable" in capsys.readouterr().out


def test_a_missing_tagger_shows_in_the_pipeline_analysis():
    nlp = spacy.blank("en")
    nlp.add_pipe("pattern_extractor")
    assert nlp.analyze_pipes()["problems"] == {"pattern_extractor": ["token.tag"]}
    nlp.add_pipe("hmm_tagger", first=True)
    assert not any(nlp.analyze_pipes()["problems"].values())
