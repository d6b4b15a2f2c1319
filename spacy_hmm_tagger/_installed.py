"""Inside a clone, `python -m` and `python -c` find the source before the installed package."""

import importlib
import importlib.util
import sys
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path


def give_way_to_installed_copy(name: str, file: str) -> None:
    """If the package at `file` is source whose kernels are not compiled, import the next copy."""
    folder = Path(file).resolve().parent
    if not (folder.parent / "setup.py").is_file() or _is_compiled(folder):
        return
    path = sys.path[:]
    source = {key: sys.modules.pop(key) for key in (name, __name__)}
    sys.path[:] = [entry for entry in path if Path(entry).resolve() != folder.parent]
    try:
        spec = importlib.util.find_spec(name)
        if spec and spec.origin and Path(spec.origin).resolve().parent != folder:
            importlib.import_module(name)
        else:
            sys.modules.update(source)
    finally:
        sys.path[:] = path


def _is_compiled(folder: Path) -> bool:
    return all(
        any(kernel.with_suffix(suffix).is_file() for suffix in EXTENSION_SUFFIXES)
        for kernel in folder.rglob("*.pyx")
    )
