"""The tidy tables that are written as CSV. Everything else that a report shows derives from them."""

from pathlib import Path

import pandas as pd

from biconpart.reports.studies.overlaps import overlaps
from biconpart.reports.studies.scores import CELL, OPTIMUM
from biconpart.reports.studies.standings import standings
from biconpart.reports.studies.statistics import mean_interval, rate_interval

# Tables 1 and 2 of Jovanovic, Nishi and Voß, J. Heuristics 23(2), 2017: 40 instances a cell.
PUBLISHED = Path(__file__).parent / "published.csv"
PUBLISHED_RUNS = 40
SCORED = [*CELL, "reference", "method"]


def cell_table(scores: pd.DataFrame) -> pd.DataFrame:
    """Every measure for each cell, reference and method; the next two tables are views of it."""
    return _per(scores, SCORED)


def error_table(cells: pd.DataFrame) -> pd.DataFrame:
    """Errors in percent of the reference. Failed runs are counted, and left out of the means."""
    measures = ["error_mean", "error_stdev", "error_max"]
    columns = [*SCORED, "runs", "failed", *measures, "error_ci_low", "error_ci_high"]
    return _beside_published(cells[columns], measures).assign(**_later_columns(cells))


def hit_rate_table(cells: pd.DataFrame) -> pd.DataFrame:
    """A failed run is a miss."""
    columns = [*SCORED, "runs", "failed", "hits", "hit_rate", "hit_rate_ci_low", "hit_rate_ci_high"]
    return _beside_published(cells[columns], ["hit_rate"]).assign(**_later_columns(cells))


def timing_table(runs: pd.DataFrame) -> pd.DataFrame:
    done = runs.assign(seconds=runs["seconds"].where(~runs["failed"]), proved=runs["status"] == "optimal")
    table = done.groupby([*CELL, "method"], dropna=False, as_index=False).agg(
        runs=("failed", "size"),
        failed=("failed", "sum"),
        proved=("proved", "sum"),
        seconds_to_best=("seconds_to_best", "mean"),
        iterations_to_best=("iterations_to_best", "mean"),
        iterations_to_best_stdev=("iterations_to_best", "std"),
        seconds=("seconds", "mean"),
        seconds_max=("seconds", "max"),
        instances=("instance", "nunique"),
        late=("scored_late", "sum"),
    )
    later = _later_columns(table)
    return _beside_published(
        table.drop(columns=list(later)), ["seconds_to_best", "iterations_to_best"]
    ).assign(**later)


def _later_columns(table: pd.DataFrame) -> dict[str, pd.Series]:
    """They stand last, so that the released columns keep their places."""
    return {"instances": table["instances"], "late": table["late"]}


def summary_table(scores: pd.DataFrame) -> pd.DataFrame:
    """Each method over its own instances, optima first; among methods with as many, the best first.

    The shared columns are over the instances of the main overlap, and so can be compared.
    """
    table = _per(scores, ["reference", "method"])
    shared = pd.concat(
        standings(own, overlaps(own)[0]).assign(reference=name) for name, own in scores.groupby("reference")
    )
    names = {"instances": "shared_instances", "error_mean": "shared_error_mean"}
    shared = shared[["reference", "method", *names, "mean_rank"]].rename(columns=names)
    table = table.merge(shared, on=["reference", "method"], how="left")
    table = table.assign(later=table["reference"] != OPTIMUM)
    table = table.sort_values(
        ["later", "reference", "instances", "error_mean"], ascending=[True, True, False, True]
    )
    return table.drop(columns="later").reset_index(drop=True)


def _per(scores: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    rows = []
    for key, group in scores.groupby(keys, dropna=False):
        errors, by_instance = group["error"], group.groupby("instance")["error"].mean()
        low, high = mean_interval(by_instance)
        rate = group["hit"].mean()
        rate_low, rate_high = rate_interval(rate, len(by_instance))
        rows.append(
            dict(zip(keys, key, strict=True))
            | {"runs": len(group), "instances": len(by_instance), "failed": group["failed"].sum()}
            | {"error_mean": errors.mean(), "error_stdev": errors.std(), "error_max": errors.max()}
            | {"error_ci_low": max(low, 0), "error_ci_high": high, "hits": group["hit"].sum()}
            | {"hit_rate": rate, "hit_rate_ci_low": rate_low, "hit_rate_ci_high": rate_high}
            | {"seconds": group["seconds"][~group["failed"]].mean(), "late": group["scored_late"].sum()}
        )
    return pd.DataFrame(rows)


def _beside_published(table: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    published = pd.read_csv(PUBLISHED).astype(dict.fromkeys(CELL[1:], float))
    published = published.assign(
        family="disc",
        hit_rate=published["hits"] / PUBLISHED_RUNS,
        seconds_to_best=published["time_ms"] / 1000,
        iterations_to_best=published["iterations_mean"],
    )
    keys = [*CELL, "method"]
    published = published[keys + columns].rename(columns={name: f"published_{name}" for name in columns})
    return table.merge(published, on=keys, how="left")
