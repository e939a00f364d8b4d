"""Joins results folders, such as the shards of one study."""

from collections.abc import Sequence
from pathlib import Path

from biconpart.benchmark.privacy import without_paths
from biconpart.benchmark.repeating import SOURCES, own_sources, write_instructions
from biconpart.benchmark.store import Store
from biconpart.instances.errors import InputError
from biconpart.instances.formats.stored.own_files import stored_entries
from biconpart.instances.formats.stored.results import (
    ANSWER,
    INSTANCES,
    MARKER,
    PROVENANCE,
    REPEAT,
    STARTS,
    TRACEBACK,
    Row,
    changed_file,
    code_change,
    each_run_once,
    failure_folder,
    files_of,
    read_invocations,
    read_rows,
    read_skips,
    settings_of,
    solution_path,
)
from biconpart.instances.formats.text.files import copy_file, write_file
from biconpart.instances.messages import note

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
    sourced = [(folder, row) for folder, row in sourced if id(row) in kept]
    _require_one_start(sourced)
    return sourced


def merge_into(store: Store, folders: Sequence[Path]) -> int:
    """The store's own runs stay. Returns the number of runs that it then holds."""
    sourced = read_for_merging([store.folder, *folders] if store.has_runs else folders)
    write_file(store.folder / "format.json", MARKER)  # first, so that a killed merge can be repeated
    if starts := [folder / STARTS for folder in folders if Store(folder / STARTS).has_runs]:
        merge_into(store.starts, starts)
    for folder, row in sourced:
        _copy(solution_path(folder, row["key"]), solution_path(store.folder, row["key"]))
        for name in (TRACEBACK, ANSWER, REPEAT):
            path = failure_folder(folder, row["key"]) / name
            _copy(path, store.folder / path.relative_to(folder), is_cut=name != ANSWER)
    for folder in folders:
        store.keep_skips(read_skips(folder))
        for path in stored_entries(folder, INSTANCES):
            _copy(path, store.folder / path.relative_to(folder))
        for home in stored_entries(folder, PROVENANCE):
            _copy_provenance(home, store.folder / home.relative_to(folder))
    # The rows come last, so that each has its solution.
    store.write_rows([row | {"failure": without_paths(row["failure"])} for _, row in sourced])
    write_instructions(store.folder)
    return len(sourced)


def _require_one_meaning(sourced: Sourced) -> None:
    methods: dict[str, tuple[Path, Row]] = {}
    instances: dict[str, tuple[Path, Row]] = {}
    files: dict[str, dict[str, str]] = {}
    for folder, row in sourced:
        if name := changed_file(files.setdefault(row["method"], {}), files_of(row)):
            raise InputError(
                f"the label {row['method']!r} has read another {name} in {folder} than in its other runs; "
                "`biconpart compare` sets two such folders side by side"
            )
        files[row["method"]] |= files_of(row)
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


def _require_one_start(sourced: Sourced) -> None:
    """Against the clock, one method and seed give another solution in each study."""
    starts: dict[tuple[str, ...], tuple[Path, str]] = {}
    for folder, row in (pair for pair in sourced if pair[1]["start_objective"]):
        start = (row["instance"], row["seed"], str(settings_of(row["parameters"]).get("start")))
        earlier, objective = starts.setdefault(start, (folder, row["start_objective"]))
        if objective != row["start_objective"]:
            raise InputError(
                f"on {row['instance']}, the exact methods of {earlier} and {folder} had different starts; "
                "add one folder's methods to the other with `biconpart bench`"
            )


def _copy_provenance(home: Path, target: Path) -> None:
    """Release 0.1.0 also kept pickles, and files that a method used. Those may be private."""
    records = [*home.glob("command-*.json"), *home.glob("suite*.toml"), home / "packages.txt", home / SOURCES]
    kept = own_sources(home)
    files = [path for path in home.rglob("*") if path.is_file() and "__pycache__" not in path.parts]
    for path in files:
        name = path.relative_to(home).as_posix()
        if path in records or name in kept:
            _copy(path, target / name, is_cut=path.suffix == ".toml" or name.startswith("command-"))
        elif home.resolve() != target.resolve():
            note(f"{path} may be private, and is not copied")


def _copy(source: Path, target: Path, is_cut: bool = False) -> None:
    """If it `is_cut`, without absolute paths."""
    if not source.is_file() or source.resolve() == target.resolve():
        return
    if is_cut:
        write_file(target, without_paths(source.read_text("utf-8", errors="replace")))
    else:
        copy_file(source, target)
