import gzip
import os
import stat
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from spacy_hmm_tagger import TaggerError
from spacy_hmm_tagger.files.writing import atomic_directory, atomic_file

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


def write(path, text="neu ä\n"):
    with atomic_file(path) as file:
        file.write(text)


def fill(path):
    with atomic_directory(path) as folder:
        (folder / "new").touch()


def test_text_is_utf8_and_parents_are_made(tmp_path):
    write(tmp_path / "a" / "b" / "out.txt")
    assert (tmp_path / "a" / "b" / "out.txt").read_bytes() == b"neu \xc3\xa4\n"
    assert [path.name for path in (tmp_path / "a" / "b").iterdir()] == ["out.txt"]


def test_gz_is_compressed_to_the_same_bytes_every_time(tmp_path):
    write(tmp_path / "a.gz")
    write(tmp_path / "b.gz")
    assert gzip.decompress((tmp_path / "a.gz").read_bytes()) == "neu ä\n".encode()
    assert (tmp_path / "a.gz").read_bytes() == (tmp_path / "b.gz").read_bytes()


@pytest.mark.parametrize("stop", [ValueError, KeyboardInterrupt, SystemExit])
@pytest.mark.parametrize("name", ["old.txt", "new.txt", "new.gz"])
def test_a_stopped_write_changes_nothing(tmp_path, stop, name):
    (tmp_path / "old.txt").write_text("old")
    with pytest.raises(stop), atomic_file(tmp_path / name) as file:
        file.write("x" * 100_000)
        raise stop
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"old.txt": "old"}


@posix_only
def test_new_files_get_normal_permissions_and_old_ones_keep_theirs(tmp_path):
    (tmp_path / "plain").touch()
    (tmp_path / "plain-folder").mkdir()
    (tmp_path / "private").touch(mode=0o600)
    write(tmp_path / "new")
    write(tmp_path / "private")
    fill(tmp_path / "folder")
    modes = {path.name: stat.S_IMODE(path.stat().st_mode) for path in tmp_path.iterdir()}
    assert modes["new"] == modes["plain"]
    assert modes["folder"] == modes["plain-folder"]
    assert modes["private"] == 0o600


@posix_only
def test_links_stay_links(tmp_path):
    (tmp_path / "folder").mkdir()
    (tmp_path / "to-folder").symlink_to("folder")
    (tmp_path / "to-file").symlink_to("file")
    write(tmp_path / "to-file", "text")
    fill(tmp_path / "to-folder")
    assert (tmp_path / "to-file").is_symlink() and (tmp_path / "to-folder").is_symlink()
    assert (tmp_path / "file").read_text() == "text"
    assert (tmp_path / "folder" / "new").exists()


@posix_only
def test_a_named_pipe_is_written_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    writer = threading.Thread(target=write, args=(pipe, "text"), daemon=True)
    writer.start()
    assert pipe.read_text() == "text"
    assert pipe.is_fifo()


@posix_only
@pytest.mark.parametrize("name", ["-", "/dev/stdout", "/dev/fd/1"])
def test_standard_output_keeps_what_came_before_and_after(capfd, name):
    print("before")
    write(name, "text\n")
    print("after")
    assert capfd.readouterr().out == "before\ntext\nafter\n"


def test_errors_name_the_users_path(tmp_path):
    (tmp_path / "file").touch()
    for action in (write, fill):
        with pytest.raises(OSError) as caught:
            action(tmp_path / "file" / "below")
        assert caught.value.filename == str(tmp_path / "file" / "below")
    with pytest.raises(TaggerError, match="is a folder"):
        write(tmp_path)
    with pytest.raises(TaggerError, match="is a file"):
        fill(tmp_path / "file")


def test_the_working_folder_is_not_replaced(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(TaggerError, match="in use"):
        fill(".")


def test_a_folder_is_replaced_whole(tmp_path):
    (tmp_path / "model" / "old").mkdir(parents=True)
    fill(tmp_path / "model")
    assert sorted(tmp_path.rglob("*")) == [tmp_path / "model", tmp_path / "model" / "new"]


@pytest.mark.parametrize("renames_before_stop", [0, 1])
def test_a_folder_survives_an_interrupt_during_the_swap(tmp_path, monkeypatch, renames_before_stop):
    (tmp_path / "model" / "old").mkdir(parents=True)
    rename, calls = Path.rename, []

    def interrupted_rename(path, target):
        calls.append(path)
        if len(calls) == renames_before_stop + 1:
            raise KeyboardInterrupt
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", interrupted_rename)
    with pytest.raises(KeyboardInterrupt):
        fill(tmp_path / "model")
    assert sorted(tmp_path.rglob("*")) == [tmp_path / "model", tmp_path / "model" / "old"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs locks")
@pytest.mark.parametrize("writer", [atomic_file, atomic_directory])
def test_a_rerun_removes_what_a_killed_run_left(tmp_path, writer):
    code = (
        f"import os, sys; from spacy_hmm_tagger.files.writing import {writer.__name__} as write\n"
        "with write(sys.argv[1]): os._exit(9)"
    )
    subprocess.run([sys.executable, "-c", code, tmp_path / "out"], check=False)
    [leftover] = tmp_path.iterdir()
    (tmp_path / ".other.0123abcd.new").touch()
    with writer(tmp_path / "out"):
        assert not leftover.exists()
        with writer(tmp_path / "out"):  # A run that is alive keeps its file.
            assert len(list(tmp_path.glob(".out.*"))) == 2
    assert sorted(path.name for path in tmp_path.iterdir()) == [".other.0123abcd.new", "out"]
