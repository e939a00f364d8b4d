"""Methods side by side, always on instances that all of them ran."""

import math
from typing import Any

import pandas as pd

from biconpart.reports.studies.overlaps import Overlap, overlaps
from biconpart.reports.studies.scores import BEST_KNOWN, errors_by_instance
from biconpart.reports.studies.statistics import mean_interval, rate_interval

FEWEST_RANKED = 3  # methods; of two, wins and losses say the same
SHARED = "instances error_mean error_ci_low error_ci_high hit_rate seconds mean_rank"


def standings(runs: pd.DataFrame, overlap: Overlap) -> pd.DataFrame:
    """A row for each method of the overlap, by rising error. A failed run has covered nothing."""
    runs = overlap.of(runs)
    errors = errors_by_instance(runs)
    ranks = errors.rank(axis=1).mean()
    rows = []
    for method, own in runs.groupby("method"):
        done = own[~own["failed"]]
        low, high = mean_interval(errors[method])
        rate_low, rate_high = rate_interval(own["hit"].mean(), len(errors))
        row: dict[str, Any] = {
            "method": method,
            "instances": len(errors),
            "runs": len(own),
            "failed": int(own["failed"].sum()),
            "late": int(own["scored_late"].sum()),
            "error_mean": errors[method].mean(),
            "error_ci_low": max(low, 0),
            "error_ci_high": high,
            "hits": int(own["hit"].sum()),
            "hit_rate": own["hit"].mean(),
            "hit_rate_ci_low": rate_low,
            "hit_rate_ci_high": rate_high,
            "seconds_to_best": done["seconds_to_best"].mean(),
            "seconds": done["seconds"].mean(),
            "mean_rank": ranks[str(method)] if len(ranks) >= FEWEST_RANKED else math.nan,
            "is_open": bool((own["reference"] == BEST_KNOWN).any()),
        }
        rows.append(row)
    return pd.DataFrame(rows).sort_values("error_mean", kind="stable", ignore_index=True)


def method_table(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each method. The SHARED columns are over the main overlap, and empty for one outside it."""
    shared = standings(runs, overlaps(runs)[0])[["method", *SHARED.split()]]
    own = runs.groupby("method", as_index=False).agg(
        runs=("failed", "size"), failed=("failed", "sum"), late=("scored_late", "sum"), kind=("kind", "first")
    )
    errors = errors_by_instance(runs)
    own["own_instances"] = own["method"].map(errors.count())
    own["own_error_mean"] = own["method"].map(errors.mean())
    table = shared.merge(own, on="method", how="right").astype({"instances": "Int64"})
    table["is_late"] = table["late"] > 0
    return table.sort_values(["is_late", "error_mean"], kind="stable", ignore_index=True).drop(
        columns="is_late"
    )


def family_standings(runs: pd.DataFrame) -> pd.DataFrame:
    """The standings of each overlap of each family, and last those over all families.

    `line` numbers the overlaps: the rows of one line can be compared.
    """
    lines = [
        standings(own, overlap).assign(family=family)
        for family, own in runs.groupby("graphs")
        for overlap in overlaps(own)
    ]
    for overlap in overlaps(runs) if runs["graphs"].nunique() > 1 else ():
        is_whole = len(overlap.instances) == runs["instance"].nunique()
        lines.append(standings(runs, overlap).assign(family="all" if is_whole else "all that these share"))
    return pd.concat([table.assign(line=number) for number, table in enumerate(lines)], ignore_index=True)
