"""Progress bars for the steps that take minutes."""

import sys

from tqdm import tqdm


def byte_progress(description: str, total: int | None, is_shown: bool = True) -> tqdm:
    """In a log, where each update stays, it is updated seldom."""
    interval = 0.1 if sys.stderr.isatty() else 10
    return tqdm(
        desc=description,
        total=total,
        unit="B",
        unit_scale=True,
        mininterval=interval,
        disable=not is_shown,
    )
