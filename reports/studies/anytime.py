"""How each run's quality grew with time."""

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from biconpart.instances.solution import Progress
from biconpart.reports.studies.measures import Curve

SHARES = (1, 10, 25, 50, 100)  # percent of the time
TARGETS = {"1pct": 0.01, "0.1pct": 0.001, "0": 0.0}
SHORTEST = 1e-3  # seconds; shorter times are noise, and a log axis cannot show them
OVER_TIME = [
    "horizon_seconds",
    *(f"error_at_{share}pct" for share in SHARES),
    "primal_integral",
    *(f"{measure}_{name}" for name in TARGETS for measure in ("reached", "seconds_to")),
]


def with_measures_over_time(runs: pd.DataFrame, stored: Mapping[str, list[Progress]]) -> pd.DataFrame:
    """Adds each run's `trace`, its `curve`, and the columns OVER_TIME."""
    records = runs[["key", "failed", "objective", "upper_bound", "seconds"]].to_dict("records")
    traces = [_trace(run, stored) for run in records]
    curves = [
        Curve([at.seconds for at in trace], [at.objective for at in trace], target)
        for trace, target in zip(traces, runs["target"], strict=True)
    ]
    measures = pd.DataFrame(list(map(_measures, curves, _horizons(runs))), columns=OVER_TIME)
    measures["trace"], measures["curve"] = pd.Series(traces, dtype=object), pd.Series(curves, dtype=object)
    return runs.drop(columns=measures.columns, errors="ignore").join(measures)


def trace_table(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each point of each run's trace."""
    rows = [
        (instance, method, seed, at.seconds, at.objective, at.upper_bound)
        for instance, method, seed, trace in runs[["instance", "method", "seed", "trace"]].to_numpy()
        for at in trace
    ]
    table = pd.DataFrame(rows, columns=["instance", "method", "seed", "seconds", "objective", "bound"])
    return table.assign(seed=table["seed"].convert_dtypes())


def _trace(run: dict[Any, Any], stored: Mapping[str, list[Progress]]) -> list[Progress]:
    """A run without a trace counts from its end, and a failed one never."""
    if run["failed"]:
        return []
    return stored.get(run["key"]) or [Progress(run["objective"], run["upper_bound"], run["seconds"])]


def _horizons(runs: pd.DataFrame) -> pd.Series:
    """The longest time that a heuristic was given or took on each run's instance, or else any method."""
    spans = runs[["time_limit", "finished_seconds"]].max(axis=1).fillna(0).clip(lower=SHORTEST)
    of_heuristics = spans.where(runs["kind"] != "exact").groupby(runs["instance"]).transform("max")
    return of_heuristics.fillna(spans.groupby(runs["instance"]).transform("max"))


def _measures(curve: Curve, horizon: float) -> list[float]:
    """In the order of OVER_TIME."""
    errors = 100 * curve.gap_at([horizon * share / 100 for share in SHARES])
    found = [horizon, *errors, curve.primal_integral(horizon)]
    for gap in TARGETS.values():
        seconds = curve.seconds_to(gap)
        found += [1.0, seconds] if seconds < math.inf else [0.0, math.nan]
    return found
