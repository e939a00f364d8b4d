"""Holds heuristics against proofs, and every claim against every other."""

import math
from collections.abc import Iterator

import pandas as pd

from biconpart.reports.studies.aggregation import by_method

COLUMNS = ["instance", "nodes", "status", "optimum", "upper_bound", "proved_by", "seconds_to_prove"]


def verification_table(runs: pd.DataFrame, by_instance: pd.DataFrame) -> pd.DataFrame:
    """One row an instance, with a column for each heuristic's worst value."""
    rows = []
    for name, group in runs.groupby("instance", sort=False):
        proofs = _proofs(group)
        status = "unproved" if proofs.empty else "proved"
        rows.append(
            {
                "instance": name,
                "nodes": group["nodes"].max(),
                "status": "contradiction" if any(_contradictions(group)) else status,
                "optimum": proofs["objective"].max(),
                "upper_bound": group["bound"].min(),
                "proved_by": " ".join(sorted(set(proofs["method"]))),
                "seconds_to_prove": proofs["seconds"].min(),
                "late_methods": " ".join(group["method"][group["scored_late"]].unique()),
            }
        )
    table = pd.DataFrame(rows)
    heuristics = sorted(set(runs["method"][runs["kind"] == "heuristic"]))
    worst = by_method(by_instance, "worst").loc[table["instance"], heuristics].reset_index(drop=True)
    return pd.concat([table[COLUMNS], worst, table["late_methods"]], axis=1)


def proof_counts(runs: pd.DataFrame) -> pd.Series:
    """For each instance that has a proof, the number of methods that proved it."""
    return _proofs(runs).groupby("instance")["method"].nunique()


def against_proofs(runs: pd.DataFrame) -> pd.DataFrame:
    """The heuristics' runs on the instances that have a proof."""
    return runs[runs["instance"].isin(_proofs(runs)["instance"]) & (runs["kind"] == "heuristic")]


def misses(runs: pd.DataFrame) -> pd.DataFrame:
    """The heuristics' finished runs that fall short of a proved optimum."""
    held = against_proofs(runs)
    return held[~held["hit"] & ~held["failed"]]


def _proofs(runs: pd.DataFrame) -> pd.DataFrame:
    """Only an exact method's own proof counts, and never a planted optimum or a claim."""
    return runs[(runs["kind"] == "exact") & (runs["status"] == "optimal") & ~runs["is_claim"]]


def contradictions(runs: pd.DataFrame) -> list[str]:
    values, bounds = (
        runs[["best_value", "optimum"]].max(axis=1),
        runs[["bound", "upper_bound", "optimum"]].min(axis=1),
    )
    refuted = runs[values > bounds].groupby("instance")
    return [f"{name}: {text}" for name, group in refuted for text in _contradictions(group)]


def _contradictions(group: pd.DataFrame) -> Iterator[str]:
    """Two exact methods that disagree are one case of a value above a bound."""
    planted = group["optimum"].max()
    records = group.to_dict("records")
    values = [(row["objective"], f"{row['method']} covers") for row in records]
    values += [(planted, "the stated optimum is"), (group["best_known"].max(), "a stored solution covers")]
    bounds = [(row["proved_bound"], f"{row['method']} proves at most") for row in records]
    bounds += [(planted, "the stated optimum is"), (group["best_bound"].min(), "a stored bound is")]
    value, found_by = max((pair for pair in values if pd.notna(pair[0])), default=(-math.inf, ""))
    bound, proved_by = min((pair for pair in bounds if pd.notna(pair[0])), default=(math.inf, ""))
    if value > bound:
        yield f"{found_by} {value:.12g}, but {proved_by} {bound:.12g}"
    for method, claim in group[group["is_claim"]].groupby("method")["upper_bound"].min().items():
        if value > claim:
            yield f"{found_by} {value:.12g}, but {method} claims at most {claim:.12g}"


def new_records(runs: pd.DataFrame) -> list[str]:
    """The best run of each instance, where it beats the stored solution or the stored bound."""
    found = []
    for column, stored, sign, verb in (
        ("objective", "best_known", 1, "covers"),
        ("proved_bound", "best_bound", -1, "proves at most"),
    ):
        gains = sign * (runs[column] - runs[stored])
        best = runs.loc[gains[gains > 0].groupby(runs["instance"]).idxmax()]
        found += [
            f"{run['instance']}: {run['method']} {verb} {run[column]:.12g}, against {run[stored]:.12g}"
            for run in best.to_dict("records")
        ]
    return found
