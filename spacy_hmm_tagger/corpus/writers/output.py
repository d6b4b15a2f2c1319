"""Tagged text out, in formats that `read_corpus` reads back unchanged."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from pathlib import PurePath
from typing import IO, TYPE_CHECKING

from ...errors import check_choice
from ...files.reading import Source
from ...text.boundaries import sentence_starts
from ...text.sentence import Sentence
from ..docbin import write_docbin
from ..docs import SENTENCES_PER_DOC, make_docs, sentences_as_tagged
from . import rendering
from .rendering import Probabilities

if TYPE_CHECKING:
    from spacy.tokens import Doc

    Scores = Callable[[Doc], Iterable[float | None]]  # for the tokens that are not whitespace

SUFFIXES = {
    "word-tag": ".txt",
    "vertical": ".vrt",
    "conllu": ".conllu",
    "jsonl": ".jsonl",
    "docbin": ".spacy",
}
OUTPUT_FORMATS = tuple(SUFFIXES)

_FORMAT_OF_SUFFIX = {suffix: format for format, suffix in SUFFIXES.items()} | {
    ".tsv": "vertical",
    ".vert": "vertical",
    ".conll": "conllu",
}
_RENDERERS = {
    "word-tag": rendering.word_tag,
    "vertical": rendering.vertical,
    "conllu": rendering.conllu,
    "jsonl": rendering.jsonl,
}
_DOCS_PER_VOCAB = 2_000


def format_for(path: Source) -> str | None:
    """The output format that a file's name suggests."""
    return _FORMAT_OF_SUFFIX.get(PurePath(PurePath(path).name.lower().removesuffix(".gz")).suffix)


def write_docs(
    docs: Iterable[Doc], stream: IO[bytes], format: str, *, probabilities: Scores | None = None
) -> None:
    """Write each document as it comes. A DocBin has its probabilities in the user data."""
    check_choice("format", format, OUTPUT_FORMATS)
    if format == "docbin":
        write_docbin(docs, stream, store_user_data=True)
    else:
        _write_text((item for doc in docs for item in _scored(doc, probabilities)), stream, format)


def write_sentences(
    sentences: Iterable[Sentence],
    stream: IO[bytes],
    format: str,
    *,
    sentences_per_doc: int = SENTENCES_PER_DOC,
) -> None:
    check_choice("format", format, OUTPUT_FORMATS)
    if format == "docbin":
        docs = _docs(iter(sentences), sentences_per_doc)
        write_docbin(docs, stream, attrs=["TAG", "POS", "SENT_START"])
    else:
        _write_text(((sentence, None) for sentence in sentences if sentence), stream, format)


def _docs(sentences: Iterator[Sentence], size: int) -> Iterator[Doc]:
    from spacy.vocab import Vocab

    for first in sentences:  # A vocabulary keeps every word, so it is replaced now and then.
        yield from islice(make_docs(Vocab(), chain([first], sentences), size), _DOCS_PER_VOCAB)


def _scored(doc: Doc, probabilities: Scores | None) -> Iterator[tuple[Sentence, Probabilities]]:
    values = iter(probabilities(doc) if probabilities else ())
    for sentence in sentences_as_tagged(doc):
        yield sentence, list(islice(values, len(sentence))) if probabilities else None


def _write_text(
    items: Iterator[tuple[Sentence, Probabilities]], stream: IO[bytes], format: str
) -> None:
    if format == "vertical":
        ahead = list(islice(items, 1))
        # Only a sentence with a full stop inside has to wait and see whether it is the only one.
        if ahead and len(sentence_starts(ahead[0][0].words)) > 1:
            ahead += islice(items, 1)
            if len(ahead) == 1:
                stream.write(rendering.vertical(*ahead.pop(), is_alone=True).encode())
        items = chain(ahead, items)
    render = _RENDERERS[format]
    for item in items:
        stream.write(render(*item).encode())
