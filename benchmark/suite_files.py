"""Suites: which methods run on which instances with which seeds. The built-in ones are TOML files too."""

import hashlib
import itertools
import tomllib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from biconpart.benchmark import programs
from biconpart.benchmark.cases import CHANGES, Case
from biconpart.benchmark.entrants import Entrant
from biconpart.instances.errors import InputError, require_whole, warn
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.formats.text.files import blaming, decode, read_bytes, stem, suffix
from biconpart.instances.generators.real_networks import require_package
from biconpart.instances.instance import DEFAULT_RULES
from biconpart.instances.library.catalogue import file_of, in_library, select
from biconpart.instances.reading.assembly import read_instance

DATA = Path(__file__).parent / "data"
LIMITS = ("time_limit", "max_iterations", "threads")


@dataclass(frozen=True)
class Suite:
    """`seeds` are the solvers' seeds; an instance's own seed is part of its case."""

    name: str
    cases: list[Case]
    entrants: list[Entrant]
    seeds: list[int]

    def __post_init__(self) -> None:
        names = {"instance": [case.name for case in self.cases], "method": [e.label for e in self.entrants]}
        for kind, values in (names | {"seed": list(map(str, self.seeds))}).items():
            if not values:
                raise InputError(f"the suite has no {kind}")
            name, count = Counter(values).most_common(1)[0]
            if count > 1:
                raise InputError(f"the {kind} {name!r} is in the suite twice")

    def with_methods(self, names: Sequence[str], keep_exact: bool = False) -> "Suite":
        """A name that is one of the suite's labels keeps its settings."""
        known = {entrant.label: entrant for entrant in self.entrants}
        entrants = [known.get(name) or Entrant(name, name) for name in names]
        kept = [
            entrant
            for entrant in self.entrants
            if keep_exact and entrant.is_exact and entrant.label not in names
        ]
        return replace(self, entrants=entrants + kept)

    def with_proofs(self, time_limit: float | None) -> "Suite":
        """Add `exact` if no method proves anything, and give the methods that do this time limit."""
        provers = [entrant for entrant in self.entrants if entrant.is_exact] or [Entrant("exact", "exact")]
        provers = replace(self, entrants=provers).with_limits(time_limit=time_limit).entrants
        return replace(
            self, entrants=[entrant for entrant in self.entrants if not entrant.is_exact] + provers
        )

    def with_limits(self, **limits: Any) -> "Suite":
        given = {name: value for name, value in limits.items() if value is not None}
        return replace(self, entrants=[replace(entrant, **given) for entrant in self.entrants])


def built_in_suites() -> list[str]:
    return sorted(path.stem for path in DATA.glob("*.toml"))


def load_suite(sources: Sequence[str], methods_for_files: Sequence[str]) -> Suite:
    """`sources` is a built-in suite's name, a TOML file, or instance files and sets of the library."""
    if len(sources) == 1 and sources[0] in built_in_suites():
        return _read_toml(DATA / f"{sources[0]}.toml")
    if len(sources) == 1 and suffix(sources[0]) == ".toml":
        return _read_toml(Path(sources[0]))
    if len(sources) == 1 and not (Path(sources[0]).exists() or in_library(sources[0])):
        raise InputError(
            f"{sources[0]} is neither a file nor a suite; the suites are {', '.join(built_in_suites())}, "
            "and library:SET"
        )
    cases = _file_cases([Path(source) for source in sources], {}, None)
    digest = hashlib.sha256(" ".join(sorted(case.name for case in cases)).encode()).hexdigest()[:6]
    own = sources[0].replace(":", "-") if in_library(sources[0]) else stem(sources[0])
    name = own if len(sources) == 1 else f"files-{digest}"
    return Suite(name, cases, [Entrant(method, method) for method in methods_for_files], [0])


def _read_toml(path: Path) -> Suite:
    with blaming(path):
        try:
            document = tomllib.loads(decode(read_bytes(path)))
        except tomllib.TOMLDecodeError as error:
            raise InputError(f"it is not valid TOML: {error}") from None
        _require_keys(document, ("instances", "methods", "seeds", *LIMITS), "a suite")
        shared = {key: document[key] for key in LIMITS if key in document}
        cases = [case for table in _tables(document, "instances") for case in _cases(table, path.parent)]
        entrants = [_entrant(shared | table, path.parent) for table in _tables(document, "methods")]
        groups = {str(table["group"]) for table in _tables(document, "instances") if "group" in table}
        groups |= {case.group for case in cases if case.group}
        for entrant in entrants:
            if unknown := set(entrant.groups or ()) - groups:
                raise InputError(f"no instances are in the group {unknown.pop()!r}")
        return Suite(path.stem, cases, entrants, _seeds(document.get("seeds", [0])))


