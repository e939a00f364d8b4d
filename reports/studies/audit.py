"""Holds each row of runs.csv against its stored solution, and that against the checker."""

import math
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from biconpart.instances.checker import check, check_claims
from biconpart.instances.errors import InputError
from biconpart.instances.formats.stored.results import CLAIMED, instance_path, solution_path
from biconpart.instances.formats.stored.solutions import trace_in
from biconpart.instances.formats.text.files import blaming, decode, read_bytes
from biconpart.instances.formats.text.json_documents import parse_json
from biconpart.instances.instance import Instance
from biconpart.instances.library.catalogue import entry_with, file_of
from biconpart.instances.named_conditions import MissingConditionError
from biconpart.instances.reading.assembly import read_instance
from biconpart.instances.reading.plans import read_solution
from biconpart.instances.solution import Progress, Solution

CLEAREST_SIZE = 800  # nodes, for the drawn solution
ROUNDING = 1e-3  # seconds

Run = dict[Any, Any]


class Audit:
    """`faults` gives, by a run's place, why it cannot be believed. `traces` are by a run's key.

    The runs whose keys are `checked` passed the checker a moment ago, and are not checked again.
    """

    def __init__(self, folder: Path, runs: pd.DataFrame, checked: Collection[str] = ()) -> None:
        self._folder = folder
        self._last: tuple[str, Instance | None] = ("", None)
        self.faults: dict[int, str] = {}
        self.traces: dict[str, list[Progress]] = {}
        self.unstored = 0  # finished runs with no solution file
        self.unchecked = 0  # those with one, whose instance is not at hand
        records = runs.to_dict("records")
        for place in sorted(range(len(records)), key=lambda place: records[place]["instance_hash"]):
            run = records[place]
            if not run["failed"] and (fault := self._fault(run, run["key"] in checked)):
                self.faults[place] = fault

    def notes(self) -> list[str]:
        if not self.unstored:
            return []
        return [f"{self.unstored} run(s) have no stored solution, so runs.csv is taken at its word"]

    def example(self, runs: pd.DataFrame) -> tuple[str, Instance, Solution] | None:
        """A solution to draw, with its caption: the best on an instance of a clear size."""
        done = runs[runs["key"].isin(self.traces) & ~runs["failed"]]
        best = done.sort_values("objective", ascending=False, kind="stable").drop_duplicates("instance")
        ordered = sorted(
            best.to_dict("records"), key=lambda run: (abs(run["nodes"] - CLEAREST_SIZE), run["instance"])
        )
        run = next((run for run in ordered if self._instance(run["instance_hash"])), None)
        if run is None or (instance := self._instance(run["instance_hash"])) is None:
            return None
        solution = read_solution(solution_path(self._folder, run["key"]), instance)
        return f"{run['method']} on {run['instance']}", instance, solution

    def _fault(self, run: Run, is_checked: bool) -> str | None:
        path = solution_path(self._folder, run["key"])
        if not path.exists():
            self.unstored += 1
            return None
        try:
            with blaming(path):
                stored = parse_json(decode(read_bytes(path)))
                self.traces[run["key"]] = trace_in(stored)
            fault = next(_differences(run, stored), None)
            return fault if fault or is_checked else self._violation(run, path)
        except InputError as error:
            return str(error)

    def _violation(self, run: Run, path: Path) -> str | None:
        instance = self._instance(run["instance_hash"])
        if instance is None:
            self.unchecked += 1
            return None
        solution = read_solution(path, instance)
        if solution.objective is None:
            return "its stored solution has no objective"
        violations = check(instance, solution) or check_claims(
            instance, solution, solution.objective, solution.upper_bound, solution.status
        )
        return f"its stored solution is not valid: {violations[0]}" if violations else None

    def _instance(self, digest: str) -> Instance | None:
        if self._last[0] != digest:
            entry = entry_with("fingerprint", digest)
            path = file_of(entry) if entry else instance_path(self._folder, digest)
            try:
                self._last = (digest, read_instance(path) if path.exists() else None)
            except MissingConditionError:  # a report runs none of the user's code
                self._last = (digest, None)
        return self._last[1]


def _as_a_row(stored: dict[str, Any]) -> dict[str, Any]:
    """A solution file keeps a claim apart from its bound and status, and a row shows the claim."""
    row = stored | {"proved_bound": stored.get("upper_bound")}
    if "claimed_bound" in stored:
        row["upper_bound"] = stored["claimed_bound"]
        if stored.get("status") != "optimal" and stored["claimed_bound"] == stored.get("objective"):
            row["status"] = CLAIMED
    return row


def _differences(run: Run, stored: dict[str, Any]) -> Iterator[str]:
    def differs(name: str, shown: object) -> str:
        return f"runs.csv gives the {name} {shown}, but its stored solution has {stored[name]}"

    stored = _as_a_row(stored)
    for name in ("objective", "upper_bound", "proved_bound"):
        if isinstance(stored.get(name), int | float) and not math.isclose(
            run[name], stored[name], rel_tol=1e-14
        ):
            yield differs(name, f"{run[name]:.15g}")
    if run["status"] != stored.get("status", run["status"]):
        yield differs("status", run["status"])
    # A run that was stopped took longer than the solution that it left says.
    for name in ("seconds", "seconds_to_best"):
        if isinstance(stored.get(name), int | float) and not run[name] >= stored[name] - ROUNDING:
            yield differs(name, f"{run[name]:g}")
