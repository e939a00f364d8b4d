"""Small grids with ratings, hop limits and pins, and a brute force that takes each circuit out in earnest."""

import itertools
import random
import warnings
from functools import cache

import networkx as nx
import numpy as np

from biconpart import Instance
from multigraphs import all_parts, groups, remembered, survives
from support import exactly, random_instance, weigh


def grid_of(circuits, loads, roots, max_size=1000, **terms):
    """`circuits` is text such as "ab:1:50 bc:2", with a reactance and perhaps a rating."""
    graph = nx.MultiGraph()
    for ends, reactance, *rating in (circuit.split(":") for circuit in circuits.split()):
        graph.add_edge(*ends, reactance=float(reactance), rating=float(*rating))
    weights = dict.fromkeys(graph, 0) | loads
    limit = {} if "capacities" in terms else {"max_size": max_size}
    with warnings.catch_warnings(action="ignore"):
        return Instance.from_networkx(graph, list(roots), weights=weights, **limit, **terms)


@remembered
def random_grid(seed):
    """Any mix of rules and conditions. Small whole numbers make flows that meet a rating, or are singular."""
    simple, rng = (
        random_instance(8 * seed + random.Random(seed).choice([0, 1, 3, 4, 4, 4])),
        random.Random(seed),
    )
    graph = nx.MultiGraph()
    graph.add_nodes_from(simple.nodes)
    reactances = rng.choice([[1], [1, 2, 3], [0.01, 0.3, 7], [1, 1, 2, -1], [1, 2, 3, -0.4]])
    strength, doubling = rng.choice([4, 8, 16, 30]), rng.choice([0, 0.2, 0.5])
    for edge in simple.edges:
        for _ in range(1 + (rng.random() < doubling) * rng.choice([1, 1, 2])):
            rating = rng.choice([0, *[rng.randint(1, strength)] * 5])
            graph.add_edge(*edge, reactance=rng.choice(reactances), rating=rating)
    roots, spurs = list(simple.roots), rng.random() < 0.5
    for leaf in range(len(graph), len(graph) + spurs * rng.randint(0, 4)):
        stem = rng.choice([*graph, *roots])
        for _ in range(1 + (rng.random() < doubling / 2)):
            graph.add_edge(stem, leaf, reactance=rng.choice(reactances), rating=rng.randint(1, 2 * strength))
        roots += [leaf] * (rng.random() < 0.3)
    weights = {
        node: rng.choice([0, 1, 1, 1]) * rng.randint(1, 5) / rng.choice([1, 1, 1, 4]) for node in graph
    }
    terms = {"survive": rng.choice(["node", "link"]), "spurs": spurs}
    if rng.random() < 0.7:
        terms["capacities"] = [weights[root] + rng.randint(0, 25) for root in roots]
    else:
        terms["max_size"] = rng.randint(5, 25)
    if rng.random() < 0.25:
        terms["priorities"] = {node: rng.choice([1, 1, 3]) for node in graph}
    kinds = rng.choice(["r", "r", "r", "h", "p", "rh", "rp", "hp", "rhp"])
    if "r" in kinds:
        terms |= {
            "ratings": rng.choice(["intact", "outage"]),
            "max_loading": rng.choice([None, None, 50, 150]),
        }
    if "h" in kinds:
        terms["max_hops"] = rng.choice([1, 2, 2, 3])
    if "p" in kinds:
        others = [node for node in graph if node not in roots]
        terms["pins"] = {node: rng.choice(roots) for node in rng.sample(others, min(3, len(others)))}
    with warnings.catch_warnings(action="ignore"):
        return Instance.from_networkx(graph, roots, weights=weights, **terms)


