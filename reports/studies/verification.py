"""Holds heuristics against proofs, and every claim against every other."""

import math
from collections.abc import Iterator

import pandas as pd


def verification_table(runs: pd.DataFrame) -> pd.DataFrame:
    """One row an instance. Only an exact method's own proof makes it "proved", never a planted optimum."""
    heuristics = sorted(set(runs["method"][runs["kind"] == "heuristic"]))
    rows = []
    for name, group in runs.groupby("instance", sort=False):
        is_proof = (group["kind"] == "exact") & (group["status"] == "optimal") & ~group["is_claim"]
        proofs = group[is_proof].sort_values("seconds")
        row = {
            "instance": name,
            "nodes": group["nodes"].max(),
            "status": "contradiction"
            if any(_contradictions(group))
            else "unproved"
            if proofs.empty
            else "proved",
            "optimum": proofs["objective"].max(),
            "upper_bound": group["bound"].min(),
            "proved_by": " ".join(proofs["method"].unique()),
            "seconds_to_prove": proofs["seconds"].min(),
        }
        worst = group.groupby("method")["objective"].min()
        row |= {method: worst.get(method, math.nan) for method in heuristics}
        rows.append(row | {"late_methods": " ".join(group["method"][group["scored_late"]].unique())})
    return pd.DataFrame(rows)


def hits_on_proved(runs: pd.DataFrame, verification: pd.DataFrame) -> pd.DataFrame:
    return (
        _held_against_proofs(runs, verification)
        .groupby("method", as_index=False)
        .agg(runs=("hit", "size"), hits=("hit", "sum"), hit_rate=("hit", "mean"), late=("scored_late", "sum"))
    )


def misses(runs: pd.DataFrame, verification: pd.DataFrame | None) -> pd.DataFrame:
    """The heuristics' finished runs that fall short of a proved optimum."""
    if verification is None:
        return runs.iloc[:0]
    held = _held_against_proofs(runs, verification)
    return held[~held["hit"] & ~held["failed"]]


def _held_against_proofs(runs: pd.DataFrame, verification: pd.DataFrame) -> pd.DataFrame:
    optimum = runs["instance"].map(verification.set_index("instance")["optimum"])
    return runs.assign(hit=runs["objective"] == optimum)[optimum.notna() & (runs["kind"] == "heuristic")]


def contradictions(runs: pd.DataFrame) -> list[str]:
    values, bounds = (
        runs[["best", "optimum"]].max(axis=1),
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
