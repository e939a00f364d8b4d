"""Compile the kernels: every .py file that has a .pxd beside it.

BICONPART_CHECKED=1 turns bounds checks on, for the tests.
"""

import os
import shutil
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("BICONPART_CHECKED") == "1"
BUILD = Path("build", "checked" if CHECKED else "fast")
FLAGS = [] if os.name == "nt" else ["-O1" if CHECKED else "-O3", "-g0", "-ffp-contract=off"]
SHARED = "biconpart._cython_runtime"  # one copy of the memoryview code keeps the build short

extensions = [Extension(SHARED, [str(BUILD / "_cython_runtime.c")], extra_compile_args=FLAGS)]
for folder in ("core", "instances", "heuristics", "exact"):
    for header in sorted(Path(folder).rglob("*.pxd")):
        # Cython looks for headers by import name, which the folders do not follow.
        copy = BUILD / "include" / "biconpart" / header
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(header, copy)
        name = ".".join(("biconpart", *header.with_suffix("").parts))
        extensions.append(Extension(name, [header.with_suffix(".py").as_posix()], extra_compile_args=FLAGS))

setup(
    ext_modules=cythonize(
        extensions,
        build_dir=str(BUILD / "c"),
        include_path=[str(BUILD / "include")],
        shared_utility_qualified_name=SHARED,
        compiler_directives={
            "language_level": 3,
            "annotation_typing": False,
            "auto_pickle": False,
            "infer_types": True,
            "cdivision": True,
            "cpow": True,
            "wraparound": False,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
        },
    ),
    options={"build": {"build_base": str(BUILD)}, "build_ext": {"parallel": os.cpu_count()}},
)
