"""An upper bound at any size: the most weight that can flow from roots to the nodes they could hold."""

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

from biconpart.core.knapsack import most_value
from biconpart.core.problem import Ints, Longs, Problem
from biconpart.exact.preprocessing.reach import Indices, components


def flow_bound(problem: Problem, domains: list[Ints] | None) -> int:
    """With values of their own, the nodes within reach are held to the weight that can flow."""
    room = _flowing_weight(problem, domains)
    if problem.own_values is None:
        return problem.root_value + room
    within_reach = np.full(problem.size, domains is None)
    within_reach[np.concatenate([problem.roots, *(domains or ())])] = True
    within_reach[problem.roots] = False
    # Twice the values are whole numbers again, once two ends have shared a link's cost.
    return (
        problem.root_value
        + most_value(_net_values(problem)[within_reach], problem.weights[within_reach], room) // 2
    )


def _net_values(problem: Problem) -> Longs:
    """Twice each value. A node of negative value and two links passes it on to its neighbours, half to each.

    Every member but the root has two neighbours in its part, so it bears at least its two least shares.
    """
    is_passing = (problem.values < 0) & (problem.degrees == 2)
    shares = np.where(is_passing, -problem.values, 0)[problem.adjacent]
    shares = np.append(
        shares[np.lexsort((shares, np.repeat(np.arange(problem.size), problem.degrees)))], [0, 0]
    )
    least = np.where(problem.degrees >= 2, shares[problem.start[:-1]] + shares[problem.start[:-1] + 1], 0)
    return 2 * problem.values - least


def _flowing_weight(problem: Problem, domains: list[Ints] | None) -> int:
    """Without domains, a root may hold any component of the rootless graph that it has two links to."""
    component, count = components(problem, ~problem.is_root())
    groups: Indices
    if domains is None:
        groups = component
        (parts, reachable) = _adjacent_components(problem, component, count)
    else:
        groups, parts, reachable = _domain_groups(problem, domains, component)
    demand = np.bincount(groups[groups >= 0], problem.weights[groups >= 0]).astype(np.int64)
    # With open ears, a part less its root is connected: it lies in one component, at best the heaviest.
    home = np.zeros(len(demand), np.int64)
    home[groups[groups >= 0]] = component[groups >= 0]
    pairs, pair = np.unique(parts * count + home[reachable], return_inverse=True)
    heaviest = np.zeros(len(problem.roots), np.int64)
    combine = np.add if problem.rule.closed_ears else np.maximum
    combine.at(heaviest, pairs // max(count, 1), np.bincount(pair, demand[reachable]).astype(np.int64))
    supply = np.minimum(problem.limits - problem.weights[problem.roots], heaviest)
    return _max_flow(supply, demand, parts, reachable)


def _adjacent_components(problem: Problem, component: Ints, count: int) -> tuple[Indices, Indices]:
    parts = np.repeat(np.arange(len(problem.roots)), problem.degrees[problem.roots])
    beside = component[problem.neighbours(problem.roots)]
    pairs, links = np.unique((parts * count + beside)[beside >= 0], return_counts=True)
    return np.divmod(pairs[links >= 2], max(count, 1))


def _domain_groups(
    problem: Problem, domains: list[Ints], component: Ints
) -> tuple[Indices, Indices, Indices]:
    """Nodes of one component that lie in the same domains form one group, which keeps the network small."""
    groups = component.astype(np.int64)
    count = problem.size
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
