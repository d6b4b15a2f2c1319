"""Tagged text out, each format as its own tools expect it."""

from __future__ import annotations

import warnings
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import chain, islice
from pathlib import PurePath
from typing import IO, TYPE_CHECKING, Any

from ...errors import TaggerWarning, check_choice
from ...files.reading import Source
from ...tagsets import Tagset, detect_tagset
from ...text.sentence import Sentence
from ..docbin import write_docbin
from ..docs import SENTENCES_PER_DOC, make_docs
from .templates import Field, Piece, Run, template

if TYPE_CHECKING:
    from spacy.tokens import Doc

SUFFIXES = {
    "word-tag": ".txt",
    "vrt": ".vrt",
    "vertical": ".tsv",
    "csv": ".csv",
    "conllu": ".conllu",
    "jsonl": ".jsonl",
    "docbin": ".spacy",
}
OUTPUT_FORMATS = tuple(SUFFIXES)

_FORMAT_OF_SUFFIX = {suffix: format for format, suffix in SUFFIXES.items()} | {
    ".vert": "vrt",
    ".conll": "conllu",
}
_DOCS_PER_VOCAB = 2_000
_LOOK_AHEAD = 2_000  # sentences, which decide the columns


def format_for(path: Source, asked: str | None = None) -> str | None:
    """The output format that was asked for, or else the one that the file's name suggests."""
    name = PurePath(PurePath(path).name.lower())
    if name.suffix in (".gz", ".bz2", ".xz"):
        name = PurePath(name.stem)
    by_name = _FORMAT_OF_SUFFIX.get(name.suffix)
    # Both are vertical, and a .vrt file is for CWB.
    return by_name if not asked or (asked, by_name) == ("vertical", "vrt") else asked


def render(
    sentence: Sentence,
    id: str | int,
    format: str,
    *,
    lemmas: bool = False,
    probabilities: Sequence[float | None] | None = None,
) -> str:
    """One sentence as text, without the file's header."""
    present = {
        "lemma": lemmas,
        "probability": probabilities is not None,
        "pos": sentence.pos,
        "space": sentence.spaces,
    }
    text = []
    for run in _runs(format, tuple(filter(present.get, present))):
        columns = [
            map(spell, _values(field, sentence, id, probabilities)) for field, spell in run.pieces
        ]
        tokens = map("".join, zip(*columns, strict=True))
        text += [run.before.replace("{id}", str(id)), run.between.join(tokens), run.after]
    return "".join(text)


def write_sentences(
    sentences: Iterable[Sentence],
    stream: IO[bytes],
    format: str,
    *,
    sentences_per_doc: int = SENTENCES_PER_DOC,
    lemmas: bool | None = None,
) -> None:
    """By default, lemmas are written if there are any, except in word/TAG."""
    check_choice("format", format, OUTPUT_FORMATS)
    sentences = filter(None, sentences)
    if format == "docbin":
        attributes = ["TAG", "POS", "SENT_START"] + ["LEMMA"] * (lemmas is not False)
        write_docbin(_docs(sentences, sentences_per_doc), stream, attrs=attributes)
        return
    head = list(islice(sentences, _LOOK_AHEAD))
    sentences = chain(head, sentences)
    if lemmas is None and format not in ("conllu", "jsonl"):  # The columns must be the same.
        lemmas = format != "word-tag" and any(sentence.lemmas for sentence in head)
        if not lemmas and format != "word-tag":
            sentences = _watched_for_lemmas(sentences)
    if format == "conllu":
        tagset = detect_tagset(tag for sentence in head for tag in sentence.tags)
        sentences = _valid_conllu(sentences, tagset)
    stream.write(template(format, ["lemma"] if lemmas else []).header.encode())
    for number, sentence in enumerate(sentences, 1):
        id = sentence.id if format == "conllu" and sentence.id else number
        has_lemmas = bool(sentence.lemmas) if lemmas is None else lemmas
        stream.write(render(sentence, id, format, lemmas=has_lemmas).encode())


@cache
def _runs(format: str, fields: Collection[str]) -> list[Run]:
    remembered = lru_cache(maxsize=20_000)
    return [
        run._replace(pieces=tuple(Piece(field, remembered(spell)) for field, spell in run.pieces))
        for run in template(format, fields).runs
    ]


def _values(
    field: Field, sentence: Sentence, id: str | int, probabilities: Sequence[float | None] | None
) -> Iterable[Any]:
    count = len(sentence)
    spaces = sentence.spaces or [True] * count
    match field:
        case "word":
            return sentence.words
        case "tag":
            return sentence.tags
        case "pos":
            return sentence.pos or [""] * count
        case "lemma":
            return sentence.lemmas or [""] * count
        case "probability":
            return probabilities or [None] * count
        case "space":
            return spaces
        case "misc":
            return zip(spaces, probabilities or [None] * count, strict=True)
        case "gap":
            return [*spaces[:-1], False]
        case "index":
            return range(1, count + 1)
        case "id":
            return [id] * count


def _valid_conllu(sentences: Iterable[Sentence], tagset: Tagset | None) -> Iterator[Sentence]:
    """The format demands universal tags, and ids that differ even if files were joined."""
    usual = {tag: info.pos for tag, info in tagset.tags.items()} if tagset else {}
    taken: set[str] = set()
    for number, sentence in enumerate(sentences, 1):
        id = "_".join((sentence.id or "").split()) or str(number)
        while id in taken:
            id = f"{id}-{number}"
        taken.add(id)
        pos = sentence.pos
        if usual and not pos:
            pos = [usual.get(tag, tag and "X") for tag in sentence.tags]
        yield replace(sentence, id=id, pos=pos)


def _watched_for_lemmas(sentences: Iterator[Sentence]) -> Iterator[Sentence]:
    for sentence in sentences:
        yield sentence
        if sentence.lemmas:
            cause = f"The first {_LOOK_AHEAD:,} sentences have no lemmas, so none are written."
            warnings.warn(f"{cause} To keep the later ones: --lemmas", TaggerWarning, stacklevel=1)
            yield from sentences


def _docs(sentences: Iterator[Sentence], size: int) -> Iterator[Doc]:
    from spacy.vocab import Vocab

    for first in sentences:  # A vocabulary keeps every word, so it is replaced now and then.
        yield from islice(make_docs(Vocab(), chain([first], sentences), size), _DOCS_PER_VOCAB)
