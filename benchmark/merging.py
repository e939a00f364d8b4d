"""Joins results folders, such as the shards of one study."""

from collections.abc import Sequence
from pathlib import Path

from biconpart.benchmark.repeating import write_instructions
from biconpart.benchmark.store import Store
from biconpart.instances.errors import InputError
from biconpart.instances.formats.stored.results import (
    INSTANCES,
    PROVENANCE,
    Row,
    code_change,
    each_run_once,
    failure_folder,
    read_invocations,
    read_rows,
    solution_path,
)
from biconpart.instances.formats.text.files import copy_file

Sourced = list[tuple[Path, Row]]


def read_for_merging(folders: Sequence[Path]) -> Sourced:
    """Each run once, with its folder. Raises if a label or an instance's name would mean two things."""
    sourced = [(folder, row) for folder in folders for row in read_rows(folder)]
    if not sourced:
        raise InputError("the folders hold no finished runs")
    _require_one_meaning(sourced)
    for folder in folders:
        read_invocations(folder)  # a damaged one is refused before anything is written
    kept = {id(row) for row in each_run_once([row for _, row in sourced])}
    return [(folder, row) for folder, row in sourced if id(row) in kept]


def merge_into(store: Store, folders: Sequence[Path]) -> int:
    """The store's own runs stay. Returns the number of runs that it then holds."""
    sourced = read_for_merging([store.folder, *folders] if store.has_runs else folders)
    for folder, row in sourced:
        _copy(solution_path(folder, row["key"]), solution_path(store.folder, row["key"]))
        for path in failure_folder(folder, row["key"]).glob("*"):
            _copy(path, store.folder / path.relative_to(folder))
    for folder in folders:
        for path in [*(folder / INSTANCES).glob("*"), *(folder / PROVENANCE).rglob("*")]:
            if "__pycache__" not in path.parts:
                _copy(path, store.folder / path.relative_to(folder))
    # The rows come last, so that each has its solution.
    store.write_rows([row for _, row in sourced])
    write_instructions(store.folder)
    return len(sourced)


def _require_one_meaning(sourced: Sourced) -> None:
    methods: dict[str, tuple[Path, Row]] = {}
    instances: dict[str, tuple[Path, Row]] = {}
    for folder, row in sourced:
        earlier, first = methods.setdefault(row["method"], (folder, row))
        if change := code_change(first, row):
            raise InputError(
                f"the label {row['method']!r} has {change} in {earlier} than in {folder}; "
                "`biconpart compare` sets two such folders side by side"
            )
        if row["instance_hash"]:
            earlier, first = instances.setdefault(row["instance"], (folder, row))
            if first["instance_hash"] != row["instance_hash"]:
                raise InputError(f"{earlier} and {folder} have different instances named {row['instance']!r}")


def _copy(source: Path, target: Path) -> None:
    if source.is_file() and source.resolve() != target.resolve():
        copy_file(source, target)
