"""The one place where runs become figures. Every table, chart and sentence shows what `aggregate` gives."""

import numpy as np
import pandas as pd

from biconpart.instances.features import FEATURES
from biconpart.reports.studies.anytime import OVER_TIME
from biconpart.reports.studies.measures import Doubles
from biconpart.reports.studies.statistics import half_interval, rate_interval

SHIFT = 1.0  # seconds, of the geometric mean, so that the easiest instances do not rule it
DIGITS = 10  # figures that differ only beyond these are level

# Each figure, and the column of the scored runs that it is the mean of.
MEANS = {
    "error_mean": "error",
    "mean": "covered",
    "seconds": "finished_seconds",
    "failure_rate": "failed",
    "root_gap_mean": "root_gap",
    "reference_value": "target",
    **{name: name for name in ("seconds_to_best", "iterations_to_best", *OVER_TIME, "nodes", *FEATURES)},
}
# Each figure, and how it comes from a column over all runs.
OVER_RUNS = {
    "runs": ("failed", "size"),
    "failed": ("failed", "sum"),
    "late": ("scored_late", "sum"),
    "hits": ("hit", "sum"),
    "proved": ("proved", "sum"),
    "claims": ("is_claim", "sum"),
    "refuted": ("refuted", "sum"),
    "best": ("covered", "max"),
    "worst": ("covered", "min"),
    "error_max": ("error", "max"),
    "error_stdev": ("error", "std"),
    "seconds_max": ("finished_seconds", "max"),
    "iterations_to_best_stdev": ("iterations_to_best", "std"),
    "nodes_median": ("tree_nodes", "median"),
    "kind": ("kind", "first"),
}


def aggregate(runs: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Every figure, for each combination of `keys` among the scored runs.

    The instance is the unit: a mean is over instances, with the seeds on each averaged first. So an instance
    weighs the same however many seeds it had, and the intervals count instances.
    """
    groups = runs.groupby(keys, dropna=False).ngroup().rename("number")
    values = pd.DataFrame({name: runs[column] for name, column in MEANS.items()})
    values["log_seconds"] = np.log(runs["proof_seconds"] + SHIFT)
    instances = values.groupby([groups, runs["instance"]]).mean().groupby("number")
    of_runs = runs.groupby(groups).agg(**{key: (key, "first") for key in keys}, **OVER_RUNS)
    table = of_runs.join(instances.mean()).assign(instances=instances.size())

    half = half_interval(instances["error_mean"].std(), table["instances"])
    table["error_ci_low"] = (table["error_mean"] - half).clip(lower=0)
    table["error_ci_high"] = table["error_mean"] + half
    table["hit_rate"] = table["hits"] / table["runs"]
    table["hit_rate_ci_low"], table["hit_rate_ci_high"] = rate_interval(table["hit_rate"], table["instances"])
    table["shifted_geometric_mean_seconds"] = np.exp(table.pop("log_seconds")) - SHIFT
    return table.reset_index(drop=True)


def mean_of_instances(values: Doubles, instances: pd.Series) -> pd.Series:
    """The same mean, for curves: `values` has a row for each run, and `instances` says what it ran on."""
    return pd.DataFrame(values).groupby(instances.to_numpy()).mean().mean()


def by_method(by_instance: pd.DataFrame, figure: str = "error_mean") -> pd.DataFrame:
    """A row for each instance and a column for each method, with NaN where it has no such figure."""
    return by_instance.pivot(index="instance", columns="method", values=figure).round(DIGITS)
