"""The one place where a file or standard input becomes text."""

import bz2
import lzma
import os
import re
import sys
import unicodedata
import zlib
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any, AnyStr

from ..errors import InputError
from .decoding import decode

Source = str | os.PathLike[str]
Line = tuple[int, str]

MAX_LINE_LENGTH = 32_000_000
_BLOCK_SIZE = 1 << 16
_GZIP = b"\x1f\x8b"
_BZIP2 = re.compile(rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)")
_XZ = b"\xfd7zXZ\0"


def source_name(source: Source) -> str:
    """What messages call the source."""
    return "standard input" if os.fspath(source) == "-" else os.fspath(source)


def read_lines(source: Source, *, encoding: str | None = None) -> Iterator[Line]:
    """Yield each line's number and its text, composed (NFC) and without the line ending."""
    return split_lines(read_text(source, encoding=encoding), source_name(source))


def read_text(source: Source, *, encoding: str | None = None) -> Iterator[str]:
    """Yield the text in pieces of bounded size, cut anywhere and therefore not composed."""
    pieces = decode(read_blocks(source), source_name(source), encoding)
    for first in pieces:
        yield first.removeprefix("\ufeff")
        yield from pieces


def read_blocks(source: Source) -> Iterator[bytes]:
    """Yield the bytes as they arrive, unpacked if they are gzip, bzip2 or xz."""
    name = source_name(source)
    try:
        if os.fspath(source) == "-":
            if sys.stdin is None:
                raise InputError(name, None, "it is closed. Name a file instead.")
            yield from _unpacked(sys.stdin.buffer, name)
        else:
            with Path(source).open("rb") as stream:
                yield from _unpacked(stream, name)
    except FileNotFoundError:
        raise InputError(name, None, "there is no such file or folder.") from None
    except OSError as error:
        cause = "this is a folder, not a file" if Path(source).is_dir() else error.strerror
        raise InputError(name, None, f"{cause or error}.") from None


def split_lines(pieces: Iterable[str], name: str) -> Iterator[Line]:
    number = 1
    unfinished: list[str] = []
    length = 0
    for piece in pieces:
        *lines, rest = piece.split("\n")
        length += len(lines[0] if lines else rest)
        if length > MAX_LINE_LENGTH:
            cause = f"the line is longer than {MAX_LINE_LENGTH:,} characters. Add line breaks."
            raise InputError(name, number, cause)
        if lines:
            lines[0] = "".join([*unfinished, lines[0]])
            unfinished, length = [], len(rest)
            lines[0] = _composed(lines[0])
            is_plain = "\ufeff" not in piece and unicodedata.is_normalized("NFC", piece)
            yield from enumerate(lines if is_plain else map(_composed, lines), number)
            number += len(lines)
        unfinished.append(rest)
    if last := _composed("".join(unfinished)):
        yield number, last


def peek(pieces: Iterator[AnyStr], size: int, empty: AnyStr) -> tuple[AnyStr, Iterator[AnyStr]]:
    """The first `size` items or a few more, and the whole stream again."""
    head = empty
    while len(head) < size and (piece := next(pieces, None)) is not None:
        head += piece
    return head, chain([head], pieces)


def _composed(line: str) -> str:
    # Files that were joined have byte-order marks in the middle.
    return line if line.isascii() else unicodedata.normalize("NFC", line.lstrip("\ufeff"))


def _unpacked(stream: Any, name: str) -> Iterator[bytes]:
    # `read1` returns what a pipe has now, so that a typed line is answered at once.
    blocks = iter(lambda: stream.read1(_BLOCK_SIZE), b"")
    head = next(blocks, b"")
    while len(head) < 10 and b"\n" not in head and (block := next(blocks, b"")):
        head += block
    whole: Iterator[bytes] = chain([head], blocks)
    if head.startswith(_GZIP):
        whole = _decompressed(whole, name, "gzip", _Gunzip)
    elif _BZIP2.match(head):
        whole = _decompressed(whole, name, "bzip2", bz2.BZ2Decompressor)
    elif head.startswith(_XZ):
        whole = _decompressed(whole, name, "xz", lzma.LZMADecompressor)
    else:
        return whole
    return peek(whole, 4, b"")[1]


class _Gunzip:
    """zlib's decompressor, with the interface that those of bz2 and lzma share."""

    def __init__(self) -> None:
        self._zlib = zlib.decompressobj(wbits=31)
        self.eof, self.needs_input, self.unused_data = False, True, b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        block = self._zlib.decompress(self._zlib.unconsumed_tail + data, max_length)
        self.eof, self.unused_data = self._zlib.eof, self._zlib.unused_data
        self.needs_input = len(block) < max_length and not self._zlib.unconsumed_tail
        return block


def _decompressed(
    blocks: Iterable[bytes], name: str, kind: str, start: Callable[[], Any]
) -> Iterator[bytes]:
    """In blocks of bounded size. A file may be several members in a row, padded with zeros."""
    member = start()
    for block in blocks:
        while (block := block.lstrip(b"\0")) if member.eof else (block or not member.needs_input):
            if member.eof:
                member = start()
            try:
                unpacked = member.decompress(block, _BLOCK_SIZE)
            except (zlib.error, lzma.LZMAError, OSError) as error:
                raise InputError(name, None, f"the {kind} data is damaged ({error}).") from None
            if unpacked:
                yield unpacked
            block = member.unused_data if member.eof else b""
    if not member.eof:
        raise InputError(name, None, f"the {kind} data breaks off: the file is incomplete.")
