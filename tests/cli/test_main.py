import io
import re
import signal
import sys
import warnings
from importlib.metadata import version

import pytest
import spacy
import typer

from spacy_hmm_tagger import InputError, TaggerWarning, cli
from spacy_hmm_tagger.files.writing import atomic_file


@pytest.fixture
def exit_code_of(monkeypatch):
    """Runs a function in the place of a command."""

    def run(command):
        monkeypatch.setattr(cli, "app", lambda *args, **kwargs: command())
        try:
            cli.main([])
        except SystemExit as stop:
            return stop.code
        return 0

    return run


def raising(error):
    def command():
        raise error

    return command


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (raising(InputError("a.txt", 3, "no tag")), "a.txt, line 3: no tag\n"),
        (raising(PermissionError(13, "Permission denied", "a.txt")), "a.txt: Permission denied\n"),
        (lambda: spacy.blank("german"), "spaCy has no language 'german'."),
        (lambda: spacy.blank("xx").add_pipe("sentencizer", config={"colour": 1}), "colour"),
    ],
)
def test_a_mistake_gets_one_message(exit_code_of, capsys, command, message):
    assert exit_code_of(command) == 1
    out, err = capsys.readouterr()
    assert out == "" and err.startswith("Error: ") and message in err


def test_a_bug_keeps_its_traceback(exit_code_of):
    with pytest.raises(ZeroDivisionError):
        exit_code_of(lambda: 1 / 0)


@pytest.mark.parametrize(("error", "code"), [(KeyboardInterrupt, 130), (BrokenPipeError, 1)])
def test_an_interrupt_and_a_closed_pipe_end_quietly(exit_code_of, capsys, error, code):
    assert exit_code_of(raising(error)) == code
    assert capsys.readouterr() == ("", "")


def test_termination_removes_the_unfinished_file(exit_code_of, tmp_path):
    def command():
        with atomic_file(tmp_path / "out.txt"):
            signal.raise_signal(signal.SIGTERM)

    assert exit_code_of(command) == 128 + signal.SIGTERM
    assert not list(tmp_path.iterdir())
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL


def test_a_warning_is_one_plain_line(exit_code_of, capsys):
    assert exit_code_of(lambda: warnings.warn("Mind the gap.", TaggerWarning, stacklevel=1)) == 0
    assert capsys.readouterr().err == "Warning: Mind the gap.\n"


def test_output_is_utf8_in_any_locale(exit_code_of, monkeypatch):
    stdout = io.TextIOWrapper(io.BytesIO(), encoding="ascii", newline="\r\n")
    monkeypatch.setattr(sys, "stdout", stdout)
    assert exit_code_of(lambda: print("Grüße")) == 0
    assert stdout.buffer.getvalue() == "Grüße\n".encode()


def test_version(run):
    assert run("--version").startswith(f"spacy-hmm-tagger {version('spacy-hmm-tagger')} (spaCy 3.")


def test_help_has_whole_summaries_and_no_python_types(run):
    overview = " ".join(run("--help").split())
    commands = typer.main.get_command(cli.app).commands
    assert {"download", "distil", "tag"} <= commands.keys()
    for name, command in commands.items():
        assert f"{name} {command.help.splitlines()[0]}" in overview
        assert not re.search(r"<(list|str|int|float|path)\b", run(name, "--help"), re.I), name
