"""Runs an outside program as a method. To `solve`, `run` is a user's function like any other."""

import contextlib
import hashlib
import io
import itertools
import os
import re
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO

from biconpart.benchmark.imports import imports_of_file, own_modules
from biconpart.benchmark.privacy import without_paths
from biconpart.core.processes import GuardedProcess
from biconpart.instances.checker import check
from biconpart.instances.errors import InputError, InvalidSolutionError
from biconpart.instances.formats.stored.instances import instance_json
from biconpart.instances.formats.stored.plain_text import instance_text, solution_from_text, solution_text
from biconpart.instances.formats.stored.solutions import StoredSolution, solution_json
from biconpart.instances.formats.text.files import decode, read_bytes
from biconpart.instances.instance import Instance
from biconpart.instances.reading.plans import read_solution
from biconpart.instances.solution import Solution
from biconpart.solving.methods import ONLY_IF_TOLD

METHOD = f"{__name__}:run"
FORMATS = ("json", "text")
CODE = (".class", ".jar", ".dll", ".so")  # what a folder on a command line is taken to bring
SCRIPTS = (".py", ".sh", ".jl", ".r", ".m", ".js", ".pl", ".rb", ".java")
INTERPRETERS = ("python", "pypy", "sh", "bash", "julia", "rscript", "octave", "node", "perl", "ruby", "java")
STDERR_KEPT = 10_000  # bytes; more than is shown, since a path is known by its start
STDERR_SHOWN = 300  # characters


class ProgramError(RuntimeError):
    """The program crashed, hung or left no solution."""


class HungProgramError(ProgramError):
    """It was still running when patience ran out."""


def _program(name: str, folder: Path) -> str:
    """Its whole path, since Windows would not look for it from the folder in which it is run."""
    path = name if Path(name).name == name else str(folder / name)
    if program := shutil.which(path) or (os.name == "nt" and shutil.which(f"{path}.exe")):
        return os.path.abspath(program)
    raise InputError(f"the program {name!r} is missing or cannot be run; paths start at {folder}")


def require_usable(command: object, format: object, takes: object, is_exact: bool) -> None:
    if not isinstance(command, list) or not command or not all(isinstance(word, str) for word in command):
        raise InputError(
            'a command must be a list of texts, such as ["./solver", "{instance}", "{solution}"]'
        )
    if format not in FORMATS:
        raise InputError(f"a command's format is {' or '.join(FORMATS)}, not {format!r}")
    if is_exact and format != "json":
        raise InputError("an exact program needs the format json, whose solutions have an upper_bound")
    if not isinstance(takes, list) or not all(term in ONLY_IF_TOLD for term in takes):
        raise InputError(f"what a command takes is a list of any of {', '.join(ONLY_IF_TOLD)}")
    if not any("{solution}" in word for word in command):
        raise InputError("a command must say where the solution goes, with {solution}")


def takes_a_start(command: list[str]) -> bool:
    return any("{initial}" in word for word in command)


def script_of(command: list[str], folder: Path) -> Path | None:
    """The program's own source, within `folder`: the program itself, or what its interpreter is to run."""
    is_interpreted = Path(command[0]).stem.lower().rstrip("0123456789.") in INTERPRETERS
    words = [word for word in command if not word.startswith("-")][: 2 if is_interpreted else 1]
    for path in (folder / word for word in words):
        is_inside = path.is_relative_to(folder) and ".." not in path.parts
        if is_inside and path.suffix.lower() in SCRIPTS and path.is_file():
            return path
    return None


def fingerprint(command: list[str], folder: Path) -> str:
    digest = hashlib.sha256()
    for path in files_of(command, folder):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


def files_of(command: list[str], folder: Path) -> list[Path]:
    """The program, the files and the compiled code that its arguments name, and what Python files import."""
    words = [word for argument in command[1:] for word in re.split(f"[={os.pathsep}]", argument) if word]
    files = [Path(_program(command[0], folder))]
    files += [path for word in words for path in _files_named(folder / word)]
    run_as_modules = [name for flag, name in itertools.pairwise(command) if flag == "-m"]
    modules = own_modules([*run_as_modules, *(f"{name}.__main__" for name in run_as_modules)], beside=folder)
    for script in files:
        modules += own_modules(imports_of_file(script), beside=script.parent)
    return files + [module.path for module in modules]


