"""Handing shards to a Dask cluster. Dask is optional, so it is imported late."""

from __future__ import annotations

import logging
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from ..errors import TaggerError, TaggerWarning
from ..files.writing import remove_unfinished
from .shards import Job, Outcome, Shard, write_shard

if TYPE_CHECKING:
    from distributed import Client

LOCAL = "local"
_LOOPBACK = "127.0.0.1"
_CONNECT_SECONDS = 15


def run_shards(
    shards: Sequence[Shard], job: Job, address: str, n_workers: int
) -> Iterator[Outcome]:
    """Yield the outcomes as they come. Dask gives a lost worker's shards to another."""
    try:
        from distributed import KilledWorker, as_completed
    except ImportError:
        raise TaggerError(
            '--dask needs Dask. Install it with: pip install "dask[distributed]"'
        ) from None
    with _connect(address, n_workers) as client:
        futures = client.map(write_shard, shards, job=job, pure=False)
        shard_of = dict(zip(futures, shards, strict=True))
        for future in as_completed(futures):
            source = shard_of[future].source
            if future.cancelled():
                raise TaggerError(f"The cluster at {address} is gone. Run again to resume.")
            try:
                yield future.result()
            except KilledWorker:
                yield Outcome(error=f"{source}: its worker died again and again. Is memory short?")
    for folder in {path.parent for shard in shards for path in (shard.output, shard.receipt)}:
        remove_unfinished(folder)


@contextmanager
def _connect(address: str, n_workers: int) -> Iterator[Client]:
    from distributed import Client, LocalCluster

    with ExitStack() as stack:
        if address == LOCAL:
            cluster = LocalCluster(
                n_workers=n_workers,
                threads_per_worker=1,
                host=_LOOPBACK,
                dashboard_address=None,
                # Even without a dashboard the scheduler serves HTTP, by default on a fixed port.
                scheduler_kwargs={"dashboard_address": f"{_LOOPBACK}:0"},
                silence_logs=logging.CRITICAL,
            )
            yield stack.enter_context(Client(stack.enter_context(cluster)))
            return
        try:
            client = stack.enter_context(Client(address, timeout=_CONNECT_SECONDS))
        except (OSError, ValueError) as error:
            raise TaggerError(
                f"No Dask scheduler answers at {address!r} ({error}). "
                f"Give an address such as tcp://host:8786, or {LOCAL!r}."
            ) from None
        if not client.nthreads():
            message = f"The scheduler at {address} has no workers yet. Waiting for some."
            warnings.warn(message, TaggerWarning, stacklevel=1)
        yield client
