"""Runs the tests in Windows' Python under Wine: ./run-tox -e wine -- [PYTEST ARGUMENTS]

Zig's compiler does not run under Wine 8, so its Linux build compiles the kernels for Windows, from
the C that tox has just built them from.
"""

import os
import shutil
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import distribution
from pathlib import Path

CHECKOUT = Path(__file__).parents[1]
sys.path.insert(0, str(CHECKOUT / "building"))

from compilers import compile_with_zig, windows_flags  # noqa: E402
from kernels import BUILD, CORES, FLAGS, extensions  # noqa: E402

VERSION = (3, 11)  # later ones call functions that Wine 8 lacks, as does the pydantic of later typers
DOTTED = "{}.{}".format(*VERSION)
FOR_WINDOWS = ["colorama", "tzdata", "typer==0.16.*"]


def install_python(home):
    create = ["micromamba", "create", "--quiet", "--yes", "--platform=win-64", "--channel=conda-forge"]
    environment = os.environ | {"CONDA_OVERRIDE_WIN": "10"}
    subprocess.run([*create, "--prefix", home, f"python={DOTTED}"], check=True, env=environment)
    shutil.rmtree(home / "lib", ignore_errors=True)  # Windows cannot tell it from Lib


def install_dependencies(packages):
    settings = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))
    project = settings["project"]
    extras = [name for names in project["optional-dependencies"].values() for name in names]
    groups = settings["dependency-groups"]
    tools = [name for name in groups["pytest"] + groups["test"] if isinstance(name, str)]
    wanted = [*project["dependencies"], *extras, *tools, *FOR_WINDOWS]
    wheels = ["--platform=win_amd64", f"--python-version={DOTTED}", "--only-binary=:all:"]
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-compile"]
    subprocess.run([*pip, *wheels, "--target", packages, *wanted], check=True)


def install_biconpart(home, packages):
    installed = distribution("biconpart")
    for name in ("biconpart", f"biconpart-{installed.version}.dist-info"):
        files = installed.locate_file(name)
        shutil.copytree(files, packages / name, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.so"))
    flags = [*FLAGS, "--target=x86_64-windows-gnu", f"-I{home / 'include'}", *windows_flags(home, VERSION)]

    def compile_kernel(extension):
        source = BUILD / "c" / Path(extension.sources[0]).with_suffix(".marked.c")
        target = packages.joinpath(*extension.name.split(".")).with_suffix(".pyd")
        compile_with_zig(source, target, flags, BUILD / "zig")

    with ThreadPoolExecutor(CORES) as pool:
        list(pool.map(compile_kernel, extensions()))


def run_tests(folder, home, arguments):
    environment = os.environ | {
        "WINEPREFIX": str(folder / "prefix"),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "ucrtbase=n,b;winedbg.exe,mscoree,mshtml=d",
        "WINEPATH": f"Z:{home};Z:{home}/Library/bin",
    }
    command = ["wine", home / "python.exe", "-m", "pytest", "-n", "auto", *arguments]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, env=environment, **pipes) as tests:  # Wine's Python cannot use files
        while output := tests.stdout.read1():
            os.write(1, output)
    return tests.returncode


if __name__ == "__main__":
    folder = Path(sys.argv[1]).absolute()
    home = folder / "python"
    packages = home / "Lib" / "site-packages"
    os.chdir(CHECKOUT)
    if not (home / "python.exe").exists():
        install_python(home)
    if not (packages / "pytest").exists():
        install_dependencies(packages)
    install_biconpart(home, packages)
    sys.exit(run_tests(folder, home, sys.argv[2:]))
