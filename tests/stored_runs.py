"""A results folder from a few rows, for the tests of the reports."""

from pathlib import Path

from biconpart.instances.formats.text.cells import csv_text
from biconpart.reports.studies.findings import Findings

DEFAULTS = {"seed": 0, "seconds": 1, "family": "disc", "alpha": 2, "parts": 5, "max_size": 5, "nodes": 25}
DEFAULTS |= {"optimum": "", "best_known": "", "upper_bound": 25, "status": "feasible", "kind": "heuristic"}
PLANTED = {"optimum": 25}
HUNDRED = {"optimum": 100, "upper_bound": 100}
PROOF = {"kind": "exact", "status": "optimal"}


def study_of(*runs, folder="."):
    """Each run is an instance, a method, an objective, and perhaps further columns."""
    rows = [
        DEFAULTS | {"instance": instance, "method": method, "objective": objective} | dict(*more)
        for instance, method, objective, *more in runs
    ]
    columns = list(dict.fromkeys(name for row in rows for name in row))
    table = [columns, *([row.get(name, "") for name in columns] for row in rows)]
    Path(folder).mkdir(exist_ok=True)
    Path(folder, "runs.csv").write_text(csv_text(table), encoding="utf-8")
    return Findings(Path(folder))


def runs_of(method, objectives, first=0, **columns):
    """One on each of the instances from `first` on, whose optimum is 100."""
    return [(f"i{n}", method, value, HUNDRED | columns) for n, value in enumerate(objectives, first)]
