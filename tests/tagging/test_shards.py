import shutil
from dataclasses import replace

import pytest

from spacy_hmm_tagger import TaggerError
from spacy_hmm_tagger.tagging import shards
from spacy_hmm_tagger.tagging.blocks import Layout
from spacy_hmm_tagger.tagging.inputs import Reading
from spacy_hmm_tagger.tagging.shards import Job, Outcome, plan_shards, write_shard
from spacy_hmm_tagger.tagging.text_tagger import Settings

SETTINGS = Settings(Reading(), "word-tag")


@pytest.fixture
def shard(sample_pipeline, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sample_pipeline("de").to_disk("model")
    (tmp_path / "a.txt").write_text("Es regnet.")
    return plan_shards(["a.txt"], tmp_path / "out", "word-tag")[0]


def write(shard, settings=SETTINGS):
    return write_shard(shard, Job.of("model", settings))


def test_a_rerun_skips_a_finished_shard_even_after_a_touch(shard):
    assert write(shard) == Outcome(warnings=[])
    assert shard.output.read_text() == "Es/PPER regnet/VVFIN ./$.\n"
    shard.source.touch()
    assert write(shard).was_current


def test_every_change_is_noticed(shard, sample_pipeline):
    changes = [
        lambda: shard.source.write_text("Er rechnet"),
        lambda: shard.output.write_text("cut off"),
        shard.output.unlink,
        lambda: shard.receipt.write_text("{"),
        lambda: sample_pipeline("en").to_disk("model"),
    ]
    write(shard)
    for change in changes:
        change()
        assert write(shard) == Outcome(warnings=[])
        assert write(shard).was_current
    readings = Reading(Layout.TOKEN_PER_LINE), Reading(encoding="l1"), Reading(plain_text=True)
    for option in ({"probabilities": True}, *({"reading": reading} for reading in readings)):
        write(shard)
        assert write(shard, replace(SETTINGS, **option)) == Outcome(warnings=[])


def test_the_model_is_loaded_once(shard, monkeypatch):
    loads, load_model = [], shards.load_model
    monkeypatch.setattr(shards, "load_model", lambda path: loads.append(path) or load_model(path))
    for text in ("eins", "zwei"):
        shard.source.write_text(text)
        write(shard)
        assert shard.output.read_text().startswith(text)
    assert len(loads) == 1


def test_a_model_replaced_during_the_run_is_refused(shard, sample_pipeline):
    job = Job.of("model", SETTINGS)
    shutil.rmtree("model")
    sample_pipeline("en").to_disk("model")
    assert "has changed during the run" in write_shard(shard, job).error
    assert not shard.output.exists()


def test_warnings_and_errors_travel_back(shard):
    shard.source.write_bytes("Schöne Grüße".encode("cp1252"))
    assert "Windows-1252" in write(shard).warnings[0]
    shard.source.write_bytes(b"Es\n\0")
    assert "a.txt, line 2" in write(shard).error


def test_the_output_mirrors_the_input_and_is_never_read_as_input(tmp_path):
    for name in ("a/x.txt", "b/x.txt", "b/x.txt.gz", "b/out/earlier.txt"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    folder = tmp_path / "b" / "out"
    arguments = [str(tmp_path / name) for name in ("a/x.txt", "b", "b/../a/x.txt")]
    outputs = [shard.output for shard in plan_shards(arguments, folder, "jsonl")]
    assert outputs == [folder / f"{name}.jsonl" for name in ("a/x.txt", "b/x.txt", "b/x.txt.gz")]
    with pytest.raises(TaggerError, match="holds input files"):
        plan_shards(arguments, tmp_path / "a", "jsonl")
