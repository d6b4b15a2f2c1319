"""The command line: thin commands, and one place where mistakes become messages."""

import atexit
import gc
import importlib
import io
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import Any

from thinc.api import ConfigValidationError
from tqdm import tqdm

from ..errors import TaggerError, TaggerWarning
from .app import NAME, app

# Each adds its commands to the program. This is their order in --help.
_COMMAND_MODULES = (
    "demo",
    "download",
    "convert",
    "train",
    "distil",
    "tag",
    "extract",
    "evaluate",
    "cross_validate",
    "agree",
    "explain",
    "rules",
    "arpa",
)


def main(args: Sequence[str] | None = None) -> None:
    with _lasting_objects() if args is None else nullcontext():
        for module in _COMMAND_MODULES:
            importlib.import_module(f"{__name__}.{module}")
    _write_utf8()
    try:
        with _plain_warnings(), _exit_on_termination():
            try:
                app(args, prog_name=NAME)
            finally:
                _flush_stdout()
    except BrokenPipeError:
        raise SystemExit(1) from None
    except KeyboardInterrupt:
        raise SystemExit(128 + signal.SIGINT) from None
    except Exception as error:
        message = _describe_mistake(error)
        if message is None:
            raise
        print(f"Error: {message}", file=sys.stderr)
        raise SystemExit(1) from None


@contextmanager
def _lasting_objects() -> Iterator[None]:
    """Keep the garbage collector from searching the modules, and at the exit from searching at all.

    It would find next to nothing, and take a sixth of a short command's time.
    """
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
        atexit.register(gc.freeze)


def _describe_mistake(error: Exception) -> str | None:
    """The message for an error that the user can mend. Others are bugs and keep their traceback."""
    text = str(error).strip()
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    if isinstance(error, TaggerError | OSError | ConfigValidationError):
        return text
    if isinstance(error, ImportError):
        if text.startswith("[E048]"):
            language = text.partition("import language ")[2].partition(" or any")[0]
            return f"spaCy has no language {language!r}. Use a code such as de, en or xx (any)."
        return text  # spaCy names the package that a language's tokeniser needs
    return None


def _write_utf8() -> None:
    """Tagged text must not depend on the locale or the platform."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def _flush_stdout() -> None:
    try:
        sys.stdout.flush()
    except OSError:
        # Python flushes again as it exits, and would then print the same error.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise


@contextmanager
def _plain_warnings() -> Iterator[None]:
    with warnings.catch_warnings():
        show_others = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *place: Any) -> None:
            if issubclass(category, TaggerWarning):
                tqdm.write(f"Warning: {message}", file=sys.stderr)  # above a progress bar
            else:
                show_others(message, category, *place)

        warnings.showwarning = show  # type: ignore[assignment]
        yield


@contextmanager
def _exit_on_termination() -> Iterator[None]:
    """Let `kill` and a closed terminal unwind the stack, which removes unfinished files."""
    signals = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    if threading.current_thread() is not threading.main_thread():
        signals = []
    taken = [number for number in signals if signal.getsignal(number) == signal.SIG_DFL]
    for number in taken:
        signal.signal(number, lambda received, _frame: sys.exit(128 + received))
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)
