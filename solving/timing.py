"""How long a solve may take, and how much of that the search gets."""

import math

from biconpart.core.problem import Problem
from biconpart.instances.instance import Instance
from biconpart.instances.lateness import GRACE_SECONDS, GRACE_SHARE

LONGEST_HAND_IN = 0.03  # seconds
CHECK_SECONDS = 1.5e-6  # that the checker takes for each node and link
SPUR_SECONDS = 6e-6  # and for finding the spurs
ISLAND_SECONDS, CIRCUIT_SECONDS, OUTAGE_SECONDS = 2e-3, 4e-5, 1.5e-8  # likewise for flows
LARGE_PART = 2_000  # nodes; the checker is three times slower on parts that outgrow the processor's cache


def allowed_seconds(
    time_limit: float | None, max_iterations: int | None, default: float | None, nodes: int
) -> float:
    if time_limit is not None:
        return float(time_limit)
    return math.inf if default is None or max_iterations is not None else max(default, nodes / 1000)


def search_seconds(instance: Instance, problem: Problem, seconds: float) -> float:
    """The search ends early to leave time for the checker, but always gets half."""
    has_large_parts = problem.limits.max() > LARGE_PART * problem.weights.mean()
    checking = CHECK_SECONDS * (problem.size + len(problem.adjacent) / 2) * (3 if has_large_parts else 1)
    if instance.max_hops:  # counting them takes as long again
        checking *= 2
    checking += _checking_of_flows(instance, problem)
    if instance.spurs:
        checking += SPUR_SECONDS * (len(instance.nodes) + len(instance.links))
    return seconds - min(seconds / 2, checking + min(LONGEST_HAND_IN, seconds / 50))


def hand_in_seconds(seconds: float) -> float:
    """How long a search is awaited once it is told to stop: at most half the grace of a study."""
    return min(LONGEST_HAND_IN, (GRACE_SHARE * seconds + GRACE_SECONDS) / 2)


def _checking_of_flows(instance: Instance, problem: Problem) -> float:
    """With outages, each circuit of an island is held against each other one."""
    if not instance.ratings:
        return 0.0
    count = len(instance.rated_circuits.ends) * min(1, problem.limits.sum() / max(1, problem.weights.sum()))
    in_largest = count * problem.limits.max() / max(1, problem.limits.sum())
    pairs = count * in_largest if instance.ratings == "outage" else 0
    return ISLAND_SECONDS * len(problem.roots) + CIRCUIT_SECONDS * count + OUTAGE_SECONDS * pairs
