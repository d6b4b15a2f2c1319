"""Chunks of untagged text in, formatted bytes out, in this process or in several."""

import io
import multiprocessing
import os
import signal
import threading
import warnings
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from typing import IO

from spacy.language import Language
from spacy.tokens import DocBin

from ..corpus.docbin import join_docbins
from ..corpus.writers.output import write_docs
from ..errors import TaggerError, TaggerWarning
from ..files.reading import Source
from ..pipeline.hmm.confidence import tag_probabilities
from .streaming import Chunk, Layout, VocabBudget, make_docs, read_chunks


@dataclass(frozen=True)
class Settings:
    """All that decides the output, apart from the pipeline and the text."""

    layout: Layout
    encoding: str | None
    format: str
    probabilities: bool


class TextTagger:
    """Takes over the pipeline: it switches probabilities on or off. For one thread at a time."""

    def __init__(self, nlp: Language, settings: Settings) -> None:
        self._nlp = nlp
        self._settings = settings
        self._budget = VocabBudget(nlp)
        hmms = [pipe for _, pipe in nlp.pipeline if hasattr(pipe, "probabilities")]
        if settings.probabilities and not hmms:
            raise TaggerError("Probabilities come from an hmm_tagger, and this pipeline has none.")
        for hmm in hmms:
            hmm.probabilities = settings.probabilities
        declared = (nlp.get_pipe_meta(name).assigns for name in nlp.pipe_names)
        # A component of the user's own may set tags without declaring it.
        if not any("token.tag" in a for a in declared) and not nlp("A test.").has_annotation("TAG"):
            components = ", ".join(nlp.pipe_names) or "none"
            raise TaggerError(f"This pipeline sets no tags. Its components: {components}.")

    def read(self, source: Source) -> Iterator[Chunk]:
        return read_chunks(self._nlp, source, self._settings.layout, self._settings.encoding)

    def tag(self, chunk: Chunk) -> bytes:
        piece = io.BytesIO()
        with self._budget.zone(chunk):
            docs = self._nlp.pipe(make_docs(self._nlp, chunk))
            probabilities = tag_probabilities if self._settings.probabilities else None
            write_docs(docs, piece, self._settings.format, probabilities=probabilities)
        return piece.getvalue()

    def write(self, chunks: Iterable[Chunk], stream: IO[bytes], n_process: int = 1) -> None:
        if n_process == 1:
            self._join(map(self.tag, chunks), stream)
            return
        # Not `nlp.pipe(n_process=...)`, which tokenises and formats in the parent alone, and whose
        # workers keep every word.
        pool = ProcessPoolExecutor(n_process, initializer=_start_worker, initargs=(self,))
        try:
            self._join(_tag_in_pool(pool, chunks, ahead=2 * n_process), stream)
        except BrokenProcessPool:
            raise TaggerError("A worker process was killed. Was memory short?") from None
        finally:
            pool.shutdown(cancel_futures=True)

    def _join(self, pieces: Iterable[bytes], stream: IO[bytes]) -> None:
        if self._settings.format == "docbin":
            empty = DocBin(store_user_data=True).to_bytes()  # for a text without words
            join_docbins(chain([empty], pieces), stream)
            return
        for piece in pieces:
            stream.write(piece)
            stream.flush()


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Hold back a worker's warnings, for `repeat_warnings` to give where the user sees them."""
    messages: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        yield messages
    messages += (str(warning.message) for warning in caught)


def repeat_warnings(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, TaggerWarning, stacklevel=1)


def _tag_in_pool(pool: ProcessPoolExecutor, chunks: Iterable[Chunk], ahead: int) -> Iterator[bytes]:
    """Like `pool.map`, which would read all the text first."""
    waiting: deque[Future[tuple[bytes, list[str]]]] = deque()

    def oldest() -> bytes:
        piece, messages = waiting.popleft().result()
        repeat_warnings(messages)
        return piece

    for chunk in chunks:
        waiting.append(pool.submit(_tag_in_worker, chunk))
        if len(waiting) > ahead:
            yield oldest()
    while waiting:
        yield oldest()


_worker_tagger: TextTagger


def _start_worker(tagger: TextTagger) -> None:
    global _worker_tagger
    _worker_tagger = tagger
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's business.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _tag_in_worker(chunk: Chunk) -> tuple[bytes, list[str]]:
    with collected_warnings() as messages:
        piece = _worker_tagger.tag(chunk)
    return piece, messages
