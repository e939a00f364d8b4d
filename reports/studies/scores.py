"""Each run's error against what is known of its instance."""

import pandas as pd

from biconpart.instances.formats.stored.results import SOLVED

CELL = ["family", "alpha", "parts", "max_size"]
OPTIMUM, BEST_KNOWN, BOUND = "optimum", "best known", "bound"
FAILURE_ERROR = 100.0  # in comparisons, where leaving a failure out would reward it
MOST_FAMILIES = 16  # with more, as from instance files, their groups stand for them


def with_references(runs: pd.DataFrame) -> pd.DataFrame:
    """Adds `best`, the best value known, `bound`, and `proved`, which is both if they meet.

    A user's claim is no `bound`. A run has `solved` its instance if it meets its own bound, be that a claim,
    and no solution has `refuted` that.
    """
    runs = runs.copy()
    by_instance = runs.groupby("instance")
    runs["optimum"] = by_instance["optimum"].transform("max")
    runs["best"] = by_instance[["objective", "best_known"]].transform("max").max(axis=1)
    runs["bound"] = by_instance[["proved_bound", "best_bound"]].transform("min").min(axis=1)
    runs["proved"] = runs["best"].where(runs["best"] == runs["bound"])
    runs["refuted"] = runs["upper_bound"] < runs[["best", "optimum"]].max(axis=1)
    runs["solved"] = runs["status"].isin(SOLVED) & ~runs["refuted"]
    return runs.sort_values([*CELL, "instance", "method", "seed"], ignore_index=True)


def score(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each run and `reference`: the optimum if known, else the best known and the bound.

    `compared_error` is the error, and FAILURE_ERROR for a failed run. `graphs` is the family that a run
    counts under in short tables.
    """
    runs = runs.assign(graphs=_wide_families(runs))
    optimum = runs["optimum"].fillna(runs["proved"])
    is_open = optimum.isna()
    scores = pd.concat(
        [
            runs.assign(reference=OPTIMUM, target=optimum)[~is_open],
            runs.assign(reference=BEST_KNOWN, target=runs["best"])[is_open],
            runs.assign(reference=BOUND, target=runs["bound"])[is_open & runs["bound"].notna()],
        ]
    )
    scores = scores.sort_index(kind="stable").reset_index(drop=True)
    scores["error"] = 100 * (scores["target"] - scores["objective"]) / scores["target"].replace(0, 1)
    scores["compared_error"] = scores["error"].fillna(FAILURE_ERROR)
    scores["hit"] = scores["objective"] >= scores["target"]
    return scores


def each_once(scores: pd.DataFrame) -> pd.DataFrame:
    """Each run once, against a value that some solution has."""
    return scores[scores["reference"] != BOUND].reset_index(drop=True)


def finished(scores: pd.DataFrame) -> pd.DataFrame:
    return each_once(scores[~scores["failed"]])


def errors_by_instance(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each instance and a column for each method: the mean over seeds, or NaN if it did not run."""
    return runs.groupby(["instance", "method"])["compared_error"].mean().round(10).unstack()


def _wide_families(runs: pd.DataFrame) -> pd.Series:
    graphs = runs["family"].str.replace(r"^(carved)-.*|^((?:planar|tangled).*)-d[\d.]+$", r"\1\2", regex=True)
    return graphs if graphs.nunique() <= MOST_FAMILIES else runs["group"].replace("", "no group")
