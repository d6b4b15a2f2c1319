import gzip
import io
import json
import multiprocessing
import os
import select
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import partial
from types import SimpleNamespace

import pytest
import spacy
from spacy.language import Language
from spacy.tokens import DocBin
from spacy.training import Example

from spacy_hmm_tagger.cli import main
from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.corpus.docs import make_doc
from spacy_hmm_tagger.corpus.writers.output import OUTPUT_FORMATS
from spacy_hmm_tagger.sample import sample_path
from spacy_hmm_tagger.tagging import array_tagger, blocks, doc_tagger, processes

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")

SENTENCES = list(read_corpus(sample_path("de-dev.txt")))
LINES = "".join(" ".join(sentence.words) + "\n" for sentence in SENTENCES)


@pytest.fixture(scope="module")
def model(sample_pipeline, tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    sample_pipeline("de").to_disk(folder)
    return folder


@pytest.fixture
def tag(model, capsys, monkeypatch, tmp_path):
    """Runs the command in a scratch folder with `text.txt`. Gives stdout, or else the error."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "text.txt").write_text(LINES, encoding="utf-8")

    def run(*args, stdin="", model=model, fails=False):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as stop:
            main(["tag", str(model), *args])
        out, err = capsys.readouterr()
        assert (stop.value.code, bool(err)) == (int(fails), fails), err
        return err if fails else out

    return run


def words_of(line):
    return " ".join(item.rpartition("/")[0] for item in line.split())


def test_raw_text_comes_out_a_sentence_a_line(tag):
    lines = tag(stdin="Wetter\n\nAm blauen Himmel\nziehen die Wolken. Es regnet.").splitlines()
    assert list(map(words_of, lines)) == [
        "Wetter",
        "Am blauen Himmel ziehen die Wolken .",
        "Es regnet .",
    ]
    assert lines[2] == "Es/PPER regnet/VVFIN ./$."


def test_a_line_can_be_one_raw_sentence(tag):
    lines = tag("--sentence-per-line", stdin="Ja. Nein, danke\nEs regnet.").splitlines()
    assert list(map(words_of, lines)) == ["Ja . Nein , danke", "Es regnet ."]


def test_a_file_keeps_its_format_unless_another_is_named(tag):
    conllu = "# note\n1\tEs" + "\t_" * 8 + "\n2\tregnet" + "\t_" * 8 + "\n\n"
    assert tag(stdin=conllu).startswith("# note\n1\tEs\t_\tPRON\tPPER\t")
    assert tag("--format", "word-tag", stdin=conllu) == "Es/PPER regnet/VVFIN\n"
    vertical = "<s>\nEs\nregnet\n</s>\n"
    assert tag("--token-per-line", stdin=vertical) == "Es/PPER regnet/VVFIN\n"
    marked = tag("--token-per-line", stdin=f"<p>\n{vertical}</p>\n")
    assert marked == "<p>\n<s>\nEs\tPPER\nregnet\tVVFIN\n</s>\n</p>\n"


def test_sentences_are_numbered_through_all_files(tag):
    ids = [
        line
        for line in tag("text.txt", "text.txt", "--pretokenized", "--format", "conllu").splitlines()
        if "sent_id" in line
    ]
    assert ids == [f"# sent_id = {number + 1}" for number in range(2 * len(SENTENCES))]


def test_empty_input_gives_empty_output(tag, tmp_path):
    assert tag() == ""
    tag("-o", "empty.spacy")
    assert len(DocBin().from_disk(tmp_path / "empty.spacy")) == 0


@pytest.mark.parametrize("format", OUTPUT_FORMATS)
def test_output_reads_back_with_the_pipelines_own_tags(tag, sample_pipeline, format):
    nlp = sample_pipeline("de")
    docs = [nlp(make_doc(nlp.vocab, [sentence], tagged=False)) for sentence in SENTENCES]
    tag("text.txt", "--pretokenized", "--probabilities", "--format", format, "-o", "out")
    assert [(sentence.words, sentence.tags) for sentence in read_corpus("out")] == [
        ([token.text for token in doc], [token.tag_ for token in doc]) for doc in docs
    ]


def test_probabilities_are_those_of_the_python_interface(tag, model):
    nlp = spacy.load(model, config={"components": {"hmm_tagger": {"probabilities": True}}})
    doc = nlp(make_doc(nlp.vocab, SENTENCES[:1], tagged=False))
    out = tag("text.txt", "--pretokenized", "--probabilities", "--format", "jsonl")
    expected = [token._.tag_prob for token in doc]
    assert json.loads(out.splitlines()[0])["probs"] == pytest.approx(expected, abs=1e-4)
    tag("text.txt", "--pretokenized", "--probabilities", "-o", "out.spacy")
    saved = next(DocBin().from_disk("out.spacy").get_docs(spacy.blank("de").vocab))
    assert [token._.tag_prob for token in saved[: len(doc)]] == pytest.approx(expected)


def test_both_pretokenized_layouts_agree(tag):
    vertical = LINES.replace("\n", "\n\n").replace(" ", "\n")
    assert tag("--token-per-line", stdin=vertical) == tag("--pretokenized", stdin=LINES)


def test_folders_gzip_and_the_format_of_the_outputs_name(tag, tmp_path):
    (tmp_path / "texts").mkdir()
    (tmp_path / "texts" / "b.txt.gz").write_bytes(gzip.compress(b"zwei"))
    (tmp_path / "texts" / "a.txt").write_text("eins")
    tag("texts", "-", "-o", "new/out.jsonl.gz", stdin="drei")
    lines = gzip.decompress((tmp_path / "new" / "out.jsonl.gz").read_bytes()).splitlines()
    assert [json.loads(line)["words"] for line in lines] == [["eins"], ["zwei"], ["drei"]]


@pytest.mark.parametrize("flags", [(), ("--pretokenized", "--probabilities")])
@pytest.mark.parametrize("is_general", [False, True])
def test_blocks_and_bounded_memory_change_nothing(tag, monkeypatch, flags, is_general):
    text = LINES.replace("\n", "\n\n")
    whole = tag("--format", "conllu", *flags, stdin=text)
    monkeypatch.setattr(blocks, "BLOCK_SIZE", 1000)
    monkeypatch.setattr(array_tagger, "MAX_TABLE_BYTES", 0)
    monkeypatch.setattr(doc_tagger, "KEPT_CHARACTERS", 0)
    if is_general:
        monkeypatch.setattr(array_tagger.ArrayPipeline, "of", lambda nlp: None)
    assert tag("--format", "conllu", *flags, stdin=text) == whole


@pytest.mark.parametrize(("format", "start"), [("conllu", None), ("docbin", "spawn")])
def test_several_processes_write_what_one_does(tag, monkeypatch, tmp_path, format, start):
    monkeypatch.setattr(blocks, "BLOCK_SIZE", 500)
    context = multiprocessing.get_context(start)
    monkeypatch.setattr(multiprocessing, "get_context", lambda: context)
    for count in "12":
        tag("text.txt", "--probabilities", "--format", format, "--n-process", count, "-o", count)
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()


@pytest.mark.parametrize("room", [0, 40_000, 200_000])  # for nothing, for blocks, for some pieces
def test_what_shared_memory_cannot_hold_arrives_too(tag, monkeypatch, room):
    monkeypatch.setattr(blocks, "BLOCK_SIZE", 500)
    monkeypatch.setattr(processes.shutil, "disk_usage", lambda _: SimpleNamespace(free=room))
    flags = ("text.txt", "--format", "conllu", "--n-process")
    assert tag(*flags, "2") == tag(*flags, "1")


def test_a_neural_tagger_works_and_sees_each_sentence_alone(tag, tmp_path):
    nlp = spacy.blank("de")
    nlp.add_pipe("tagger")
    examples = [Example(*(make_doc(nlp.vocab, SENTENCES, tagged=t) for t in (False, True)))]
    nlp.update(examples, sgd=nlp.initialize(lambda: examples))
    nlp.to_disk(tmp_path / "cnn")
    tag("text.txt", "--pretokenized", "-o", "out", model="cnn")
    docs = nlp.pipe(make_doc(nlp.vocab, [sentence], tagged=False) for sentence in SENTENCES)
    assert [s.tags for s in read_corpus("out")] == [[token.tag_ for token in doc] for doc in docs]
    assert "hmm_tagger" in tag("--probabilities", model="cnn", fails=True)
    assert "sets no lemmas" in tag("--lemmas", model="cnn", fails=True)


@Language.component("test_tagger_that_dies")
def tagger_that_dies(doc):
    if multiprocessing.parent_process() and doc[0].text == "Stopp":
        os._exit(1)
    doc[0].tag_ = "X"
    return doc


@pytest.mark.skipif(sys.platform != "linux", reason="the worker must inherit the component")
def test_a_killed_worker_is_an_error_not_a_hang(tag, tmp_path):
    nlp = spacy.blank("xx")
    nlp.add_pipe("test_tagger_that_dies")
    nlp.to_disk(tmp_path / "dying")
    error = tag("--n-process", "2", "-o", "out", stdin="Stopp", model="dying", fails=True)
    assert "worker process was killed" in error
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["text.txt", "missing.txt"], "missing.txt: there is no such file"),
        (["text.txt", "-o", "text.txt"], "would be overwritten"),
        (["--format", "xml"], "Choose one of: 'word-tag'"),
        (["--n-process", "0"], "1 or more"),
        (["text.txt", "--columns", "word=1", "--pretokenized"], "--pretokenized for text"),
        (["text.txt", "--keep-tags"], "text.txt: --keep-tags needs a corpus"),
        (["--sentence-per-line", "--token-per-line"], "not both"),
        (["text.txt", "--encoding", "klingon"], "no known encoding"),
    ],
)
def test_mistakes(tag, args, message):
    assert message in tag(*args, fails=True)


def test_a_pipeline_without_a_tagger_is_refused(tag, tmp_path):
    spacy.blank("xx").to_disk(tmp_path / "blank")
    assert "sets no tags" in tag("text.txt", model="blank", fails=True)


def test_a_fault_in_a_later_file_leaves_the_old_output(tag, tmp_path):
    (tmp_path / "bad.txt").write_bytes("süß\n".encode() + b"\xff")
    (tmp_path / "out").write_text("old")
    assert "bad.txt, line 2" in tag("text.txt", "bad.txt", "-o", "out", fails=True)
    assert (tmp_path / "out").read_text() == "old"


@contextmanager
def started(*args, **streams):
    command = [sys.executable, "-m", "spacy_hmm_tagger", "tag", *map(str, args)]
    # A test run in the background ignores Ctrl-C, and its children would inherit that.
    heed_ctrl_c = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(
        command, bufsize=0, start_new_session=True, preexec_fn=heed_ctrl_c, **streams
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@posix_only
def test_a_closed_pipe_ends_quietly(model, tmp_path):
    (tmp_path / "text.txt").write_text(LINES * 50, encoding="utf-8")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with started(model, tmp_path / "text.txt", "--n-process", 2, **pipes) as process:
        assert process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""


@posix_only
def test_ctrl_c_ends_quietly_and_leaves_the_old_output(model, tmp_path):
    (tmp_path / "out").write_text("old")
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with started(model, "-o", tmp_path / "out", "--n-process", 2, **pipes) as process:
        while not any(path.stat().st_size > 3 for path in tmp_path.iterdir()):
            process.stdin.write(LINES.encode())
            time.sleep(0.01)
        os.killpg(process.pid, signal.SIGINT)
        assert (process.wait(60), process.stderr.read()) == (130, b"")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"out": "old"}


@posix_only
def test_a_typed_line_is_answered_at_once(model):
    keyboard, terminal = os.openpty()
    with started(model, "--n-process", 2, stdin=terminal, stdout=subprocess.PIPE) as process:
        for word in ("Es", "Heute"):
            os.write(keyboard, f"{word} regnet\n".encode())
            assert select.select([process.stdout], [], [], 60)[0]
            assert words_of(process.stdout.readline().decode()) == f"{word} regnet"
    os.close(keyboard)
    os.close(terminal)


def test_a_terminal_gets_a_progress_bar(tag, monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    tag("text.txt")
    assert "0%|" in terminal.getvalue()


def test_named_columns_are_read(tag):
    table = "NN\tx\tDer\nNN\tx\tHund\nNE\tx\tschläft\n"
    assert tag("--columns", "word=3,tag=1", "--keep-tags", stdin=table) == (
        "Der/NN Hund/NN schläft/NE\n"
    )


def test_a_corpus_with_few_tags_gets_the_others(tag):
    sentences = [{"tokens": ["Der", "Hund"], "tags": ["", ""]} for _ in range(100)]
    sentences[0]["tags"] = ["NE", "NE"]
    corpus = "".join(json.dumps(sentence) + "\n" for sentence in sentences)
    lines = tag("--columns", "word=tokens", "--keep-tags", stdin=corpus).splitlines()
    assert lines == ["Der/NE Hund/NE"] + ["Der/ART Hund/NN"] * 99
