"""The terms on which each method ran: its limits, cores, seeds and start, and what it skipped."""

from collections import Counter
from collections.abc import Mapping
from itertools import product
from typing import Any

import pandas as pd

from biconpart.instances.formats.stored.results import Skips, settings_of
from biconpart.reports.studies.wording import counted, listed

SEARCH_AND_PROOF = "search and proof in one"
NO_START = "none"
STARVED_SHARE, STARVED_SECONDS = 0.25, 0.05  # of a run's time, taken by other work; less is everyday noise


def terms_of(runs: pd.DataFrame) -> dict[str, str]:
    """Of one method's runs. Another program's rows may not say their limits."""
    run = runs.iloc[0].to_dict()
    return {
        "kind": kind_of(run),
        "limit": _limit(settings_of(run["parameters"])) if run["parameters"] else "unknown",
        "cores": f"{run['threads']:g}",
        "seeds": _seeds(sorted(set(runs["seed"].dropna()))),
        "start": start_of(run),
    }


def skipped_in_words(runs: pd.DataFrame, skips: Skips) -> list[str]:
    """A sentence for each reason why methods have no runs on some instances."""
    ran = set(zip(runs["instance"], runs["method"], strict=True))
    reasons = dict.fromkeys(product(runs["instance"].unique(), runs["method"].unique()), "") | skips
    counts = Counter((method, reasons[instance, method]) for instance, method in reasons.keys() - ran)
    methods: dict[tuple[int, str], list[str]] = {}
    for (method, reason), count in sorted(counts.items()):
        methods.setdefault((count, reason), []).append(method)
    return [
        f"{listed(names)} skipped {counted(count, 'instance')}: {reason}."
        if reason
        else f"There are no runs of {listed(names)} on {counted(count, 'instance')}."
        for (count, reason), names in sorted(methods.items())
    ]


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
    limits.append(iterations and counted(iterations, "iteration"))
    return ", ".join(str(limit) for limit in limits if limit) or "its own rule"


def _seeds(seeds: list[float]) -> str:
    if len(seeds) > 2 and seeds[-1] - seeds[0] == len(seeds) - 1:
        return f"{seeds[0]:.0f} to {seeds[-1]:.0f}"
    return ", ".join(f"{seed:.0f}" for seed in seeds)


def starvation(runs: pd.DataFrame) -> list[str]:
    starved = runs[runs["starved_seconds"] > STARVED_SHARE * runs["seconds"] + STARVED_SECONDS]
    if starved.empty:
        return []
    share = starved["starved_seconds"].sum() / starved["seconds"].sum()
    return [
        f"{len(starved)} of {len(runs)} runs were starved: other work took {share:.0%} of their cores, "
        "which matters for times and under time limits; use fewer --workers, or an idle machine"
    ]
