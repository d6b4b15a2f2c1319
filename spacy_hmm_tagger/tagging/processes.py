"""Tagging in several processes. The parent only cuts the text and writes the pieces."""

import gc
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

from ..errors import TaggerError, TaggerWarning
from .inputs import Block
from .text_tagger import TextTagger

_AHEAD = 4  # blocks for each worker, so that none waits for a slower one


@contextmanager
def tagged_in_processes(
    tagger: TextTagger, blocks: Iterable[Block], n_process: int
) -> Iterator[Iterator[bytes]]:
    """The pieces that `tagger.tag` would give.

    Not `nlp.pipe(n_process=...)`, which tokenises and formats in the parent alone, and whose
    workers keep every word.
    """
    if n_process == 1:
        yield map(tagger.tag, blocks)
        return
    pool = ProcessPoolExecutor(n_process, initializer=_start_worker, initargs=(tagger,))
    try:
        yield _tag_in_pool(pool, blocks, _AHEAD * n_process)
    except BrokenProcessPool:
        raise TaggerError("A worker process was killed. Was memory short?") from None
    finally:
        pool.shutdown(cancel_futures=True)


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


def _tag_in_pool(pool: ProcessPoolExecutor, blocks: Iterable[Block], ahead: int) -> Iterator[bytes]:
    """Like `pool.map`, which would read all the text first."""
    waiting: deque[Future[tuple[bytes, list[str]]]] = deque()

    def oldest() -> bytes:
        piece, messages = waiting.popleft().result()
        repeat_warnings(messages)
        return piece

    for block in blocks:
        waiting.append(pool.submit(_tag_in_worker, block))
        if len(waiting) > ahead:
            yield oldest()
    while waiting:
        yield oldest()


_worker_tagger: TextTagger


def _start_worker(tagger: TextTagger) -> None:
    global _worker_tagger
    _worker_tagger = tagger
    gc.freeze()  # or the collector would touch, and so copy, all that the parent has loaded
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's business.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _tag_in_worker(block: Block) -> tuple[bytes, list[str]]:
    with collected_warnings() as messages:
        piece = _worker_tagger.tag(block)
    return piece, messages
