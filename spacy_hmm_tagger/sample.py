"""The bundled, model-labelled sample corpora and example patterns."""

import filecmp
from pathlib import Path

LANGUAGES = ("de", "en")


def sample_path(name: str) -> Path:
    """A file of `assets/sample`, such as `de-train.txt`, in a wheel or in a checkout."""
    package = Path(__file__).parent
    installed = package / "sample_data"
    return (installed if installed.is_dir() else package.parent / "assets" / "sample") / name


def is_sample(corpus: str) -> bool:
    """Whether the file is one of the sample corpora, or a copy of one."""
    samples = [sample_path(f"{lang}-{part}.txt") for lang in LANGUAGES for part in ("train", "dev")]
    return Path(corpus).is_file() and any(
        sample.is_file() and filecmp.cmp(corpus, sample, shallow=False) for sample in samples
    )
