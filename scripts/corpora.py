"""Fills corpus/LANG from the user's files, the downloads or the sample. Run by project.yml."""

import argparse
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import spacy
import srsly
from weasel.util import get_checksum  # type: ignore[import-untyped]

from spacy_hmm_tagger import TaggerError
from spacy_hmm_tagger.cli.results import read_gold
from spacy_hmm_tagger.corpus.writers.output import write_sentences
from spacy_hmm_tagger.files.writing import atomic_file
from spacy_hmm_tagger.sample import LANGUAGES

SPLITS = ("train", "dev", "test")
Files = dict[str, str]  # split -> path


def converted(lang: str) -> Files:
    return {split: f"corpus/{lang}/{split}.spacy" for split in SPLITS}


def record_path(lang: str) -> Path:
    return Path("corpus", lang, "source.json")


def sample(lang: str) -> Files:
    """The sample has one held-out part, which serves for both development and test."""
    train, held_out = (f"assets/sample/{lang}-{part}.txt" for part in ("train", "dev"))
    return {"train": train, "dev": held_out, "test": held_out}


def is_sample(lang: str) -> bool:
    return srsly.read_json(record_path(lang))["files"] == sample(lang)


def describe(lang: str) -> str:
    if is_sample(lang):
        return (
            f"[{lang}] Using the bundled, model-labelled SAMPLE. Its scores say nothing about "
            "real accuracy. For a real corpus, run: spacy project assets"
        )
    files = srsly.read_json(record_path(lang))["files"]
    return f"[{lang}] Using a REAL corpus: " + ", ".join(f"{s} {files[s]}" for s in SPLITS)


def choose(lang: str, named: Files) -> Files:
    """The named files, filled up with downloads. The sample is taken whole or not at all."""
    for split, path in named.items():
        if not Path(path).exists():
            raise TaggerError(f"{lang}_{split} is {path!r}, which does not exist.")
    assets = {
        split: asset
        for asset in srsly.read_yaml("project.yml")["assets"]
        for split in SPLITS
        if split not in named and Path(asset["dest"]).match(f"{lang}_*-{split}.conllu")
    }
    missing = [split for split, asset in assets.items() if not Path(asset["dest"]).is_file()]
    if missing and named:
        flags = " ".join(f"--vars.{lang}_{split} FILE" for split in missing)
        raise TaggerError(f"Your own files are never mixed with the sample. Also give: {flags}")
    if missing:
        if len(missing) < len(SPLITS):
            print(f"[{lang}] The download is incomplete: it lacks {' and '.join(missing)}.")
        return sample(lang)
    for asset in assets.values():
        # `spacy project assets` keeps a file whose checksum is wrong, and exits 0.
        if "checksum" in asset and asset["checksum"] != get_checksum(asset["dest"]):
            raise TaggerError(f"{asset['dest']} has a wrong checksum. Run: spacy project assets")
    return {split: named.get(split) or assets[split]["dest"] for split in SPLITS}


def update(lang: str, named: Files, afresh: bool) -> None:
    """Unless `afresh`, files that an earlier step was given stay in use."""
    record = srsly.read_json(record_path(lang)) if record_path(lang).is_file() else {}
    targets = converted(lang)
    present = _checksums(targets.values())
    if not afresh and not named:
        if not present.items() <= record.get("checksums", {}).items():
            raise TaggerError(
                f"corpus/{lang} holds files that `preprocess` did not write. Move them away and "
                f"name them with --vars.{lang}_train, _dev and _test, or replace them with: "
                "spacy project run preprocess"
            )
        named = record.get("named", {})
    files = choose(lang, named)
    if {Path(p).resolve() for p in files.values()} & {Path(p).resolve() for p in targets.values()}:
        raise TaggerError(f"The files in corpus/{lang} get overwritten. Keep your own elsewhere.")
    sources = _checksums(files.values())
    if afresh or record.get("files") != files or record["checksums"] != sources | present:
        _convert(lang, files)
    checksums = sources | _checksums(targets.values())
    with atomic_file(record_path(lang)) as file:
        file.write(srsly.json_dumps({"named": named, "files": files, "checksums": checksums}, 2))


def _convert(lang: str, files: Files) -> None:
    """Replaces the three files only once all have been read."""
    tokenizer = spacy.blank(lang).tokenizer
    with ExitStack() as unfinished:
        for split, target in converted(lang).items():
            sentences = read_gold(files[split], tokenizer=tokenizer)
            write_sentences(
                sentences, unfinished.enter_context(atomic_file(target, "wb")), "docbin"
            )
            print(f"{files[split]}: {len(sentences):,} sentences for {target}")


def _checksums(paths: Iterable[str]) -> dict[str, str]:
    return {path: get_checksum(path) for path in paths if Path(path).exists()}


@contextmanager
def plain_messages() -> Iterator[None]:
    """Warnings and the user's mistakes as one line each, without Python's source."""
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_: print(f"Warning: {message}", file=sys.stderr)
        try:
            yield
        except (TaggerError, OSError) as error:
            sys.exit(f"Error: {error}")


def main(args: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("langs", nargs="+", choices=LANGUAGES)
    parser.add_argument("--afresh", action="store_true")
    for lang in LANGUAGES:
        for split in SPLITS:
            parser.add_argument(f"--{lang}-{split}")
    # On Windows, `spacy project` passes the quotes on.
    options = vars(parser.parse_args([arg.strip('"') for arg in args]))
    for lang in options["langs"]:
        named = {split: path for split in SPLITS if (path := options[f"{lang}_{split}"])}
        with plain_messages():
            update(lang, named, options["afresh"])
        if options["afresh"]:
            print(describe(lang))


if __name__ == "__main__":
    main(sys.argv[1:])
