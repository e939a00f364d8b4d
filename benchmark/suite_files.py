"""Reads a suite's TOML file."""

import itertools
import json
import math
import tomllib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from biconpart.benchmark import programs
from biconpart.benchmark.cases import CHANGES, Case, file_cases
from biconpart.benchmark.entrants import Entrant
from biconpart.instances.errors import InputError, require_whole, warn
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.formats.text.files import decode, read_bytes
from biconpart.instances.functions import look_for_modules_in
from biconpart.instances.generators.real_networks import require_package
from biconpart.instances.library.catalogue import in_library
from biconpart.instances.reading.assembly import CHOICES
from biconpart.instances.variants import TERMS
from biconpart.instances.variants.term import Form

LIMITS = ("time_limit", "max_iterations", "threads")
MOST_COMBINATIONS = 1_000  # of one grid
MOST_SEEDS = 100_000


@dataclass(frozen=True)
class SuiteFile:
    cases: list[Case]
    entrants: list[Entrant]
    seeds: list[int]
    limits: dict[str, Any]
    start: Entrant | None


def read_suite_file(path: Path) -> SuiteFile:
    try:
        document = tomllib.loads(decode(read_bytes(path)))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"it is not valid TOML: {error}") from None
    _require_keys(document, ("instances", "methods", "seeds", "start", *LIMITS), "a suite")
    limits = {key: document[key] for key in LIMITS if key in document}
    cases = [case for table in _tables(document, "instances") for case in _cases(table, path.parent)]
    methods = [limits | table for table in _tables(document, "methods")]
    entrants = [entrant for table in methods for entrant in _entrants(table, path.parent)]
    groups = {str(table["group"]) for table in _tables(document, "instances") if "group" in table}
    groups |= {case.group for case in cases if case.group}
    for entrant in entrants:
        if unknown := set(entrant.groups or ()) - groups:
            raise InputError(f"no instances are in the group {unknown.pop()!r}")
    start = _start(document["start"], entrants, limits, path.parent) if "start" in document else None
    return SuiteFile(cases, entrants, seeds_of(document.get("seeds", [0])), limits, start)


def _start(given: Any, entrants: list[Entrant], limits: dict[str, Any], folder: Path) -> Entrant:
    """A label, a method's name, or a table like those of the methods."""
    found = [entrant for entrant in entrants if entrant.label == given]
    if not found and isinstance(given, str | dict):
        found = _entrants(limits | ({"name": given} if isinstance(given, str) else given), folder)
    if len(found) != 1:
        raise InputError("start is one method: a label, a name, or a table like those under [[methods]]")
    return replace(found[0], groups=None)


def _tables(document: dict[str, Any], key: str) -> list[dict[str, Any]]:
    items = [{"name": item} if isinstance(item, str) else item for item in _several(document.get(key, []))]
    if not all(isinstance(item, dict) for item in items):
        raise InputError(f"{key} must be a list of [[{key}]] tables")
    return items


def _entrants(table: dict[str, Any], folder: Path) -> list[Entrant]:
    if "command" in table:
        _require_keys(
            table,
            ("command", "label", "format", "takes", "kind", "groups", *LIMITS),
            "a method with a command",
        )
        if "label" not in table:
            raise InputError("a method with a command needs a label")
        table = table | {"name": programs.METHOD}
    else:
        _require_keys(table, ("name", "label", "options", "grid", "kind", "groups", *LIMITS), "a method")
    if "name" not in table:
        raise InputError("a method has no name, and no command")
    groups = list(map(str, _several(table["groups"]))) if "groups" in table else None
    settings: dict[str, Any] = {"label": table["name"], **table, "groups": groups, "folder": folder.resolve()}
    grid = settings.pop("grid", None)
    entrant = Entrant(**settings)
    return [entrant] if grid is None else list(_combinations(entrant, grid))


def _combinations(entrant: Entrant, grid: Any) -> Iterator[Entrant]:
    if (
        not isinstance(grid, dict)
        or not grid
        or not all(isinstance(axis, list) and axis for axis in grid.values())
    ):
        raise InputError("a grid is a table of lists, such as grid = { alpha = [0.1, 0.5] }")
    if both := [name for name in grid if name in entrant.options]:
        raise InputError(f"{both[0]} is in both the options and the grid of {entrant.label}")
    if math.prod(map(len, grid.values())) > MOST_COMBINATIONS:
        raise InputError(f"the grid of {entrant.label} has over {MOST_COMBINATIONS:,} combinations")
    for values in itertools.product(*grid.values()):
        options = dict(zip(grid, values, strict=True))
        label = " ".join([entrant.label, *(f"{name}={_word(value)}" for name, value in options.items())])
        yield replace(entrant, label=label, options=entrant.options | options, grid=tuple(grid))


def _word(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, separators=(",", ":"), default=str)


def _cases(table: dict[str, Any], folder: Path) -> Iterator[Case]:
    """Every combination of the values in the table."""
    table = dict(table)
    if "conditions" in table:
        look_for_modules_in(folder)
    group = str(table.pop("group")) if "group" in table else None
    if "files" in table:
        reading = [*CHOICES, "nodes", "links", *TERMS, *(option.name for option in fields(ReadOptions))]
        _require_keys(table, ("files", "name", *reading), "a table of files")
        patterns = map(str, _several(table.pop("files")))
        paths = [path for pattern in patterns for path in _matches(folder, pattern)]
        for key in ("links", "nodes"):
            table[key] = [folder / str(path) for path in _several(table.get(key, []))]
        for key in table.keys() & TERMS:
            if TERMS[key].form is Form.FILE:
                table[key] = folder / str(table[key])
        name = table.pop("name", None)
        cases = file_cases(paths, table, group)
        if name is not None and len(cases) > 1:
            raise InputError(f"the name {name!r} is for one instance, and its table has {len(cases)}")
        yield from cases if name is None else [replace(cases[0], name=str(name))]
        return
    family = str(table.pop("family", ""))
    optional, left_out = table.pop("optional", False), False
    axes = {"seed": seeds_of(table.pop("seeds", 1))} | {key: _several(value) for key, value in table.items()}
    if "conditions" in table:  # they hold together, and are no axis
        axes["conditions"] = [_several(table["conditions"])]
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


def seeds_of(value: Any) -> list[int]:
    """A list of seeds, or a count: 3 is 1, 2, 3."""
    if isinstance(value, str) or not isinstance(value, Iterable):
        require_whole("the number of seeds", value, 0)
        value = range(1, int(value) + 1)
    seeds = list(itertools.islice(value, MOST_SEEDS + 1))
    if len(seeds) > MOST_SEEDS:
        raise InputError(f"there can be at most {MOST_SEEDS:,} seeds")
    for seed in seeds:
        require_whole("a seed", seed, 0)
    return list(map(int, seeds))


def _several(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _require_keys(table: dict[str, Any], known: Sequence[str], what: str) -> None:
    for key in table:
        if key not in known:
            raise InputError(f"{what} has no key {key!r}; it has {', '.join(known)}")
