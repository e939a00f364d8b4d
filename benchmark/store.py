"""A results folder that survives kill -9: each run is on disk before the next is looked at."""

import os
import shutil
import time
from pathlib import Path
from types import TracebackType

from filelock import FileLock, Timeout

from biconpart.benchmark.cases import Case
from biconpart.benchmark.jobs import Job, run_key
from biconpart.benchmark.measuring import Outcome
from biconpart.instances.errors import InputError
from biconpart.instances.formats.stored.instances import instance_json
from biconpart.instances.formats.stored.results import (
    COLUMNS,
    MARKER,
    REPORTS,
    STORED,
    Row,
    failure_folder,
    instance_path,
    read_rows,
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
    """Holds the folder's lock while open. The system frees it however the process ends."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._path = folder / "runs.csv"
        self._columns = list(COLUMNS)
        self._lock = FileLock(folder / ".lock", timeout=0)
        self.added: set[str] = set()  # the keys of the runs that came in while it was open

    def __enter__(self) -> "Store":
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            self._lock.acquire()
        except Timeout:
            raise InputError(f"{self.folder} is in use by another command") from None
        except OSError as error:
            raise InputError(f"{self.folder}: cannot be written: {error.strerror}") from None
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._lock.release()

    @property
    def has_runs(self) -> bool:
        return self._path.exists() and bool(read_rows(self.folder))

    def set_aside(self) -> Path:
        """Move the stored runs to a subfolder, which is a results folder itself."""
        old = self.folder / f"before-{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}"
        if self._path.exists():
            old.mkdir()
            for name in (*STORED, *REPORTS):
                if (self.folder / name).exists():
                    (self.folder / name).rename(old / name)
        return old

    def pending(self, jobs: list[Job], retry_failed: bool = False) -> list[Job]:
        """The jobs that are not stored yet. Raises if they would mix with runs under other settings."""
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

    def add(self, outcome: Outcome) -> None:
        """The row comes last, so that a row always has its solution."""
        row = outcome.row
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
        parameters = {job.entrant.label: job.entrant.parameters for job in jobs}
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
