"""Finds the packages and builds the Cython kernels. Everything else is in pyproject.toml."""

import os
import sys
import sysconfig
from pathlib import Path

import numpy as np
from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_py import build_py

# Fused multiply-add would make the last digit, and so a tie, depend on the processor.
FLAGS = ["-O3", "-g0", "-ffp-contract=off", "-fno-math-errno"]
if "-O" in os.environ.get("CFLAGS", ""):
    FLAGS.remove("-O3")
if sys.platform == "win32":
    FLAGS = []
elif sysconfig.get_platform() == "linux-x86_64":
    FLAGS.append("-mpopcnt")  # the decoder counts bits; every processor since 2008 can
# Without binding, the kernels' functions are plain builtins, which are quicker to call.
DIRECTIVES = {"language_level": 3, "binding": False}
# Only where processes fork. Elsewhere each would run this file again.
PROCESSES = os.cpu_count() if sys.platform == "linux" and sys.version_info < (3, 14) else 0


class BuildWithPins(build_py):
    """project.yml pins the treebanks, and `download` needs them without a checkout."""

    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            self.copy_file("project.yml", str(Path(self.build_lib, "spacy_hmm_tagger")))


def is_only_packing(arguments: list[str]) -> bool:
    builds = any(word.startswith(("bdist", "build", "develop", "install")) for word in arguments)
    return arguments[:1] in (["sdist"], ["egg_info"]) and not builds


kernels = [
    Extension(
        ".".join(path.with_suffix("").parts),
        [path.as_posix()],
        include_dirs=[np.get_include()],
        extra_compile_args=FLAGS,
    )
    for path in sorted(Path("spacy_hmm_tagger").rglob("*.pyx"))
]
# An sdist ships no C, and translating the kernels takes most of the time to make one.
if not is_only_packing(sys.argv[1:]):
    kernels = cythonize(
        kernels, build_dir="build/cython", compiler_directives=DIRECTIVES, nthreads=PROCESSES
    )
setup(
    packages=[*find_packages(include=["spacy_hmm_tagger*"]), "spacy_hmm_tagger.sample_data"],
    ext_modules=kernels,
    cmdclass={"build_py": BuildWithPins},
    options={"build_ext": {"parallel": True}},
)
