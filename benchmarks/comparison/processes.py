"""Fresh processes, and what they used."""

import json
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

Result = TypeVar("Result")

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Not in the clone's folder, where every Python would import the clone.
_SURROUNDINGS: dict[str, Any] = {"cwd": Path(__file__).parents[1], "env": os.environ | _ONE_THREAD}
_MAXRSS_PER_MB = 1e6 if sys.platform == "darwin" else 1e6 / 1024


class Cost(NamedTuple):
    seconds: float  # of CPU time
    peak_mb: float
    clock: float = 0.0


def run(python: Path, *args: object) -> Cost:
    command = [str(python), *map(str, args)]
    print(" ", *command[1:], file=sys.stderr)
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors, **_SURROUNDINGS)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        clock = time.perf_counter() - start
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            raise SystemExit(f"{output.read()[-2000:]}{errors.read()}FAILED: {' '.join(command)}")
        seconds = usage.ru_utime + usage.ru_stime
        return Cost(seconds, usage.ru_maxrss / _MAXRSS_PER_MB, clock)


def run_in_step(commands: list[list[object]]) -> list[str]:
    """Each one's first line that is not empty. After an empty one, it waits for its next turn.

    A shared machine's speed changes within seconds, and short turns let all have the same luck.
    """
    processes = []
    for command in commands:
        print(" ", *command[1:], file=sys.stderr)
        pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
        processes.append(subprocess.Popen(list(map(str, command)), **pipes, **_SURROUNDINGS))
    lines = [process.stdout.readline() for process in processes]
    while any(line.isspace() for line in lines):
        for number, process in enumerate(processes):
            if lines[number].isspace():
                process.stdin.write(b"\n")
                lines[number] = process.stdout.readline()
    for process in processes:
        process.communicate()
        if process.returncode:
            raise SystemExit(f"FAILED: {' '.join(process.args)}")
    return [line.decode() for line in lines]


def recorded(record: Path, work: Callable[[], Cost]) -> Cost:
    """For slow work on code that does not change: does it once, and keeps the cost."""
    if not record.exists():
        record.write_text(json.dumps(work()[:2]))
    return Cost(*json.loads(record.read_text()))


def in_new_process(job: Callable[..., Result], *args: Any) -> Result:
    """Keeps the main process small, since a child's peak memory starts at its parent's."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(job, *args).result()
