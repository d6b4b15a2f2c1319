"""`download`, against a server on 127.0.0.1 alone."""

import hashlib
import os
import shutil
import socket
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
import spacy
from weasel.util import load_project_config

from spacy_hmm_tagger.training import treebanks
from tests.cli.training_helpers import DOGS, PLAIN, conllu

TEST = conllu("The/DT/the cats/NNS/cat barked/VBN/bark ././.").encode()
TINY = "UD_English-Tiny/r2.16/"
TRAIN = TINY + "en_tiny-ud-train.conllu"


class Handler(BaseHTTPRequestHandler):
    """A file is bytes, or a function that answers in its own way."""

    def do_GET(self):
        self.server.asked.append(self.path)
        file = self.server.files.get(self.path.partition("/ud/")[2])
        if file is None:
            self.send_error(404)
        elif callable(file):
            file(self)
        else:
            self.send(file, {"Content-Length": len(file)})

    def send(self, body, headers):
        self.send_response(200)
        for header in headers.items():
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("no_proxy", "127.0.0.1")  # or the system's own settings would count
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.url = f"http://127.0.0.1:{server.server_port}/ud"
        server.asked = []
        server.files = {
            TRAIN: DOGS.encode(),
            TINY + "en_tiny-ud-test.conllu": TEST,
            TINY + "README.md": b"# Summary\n\nLicense: CC BY-NC 4.0\nGenre: pets\n",
        }
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def closed_port():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{unused.getsockname()[1]}"


@pytest.fixture
def download(run, server):
    def download(*options, name="UD_English-Tiny", lang="en", url=server.url, code=0):
        options = ("--url", url, "--cache", "cache", *PLAIN, *options)
        return run("download", name, "model", *options, *(["--lang", lang] * bool(lang)), code=code)

    return download


@pytest.fixture
def pinned(monkeypatch, server):
    """The English treebank at its real path, with the checksums of the small files."""
    url, pins = treebanks.pins()
    files = {pins["en"].file("train"): DOGS.encode(), pins["en"].file("test"): TEST}
    checksums = {name: hashlib.md5(data).hexdigest() for name, data in files.items()}
    english = replace(pins["en"], checksums=checksums)
    monkeypatch.setattr(treebanks, "pins", lambda: (url, {"en": english}))
    server.files = {english.path(name): data for name, data in files.items()}
    return english.path(english.file("train"))


def cached():
    return sorted(path.name for path in Path("cache").rglob("*") if path.is_file())


def test_it_trains_scores_and_then_works_from_the_cache(download, closed_port):
    for printed in (download(), download(url=closed_port)):
        assert "tags 75.00%, lemmas 100.00%" in printed
        assert "Licence: CC BY-NC 4.0" in printed
        assert "nlp = spacy.load('model')" in printed
    assert [token.lemma_ for token in spacy.load("model")("The dogs slept")][1:] == ["dog", "sleep"]


def test_a_pinned_treebank_is_checked_also_in_the_cache(download, server, pinned):
    printed = download(name="en", lang=None)
    assert "Licence: CC BY-SA 4.0" in printed and "en_ewt-ud-train.conllu: 100%" in printed
    Path("cache", pinned).write_text(DOGS.replace("dog", "hog"))
    server.asked.clear()
    download(name="UD_English-EWT", lang=None)
    assert server.asked == [f"/ud/{pinned}"]
    assert Path("cache", pinned).read_text() == DOGS


def test_a_wrong_checksum_is_refused(download, server, pinned):
    server.files[pinned] = DOGS.replace("dog", "hog").encode()
    assert "its MD5 checksum is" in download(name="en", code=1)
    assert cached() == ["en_ewt-ud-test.conllu"]


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda h: h.send(TEST, {"Content-Length": 999}), f"cut off after {len(TEST)} of 999"),
        (lambda h: h.send(b"ff\r\n1\t", {"Transfer-Encoding": "chunked"}), "was cut off"),
        (lambda h: h.send(TEST[:-1], {}), "does not end with a whole sentence"),
        (b"", "does not end with a whole sentence"),
        (b"<html>Please log in</html>\n\n", "line 1 is not CoNLL-U"),
        (TEST.replace(b"cats", b"c\xffts"), "line 2 is not CoNLL-U"),
        (lambda h: h.send_error(503), "answered 503"),
        (lambda h: h.rfile.read(1), "no answer for 0.5 s"),
        (None, "has no training file en_tiny-ud-train.conllu"),
    ],
)
def test_a_bad_file_leaves_nothing_behind(download, server, answer, message):
    server.files[TRAIN] = answer
    assert message in download("--timeout", 0.5, code=1)
    assert cached() == ["en_tiny-ud-test.conllu"] and not Path("model").exists()


@pytest.mark.parametrize("parts", [("a", "b", "c"), ("a-1", "a-2", "b-1")])
def test_a_training_file_in_parts(download, server, parts):
    del server.files[TRAIN], server.files[TINY + "README.md"]
    server.files |= {TRAIN.replace("train", f"train-{part}"): DOGS.encode() for part in parts}
    printed = download()
    assert "on 6 sentences" in printed and f"Licence: see {server.url}/{TINY}LICENSE.txt" in printed


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"name": "UD_English-Other"}, "There is no treebank UD_English-Other in release 2.16"),
        ({"lang": "xx"}, "has no file xx_tiny-ud-test.conllu. Check --lang"),
        ({"lang": None}, "Add --lang"),
        ({"name": "../fr"}, "is not a treebank. Give de or en"),
        ({"name": "de", "lang": None}, "de_gsd-ud-test.conllu: the server answered 404"),
        ({"url": "127.0.0.1/ud"}, "is not an address"),
    ],
)
def test_a_wrong_name_is_explained(download, choices, message):
    assert message in download(**choices, code=1)


def test_a_language_that_spacy_lacks(download):
    download("--prefix", "en_tiny", lang="xx")
    assert spacy.load("model").lang in ("xx", "mul")


def test_offline_and_through_a_proxy(download, server, closed_port, monkeypatch):
    assert "Are you offline?" in download(url=f"{closed_port}/ud", code=1)
    monkeypatch.delenv("no_proxy")
    monkeypatch.setenv("http_proxy", closed_port)
    assert "through the proxy in HTTP_PROXY" in download(code=1)
    monkeypatch.setenv("http_proxy", server.url.removesuffix("/ud"))
    download(url=f"{closed_port}/ud")
    assert f"{closed_port}/ud/{TRAIN}" in server.asked


def test_the_pins_are_those_that_spacy_reads(tmp_path):
    shutil.copy(Path(__file__).parents[2] / "project.yml", tmp_path)
    url, pins = treebanks.pins()
    ours = {
        f"{url}/{treebank.path(file)}": treebank.checksums.get(file)
        for treebank in pins.values()
        for file in map(treebank.file, ("train", "dev", "test"))
    }
    assert ours == {a["url"]: a.get("checksum") for a in load_project_config(tmp_path)["assets"]}
