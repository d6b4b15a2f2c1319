"""Files and folders that appear whole or not at all."""

import bz2
import errno
import gzip
import io
import lzma
import os
import re
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from ..errors import TaggerError, check_choice

_DESCRIPTOR = re.compile(r"/(?:dev|proc/self)/fd/(\d+)")
_DESCRIPTOR_NAMES = {"/dev/stdout": 1, "/dev/stderr": 2}
_UNFINISHED = re.compile(r"\.(?P<name>.+)\.[0-9a-f]{8}\.(?P<role>new|old)")
_NAME_LENGTH = 50
_MANY_FILES = 1_000
# Listing a large folder for each file that is written to it would take quadratic time.
_hidden_in_large_folders: dict[Path, list[str]] = {}


@contextmanager
def atomic_file(path: str | os.PathLike[str], mode: str = "w") -> Iterator[IO[Any]]:
    """Open `path` for UTF-8 text ("w") or bytes ("wb"). It changes only if the block succeeds.

    "-" is standard output. That, pipes and devices cannot be replaced and are written as they
    are. A name that ends in `.gz`, `.bz2` or `.xz` is compressed.
    """
    check_choice("mode", mode, ("w", "wb"))
    name = os.fspath(path)
    if name == "-":
        yield sys.stdout if mode == "w" else sys.stdout.buffer
        sys.stdout.flush()
        return
    with ExitStack() as stack:
        stream: Any = stack.enter_context(_open_bytes(Path(name)))
        if name.endswith(".gz"):
            # Without a name and a time in the header, the same text gives the same bytes.
            stream = stack.enter_context(gzip.GzipFile("", "wb", 6, stream, mtime=0))
        elif name.endswith(".bz2"):
            stream = stack.enter_context(bz2.BZ2File(stream, "wb"))
        elif name.endswith(".xz"):
            stream = stack.enter_context(lzma.LZMAFile(stream, "wb"))
        if mode == "w":
            stream = io.TextIOWrapper(stream, encoding="utf-8", newline="\n")
            stack.callback(stream.detach)  # flushes, and leaves the closing to the owner
        yield stream


@contextmanager
def atomic_directory(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Give an empty folder that takes the place of `path` if the block succeeds."""
    check_directory(path)
    target = _followed(path)
    _remove_leftovers(target)
    new, old = _beside(target, "new"), _beside(target, "old")
    try:
        with _blaming(path):
            new.mkdir(parents=True)
        with _locked(new):
            yield new
            with _blaming(path):
                if target.exists():
                    shutil.copymode(target, new)
                    target.rename(old)
                new.rename(target)
    finally:
        if old.exists() and not target.exists():  # stopped between the two renames
            old.rename(target)
        for leftover in (new, old):
            shutil.rmtree(leftover, ignore_errors=True)


def check_directory(path: str | os.PathLike[str]) -> None:
    """Refuse what `atomic_directory` cannot replace."""
    target = _followed(path)
    if target.exists() and not target.is_dir():
        raise TaggerError(f"{path} is a file, but a folder is to be written. Choose another name.")
    if Path.cwd().is_relative_to(target) or os.path.ismount(target):
        raise TaggerError(f"{path} is in use and cannot be replaced. Name a new folder inside it.")


def remove_unfinished(folder: Path) -> None:
    """Delete the hidden files that a killed `atomic_file` has left in this folder."""
    for path in folder.glob(".*.new"):
        if _UNFINISHED.fullmatch(path.name) and path.is_file():
            path.unlink(missing_ok=True)


def _remove_leftovers(target: Path) -> None:
    """Delete what a killed run left of this target. A run that is alive holds a lock."""
    for name in _hidden_names(target.parent):
        found, path = _UNFINISHED.fullmatch(name), target.parent / name
        if not found or found["name"] != target.name[:_NAME_LENGTH]:
            continue
        if found["role"] == "old" and not target.exists():
            continue  # the only copy, since the run was killed between two renames
        with suppress(OSError), _locked(path) as is_abandoned:
            if is_abandoned and path.is_dir():
                shutil.rmtree(path)
            elif is_abandoned:
                path.unlink()


def _hidden_names(folder: Path) -> list[str]:
    if folder in _hidden_in_large_folders:
        return _hidden_in_large_folders[folder]
    try:
        names = os.listdir(folder)  # noqa: PTH208 (makes no object for each file)
    except OSError:
        return []
    hidden = [name for name in names if name[0] == "."]
    if len(names) > _MANY_FILES:
        _hidden_in_large_folders[folder] = hidden
    return hidden


@contextmanager
def _locked(path: Path) -> Iterator[bool]:
    """Whether the lock was free. It ends with the process, however that ends."""
    if sys.platform == "win32":  # which does not delete an open file anyway
        yield path.is_file()
        return
    import fcntl

    with ExitStack() as stack:
        try:
            descriptor = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
            stack.callback(os.close, descriptor)
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            is_free = True
        except OSError:  # Some file systems have no locks.
            is_free = False
        yield is_free


def _open_bytes(path: Path) -> AbstractContextManager[IO[bytes]]:
    numbered = _DESCRIPTOR.fullmatch(str(path))
    descriptor = int(numbered[1]) if numbered else _DESCRIPTOR_NAMES.get(str(path))
    if descriptor is not None:
        sys.stdout.flush()
        with _blaming(path):  # Opening it by name would empty a file that the shell appends to.
            return os.fdopen(os.dup(descriptor), "wb")
    if path.is_dir():
        raise TaggerError(f"{path} is a folder, but a file is to be written. Name a file in it.")
    if path.exists() and not path.is_file():
        return path.open("wb")
    return _replacing(path)


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    target = _followed(path)
    _remove_leftovers(target)
    new = _beside(target, "new")
    with _blaming(path):
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        if not target.parent.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
        stream = new.open("xb")
    try:
        with _locked(new):
            with stream:
                if target.exists():
                    shutil.copymode(target, new)
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            with _blaming(path):
                new.replace(target)
    finally:
        new.unlink(missing_ok=True)


def _followed(path: str | os.PathLike[str]) -> Path:
    """Where a symbolic link leads, so that the link itself stays."""
    return Path(os.path.realpath(path))


def _beside(target: Path, role: str) -> Path:
    """A hidden name on the same file system, where a rename is atomic."""
    return target.parent / f".{target.name[:_NAME_LENGTH]}.{secrets.token_hex(4)}.{role}"


@contextmanager
def _blaming(path: str | os.PathLike[str]) -> Iterator[None]:
    """Name the user's path in an error, not the hidden one."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