def _tables(document: dict[str, Any], key: str) -> list[dict[str, Any]]:
    items = [{"name": item} if isinstance(item, str) else item for item in _several(document.get(key, []))]
    if not all(isinstance(item, dict) for item in items):
        raise InputError(f"{key} must be a list of [[{key}]] tables")
    return items


def _entrant(table: dict[str, Any], folder: Path) -> Entrant:
    if "command" in table:
        _require_keys(
            table, ("command", "label", "format", "takes", "groups", *LIMITS), "a method with a command"
        )
        if "label" not in table:
            raise InputError("a method with a command needs a label")
        table = table | {"name": programs.METHOD}
    else:
        _require_keys(table, ("name", "label", "options", "groups", *LIMITS), "a method")
    if "name" not in table:
        raise InputError("a method has no name, and no command")
    groups = list(map(str, _several(table["groups"]))) if "groups" in table else None
    settings: dict[str, Any] = {"label": table["name"], **table, "groups": groups, "folder": folder.resolve()}
    return Entrant(**settings)


def _cases(table: dict[str, Any], folder: Path) -> Iterator[Case]:
    """Every combination of the values in the table."""
    table = dict(table)
    group = str(table.pop("group")) if "group" in table else None
    if "files" in table:
        reading = [
            "roots",
            "max_size",
            "nodes",
            "weights",
            "capacities",
            "generators",
            "links",
            "values",
            "priorities",
            "new_links",
            "reach",
            *DEFAULT_RULES,
        ]
        reading += [option.name for option in fields(ReadOptions)]
        _require_keys(table, ("files", *reading), "a table of files")
        patterns = map(str, _several(table.pop("files")))
        paths = [path for pattern in patterns for path in _matches(folder, pattern)]
        table["links"] = [folder / str(path) for path in _several(table.get("links", []))]
        table |= {key: folder / str(table[key]) for key in ("nodes", "new_links") if key in table}
        yield from _file_cases(paths, table, group)
        return
    family = str(table.pop("family", ""))
    optional, left_out = table.pop("optional", False), False
    axes = {"seed": _seeds(table.pop("seeds", 1))} | {key: _several(value) for key, value in table.items()}
    for values in itertools.product(*axes.values()):
        recipe = dict(zip(axes, values, strict=True))
        changes = {name: recipe.pop(name) for name in CHANGES if name in recipe}
        case = Case.generated(family, recipe, group).changed(changes)
        if optional and not all(map(find_spec, case.packages)):
            left_out = True
            continue
        for package in case.packages:
            require_package(package)
        yield case
    if left_out:
        warn(f"{family} instances are left out, as they need the extra 'networks'")


def _matches(folder: Path, pattern: str) -> list[Path]:
    path = folder / pattern
    if path.exists():
        return [path]
    return [Path(pattern)] if in_library(pattern) else sorted(path.parent.glob(path.name)) or [path]


def _file_cases(paths: list[Path], reading: dict[str, Any], group: str | None) -> list[Case]:
    """The library's instances are in the group of their set, unless they are given another."""
    stems, cases = Counter(map(stem, paths)), []
    for path in paths:
        files: list[tuple[str, Path, str | None]]
        if in_library(path):
            files = [(entry["name"], file_of(entry), group or entry["set"]) for entry in select(path)]
        else:
            files = [(stem(path) if stems[stem(path)] == 1 else str(path), path, group)]
        cases += [
            Case(name, "file", given=read_instance(file, **reading), group=own) for name, file, own in files
        ]
    return cases


def _seeds(value: Any) -> list[int]:
    """A list of seeds, or a count: 3 is 1, 2, 3."""
    for seed in _several(value):
        require_whole("a seed", seed, 0)
    return value if isinstance(value, list) else list(range(1, value + 1))


def _several(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _require_keys(table: dict[str, Any], known: Sequence[str], what: str) -> None:
    for key in table:
        if key not in known:
            raise InputError(f"{what} has no key {key!r}; it has {', '.join(known)}")
