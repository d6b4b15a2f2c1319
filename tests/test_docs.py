"""Runs the manual's `python` and `bash` blocks and follows its links.

A page's blocks run in order in one scratch folder. A command that needs a network or a real
corpus belongs in an `sh` block, which is not run.
"""

import os
import re
import shlex
import shutil
import subprocess
import sysconfig
import textwrap
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

from spacy_hmm_tagger.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^ *(?P<fence>`{3,})(?P<kind>\w*)\n(?P<code>.*?)^ *(?P=fence)$", re.M | re.S)
LINK = re.compile(r"""(?:\]\(|\b(?:src|href)="|^\[[^\]]+\]: +)([^\s)"]+)""", re.M)
PLAIN_COMMAND = re.compile(r"""spacy-hmm-tagger( +([\w./=,:+-]+|"[^"$`\\]*"|'[^']*'))*( +#.*)?""")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.fixture
def scratch(tmp_path, monkeypatch, sample_pipeline):
    """The working folder, with what the examples take for granted."""
    for folder in ("assets/sample", "configs", "scripts"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "project.yml", tmp_path)
    for lang in ("de", "en"):
        sample_pipeline(lang).to_disk(tmp_path / f"model-{lang}")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)


@each_page
def test_examples_run(page, scratch):
    run_examples(page)


@each_page
def test_links_resolve(page):
    assert broken_links(page) == []


@pytest.mark.parametrize(
    "block",
    [
        "python\n1 / 0",
        "bash\nfalse | cat\ntrue",
        "bash\nspacy-hmm-tagger tag no-such-model",
        "bash\nspacy-hmm-tagger \\\n  --no-such-flag",
    ],
)
def test_a_failing_example_is_noticed(tmp_path, block):
    page = tmp_path / "page.md"
    page.write_text(f"```sh\nfalse\n```\n\n```{block}\n```\n")
    with pytest.raises(AssertionError, match=r"page\.md, line 5"):
        run_examples(page)


def test_a_broken_link_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# The `tag` command\n[a](#the-tag-command) [b](page.md#gone) ![c](gone.png)\n"
        "[d](https://example.org/x) `tag[0](x)`\n"
    )
    assert broken_links(page) == ["page.md#gone", "gone.png"]


def run_examples(page):
    text = page.read_text("utf-8")
    namespace = {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        line = text.count("\n", 0, block.start()) + 1
        code = textwrap.dedent(block["code"])
        try:
            if block["kind"] == "python":
                exec(compile("\n" * line + code, page, "exec"), namespace)
            elif block["kind"] == "bash":
                run_shell(code)
        except Exception as error:
            raise AssertionError(f"{page.name}, line {line}: {error!r}\n{code}") from error


def run_shell(code):
    commands = [line for line in code.replace("\\\n", " ").splitlines() if line.strip()]
    if all(PLAIN_COMMAND.fullmatch(command) for command in commands):
        for command in commands:  # in this process, which spares an import of spaCy each time
            with pytest.raises(SystemExit) as ending:
                main(shlex.split(command, comments=True)[1:])
            assert not ending.value.code, command
    elif bash := shutil.which("bash"):
        subprocess.run([bash, "-euo", "pipefail", "-c", code], stdin=subprocess.DEVNULL, check=True)
    else:
        pytest.skip("needs bash")


def prose_of(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def anchors_of(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page):
    links = LINK.findall(re.sub(r"(`+).+?\1", "", prose_of(page)))
    return [link for link in links if not resolves(urlsplit(link), page)]


def resolves(url, page):
    if url.scheme:
        return True
    target = page.parent / unquote(url.path) if url.path else page
    if url.fragment and target.suffix == ".md":
        return target.is_file() and unquote(url.fragment) in anchors_of(target)
    return target.exists()
