"""Finds the user's own modules that some code imports, directly or not, without running any of them."""

import ast
import contextlib
import hashlib
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import resolve_name
from pathlib import Path

INSTALLED = {"site-packages", "dist-packages"}
DIGITS = 16  # of a file's hash


@dataclass(frozen=True)
class Module:
    name: str
    path: Path
    digest: str

    @property
    def is_package(self) -> bool:
        return self.path.name.startswith("__init__.")

    @property
    def relative_path(self) -> Path:
        """Where it must lie, below a folder of the import path."""
        packages = self.name.split(".") if self.is_package else self.name.split(".")[:-1]
        return Path(*packages, self.path.name)


def digest_of(path: Path) -> str:
    """Of a text, a checkout on Windows gives the same."""
    with open(path, "rb") as file:
        if b"\0" in file.peek():
            return hashlib.file_digest(file, "sha256").hexdigest()[:DIGITS]
        digest = hashlib.sha256()
        for line in file:
            digest.update(line.replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:DIGITS]


def locate(name: str, beside: Path | None = None) -> ModuleSpec | None:
    """As a new process would find it, or a script in the folder `beside`."""
    top, *inner = name.split(".")
    spec = PathFinder.find_spec(top, [str(beside)]) if beside else None
    for finder in sys.meta_path:
        spec = spec or finder.find_spec(top, None)
    for piece in inner:
        if spec is None or not spec.submodule_search_locations:
            return None
        spec = PathFinder.find_spec(piece, list(spec.submodule_search_locations))
    return spec


def own_modules(names: Iterable[str], package: str = "", beside: Path | None = None) -> list[Module]:
    """Those of `names`, and of all that they import, that are the user's.

    An installed library is not, and is known by its version, unless it is the `package` of the method itself.
    """
    found: dict[str, Module] = {}
    seen: set[str] = set()
    waiting = list(names)
    while waiting:
        name = waiting.pop()
        top = name.partition(".")[0]
        if name in seen or top in ("", "biconpart", "__main__") or top in sys.stdlib_module_names:
            continue
        seen.add(name)
        waiting.append(name.rpartition(".")[0])  # its package runs first
        spec = locate(name, beside)
        if spec is None or spec.origin is None or not Path(spec.origin).is_file():
            continue
        path = Path(spec.origin)
        if top == package or not INSTALLED & set(path.parts):
            module = Module(name, path, digest_of(path))
            found[name] = module
            waiting += imports_of_file(path, name if module.is_package else name.rpartition(".")[0])
    return [found[name] for name in sorted(found)]


def imports_of_file(path: Path, package: str = "") -> list[str]:
    return list(imports_of(path.read_bytes(), package)) if path.suffix == ".py" else []


def imports_of(source: str | bytes, package: str = "") -> Iterator[str]:
    """The names in its import statements, also those within functions. Some may not be modules."""
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):  # it cannot run, so it imports nothing
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            with contextlib.suppress(ImportError):  # relative, and outside a package
                name = resolve_name("." * node.level + (node.module or ""), package)
                yield from (name, *(f"{name}.{alias.name}" for alias in node.names))
