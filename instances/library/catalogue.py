"""The library's instances: their names, sets and files. These never change."""

import csv
import json
import os
from functools import cache
from pathlib import Path

from biconpart.instances.errors import InputError, nearest_names
from biconpart.instances.formats.text.files import PathLike, read_bytes

DATA = Path(__file__).parent / "data"
PREFIX = "library:"
ALWAYS_WEIGHTED = ("weighted", "plants")
SETS = ("small", "pieces", "medium", "hard", "open")
SPLITS = ("tune", "test")

Entry = dict[str, str]  # a row of the catalogue


@cache
def entries() -> dict[str, Entry]:
    with open(DATA / "catalogue.csv", encoding="utf-8", newline="") as file:
        return {row["name"]: row for row in csv.DictReader(file)}


def entry_with(column: str, value: str) -> Entry | None:
    return next((entry for entry in entries().values() if entry[column] == value), None)


def is_weighted(entry: Entry) -> bool:
    return entry["weighted"] == "yes"


def family_of(entry: Entry) -> str:
    """That of its recipe. Weights make a family of their own, since some methods take none."""
    family = entry["recipe"].split()[0]
    return f"{family}-weighted" if is_weighted(entry) and family not in ALWAYS_WEIGHTED else family


def file_of(entry: Entry) -> Path:
    return DATA / f"{entry['name']}.json.gz"


def double_circuits(family: str, graph: str) -> list[tuple[int, int]]:
    """Those of a recipe's grid. The library's files have them merged, as the paper's rule does."""
    by_grid = json.loads(read_bytes(DATA / "double_circuits.json.gz"))
    return [(one, other) for one, other in by_grid.get(f"{family} {graph}", [])]


def in_library(path: PathLike) -> bool:
    """A user's own file goes first, whatever it is called."""
    return str(path).startswith(PREFIX) and not os.path.exists(path)


def select(choice: PathLike) -> list[Entry]:
    """One instance, `all`, a set, a split, or both as in `hard-test`."""
    name = str(choice).removeprefix(PREFIX)
    chosen = [
        entry
        for entry in entries().values()
        if name in (entry["name"], "all", entry["set"], entry["split"], f"{entry['set']}-{entry['split']}")
    ]
    if not chosen:
        near = nearest_names(name, [*entries(), *SETS, *SPLITS])
        raise InputError(f"the library has no instance or set {name!r}{near} (`biconpart library` lists it)")
    return chosen


def locate(path: PathLike) -> PathLike:
    """The file that `library:NAME` stands for. Any other path stands for itself."""
    if not in_library(path):
        return path
    first, *others = select(path)
    if others:
        raise InputError(f"it is a set; name one instance, such as {PREFIX}{first['name']}")
    return file_of(first)
