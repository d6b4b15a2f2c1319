"""One output file for each input file, with a receipt that lets a rerun skip it.

This is the part of `tag --dask` that runs on the workers.
"""

import hashlib
import json
import os
import threading
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import lru_cache
from importlib.metadata import version
from pathlib import Path

import spacy

from ..corpus.readers.reader import corpus_files
from ..corpus.writers.output import SUFFIXES
from ..errors import TaggerError
from ..files.pipelines import load_model, locate_model
from ..files.writing import atomic_file
from .inputs import Input
from .processes import collected_warnings
from .text_tagger import Settings, TextTagger

_RECEIPTS = ".receipts"
_RECEIPT_VERSION = 1

# Memory zones are not for threads, and threads would gain nothing on Python code.
_one_shard_at_a_time = threading.Lock()


@dataclass(frozen=True)
class Shard:
    source: Path
    output: Path
    receipt: Path


@dataclass(frozen=True)
class Job:
    """What all shards share."""

    model: str
    model_digest: str
    settings: Settings

    @classmethod
    def of(cls, model: str, settings: Settings) -> "Job":
        place = locate_model(model)
        name = str(place.resolve()) if isinstance(place, Path) else place
        return cls(name, _model_digest(name), settings)


@dataclass(frozen=True)
class Outcome:
    was_current: bool = False
    error: str | None = None
    warnings: Sequence[str] = ()


def plan_shards(arguments: Sequence[str], folder: Path, format: str) -> list[Shard]:
    """The output folder mirrors the inputs, from the deepest folder that holds them all."""
    folder = folder.resolve()
    given = [Path(os.path.normpath(Path(argument).absolute())) for argument in arguments]
    roots = [path if path.is_dir() else path.parent for path in given]
    root = os.path.commonpath(roots)
    if any(path.resolve().is_relative_to(folder) for path in roots):
        raise TaggerError(f"{folder} holds input files. Give the output a folder of its own.")
    sources = dict.fromkeys(Path(file) for path in given for file in corpus_files(path))
    # Other names would make a rerun over earlier output write every file anew, beside the old one.
    suffix = ".vrt" if format == "vertical" else SUFFIXES[format]
    return [
        Shard(source, folder / f"{name}{suffix}", folder / _RECEIPTS / f"{name}.json")
        for source in sources
        if not source.resolve().is_relative_to(folder)
        for name in [source.relative_to(root)]
    ]


def write_shard(shard: Shard, job: Job) -> Outcome:
    """Safe to stop at any point, and to run twice."""
    try:
        origin = _origin(shard.source, job)
        if _is_current(shard, origin):
            return Outcome(was_current=True)
        with _one_shard_at_a_time, collected_warnings() as messages:
            tagger = _tagger_for(job)
            blocks = Input(shard.source, job.settings.reading).blocks(
                tagger.nlp, job.settings.format
            )
            with atomic_file(shard.output, "wb") as stream:
                tagger.write(map(tagger.tag, blocks), stream)
        with atomic_file(shard.receipt) as file:
            json.dump(origin | {"output": _digest(shard.output)}, file)
    except (TaggerError, OSError) as error:
        return Outcome(error=str(error))
    return Outcome(warnings=messages)


@lru_cache(maxsize=1)
def _tagger_for(job: Job) -> TextTagger:
    nlp = load_model(job.model)
    if _model_digest(job.model) != job.model_digest:
        raise TaggerError(f"{job.model} has changed during the run, or differs on a worker.")
    return TextTagger(nlp, job.settings)


def _origin(source: Path, job: Job) -> dict[str, object]:
    return {
        "version": _RECEIPT_VERSION,
        "software": [version("spacy-hmm-tagger"), version("spacy")],
        "model": job.model_digest,
        "settings": asdict(job.settings),
        "input": _digest(source),
    }


def _is_current(shard: Shard, origin: dict[str, object]) -> bool:
    try:
        return json.loads(shard.receipt.read_bytes()) == origin | {"output": _digest(shard.output)}
    except (OSError, ValueError):
        return False


def _model_digest(model: str) -> str:
    place = locate_model(model)
    folder = place if isinstance(place, Path) else spacy.util.get_package_path(place)
    files = sorted(path for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc")
    listing = [(path.relative_to(folder).as_posix(), _digest(path)) for path in files]
    return hashlib.sha256(json.dumps(listing).encode()).hexdigest()


def _digest(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()
