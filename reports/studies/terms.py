"""The terms on which each method ran: its limits, its cores and what it started from."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from biconpart.instances.formats.stored.results import settings_of

SEARCH_AND_PROOF = "search and proof in one"
NO_START = "none"
STARVED_SHARE, STARVED_SECONDS = 0.25, 0.05  # of a run's time, taken by other work; less is everyday noise


def terms_table(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each method whose settings are known."""
    firsts = runs[runs["parameters"] != ""].drop_duplicates("method").sort_values("method")
    rows = [
        {
            "method": run["method"],
            "kind": kind_of(run),
            "limit": _limit(settings_of(run["parameters"])),
            "cores": run["threads"],
            "start": start_of(run),
        }
        for run in firsts.to_dict("records")
    ]
    return pd.DataFrame(rows)


def kind_of(run: Mapping[Any, Any]) -> str:
    """The time of a method that searches first says little of its model."""
    settings = settings_of(run["parameters"])
    is_our_prover = run["kind"] == "exact" and "method" in settings and "source" not in settings
    is_cold = settings_of(settings.get("options")).get("cold")
    if settings.get("method") == "auto" or (is_our_prover and not is_cold):
        return SEARCH_AND_PROOF
    return "proof" if run["kind"] == "exact" else "search"


def start_of(run: Mapping[Any, Any]) -> str:
    return str(settings_of(settings_of(run["parameters"]).get("start")).get("label", NO_START))


def _limit(settings: dict[str, Any]) -> str:
    seconds, iterations = settings.get("time_limit"), settings.get("max_iterations")
    limits = [f"{seconds:g} s" if isinstance(seconds, int | float) else seconds]
    limits.append(iterations and f"{iterations} iteration(s)")
    return ", ".join(str(limit) for limit in limits if limit) or "its own rule"


def starvation(runs: pd.DataFrame) -> list[str]:
    starved = runs[runs["starved_seconds"] > STARVED_SHARE * runs["seconds"] + STARVED_SECONDS]
    if starved.empty:
        return []
    share = starved["starved_seconds"].sum() / starved["seconds"].sum()
    return [
        f"{len(starved)} of {len(runs)} runs were starved: other work took {share:.0%} of their cores, "
        "which matters for times and under time limits; use fewer --workers, or an idle machine"
    ]