def _files_named(path: Path) -> Iterator[Path]:
    with contextlib.suppress(OSError, ValueError):  # most arguments are no paths
        if path.is_dir():
            yield from sorted(found for found in path.rglob("*") if found.suffix in CODE and found.is_file())
        elif path.is_file():
            yield path
        elif Path(f"{path}.class").is_file():
            yield from sorted(path.parent.glob("*.class"))


def run(
    instance: Instance,
    seed: int,
    time_limit: float,
    report: Callable[..., bool],
    command: list[str],
    format: str,
    folder: str,
    patience: float,
    is_exact: bool,
    initial: Solution | None = None,
) -> Solution:
    """Each rewrite of the solution file is reported. The program has hung after `patience` seconds."""
    began = time.perf_counter()
    deadline = began + patience
    with tempfile.TemporaryDirectory(prefix="biconpart-", ignore_cleanup_errors=True) as scratch:
        given, start, answer = (
            Path(scratch, f"{name}.{'txt' if format == 'text' else 'json'}")
            for name in ("instance", "initial", "solution")
        )
        given.write_text(
            instance_text(instance) if format == "text" else instance_json(instance, named=False), "utf-8"
        )
        if takes_a_start(command):
            initial = initial or Solution({root: (root,) for root in instance.roots})
            start.write_text(
                (solution_text if format == "text" else solution_json)(instance, initial), "utf-8"
            )
        values = {
            "instance": str(given),
            "initial": str(start),
            "solution": str(answer),
            "seconds": f"{max(time_limit - (time.perf_counter() - began), 0):.3f}",
            "seed": str(seed),
        }
        placeholder = rf"\{{({'|'.join(values)})\}}"
        filled = [re.sub(placeholder, lambda found: values[found[1]], word) for word in command[1:]]

        def read() -> Solution:
            if format == "text":
                return solution_from_text(instance, decode(read_bytes(answer)))
            return read_solution(answer, instance)

        def hand_in(solution: Solution) -> None:
            if isinstance(solution, StoredSolution):
                report(solution, solution.upper_bound if is_exact else None, **solution.statistics)
            else:
                report(solution)

        process = GuardedProcess(
            [_program(command[0], Path(folder)), *filled],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
        )
        stderr = _Tail(process.stderr)
        try:
            for _ in _rewrites(process, answer, deadline):
                with contextlib.suppress(InputError):  # it may be half written
                    hand_in(read())
            status = process.poll()
        finally:
            process.end()
        try:
            if status != 0:
                raise InputError(_ending(status, patience))
            if not answer.exists():
                raise InputError("it wrote no solution")
            solution = read()
        except InputError as error:
            cause = str(error).replace(str(answer), "its solution")[:170]
            kind = HungProgramError if status is None else ProgramError
            raise kind(f"{cause}; stderr: {stderr.text() or '(empty)'}") from None
        if violations := check(instance, solution):
            cause = f"its solution is not valid: {violations[0]}"[:170]
            raise InvalidSolutionError(f"{cause}; stderr: {stderr.text() or '(empty)'}", solution, violations)
        hand_in(solution)
        return solution


run.takes = ONLY_IF_TOLD  # type: ignore[attr-defined]  # a suite says it of each program


def _rewrites(process: GuardedProcess, path: Path, deadline: float) -> Iterator[None]:
    """Until the process ends or the deadline passes. Looks grow rarer, to take little of its core."""
    began, seen = time.perf_counter(), None
    while (now := time.perf_counter()) < deadline:
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(min(0.002 + 0.03 * (now - began), 0.5, deadline - now))
            return
        with contextlib.suppress(OSError):
            state = path.stat()
            if seen != (seen := (state.st_mtime_ns, state.st_size, state.st_ino)):
                yield


def _ending(status: int | None, patience: float) -> str:
    if status is None:
        return f"no answer within {patience:g} s"
    return f"it was killed by signal {-status}" if status < 0 else f"it ended with exit status {status}"


class _Tail:
    """Drains a stream, so that a talkative program never blocks, and keeps its end."""

    def __init__(self, stream: IO[bytes] | None) -> None:
        self._end = b""
        self._reader = threading.Thread(target=self._drain, args=(stream,), daemon=True)
        self._reader.start()

    def text(self) -> str:
        self._reader.join(1)
        return without_paths(self._end.decode(errors="replace")).strip()[-STDERR_SHOWN:]

    def _drain(self, stream: io.BufferedReader) -> None:
        with stream:
            while chunk := stream.read1():
                self._end = (self._end + chunk)[-STDERR_KEPT:]
