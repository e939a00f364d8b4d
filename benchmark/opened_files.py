"""The user's files that a run opens for reading. They are part of its method, as the code is."""

import contextlib
import hashlib
import importlib.util
import os
import site
import stat
import sys
import sysconfig
import time
from importlib import import_module
from pathlib import Path
from typing import Any

from biconpart.benchmark.imports import INSTALLED, digest_of

SYSTEM = ("/proc", "/sys", "/dev", "/etc", "/lib", "/usr/lib", "/usr/share")
OWN_PACKAGES = ("", ".benchmark", ".core", ".exact", ".heuristics", ".instances", ".planning", ".reports")
HASHED_AT_ONCE = 2**20  # bytes; hashing a larger file waits until the clock has stopped
ELSEWHERE = "..."  # begins the name of a file that lies in none of the places

Digests = dict[str, str]  # by the files' names


class Watch:
    """Notes what this process opens through Python. A fork goes on from what its parent has noted."""

    def __init__(self) -> None:
        self._not_the_users = _installed_folders()
        self._digests: dict[str, str | None] = {}  # by path
        self._written: set[str] = set()
        self._fresh: set[str] = set()
        self._since: float | None = None
        sys.addaudithook(self._hear)

    def start(self) -> None:
        self._since = time.time()

    def stop(self) -> None:
        self._since = None
        for path in [path for path, digest in self._digests.items() if digest is None]:
            with contextlib.suppress(OSError):
                self._digests[path] = digest_of(Path(path))

    def files(self, places: dict[str, Path], modules: dict[Path, str]) -> tuple[Digests, Digests]:
        """The method's data, and the other files that were read.

        Those are its `modules`, whose names are given, and files that changed before they were read, such as
        the answer of a program that the run called.
        """
        data: Digests = {}
        others: Digests = {}
        for path, digest in sorted(self._digests.items()):
            if digest and Path(path) in modules:
                others[modules[Path(path)]] = digest
            elif digest:
                (others if path in self._fresh else data)[_name(Path(path), places)] = digest
        return data, others

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event != "open" or self._since is None or isinstance(arguments[0], int):
            return
        with contextlib.suppress(OSError, ValueError):  # opening it will say what is wrong
            path = os.path.abspath(os.fsdecode(arguments[0]))
            if path.endswith(".pyc"):
                path = importlib.util.source_from_cache(path)
            if arguments[2] & (os.O_WRONLY | os.O_CREAT | os.O_TRUNC):
                self._written.add(path)
            elif path not in self._written and path not in self._digests and self._is_the_users(path):
                self._note(path, self._since)

    def _is_the_users(self, path: str) -> bool:
        return not path.startswith(self._not_the_users) and INSTALLED.isdisjoint(path.split(os.sep))

    def _note(self, path: str, since: float) -> None:
        facts = os.stat(path)
        if not stat.S_ISREG(facts.st_mode):
            return
        if since <= max(facts.st_mtime, facts.st_ctime) <= time.time() + 1:
            self._fresh.add(path)
        self._digests[path] = None  # first, since hashing opens it too
        if facts.st_size <= HASHED_AT_ONCE:
            self._digests[path] = digest_of(Path(path))


def places_of(home: Path) -> dict[str, Path]:
    """Where a file's name may start, in place of an absolute path. `home` is the method's folder."""
    places = {"": home, "./": Path.cwd(), "../": Path.cwd().parent, "~/": Path(os.path.expanduser("~"))}
    return {start: place for start, place in places.items() if place != place.parent}


def path_named(name: str, places: dict[str, Path]) -> Path | None:
    """None if the name does not say where the file is."""
    start = max((start for start in places if name.startswith(start)), key=len, default=None)
    return None if start is None or name.startswith(ELSEWHERE) else places[start] / name.removeprefix(start)


def _name(path: Path, places: dict[str, Path]) -> str:
    for start, place in places.items():
        if path.is_relative_to(place):
            return start + path.relative_to(place).as_posix()
    folder = hashlib.sha256(os.fsencode(path.parent)).hexdigest()[:8]
    return f"{ELSEWHERE}{folder}/{path.name}"


def _installed_folders() -> tuple[str, ...]:
    """Libraries are known by their versions. Their caches, such as matplotlib's, change by themselves."""
    folders = [*SYSTEM, sysconfig.get_path("stdlib"), *site.getsitepackages(), os.path.expanduser("~/.cache")]
    folders += [import_module(f"biconpart{name}").__path__[0] for name in OWN_PACKAGES]
    return tuple(os.path.join(folder, "") for folder in folders)
