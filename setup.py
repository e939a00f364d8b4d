import sys
from pathlib import Path

from setuptools import setup

if __name__ == "__main__":  # Cython's helper processes may import this file
    sys.path.insert(0, str(Path(__file__).parent / "building"))
    from kernels import BUILD, BuildKernels, extensions
    from versioning import SETTINGS

    setup(
        use_scm_version=SETTINGS,
        ext_modules=extensions(),
        cmdclass={"build_ext": BuildKernels},
        options={"build": {"build_base": str(BUILD)}},
    )
