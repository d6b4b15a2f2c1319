"""Treebanks of Universal Dependencies: their names, their pins, and a cache of their files."""

import hashlib
import io
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import takewhile
from pathlib import Path
from string import ascii_lowercase
from typing import IO, Any

import srsly

from ..errors import TaggerError
from ..files.writing import atomic_file
from .fetching import DownloadError, NotOnServer, Server

RELEASE = "2.16"

_NAME = re.compile(r"UD_[A-Za-z_]+-([A-Za-z0-9]+)")
_LICENCE = re.compile(r"^License: *(\S.*?)\s*$", re.MULTILINE)
_UD_CODES = {"nb": "no", "nn": "no"}  # where spaCy's code is another


@dataclass(frozen=True)
class Treebank:
    name: str  # of its repository
    lang: str
    prefix: str  # of its files, such as en_ewt
    revision: str = f"r{RELEASE}"
    checksums: Mapping[str, str] = field(default_factory=dict)  # MD5, by file
    licence: str | None = None

    def file(self, split: str) -> str:
        return f"{self.prefix}-ud-{split}.conllu"

    def path(self, file: str) -> str:
        """Both on the server and in the cache."""
        return f"{self.name}/{self.revision}/{file}"


def pins() -> tuple[str, dict[str, Treebank]]:
    """The server and each language's treebank. They stand in project.yml, which spaCy reads too."""
    package = Path(__file__).parents[1]
    installed = package / "project.yml"
    project: Any = srsly.read_yaml(
        installed if installed.exists() else package.parent / installed.name
    )
    variables = project["vars"]
    treebanks: dict[str, Treebank] = {}
    checksums = {Path(a["dest"]).name: a["checksum"] for a in project["assets"] if "checksum" in a}
    for asset in project["assets"]:
        url = re.sub(r"\$\{vars\.(\w+)\}", lambda match: variables[match[1]], asset["url"])
        server, name, revision, file = url.rsplit("/", 3)
        if "licence" in asset:
            lang, prefix = file.partition("_")[0], file.partition("-")[0]
            treebanks[lang] = Treebank(name, lang, prefix, revision, checksums, asset["licence"])
    return server, treebanks


def find_treebank(name: str, lang: str | None = None, prefix: str | None = None) -> Treebank:
    """`name` is the language of a pinned treebank, or any treebank's own name."""
    pinned = pins()[1]
    for treebank in pinned.values():
        if name.lower() in (treebank.lang, treebank.name.lower()):
            return replace(treebank, lang=lang or treebank.lang)
    if not (match := _NAME.fullmatch(name)):
        raise TaggerError(
            f"{name!r} is not a treebank. Give {' or '.join(pinned)}, or the name of a treebank "
            "of Universal Dependencies with its language, as in: UD_French-GSD MODEL --lang fr"
        )
    if lang is None:
        raise TaggerError(f"Which language is {name} in? Add --lang CODE, such as --lang fr.")
    prefix = prefix or f"{_UD_CODES.get(lang, lang)}_{match[1].lower()}"
    if not re.fullmatch(r"\w+", prefix):
        raise TaggerError(f"{prefix!r} is not the start of a treebank's files, such as fr_gsd.")
    return Treebank(name, lang, prefix)


def default_cache() -> Path:
    variable = "LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"
    return Path(os.environ.get(variable) or Path.home() / ".cache", "spacy-hmm-tagger")


class TreebankFiles:
    """A file enters the cache only whole and checked, and is checked again before each use."""

    def __init__(self, treebank: Treebank, server: Server, cache: Path) -> None:
        self._treebank, self._server, self._cache = treebank, server, cache

    def splits(self) -> tuple[Path, Path]:
        """The training file and the test file."""
        treebank = self._treebank
        try:
            test = self._split("test")  # every treebank has one, so it shows a wrong name
        except NotOnServer as error:
            if treebank.checksums:
                raise
            if self._readme() is None:
                cause = f"There is no treebank {treebank.name} in release {RELEASE}"
                advice = "Capitals count. The names are at https://universaldependencies.org."
            else:
                cause = f"{treebank.name} has no file {treebank.file('test')}"
                advice = "Check --lang, or give the start of its files' names with --prefix."
            raise TaggerError(f"{cause}. {advice} ({error})") from None
        try:
            return self._split("train"), test
        except NotOnServer:
            if treebank.checksums:
                raise
            raise TaggerError(
                f"{treebank.name} has no training file {treebank.file('train')}. Small treebanks "
                f"are for testing only: choose another, or run `spacy-hmm-tagger train {test} "
                f"MODEL --lang {treebank.lang}`. If its training text is in parts with other "
                "names, download them and give `train` their folder."
            ) from None

    def licence(self) -> str:
        if self._treebank.licence:
            return self._treebank.licence
        match = _LICENCE.search(self._readme() or "")
        terms = self._server.address(self._treebank.path("LICENSE.txt"))
        return match[1] if match else f"see {terms}"

    def _readme(self) -> str | None:
        cached = self._cache / self._treebank.path("README")
        for name in ("README.md", "README.txt"):
            if not cached.exists():
                with suppress(DownloadError):
                    text = io.BytesIO()
                    self._server.copy(self._treebank.path(name), text, show_progress=False)
                    with atomic_file(cached, "wb") as file:
                        file.write(text.getvalue())
        return cached.read_text("utf-8", "replace") if cached.exists() else None

    def _split(self, split: str) -> Path:
        name = self._treebank.file(split)
        cached = self._cache / self._treebank.path(name)
        if cached.is_file():
            with cached.open("rb") as file:
                if not self._fault(name, file):
                    return cached
        with tempfile.TemporaryFile() as download:
            try:
                self._server.copy(self._treebank.path(name), download)
            except NotOnServer:
                if split != "train" or not self._copy_parts(download):
                    raise
            download.seek(0)
            if fault := self._fault(name, download):
                url = self._server.address(self._treebank.path(name))
                raise DownloadError(f"{url} is damaged: {fault}. Try again, or use another --url.")
            download.seek(0)
            with atomic_file(cached, "wb") as file:
                shutil.copyfileobj(download, file)
        return cached

    def _copy_parts(self, file: IO[bytes]) -> bool:
        """The largest treebanks have train-a, train-b and so on, or train-a-1, train-a-2, ..."""

        def copy(part: str) -> bool:
            with suppress(NotOnServer):
                self._server.copy(self._treebank.path(self._treebank.file(f"train-{part}")), file)
                return True
            return False

        for letter in ascii_lowercase:
            if not copy(letter) and not list(
                takewhile(copy, (f"{letter}-{n}" for n in range(1, 10)))
            ):
                break
        return file.tell() > 0

    def _fault(self, name: str, file: IO[bytes]) -> str | None:
        """Without a checksum, the form must tell a cut-off file or a proxy's page."""
        digest = hashlib.md5(usedforsecurity=False)
        line, first_odd = b"#", None
        for number, line in enumerate(file, 1):
            digest.update(line)
            if first_odd is None and not _is_conllu(line):
                first_odd = number
        if expected := self._treebank.checksums.get(name):
            found = digest.hexdigest()
            return None if found == expected else f"its MD5 checksum is {found}, not {expected}"
        if first_odd:
            return f"line {first_odd} is not CoNLL-U"
        return "it does not end with a whole sentence" if line.strip() else None


def _is_conllu(line: bytes) -> bool:
    try:
        text = line.decode()
    except UnicodeDecodeError:
        return False
    return text.count("\t") == 9 or text.startswith("#") or text.isspace()
