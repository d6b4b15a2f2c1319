"""Fresh one-core processes, and what they used. Every time is CPU time."""

import gc
import multiprocessing
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

Result = TypeVar("Result")

_THREAD_SETTINGS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_MAXRSS_PER_MB = 1e6 if sys.platform == "darwin" else 1e6 / 1024


def use_one_core() -> None:
    """Holds for this process and all that it starts."""
    os.environ.update(dict.fromkeys(_THREAD_SETTINGS, "1"))
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def in_new_process(job: Callable[..., Result], *args: Any) -> Result:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(job, *args).result()


def run_module(module: str, *args: object) -> dict[str, float]:
    """Run `python -m module args`, and give its whole time and peak memory."""
    return in_new_process(_run, [sys.executable, "-m", module, *map(str, args)])


def timed(work: Callable[..., Result], *args: Any) -> tuple[Result, float]:
    gc.collect()
    start = time.process_time()
    result = work(*args)
    return result, time.process_time() - start


def peak_mb() -> float:
    # On Linux, ru_maxrss starts at the parent's size.
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / _MAXRSS_PER_MB


def _run(command: list[str]) -> dict[str, float]:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"{' '.join(command)} failed:\n{done.stdout[-2000:]}{done.stderr}")
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return {"seconds": usage.ru_utime + usage.ru_stime, "peak_mb": usage.ru_maxrss / _MAXRSS_PER_MB}
