"""How each run's quality grew with time, and how fast the exact methods proved."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from biconpart.instances.formats.stored.results import settings_of
from biconpart.instances.solution import Progress
from biconpart.reports.studies.measures import Curve, performance_ratios, shifted_geometric_mean
from biconpart.reports.studies.scores import CELL
from biconpart.reports.studies.terms import kind_of, start_of

SHARES = (1, 10, 25, 50, 100)  # percent of the time
TARGETS = {"1pct": 0.01, "0.1pct": 0.001, "0": 0.0}
SHORTEST = 1e-3  # seconds; shorter times are noise, and a log axis cannot show them


def timed_scores(runs: pd.DataFrame, stored: Mapping[str, list[Progress]]) -> pd.DataFrame:
    """Each run once, with its `trace`, its `curve`, and the `horizon` that all runs on its instance share.

    That is the longest time that any heuristic was given or took, or failing heuristics any exact method.
    """
    records = runs.to_dict("records")
    traces = [_trace(run, stored) for run in records]
    curves = [
        Curve([at.seconds for at in trace], [at.objective for at in trace], run["target"])
        for run, trace in zip(records, traces, strict=True)
    ]
    spans = pd.Series(
        [max(_time_limit(run), 0 if run["failed"] else run["seconds"], SHORTEST) for run in records]
    )
    of_heuristics = spans.where(runs["kind"] != "exact").groupby(runs["instance"]).transform("max")
    horizon = of_heuristics.fillna(spans.groupby(runs["instance"]).transform("max"))
    return runs.assign(
        trace=pd.Series(traces, dtype=object), curve=pd.Series(curves, dtype=object), horizon=horizon
    )


def _trace(run: dict[Any, Any], traces: Mapping[str, list[Progress]]) -> list[Progress]:
    """A run without a trace counts from its end, and a failed one never."""
    if run["failed"]:
        return []
    return traces.get(run["key"]) or [Progress(run["objective"], run["upper_bound"], run["seconds"])]


def _time_limit(run: dict[Any, Any]) -> float:
    return 0 if math.isnan(run["time_limit"]) else run["time_limit"]


def anytime_table(timed: pd.DataFrame) -> pd.DataFrame:
    """Means by cell and method. Failed runs reach no target, and are left out of the means."""
    rows = []
    for curve, horizon, failed in zip(timed["curve"], timed["horizon"], timed["failed"], strict=True):
        row = {} if failed else {"horizon_seconds": horizon}
        if not failed:
            row |= {f"error_at_{share}pct": 100 * curve.gap_at(horizon * share / 100) for share in SHARES}
            row["primal_integral"] = curve.primal_integral(horizon)
        for name, gap in TARGETS.items():
            seconds = curve.seconds_to(gap)
            row |= {
                f"reached_{name}": float(seconds < math.inf),
                f"seconds_to_{name}": seconds if seconds < math.inf else math.nan,
            }
        rows.append(row)
    columns = ["horizon_seconds", *(f"error_at_{share}pct" for share in SHARES), "primal_integral"]
    columns += [f"{measure}_{name}" for name in TARGETS for measure in ("reached", "seconds_to")]
    keys = [*CELL, "reference", "method"]
    groups = pd.concat([timed[keys], pd.DataFrame(rows, columns=columns, dtype=float)], axis=1).groupby(
        keys, dropna=False
    )
    late = timed.groupby(keys, dropna=False)["scored_late"].sum().rename("late")
    return pd.concat([groups.size().rename("runs"), groups.mean(), late], axis=1).reset_index()


def shared_proof_runs(runs: pd.DataFrame) -> pd.DataFrame:
    """The exact methods' runs on the instances that all of them tried, or else that most did."""
    exact = runs[runs["kind"] == "exact"]
    tried_by = exact.groupby("instance")["method"].transform("nunique")
    return exact[tried_by == tried_by.max()]


def proof_ratios(proofs: pd.DataFrame) -> pd.DataFrame:
    """The performance ratio of each method, a column, on each instance and seed."""
    seconds = proofs["seconds"].clip(lower=SHORTEST).where(proofs["solved"], math.inf)
    times = proofs.assign(seconds=seconds).pivot_table(
        index=["instance", "seed"], columns="method", values="seconds", aggfunc="min"
    )
    return pd.DataFrame(
        performance_ratios(times.fillna(math.inf).to_numpy(np.float64)), times.index, times.columns
    )


def exact_table(proofs: pd.DataFrame) -> pd.DataFrame:
    """A run that proved nothing counts at its time limit in the shifted geometric mean.

    `claims` counts the runs whose bound rests on their own word. Those count as proved unless `refuted`.
    The root gap, in percent, is between the bound at the root node and the best value known.
    """
    ratios, rows = proof_ratios(proofs), []
    for method, runs in proofs.groupby("method"):
        records = runs.to_dict("records")
        spent = [
            run["seconds"] if run["solved"] else max(run["seconds"], _time_limit(run)) for run in records
        ]
        proved, fastest = runs["solved"].sum(), (ratios[method] == 1).sum()
        rows.append(
            {
                "method": method,
                "runs": len(runs),
                "proved": proved,
                "fastest": fastest,
                "shifted_geometric_mean_seconds": shifted_geometric_mean(spent),
                "late": runs["scored_late"].sum(),
                "claims": runs["is_claim"].sum(),
                "refuted": runs["refuted"].sum(),
                "root_gap_mean": _root_gaps(runs).mean(),
                "nodes_median": _statistic(runs, "nodes").dropna().median(),
                "kind": kind_of(records[0]),
                "start": start_of(records[0]),
            }
        )
    return pd.DataFrame(rows)


def _root_gaps(runs: pd.DataFrame) -> pd.Series:
    bounds = _statistic(runs, "root_bound")
    return 100 * (bounds - runs["best"]) / bounds.replace(0, 1)


def _statistic(runs: pd.DataFrame, name: str) -> pd.Series:
    """NaN where a run has none."""
    values = runs["statistics"].map(lambda text: settings_of(text).get(name))
    return pd.to_numeric(values, errors="coerce").astype(float)
