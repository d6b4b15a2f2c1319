"""Tagging in several processes. The parent only cuts the text and writes the pieces."""

import gc
import multiprocessing
import os
import pickle
import shutil
import signal
import tempfile
import threading
import warnings
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import TaggerError, TaggerWarning
from .inputs import Block
from .text_tagger import TextTagger

_AHEAD = 3  # blocks for each worker, so that none waits for a slower one
_SLOT_BYTES = 4 << 20  # enough for a block of text as CoNLL-U


class _Parcel(NamedTuple):
    slot: int
    size: int
    overflow: bytes  # what the slot had no room for


class _Slots:
    """Shared memory for the blocks that are under way, and then for their pieces.

    A pipe holds so little that a worker would wait for the parent twenty times in each block.
    """

    def __init__(self, count: int) -> None:
        # It lives in a file, and a container may allow that only 64 MB.
        folder = "/dev/shm" if Path("/dev/shm").is_dir() else tempfile.gettempdir()
        room = shutil.disk_usage(folder).free // 2
        self.count, self._size = count, min(_SLOT_BYTES, room // count)
        self._memory = multiprocessing.RawArray("B", count * self._size)

    def put(self, slot: int, value: object) -> _Parcel:
        data = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        if len(data) > self._size:
            return _Parcel(slot, 0, data)
        self._view(slot, len(data))[:] = data
        return _Parcel(slot, len(data), b"")

    def get(self, parcel: _Parcel) -> Any:
        return pickle.loads(parcel.overflow or self._view(parcel.slot, parcel.size))

    def _view(self, slot: int, size: int) -> memoryview:
        return memoryview(self._memory).cast("B")[slot * self._size :][:size]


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
    slots = _Slots(_AHEAD * n_process + 1)
    pool = ProcessPoolExecutor(n_process, initializer=_start_worker, initargs=(tagger, slots))
    try:
        yield _tag_in_pool(pool, blocks, slots)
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


def _tag_in_pool(
    pool: ProcessPoolExecutor, blocks: Iterable[Block], slots: _Slots
) -> Iterator[bytes]:
    """Like `pool.map`, which would read all the text first."""
    waiting: deque[Future[_Parcel]] = deque()

    def oldest() -> bytes:
        piece, messages = slots.get(waiting.popleft().result())
        repeat_warnings(messages)
        return piece

    for number, block in enumerate(blocks):
        waiting.append(pool.submit(_tag_in_worker, slots.put(number % slots.count, block)))
        if len(waiting) == slots.count:
            yield oldest()
    while waiting:
        yield oldest()


_worker_tagger: TextTagger
_worker_slots: _Slots


def _start_worker(tagger: TextTagger, slots: _Slots) -> None:
    global _worker_tagger, _worker_slots
    _worker_tagger, _worker_slots = tagger, slots
    gc.freeze()  # or the collector would touch, and so copy, all that the parent has loaded
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's business.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _tag_in_worker(parcel: _Parcel) -> _Parcel:
    with collected_warnings() as messages:
        piece = _worker_tagger.tag(_worker_slots.get(parcel))
    return _worker_slots.put(parcel.slot, (piece, messages))
