"""The package's design, as docs/architecture.md gives it."""

import ast
import graphlib
import importlib.util
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGE = "spacy_hmm_tagger"
WITHOUT_SPACY = ("text", "hmm", "brill", "lemmas", "patterns", "tagsets")
KERNEL_IMPORT = re.compile(r"^\s*from (\S+) c?import (\w+)", re.M)


def import_graph(root, package):
    """What each module imports: anywhere in it, also inside functions and for type checks."""
    files = [path for path in (root / package).rglob("*.p*") if path.suffix in (".py", ".pyx")]
    names = {path: ".".join(path.relative_to(root).with_suffix("").parts) for path in files}
    modules = {name.removesuffix(".__init__") for name in names.values()}
    graph = {}
    for path, name in names.items():
        imported = graph.setdefault(name.removesuffix(".__init__"), set())
        for origin, member in imports_of(path):
            origin = importlib.util.resolve_name(origin, name.rpartition(".")[0])
            imported.add(f"{origin}.{member}" if f"{origin}.{member}" in modules else origin)
    return graph


def imports_of(path):
    if path.suffix == ".pyx":
        yield from KERNEL_IMPORT.findall(path.read_text("utf-8"))
        return
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((alias.name, "") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = "." * node.level + (node.module or "")
            yield from ((origin, alias.name) for alias in node.names)


def test_no_import_runs_in_a_circle():
    graphlib.TopologicalSorter(import_graph(ROOT, PACKAGE)).prepare()


def test_a_circle_through_a_function_is_noticed(tmp_path):
    (tmp_path / "package").mkdir()
    (tmp_path / "package" / "a.py").write_text("from . import b\n")
    (tmp_path / "package" / "b.py").write_text("def f():\n    from .a import x\n")
    with pytest.raises(graphlib.CycleError):
        graphlib.TopologicalSorter(import_graph(tmp_path, "package")).prepare()


def test_the_algorithms_reach_no_spacy_module():
    graph = import_graph(ROOT, PACKAGE)
    reached = {name for name in graph if name.partition(".")[2].split(".")[0] in WITHOUT_SPACY}
    assert f"{PACKAGE}.hmm.model" in reached
    while more := {other for name in reached for other in graph.get(name, ())} - reached:
        reached |= more
    assert [name for name in reached if name.split(".")[0] == "spacy"] == []
