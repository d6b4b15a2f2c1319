"""Installs the last commit in each way that users can, into empty environments, and runs it."""

import argparse
import os
import subprocess
import sys
import tempfile
import venv
import zipfile
from email import message_from_bytes
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

ROUTES = ("sdist", "wheel", "git", "clone")
CHECKOUT = Path(__file__).resolve().parents[1]
PACKAGE = "spacy_hmm_tagger"
SENTENCE = "Am blauen Himmel ziehen die Wolken."
TAGGED = "Am/APPRART blauen/ADJA Himmel/NN ziehen/VVFIN die/ART Wolken/NN ./$."
# Does not import the plugin: its entry points must bring the factories.
USE_PIPELINE = f"""
import spacy
print(*(token.text + "/" + token.tag_ for token in spacy.load("de_check")({SENTENCE!r})))
"""


def run(*command: str | Path, cwd: Path | None = None) -> str:
    """The command's output, which is shown only if it fails."""
    done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}FAILED: {' '.join(map(str, command))}")
    return done.stdout


def confirm(holds: bool, claim: str, evidence: object) -> None:
    if not holds:
        sys.exit(f"{evidence}\nFAILED: {claim}")
    print(f"ok: {claim}", flush=True)


def build(source: Path, *, with_wheel: bool) -> dict[str, Path]:
    # Without a flag, `build` makes the sdist and then the wheel from that sdist.
    flags = [] if with_wheel else ["--sdist"]
    run(sys.executable, "-m", "build", *flags, "--outdir", "dist", source)
    files = Path("dist").resolve().iterdir()
    return {"wheel" if path.suffix == ".whl" else "sdist": path for path in files}


def files_for_wheel(source: Path) -> set[str]:
    """Every file of the package and the sample, with each kernel compiled, and the pins."""
    names = run("git", "-C", source, "ls-files", PACKAGE, "assets/sample").splitlines()
    return {f"{PACKAGE}/project.yml"} | {
        name.replace("assets/sample", f"{PACKAGE}/sample_data").replace(
            ".pyx", EXTENSION_SUFFIXES[0]
        )
        for name in names
        if not name.endswith(".pxd")
    }


def check_contents(wheel: Path, source: Path) -> None:
    with zipfile.ZipFile(wheel) as archive:
        found = {name for name in archive.namelist() if ".dist-info/" not in name}
    expected = files_for_wheel(source)
    difference = f"Missing: {sorted(expected - found)}\nUnwanted: {sorted(found - expected)}"
    confirm(found == expected, f"the wheel holds its {len(expected)} files, no more", difference)


def check_install(route: str, requirement: str | Path, source: Path) -> Path:
    """Returns the Python of the new environment."""
    folder = Path(f"venv-{route}").resolve()
    venv.create(folder, with_pip=True, symlinks=os.name != "nt")
    programs = folder / ("Scripts" if os.name == "nt" else "bin")
    run(programs / "python", "-m", "pip", "install", "--no-compile", requirement, cwd=source)
    output = run(programs / "spacy-hmm-tagger", "demo")
    confirm(TAGGED in output, f"{route} installs and runs the demo", output)
    run(programs / "python", "-c", f"from {PACKAGE}.training.treebanks import pins; pins()")
    return programs / "python"


def check_inside_clone(python: Path, source: Path) -> None:
    """There the uncompiled source comes first on the path, before the installed package."""
    code = f"import spacy; spacy.blank('en'); import {PACKAGE}; print({PACKAGE}.__file__)"
    used = Path(run(python, "-c", code, cwd=source).strip())
    confirm(python.parents[1] in used.parents, "the clone gives way to the installed copy", used)
    output = run(python.with_name("spacy"), "project", "run", "evaluate", cwd=source)
    confirm((source / "metrics/en.html").is_file(), "the project evaluates in the clone", output)
    output = run(python, "-m", "spacy", "train", "configs/de.cfg", "-o", "trained", cwd=source)
    confirm((source / "trained/model-best").is_dir(), "spacy train works in the clone", output)


def check_pipeline_package(maker: Path, user: Path, source: Path) -> None:
    """Packages a pipeline with one Python, and installs and loads it with the other."""
    corpus = source / "assets" / "sample" / "de-train.txt"
    run(maker, "-m", PACKAGE, "train", corpus, "model", "--lang", "de")
    run(maker, "-m", "pip", "install", "build")
    run(maker, "-m", "spacy", "package", "model", ".", "--name", "check", "--build", "wheel")
    (wheel,) = Path().glob("de_check-*/dist/*.whl")
    with zipfile.ZipFile(wheel) as archive:
        (metadata,) = (name for name in archive.namelist() if name.endswith("/METADATA"))
        required = message_from_bytes(archive.read(metadata)).get_all("Requires-Dist", [])
    confirm(
        any(name.replace("-", "_").startswith(PACKAGE) for name in required),
        f"a packaged pipeline requires the plugin: {required}",
        wheel,
    )
    # The plugin is on no index, so the installed one has to meet that requirement.
    run(user, "-m", "pip", "install", "--no-index", wheel)
    output = run(user, "-c", USE_PIPELINE)
    confirm(output.strip() == TAGGED, "a packaged pipeline installs, loads and tags", output)


def check_release(routes: list[str]) -> None:
    source = Path("source").resolve()
    run("git", "clone", CHECKOUT, source)
    print("Checking", run("git", "-C", source, "log", "-1", "--oneline"), end="", flush=True)
    requirements: dict[str, str | Path] = {"git": f"git+{source.as_uri()}", "clone": "."}
    if {"sdist", "wheel"} & set(routes):
        built = build(source, with_wheel="wheel" in routes)
        requirements |= built
    if "wheel" in routes:
        check_contents(built["wheel"], source)
    pythons = [check_install(route, requirements[route], source) for route in routes]
    check_inside_clone(pythons[routes.index("clone") if "clone" in routes else -1], source)
    check_pipeline_package(pythons[0], pythons[-1], source)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("routes", nargs="*", help=f"any of {', '.join(ROUTES)}; default: all")
    routes = list(dict.fromkeys(parser.parse_args().routes or ROUTES))
    if not set(routes) <= set(ROUTES):
        parser.error(f"the routes are {', '.join(ROUTES)}")
    os.environ.pop("PYTHONPATH", None)  # it could lead back into the checkout
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        try:
            check_release(routes)
        finally:
            os.chdir(CHECKOUT)


if __name__ == "__main__":
    main()
