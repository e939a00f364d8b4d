"""An upper bound at any size: the most weight that can flow from roots to the nodes they could hold."""

import numpy as np
from numpy.typing import NDArray
from ortools.graph.python.max_flow import SimpleMaxFlow

from biconpart.exact.reach import components
from biconpart.instances.problem import Ints, Longs, Problem

Indices = NDArray[np.integer]


def flow_bound(problem: Problem, domains: list[Ints] | None) -> int:
    """Without domains, a root may hold any component of the rootless graph that it has two links to."""
    groups, parts, reachable = _component_groups(problem) if domains is None else _domain_groups(problem, domains)
    demand = np.bincount(groups[groups >= 0], problem.weights[groups >= 0]).astype(np.int64)
    root_weights = problem.weights[problem.roots]
    return int(root_weights.sum()) + _max_flow(problem.limits - root_weights, demand, parts, reachable)


def _component_groups(problem: Problem) -> tuple[Indices, Indices, Indices]:
    groups, count = components(problem, problem.roots_alone() < 0)
    parts = np.repeat(np.arange(len(problem.roots)), problem.degrees[problem.roots])
    beside = groups[problem.neighbours(problem.roots)]
    pairs, links = np.unique((parts * count + beside)[beside >= 0], return_counts=True)
    return groups, *np.divmod(pairs[links >= 2], max(count, 1))


def _domain_groups(problem: Problem, domains: list[Ints]) -> tuple[Indices, Indices, Indices]:
    """Nodes that lie in the same domains form one group, which keeps the network small."""
    groups = np.zeros(problem.size, np.int64)
    count = 1
    for domain in domains:
        old, renumbered = np.unique(groups[domain], return_inverse=True)
        groups[domain] = count + renumbered
        count += len(old)
    groups = np.unique(groups, return_inverse=True)[1]
    reachable = [np.unique(groups[domain]) for domain in domains]
    parts = np.repeat(np.arange(len(domains)), [len(found) for found in reachable])
    return groups, parts, np.concatenate(reachable)


def _max_flow(supply: Longs, demand: Longs, parts: Indices, groups: Indices) -> int:
    if not len(parts):
        return 0
    source, sink = len(supply) + len(demand), len(supply) + len(demand) + 1
    network = SimpleMaxFlow()
    network.add_arcs_with_capacity(np.full(len(supply), source), np.arange(len(supply)), supply)
    network.add_arcs_with_capacity(parts, len(supply) + groups, demand[groups])
    network.add_arcs_with_capacity(len(supply) + np.arange(len(demand)), np.full(len(demand), sink), demand)
    if network.solve(source, sink) != network.OPTIMAL:
        return int(min(supply.sum(), demand.sum()))
    return int(network.optimal_flow())
