import logging
import os
import socket
import sys
from pathlib import Path

import pytest

from spacy_hmm_tagger.cli import main
from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.sample import sample_path
from spacy_hmm_tagger.tagging import cluster

distributed = pytest.importorskip("distributed")


@pytest.fixture
def tag(sample_pipeline, tmp_path, monkeypatch, capsys):
    """Runs the command beside a folder `texts`. Gives the exit code and all that was printed."""
    monkeypatch.chdir(tmp_path)
    sample_pipeline("de").to_disk("model")
    lines = [" ".join(sentence.words) for sentence in read_corpus(sample_path("de-dev.txt"))]
    Path("texts").mkdir()
    for number in range(6):
        Path(f"texts/{number}").write_text("\n".join(lines[number::6]), encoding="utf-8")

    def run(*args):
        with pytest.raises(SystemExit) as stop:
            main(["tag", "model", *args])
        return stop.value.code, "".join(capsys.readouterr())

    return run


def joined_shards():
    return "".join(path.read_text("utf-8") for path in sorted(Path("out").glob("*.jsonl")))


def test_a_worker_that_stops_midway_changes_nothing(tag, tmp_path):
    def stop_in_second_shard(mark):
        from spacy_hmm_tagger.tagging.text_tagger import TextTagger

        write, calls = TextTagger.write, []

        def write_or_stop(self, pieces, stream):
            calls.append(stream)
            if len(calls) == 2 and not mark.exists():
                mark.touch()
                stream.write(b"half a shard")
                stream.flush()
                os._exit(1)
            write(self, pieces, stream)

        TextTagger.write = write_or_stop

    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            silence_logs=logging.CRITICAL,
        ) as own_cluster,
        distributed.Client(own_cluster) as client,
    ):
        client.run(stop_in_second_shard, tmp_path / "stopped")
        args = ("texts", "--format", "jsonl", "-o", "out", "--dask", own_cluster.scheduler_address)
        assert tag(*args)[0] == 0
        assert (tmp_path / "stopped").exists()
        assert (0, joined_shards()) == tag("texts", "--format", "jsonl")
        assert not list(Path("out").rglob("*.new"))

        Path("texts/3").write_text("Neu.")
        assert tag(*args) == (0, "Files: 1 tagged, 5 up to date, in out\n")
        assert (0, joined_shards()) == tag("texts", "--format", "jsonl")


def test_a_local_cluster_goes_on_after_a_bad_file(tag):
    expected = tag("texts", "--format", "jsonl")[1]
    Path("texts/2-bad").write_bytes(b"Es\n\0")
    code, said = tag("texts", "--format", "jsonl", "-o", "out", "--dask", "local", "--n-process=1")
    assert code == 1
    assert "2-bad, line 2" in said and "6 tagged, 0 up to date, 1 failed" in said
    assert joined_shards() == expected


def test_an_address_without_a_scheduler(tag, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        code, said = tag("texts", "-o", "out", "--dask", address)
    assert code == 1 and said.startswith(f"Error: No Dask scheduler answers at '{address}'")


def test_without_dask_the_message_says_what_to_install(tag, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    code, said = tag("texts", "-o", "out", "--dask", "local")
    assert code == 1 and 'pip install "dask[distributed]"' in said


@pytest.mark.parametrize("args", [("texts",), ("-o", "out"), ("texts", "-o", "texts/0")])
def test_files_and_an_output_folder_are_needed(tag, args):
    code, said = tag(*args, "--dask", "local")
    assert code == 1 and "folder" in said
