"""The command line: thin commands, and one place where mistakes become messages."""

import importlib
import pkgutil

from .app import app
from ..errors import TaggerError


def main() -> None:
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    try:
        app(prog_name="spacy-hmm-tagger")
    except TaggerError as error:
        raise SystemExit(f"Error: {error}") from None
