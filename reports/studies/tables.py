"""The tables that are written as CSV: which figures each has, in which order.

Programs read these files, so a new column goes last.
"""

from pathlib import Path

import pandas as pd

from biconpart.reports.studies.aggregation import DIGITS, aggregate
from biconpart.reports.studies.anytime import OVER_TIME
from biconpart.reports.studies.scores import CELL, OPTIMUM
from biconpart.reports.studies.standings import ALL, lines_of, side_by_side

# Tables 1 and 2 of Jovanovic, Nishi and Voß, J. Heuristics 23(2), 2017: 40 instances a cell.
PUBLISHED = Path(__file__).parent / "published.csv"
PUBLISHED_RUNS = 40

OF_CELL = " ".join(CELL)
ERRORS = "error_mean error_stdev error_max error_ci_low error_ci_high"
HITS = "hits hit_rate hit_rate_ci_low hit_rate_ci_high"
COLUMNS = {
    "methods": "method instances error_mean error_ci_low error_ci_high hit_rate seconds mean_rank runs "
    "failed late kind own_instances own_error_mean seconds_to_best primal_integral",
    "families": f"family line method instances runs failed late error_mean error_ci_low error_ci_high {HITS} "
    "seconds_to_best seconds mean_rank primal_integral",
    "by_instance": "instance method reference best mean worst error_mean hits runs seconds_to_best seconds "
    "reference_value family primal_integral failed late",
    "error": f"{OF_CELL} reference method runs failed {ERRORS} published_error_mean published_error_stdev "
    "published_error_max instances late",
    "hit_rate": f"{OF_CELL} reference method runs failed {HITS} published_hit_rate instances late",
    "timing": f"{OF_CELL} method runs failed proved seconds_to_best iterations_to_best "
    "iterations_to_best_stdev seconds seconds_max published_seconds_to_best published_iterations_to_best "
    "instances late",
    "summary": f"reference method runs instances failed {ERRORS} {HITS} seconds late shared_instances "
    "shared_error_mean mean_rank",
    "anytime": f"{OF_CELL} reference method runs {' '.join(OVER_TIME)} late",
    "exact": "method runs proved fastest shifted_geometric_mean_seconds late claims refuted root_gap_mean "
    "nodes_median kind start line instances error_mean",
    "verify_hit_rate": "method runs hits hit_rate late",
}


def as_written(name: str, figures: pd.DataFrame) -> pd.DataFrame:
    return figures[COLUMNS[name].split()].reset_index(drop=True) if name in COLUMNS else figures


def method_figures(runs: pd.DataFrame, own: pd.DataFrame) -> pd.DataFrame:
    """A row for each method, the best first, over the main overlap. Outside that, it has only its `own`."""
    counts = ["runs", "failed", "late", "kind"]
    shared = side_by_side(lines_of(runs, ALL)[:1]).drop(columns=counts)
    names = {"instances": "own_instances", "error_mean": "own_error_mean"}
    table = shared.merge(own[["method", *counts, *names]].rename(columns=names), on="method", how="right")
    table = table.assign(is_late=table["late"] > 0, order=table["error_mean"].round(DIGITS))
    return table.astype({"instances": "Int64"}).sort_values(["is_late", "order"], kind="stable")


def reference_figures(scores: pd.DataFrame) -> pd.DataFrame:
    """Each method over its own instances, optima first; among methods with as many, the best first.

    The shared columns are over the instances of the main overlap, and so can be compared.
    """
    lines = [(str(name), lines_of(own, ALL)[0][1]) for name, own in scores.groupby("reference")]
    names = {"name": "reference", "instances": "shared_instances", "error_mean": "shared_error_mean"}
    shared = side_by_side(lines)[["method", *names, "mean_rank"]].rename(columns=names)
    table = aggregate(scores, ["reference", "method"]).merge(shared, on=["reference", "method"], how="left")
    table["is_no_optimum"] = table["reference"] != OPTIMUM
    order = ["is_no_optimum", "reference", "instances", "error_mean"]
    return table.sort_values(order, ascending=[True, True, False, True])


def beside_published(cells: pd.DataFrame) -> pd.DataFrame:
    paper = pd.read_csv(PUBLISHED).astype(dict.fromkeys(CELL[1:], float))
    published = paper[[*CELL[1:], "method"]].assign(
        family="disc",
        published_error_mean=paper["error_mean"],
        published_error_stdev=paper["error_stdev"],
        published_error_max=paper["error_max"],
        published_hit_rate=paper["hits"] / PUBLISHED_RUNS,
        published_seconds_to_best=paper["time_ms"] / 1000,
        published_iterations_to_best=paper["iterations_mean"],
    )
    return cells.merge(published, on=[*CELL, "method"], how="left")
