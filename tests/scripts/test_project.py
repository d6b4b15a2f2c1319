"""project.yml and its scripts. Only one test pays for real subprocesses."""

import importlib
import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from weasel.util import load_project_config

from spacy_hmm_tagger.corpus import read_corpus

ROOT = Path(__file__).parents[2]
OWN = {f"en_{split}": f"my files/{split}.txt" for split in ("train", "dev", "test")}


@pytest.fixture
def project(tmp_path, monkeypatch):
    for name in ("assets/sample", "configs", "scripts"):
        shutil.copytree(ROOT / name, tmp_path / name)
    shutil.copy(ROOT / "project.yml", tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(ROOT / "scripts")
    Path("my files").mkdir()
    for name, path in OWN.items():
        Path(path).write_text(f"The/DT {name}/NN ./.\n")
    return tmp_path


@pytest.fixture
def prepare(project):
    """Runs the first line of a command's script, and returns what steps would then announce."""
    corpora = importlib.import_module("corpora")

    def prepare(command="preprocess", lang="en", posix=True, **variables):
        overrides = {f"vars.{key}": value for key, value in {"langs": lang, **variables}.items()}
        commands = load_project_config(project, overrides=overrides)["commands"]
        script = next(entry["script"] for entry in commands if entry["name"] == command)
        corpora.main(shlex.split(script[0], posix=posix)[2:])
        return corpora.describe(lang)

    return prepare


def second_word(split, lang="en"):
    return next(iter(read_corpus(f"corpus/{lang}/{split}.spacy"))).words[1]


def download(split):
    Path(f"assets/de_gsd-ud-{split}.conllu").write_text(
        "1\tDas\t_\tDET\tART\t_\t_\t_\t_\t_\n2\tgeladene\t_\tADJ\tADJA\t_\t_\t_\t_\t_\n\n"
    )


@pytest.mark.parametrize("posix", [True, False], ids=["posix", "windows"])
def test_variables_name_local_files(prepare, posix):
    assert "REAL corpus: train my files/train.txt" in prepare(posix=posix, **OWN)
    assert [second_word(name[3:]) for name in OWN] == list(OWN)


def test_later_steps_keep_and_follow_the_named_files_until_preprocess_forgets_them(prepare):
    prepare(**OWN)
    converted = Path("corpus/en/train.spacy").stat().st_mtime_ns
    assert "REAL" in prepare("evaluate")
    assert Path("corpus/en/train.spacy").stat().st_mtime_ns == converted
    Path(OWN["en_train"]).write_text("The/DT edit/NN ./.\n")
    Path("corpus/en/test.spacy").unlink()
    prepare("train")
    assert (second_word("train"), second_word("test")) == ("edit", "en_test")
    assert "SAMPLE" in prepare("preprocess")


def test_a_deleted_output_is_made_again(prepare):
    prepare(**OWN)
    Path("corpus/en/dev.spacy").unlink()
    prepare("train")
    assert second_word("dev") == "en_dev"


def test_a_download_replaces_the_sample_only_when_it_is_complete(prepare, capsys):
    download("train")
    assert "SAMPLE" in prepare("train", "de")
    assert "lacks dev and test" in capsys.readouterr().out
    download("dev")
    download("test")
    with pytest.raises(SystemExit, match=r"dev\.conllu has a wrong checksum"):
        prepare("train", "de")
    settings = Path("project.yml").read_text(encoding="utf-8")
    Path("project.yml").write_text(settings.replace("checksum:", "# checksum:"), encoding="utf-8")
    assert "REAL corpus: train assets/de_gsd" in prepare("train", "de")
    assert second_word("train", "de") == "geladene"


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        (OWN | {"en_dev": "typo.txt"}, "'typo.txt', which does not exist"),
        ({"en_train": OWN["en_train"]}, "--vars.en_dev FILE --vars.en_test FILE"),
        (OWN | {"en_dev": "corpus/en/dev.spacy"}, "get overwritten"),
    ],
)
def test_wrong_variables_never_fall_back_on_the_sample(prepare, variables, message):
    prepare(**OWN)
    with pytest.raises(SystemExit, match=message):
        prepare(**variables)
    assert second_word("dev") == "en_dev"


def test_a_broken_file_leaves_all_three_splits_as_they_were(prepare):
    prepare(**OWN)
    Path(OWN["en_train"]).write_text("The/DT edit/NN ./.\n")
    Path(OWN["en_test"]).write_text("")
    with pytest.raises(SystemExit):
        prepare(**OWN)
    assert second_word("train") == "en_train"


def test_files_of_unknown_origin_are_neither_used_nor_replaced(prepare):
    prepare(**OWN)
    shutil.copy("corpus/en/dev.spacy", "corpus/en/train.spacy")
    with pytest.raises(SystemExit, match="spacy project run preprocess"):
        prepare("evaluate")
    assert second_word("train") == "en_dev"


def test_evaluate_works_on_a_fresh_clone_and_later_steps_reuse_its_model(project, monkeypatch):
    command = [sys.executable, "-m", "spacy", "project", "run", "evaluate", ".", "--vars.langs=de"]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert run.returncode == 0, run.stdout + run.stderr
    assert "SAMPLE" in run.stdout
    assert "TAG_ACC_KNOWN" in run.stdout
    scores = json.loads(Path("metrics/de.json").read_text(encoding="utf-8"))
    rows = [*scores["compared_with"], scores]
    assert [row["model"] for row in rows] == ["Unigram baseline", "HMM", "Brill", "HMM with Brill"]
    assert all(f"{100 * row['tag_acc']:.2f}" in run.stdout for row in rows)
    assert "SAMPLE" in Path("metrics/de.html").read_text(encoding="utf-8")

    steps = importlib.import_module("steps")
    calls = []
    monkeypatch.setattr(steps, "run_spacy", lambda *args: calls.append(args))
    steps.main(["extract", "de"])
    assert "Kojote" in Path("metrics/de-relations.tsv").read_text(encoding="utf-8")
    steps.main(["package", "de", "--name", "mine", "--version", "1.0"])
    assert [call[0] for call in calls] == ["package"]
    assert "mine_sample" in calls[0]
    os.utime("configs/de.cfg")
    steps.current_model("de")
    assert calls[-1][:2] == ("train", "configs/de.cfg")
