"""The tidy table of runs: each run with every measure that a report takes of it.

A failed run has covered nothing. So its error is 100% from start to end, it is a miss, and it has no time.
"""

from collections.abc import Mapping

import pandas as pd

from biconpart.instances.formats.stored.results import SOLVED, settings_of
from biconpart.instances.solution import Progress
from biconpart.reports.studies.anytime import with_measures_over_time
from biconpart.reports.studies.families import wide_families

CELL = ["family", "alpha", "parts", "max_size"]
OPTIMUM, BEST_KNOWN, BOUND = "optimum", "best known", "bound"
FAILURE_ERROR = 100.0


def score(runs: pd.DataFrame, traces: Mapping[str, list[Progress]]) -> pd.DataFrame:
    """Each run against its `reference`, whose value is the `target`: the optimum, or else the best known."""
    runs = _with_what_is_known(runs).sort_values([*CELL, "instance", "method", "seed"], ignore_index=True)
    optimum = runs["optimum"].fillna(runs["best_value"].where(runs["best_value"] == runs["bound"]))
    runs["reference"] = optimum.notna().map({True: OPTIMUM, False: BEST_KNOWN})
    runs["wide_family"] = wide_families(runs)
    runs["covered"] = runs["objective"].fillna(0)
    runs["finished_seconds"] = runs["seconds"].mask(runs["failed"])
    runs = _against(runs, optimum.fillna(runs["best_value"]))
    return with_measures_over_time(_with_measures_of_proof(runs), traces)


def against_bounds(runs: pd.DataFrame) -> pd.DataFrame:
    """The scored runs whose optimum is not known, once more, against the best bound."""
    runs = runs[(runs["reference"] == BEST_KNOWN) & runs["bound"].notna()]
    return _against(runs.assign(reference=BOUND), runs["bound"])


def _against(runs: pd.DataFrame, target: pd.Series) -> pd.DataFrame:
    error = 100 * (target - runs["objective"]) / target.replace(0, 1)
    return runs.assign(target=target, error=error.fillna(FAILURE_ERROR), hit=runs["objective"] >= target)


def _with_what_is_known(runs: pd.DataFrame) -> pd.DataFrame:
    """Of each run's instance, from all runs and the record. A user's claim is no `bound`."""
    by_instance = runs.groupby("instance")
    return runs.assign(
        optimum=by_instance["optimum"].transform("max"),
        best_value=by_instance[["objective", "best_known"]].transform("max").max(axis=1),
        bound=by_instance[["proved_bound", "best_bound"]].transform("min").min(axis=1),
    )


def _with_measures_of_proof(runs: pd.DataFrame) -> pd.DataFrame:
    """A run has `proved` an answer that meets its own bound or claim, unless a solution `refuted` that."""
    refuted = runs["upper_bound"] < runs[["best_value", "optimum"]].max(axis=1)
    proved = runs["status"].isin(SOLVED) & ~refuted
    counts = runs["statistics"].map(settings_of)
    root_bound = _numbers(counts, "root_bound")
    return runs.assign(
        refuted=refuted,
        proved=proved,
        # A run that proved nothing counts at its time limit.
        proof_seconds=runs["seconds"].where(proved, runs[["seconds", "time_limit"]].max(axis=1)),
        root_gap=100 * (root_bound - runs["best_value"]) / root_bound.replace(0, 1),
        tree_nodes=_numbers(counts, "nodes"),
    )


def _numbers(counts: pd.Series, name: str) -> pd.Series:
    """NaN where a run has none."""
    return pd.to_numeric(counts.map(lambda own: own.get(name)), errors="coerce").astype(float)