@remembered
def grid_without_roots(seed):
    """A `random_grid` whose roots the solver chooses, from all nodes or from some."""
    given, rng = random_grid(seed), random.Random(seed)
    candidates = rng.choice([None, rng.sample(given.nodes, (len(given.nodes) + 1) // 2)])
    hops = given.max_hops or (None if given.ratings else 2)
    terms = {"parts": rng.randint(1, 3), "candidates": candidates, "max_hops": hops, "pins": None}
    return given.replace(max_size=max(*given.limits, *given.weights), **terms)


@remembered
def optimum_without_roots(instance):
    """None if no part passes. A part does if it would with some candidate in it as its only root."""
    parts = [
        part
        for part, candidates in all_parts(instance)
        if any(passes(instance.replace(roots=[root]), part) for root in candidates)
    ]

    @cache
    def best(free, left):
        if not free or not left:
            return 0
        node = min(free)
        own = (part for part in parts if node in part and part <= free)
        values = (sum(exactly(instance.value(n)) for n in part) + best(free - part, left - 1) for part in own)
        return max([best(free - {node}, left), *values])

    return best(frozenset(instance.nodes), instance.parts) if parts else None


def worst_loading(instance, part):
    """As a share of the rating. Infinite if some flow is singular."""
    graph = instance.to_networkx().subgraph(part)
    nodes, circuits = list(graph), list(graph.edges(data=True))
    limits = dict(zip(instance.roots, instance.limits, strict=True))
    loads = np.array([instance.weight(node) for node in nodes], float)
    shares = np.array([limits.get(node, 0) for node in nodes], float)
    injections = shares * loads.sum() / (shares.sum() or 1) - loads
    cases = [circuits]
    if instance.ratings == "outage":
        cases += [circuits[:lost] + circuits[lost + 1 :] for lost in range(len(circuits))]
    worst = 0
    for case in cases:
        rows = np.array(
            [[(node == one) - (node == other) for node in nodes] for one, other, _ in case], float
        )
        if not case or np.linalg.matrix_rank(rows) < len(nodes) - 1:
            continue  # a bridge was lost
        to_flows = rows / np.array([[data["reactance"]] for _, _, data in case])
        matrix = (rows.T @ to_flows)[1:, 1:]
        if np.linalg.svd(matrix, compute_uv=False).min() < 1e-9:
            return np.inf
        flows = to_flows[:, 1:] @ np.linalg.solve(matrix, injections[1:])
        worst = max(
            worst, *(abs(flow) / data["rating"] for flow, (_, _, data) in zip(flows, case, strict=True))
        )
    return worst


def passes(instance, part):
    if len(part) == 1:
        return True
    if any(root not in part for node, root in (instance.pins or {}).items() if node in part):
        return False
    if instance.max_hops:
        reached = part & set(instance.roots)
        for _ in range(instance.max_hops):
            reached |= {end for edge in instance.edges if reached & set(edge) for end in edge} & part
        if reached != part:
            return False
    return not instance.ratings or worst_loading(instance, part) <= (instance.max_loading or 100) / 100 + 1e-9


@remembered
def judged_parts(instance):
    """Each part that meets the rules and its limit, and whether it meets the conditions too.

    Roots that cannot carry their own spurs have only themselves.
    """
    group, roots = groups(instance), set(instance.roots)
    others = [node for node in group if not group[node] & roots]
    verdicts = {}
    for hub in group.keys() - set(others):
        own = frozenset(group[hub])
        limit = instance.limit_of(own)
        is_stranded = weigh(instance, own) > limit or not passes(instance, own)
        if is_stranded:
            verdicts |= {frozenset([root]): True for root in own & roots}
        for size in range(0 if is_stranded else len(others) + 1):
            for mesh in itertools.combinations(others, size):
                part = own.union(*(group[node] for node in mesh))
                if weigh(instance, part) <= limit and survives(instance, {hub, *mesh}):
                    verdicts[part] = passes(instance, part)
    return verdicts


@remembered
def optimum(instance):
    parts = [part for part, verdict in judged_parts(instance).items() if verdict]

    @cache
    def best(free):
        root = next((root for root in instance.roots if root in free), None)
        own = (part for part in parts if root in part and part <= free)
        values = (sum(exactly(instance.value(node)) for node in part) + best(free - part) for part in own)
        return max(values, default=0)

    return best(frozenset(instance.nodes))


def with_the_rest_alone(instance, part):
    """The solution in which only this part has grown."""
    roots, rest = set(instance.roots), {}
    for other, verdict in sorted(judged_parts(instance).items(), key=lambda pair: len(pair[0])):
        if verdict and other.isdisjoint(part) and all(map(other.isdisjoint, rest.values())):
            rest[min(other & roots)] = other
    return rest | {min(part & roots): part}
