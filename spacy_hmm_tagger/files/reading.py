"""The one place where a file or standard input becomes lines of text."""

import gzip
import os
import sys
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from ..errors import InputError

Source = str | os.PathLike[str]


def source_name(source: Source) -> str:
    """What messages call the source."""
    return "standard input" if os.fspath(source) == "-" else os.fspath(source)


def read_bytes(source: Source) -> bytes:
    try:
        data = sys.stdin.buffer.read() if os.fspath(source) == "-" else Path(source).read_bytes()
    except OSError as error:
        raise InputError(source_name(source), None, error.strerror or str(error)) from None
    return gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data


def read_lines(source: Source, *, encoding: str | None = None) -> Iterator[tuple[int, str]]:
    """Yield each line's number and its text, composed (NFC) and without the line ending."""
    for number, line in enumerate(read_bytes(source).splitlines(), 1):
        try:
            yield number, unicodedata.normalize("NFC", line.decode(encoding or "utf-8-sig"))
        except UnicodeError as error:
            raise InputError(source_name(source), number, str(error)) from None
