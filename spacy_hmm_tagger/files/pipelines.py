"""Loading and saving pipelines, with errors that say what to do."""

import os
import re
import shutil
from pathlib import Path

import spacy
import srsly
from spacy.language import Language

from ..errors import TaggerError
from .writing import atomic_directory, check_directory

_SPACY_PACKAGE = re.compile(r"[a-z]{2,3}_(core|dep|ent|sent)_[a-z]+_(sm|md|lg|trf)")


def load_model(path: str | os.PathLike[str]) -> Language:
    """Load a pipeline folder, or an installed pipeline package by its name."""
    source = locate_model(path)
    try:
        return spacy.load(source)
    except TaggerError:
        raise
    except Exception as error:  # A damaged folder can fail in any of spaCy's readers.
        cause = str(error).strip() or type(error).__name__
        raise TaggerError(f"The pipeline {path} cannot be loaded: {cause}") from error


def locate_model(path: str | os.PathLike[str]) -> Path | str:
    """The pipeline's folder, or the name of its installed package."""
    folder = Path(path)
    if _is_pipeline(folder):
        return folder
    if str(path) in spacy.util.get_installed_models():
        return str(path)
    if not folder.exists():
        raise TaggerError(f"There is no pipeline {path}. {_how_to_get(str(path))}")
    if not folder.is_dir():
        raise TaggerError(f"{path} is a file, but MODEL is the folder of a pipeline.")
    inside = sorted(str(config.parent) for config in folder.glob("*/config.cfg"))
    hint = f" Did you mean {inside[0]}?" if inside else ""
    raise TaggerError(f"{path} is not a pipeline: it lacks config.cfg or meta.json.{hint}")


def _how_to_get(name: str) -> str:
    if _SPACY_PACKAGE.fullmatch(name):
        return f"Install it with: python -m spacy download {name}"
    lang = "de" if "de" in re.split(r"[\W_]", name) else "en"
    return (
        f"`spacy-hmm-tagger download {lang} {name}` makes one from a treebank, and "
        f"`spacy-hmm-tagger train CORPUS {name} --lang {lang}` from your own corpus."
    )


def check_destination(path: str | os.PathLike[str]) -> None:
    """Raise what `save_model` would, so that a command can fail before it trains."""
    check_directory(path)
    folder = Path(path)
    if folder.is_dir() and any(folder.iterdir()) and not _is_pipeline(folder):
        raise TaggerError(
            f"{path} is a folder that holds no pipeline, so it is not replaced. "
            "Choose a new or empty folder."
        )


def save_model(nlp: Language, path: str | os.PathLike[str]) -> None:
    """Save to a new or empty folder, or over a pipeline. Other files in its folder stay."""
    check_destination(path)
    with atomic_directory(path) as new:
        nlp.to_disk(new)
        for entry in _foreign_entries(Path(path)):
            copy = new / entry.name
            if copy.exists():
                continue
            if entry.is_dir() and not entry.is_symlink():
                shutil.copytree(entry, copy, symlinks=True)
            else:
                shutil.copy2(entry, copy, follow_symlinks=False)


def _is_pipeline(folder: Path) -> bool:
    return (folder / "config.cfg").is_file() and (folder / "meta.json").is_file()


def _foreign_entries(folder: Path) -> list[Path]:
    """What a user has put into a pipeline's folder, such as notes or the corpus."""
    if not _is_pipeline(folder):
        return []
    try:
        components = set(srsly.read_json(folder / "meta.json")["components"])
    except (ValueError, KeyError, TypeError):
        components = set()
    return [path for path in folder.iterdir() if path.name.removesuffix(".json") not in components]
