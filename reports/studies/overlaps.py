"""Means stand side by side only if they are over the same instances. This finds where that is so."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Overlap:
    """Each of the methods ran on each of the instances. `scope` says which those are, unless they are all."""

    methods: frozenset[str]
    instances: frozenset[str]
    scope: str

    def name(self, whole: str) -> str:
        return f"{whole}, {self.scope}" if self.scope else whole

    def of(self, runs: pd.DataFrame) -> pd.DataFrame:
        return runs[runs["method"].isin(self.methods) & runs["instance"].isin(self.instances)]


def contenders(runs: pd.DataFrame) -> frozenset[str]:
    """The methods that a verdict is about: the heuristics, or in a study of exact methods alone, those."""
    heuristics = runs["method"][runs["kind"] != "exact"]
    return frozenset(heuristics if len(heuristics) else runs["method"])


def overlaps(runs: pd.DataFrame) -> list[Overlap]:
    """For the instances of each method, and those that all contenders share, the methods that ran on all.

    The main one comes first. It has the most contenders, and then the most instances.
    """
    ran = {str(method): frozenset(own) for method, own in runs.groupby("method")["instance"]}
    chosen = contenders(runs)
    shared = frozenset.intersection(*(ran[method] for method in chosen))
    scopes = {shared: f"where each {'method' if chosen == ran.keys() else 'heuristic'} ran"}
    scopes |= {own: f"where {method} ran" for method, own in reversed(ran.items())}
    if (every := frozenset(runs["instance"])) in scopes:
        scopes[every] = ""
    found = [
        Overlap(frozenset(method for method, own in ran.items() if instances <= own), instances, scope)
        for instances, scope in scopes.items()
        if instances
    ]
    return sorted(
        found, key=lambda one: (-len(one.methods & chosen), -len(one.instances), sorted(one.instances))
    )


def overlaps_with_every_method(runs: pd.DataFrame) -> list[Overlap]:
    """The main one, and as few more as show each method once."""
    found: list[Overlap] = []
    for overlap in overlaps(runs):
        if overlap.methods.difference(*(earlier.methods for earlier in found)):
            found.append(overlap)
    return found
