"""The bundled, model-labelled sample corpora and example patterns."""

from pathlib import Path

LANGUAGES = ("de", "en")


def sample_path(name: str) -> Path:
    """A file of `assets/sample`, such as `de-train.txt`, in a wheel or in a checkout."""
    package = Path(__file__).parent
    installed = package / "sample_data"
    return (installed if installed.is_dir() else package.parent / "assets" / "sample") / name


def describe_origin(corpus: str) -> str:
    """The corpus's name, with a notice if it is the sample."""
    if Path(corpus).resolve().parent == sample_path("").resolve():
        return f"{corpus}, the bundled model-labelled sample,"
    return "standard input" if corpus == "-" else corpus
