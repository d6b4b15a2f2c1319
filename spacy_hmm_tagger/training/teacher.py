"""Another pipeline as the source of tagged sentences."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from spacy.language import Language

from ..corpus.docs import sentences_as_tagged
from ..corpus.readers.reader import corpus_files
from ..corpus.sniffing import sniff
from ..errors import InputError
from ..files.reading import Source, read_blocks, source_name
from ..tagging.documents import read_docs
from ..text.sentence import Sentence
from .progress import byte_progress

_TAUGHT = {"token.tag", "token.pos", "token.lemma"}


def needed_components(nlp: Language, *, lemmas: bool = True) -> list[str]:
    """Those that set what the pupil learns, and the earlier ones that they may depend on."""
    wanted = _TAUGHT - (set() if lemmas else {"token.lemma"})
    needed: list[str] = []
    component: Any
    for name, component in reversed(nlp.pipeline):
        meta = nlp.get_pipe_meta(name)
        if hasattr(component, "listening_components"):  # a shared tok2vec or transformer
            is_needed = not set(needed).isdisjoint(component.listening_components)
        else:
            # One that declares nothing, such as an attribute_ruler, may set anything.
            is_needed = not meta.assigns or not wanted.isdisjoint(meta.assigns)
        if is_needed and not meta.retokenizes:  # the pupil has only the tokeniser's tokens
            needed.append(name)
            wanted.update(meta.requires)
    return needed[::-1]


def _measure_texts(files: Iterable[Source], encoding: str | None) -> int | None:
    """Their size in bytes, unless one can be read only once. Refuses a tagged corpus."""
    total: int | None = 0
    for file in files:
        if os.fspath(file) == "-" or (Path(file).exists() and not Path(file).is_file()):
            total = None
            continue
        format, blocks = sniff(read_blocks(file), encoding)
        if format is not None:
            cause = f"this is a corpus ({format}), but TEXT is raw text. Give a corpus as --corpus."
            raise InputError(source_name(file), None, cause)
        size = sum(map(len, blocks))
        total = None if total is None else total + size
    return total


def taught_sentences(
    teacher: Language, texts: Iterable[Source], encoding: str | None
) -> Iterator[Sentence]:
    files = [file for text in texts for file in corpus_files(text)]
    with byte_progress("The teacher is tagging", _measure_texts(files, encoding)) as progress:
        for _, doc in read_docs(teacher, files, encoding=encoding):
            yield from sentences_as_tagged(doc)
            progress.update(len(doc.text.encode(errors="replace")))
        progress.total = progress.n  # marks and some line breaks are in no document


def copy_tokenizer(teacher: Language, pupil: Language) -> None:
    """With the rules that were added to it after it was made."""
    tokenizer: Any = teacher.tokenizer
    if hasattr(tokenizer, "to_bytes"):
        copy: Any = pupil.tokenizer
        copy.from_bytes(tokenizer.to_bytes(exclude=["vocab"]), exclude=["vocab"])
