"""Tagged text out, in formats that `read_corpus` reads back unchanged."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, BinaryIO

from ..errors import check_choice
from .docs import sentences_of

if TYPE_CHECKING:
    from spacy.tokens import Doc

OUTPUT_FORMATS = ("word-tag", "vertical", "conllu", "jsonl", "docbin")


def write_docs(
    docs: Iterable[Doc], stream: BinaryIO, format: str, *, probabilities: bool = False
) -> None:
    check_choice("format", format, ("word-tag",))
    for doc in docs:
        for sentence in sentences_of(doc):
            items = map("/".join, zip(sentence.words, sentence.tags, strict=True))
            stream.write(f"{' '.join(items)}\n".encode())
