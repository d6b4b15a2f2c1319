"""One language's corpus, in the forms that the taggers take."""

import hashlib
import json
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

from spacy_hmm_tagger.corpus import read_corpus
from spacy_hmm_tagger.sample import sample_path
from spacy_hmm_tagger.text.sentence import Sentence

from .processes import run_module

SPLITS = ("train", "dev", "test")


class Shape(Enum):
    TEN = "ten sentences"
    TEN_UNMARKED = "ten sentences, no marks"
    ONE = "one sentence"
    RAW = "raw text"


@dataclass(frozen=True)
class Data:
    lang: str
    files: dict[str, Path]
    folder: Path
    is_quick: bool

    def sentences(self, split: str) -> list[Sentence]:
        """From a copy in JSON, so that no reader counts towards a tagger's memory."""
        rows = json.loads((self.folder / f"{split}.json").read_text(encoding="utf-8"))
        return [Sentence(*row) for row in rows]

    def docbin(self, split: str) -> Path:
        return self.folder / f"{split}.spacy"

    def training_fingerprint(self) -> str:
        content = b"".join(self.files[split].read_bytes() for split in ("train", "dev"))
        return hashlib.sha256(content + bytes([self.is_quick])).hexdigest()


def find_files(corpora: Path | None, lang: str, split: str) -> dict[str, Path]:
    """The three files, with `split` in the role of the test set. None means the sample."""
    if corpora is None:
        dev = sample_path(f"{lang}-dev.txt")
        return {"train": sample_path(f"{lang}-train.txt"), "dev": dev, "test": dev}
    files = {}
    for role, name in zip(SPLITS, ("train", "dev", split), strict=True):
        pattern = f"{lang}_*-{name}.conllu"
        found = sorted(corpora.rglob(pattern))
        if not found:
            raise SystemExit(f"{corpora} has no file {pattern}")
        files[role] = found[0]
    return files


def prepare(data: Data) -> dict[str, dict[str, object]]:
    data.folder.mkdir(parents=True, exist_ok=True)
    description = {}
    for split, path in data.files.items():
        rows = [(s.words, s.tags, s.pos, s.spaces) for s in read_corpus(path)]
        (data.folder / f"{split}.json").write_text(json.dumps(rows), encoding="utf-8")
        run_module("spacy_hmm_tagger", "convert", path, data.docbin(split), "--lang", data.lang)
        description[split] = {"file": path.name, "tokens": sum(len(row[0]) for row in rows)}
    return description


def in_tens(sentences: list[Sentence]) -> list[list[Sentence]]:
    return [sentences[start : start + 10] for start in range(0, len(sentences), 10)]


def text_of(sentences: list[Sentence]) -> str:
    return "".join(
        word + " " * space
        for sentence in sentences
        for word, space in zip(
            sentence.words, sentence.spaces or [True] * len(sentence), strict=True
        )
    )
