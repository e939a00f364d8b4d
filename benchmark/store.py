"""A results folder that survives kill -9: each run is on disk before the next is looked at."""

import contextlib
import os
import shutil
import time
import uuid
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from types import TracebackType

from biconpart.benchmark.cases import Case
from biconpart.benchmark.identity import FilesRead
from biconpart.benchmark.jobs import Job, run_key
from biconpart.benchmark.locking import locked
from biconpart.benchmark.measuring import Outcome
from biconpart.instances.errors import InputError
from biconpart.instances.formats.stored.instances import instance_json
from biconpart.instances.formats.stored.own_files import (
    own_paths,
    remove_drafts,
    require_replaceable,
    require_results_or_empty,
)
from biconpart.instances.formats.stored.results import (
    COLUMNS,
    INSTRUCTIONS,
    MARKER,
    SKIPPED,
    SKIPPED_COLUMNS,
    STARTS,
    Row,
    Skips,
    failure_folder,
    instance_path,
    read_rows,
    read_skips,
    settings_change,
    solution_path,
)
from biconpart.instances.formats.text.cells import csv_text
from biconpart.instances.formats.text.files import write_file

WAY_OUT = "choose another --output, or pass --fresh to set the old runs aside"


class ChangedSettingsError(InputError):
    """The folder holds runs that the new ones must not mix with."""


class ChangedVersionError(ChangedSettingsError):
    """They are from other code."""


class Store:
    """Holds the folder's lock while open."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._path = folder / "runs.csv"
        self._columns = list(COLUMNS)
        self._lock = contextlib.ExitStack()
        self._is_locked: Callable[[], bool] = lambda: True
        self._files = FilesRead([], [])
        self.added: set[str] = set()  # the keys of the runs that came in while it was open

    def __enter__(self) -> "Store":
        require_results_or_empty(self.folder)
        require_replaceable(self.folder, [INSTRUCTIONS])
        self._is_locked = self._lock.enter_context(locked(self.folder))
        remove_drafts(self.folder)
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._lock.close()

    @cached_property
    def starts(self) -> "Store":
        """The runs that exact methods start from. It is under this store's lock."""
        require_results_or_empty(self.folder / STARTS)
        return Store(self.folder / STARTS)

    @property
    def has_runs(self) -> bool:
        return self._path.exists() and bool(read_rows(self.folder))

    def set_aside(self) -> Path:
        """Move the stored runs to a subfolder, which is a results folder itself."""
        old = self.folder / f"before-{time.strftime('%Y%m%d-%H%M%S')}-{uuid.uuid4().hex[:6]}"
        if self._path.exists():
            write_file(old / "format.json", MARKER)
            for path in list(own_paths(self.folder)):
                target = old / path.relative_to(self.folder)
                target.parent.mkdir(exist_ok=True)
                path.rename(target)
            write_file(self.folder / "format.json", MARKER)
        return old

    def pending(self, jobs: list[Job], retry_failed: bool = False, are_here: bool = True) -> list[Job]:
        """The jobs that are not stored yet. Raises if they would mix with runs under other settings.

        If the runs `are_here`, and not on a cluster, so must be the files that they have read.
        """
        rows = read_rows(self.folder) if self._path.exists() else []
        keys = {job.key for job in jobs}
        retried = (
            {(job.case.name, job.entrant.label, str(job.seed)) for job in jobs} if retry_failed else set()
        )
        rows = [
            row
            for row in rows
            if row["status"] != "failed" or (row["instance"], row["method"], row["seed"]) not in retried
        ]
        self._require_compatible(jobs, rows)
        self._files = FilesRead((job.entrant for job in jobs), rows)
        if change := self._files.change_on_disk(are_here):
            raise ChangedSettingsError(f"{self.folder} holds runs of {change}; {WAY_OUT}")
        self.write_rows(rows)  # which drops a torn last one
        keys -= {row["key"] for row in rows}
        return [job for job in jobs if job.key in keys]

    def write_rows(self, rows: list[Row]) -> None:
        """Columns that the user has added stay, behind ours."""
        self._columns = list(dict.fromkeys([*COLUMNS, *(name for row in rows for name in row)]))
        write_file(self.folder / "format.json", MARKER)
        cells = ([row.get(name, "") for name in self._columns] for row in rows)
        write_file(self._path, csv_text([self._columns, *cells]))

    def keep_instances(self, cases: list[Case]) -> None:
        """Those that neither a recipe nor the library could give again."""
        for case in cases:
            if case.given is not None and not case.is_of_the_library:
                path = instance_path(self.folder, case.given.fingerprint())
                if not path.exists():
                    write_file(path, instance_json(case.given))

    def keep_skips(self, skips: Skips) -> None:
        if skips:
            require_replaceable(self.folder, [SKIPPED])
            rows = ([*pair, reason] for pair, reason in (read_skips(self.folder) | skips).items())
            write_file(self.folder / SKIPPED, csv_text([SKIPPED_COLUMNS, *rows]))

    def add(self, outcome: Outcome) -> None:
        """The row comes last, so that a row always has its solution."""
        row = outcome.row
        if not self._is_locked():
            raise InputError(f"another command has taken {self.folder} over, while this one stood still")
        if name := self._files.add(outcome):
            raise InputError(
                f"{name} has changed between the runs of {row['method']}, so they would be of two methods; "
                "restore it and resume, or start again with --fresh"
            )
        shutil.rmtree(failure_folder(self.folder, row["key"]), ignore_errors=True)  # of an earlier try
        if outcome.solution:
            write_file(solution_path(self.folder, row["key"]), outcome.solution)
        for name, text in outcome.evidence.items():
            write_file(failure_folder(self.folder, row["key"]) / name, text.encode(errors="backslashreplace"))
        if outcome.instance and not (path := instance_path(self.folder, row["instance_hash"])).exists():
            write_file(path, outcome.instance)
        line = csv_text([[_one_line(row.get(name)) for name in self._columns]])
        try:
            with open(self._path, "ab") as file:
                file.write(line.encode(errors="backslashreplace"))
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise InputError(f"{self._path}: cannot be written: {error.strerror}") from None
        self.added.add(row["key"])

    def _require_compatible(self, jobs: list[Job], rows: list[Row]) -> None:
        parameters = {job.entrant.label: job.parameters for job in jobs}
        cases = {job.case.name: job.case for job in jobs}
        for row in rows:
            if jobs and row["version"] != jobs[0].version:
                change = f"version {row['version'] or 'unknown'}, and this is {jobs[0].version}"
                raise ChangedVersionError(f"{self.folder} holds runs of {change}; {WAY_OUT}")
            if parameters.get(row["method"], row["parameters"]) != row["parameters"]:
                change = (
                    f"{row['method']} with {settings_change(row['parameters'], parameters[row['method']])}"
                )
            elif row["instance"] in cases and row["key"] != run_key(
                cases[row["instance"]], row["method"], row["parameters"], row["seed"]
            ):
                change = f"another instance named {row['instance']}"
            else:
                continue
            raise ChangedSettingsError(f"{self.folder} holds runs of {change}; {WAY_OUT}")


def _one_line(value: object) -> object:
    return " ".join(value.splitlines()) if isinstance(value, str) else value
