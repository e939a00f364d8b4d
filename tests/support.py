"""Small graphs, a brute force that shares nothing with the solvers, and the provers to hold against it."""

import contextlib
import itertools
import random
from decimal import Decimal
from functools import partial
from unittest import mock

import networkx as nx

from biconpart import Instance
from biconpart.exact.cuts.cpsat import solve_with_cpsat
from biconpart.exact.cuts.loop import prove_by_cuts
from biconpart.exact.cuts.mip import MipBackEnd
from biconpart.exact.packing.search import prove_by_packing
from biconpart.exact.pricing.master.branch_and_price import prove_by_pricing
from biconpart.exact.pricing.parameters import PricingParameters

FORMULATIONS = ["cpsat", "mip", "lazy", "packing", "price"]


def instance_of(edges, roots, max_size=None, **more):
    """`edges` is text such as "ab bc ca", and `roots` text such as "a"."""
    pairs = edges.split()
    return Instance(sorted(set("".join(pairs))), pairs, list(roots), max_size, **more)


def random_instance(seed, weighted=False):
    """Up to 11 nodes: random graphs, trees, discs, and blocks glued at roots. Limits start at 1."""
    rng = random.Random(seed)
    size = rng.randint(4, 11)
    roots = rng.sample(range(size), rng.choice([1, 1, 2, 2, 3]))
    kind = seed % 8
    if kind == 0:
        graph = nx.random_labeled_tree(size, seed=seed)
        graph.add_edges_from(rng.sample(range(size), 2) for _ in range(rng.choice([0, 2, 4])))
    elif kind in (1, 2):
        graph = nx.empty_graph(size)
        others = [node for node in graph if node != roots[0]]
        while len(others) >= 2:
            length = rng.randint(2, 4)
            nx.add_cycle(graph, [roots[0], *others[:length]])
            others = others[length:]
        graph.add_edges_from(rng.sample(range(size), 2) for _ in range(rng.randint(0, 3)))
    elif kind == 3:
        graph = nx.random_geometric_graph(size, 0.5, seed=seed)
    else:
        graph = nx.gnp_random_graph(size, rng.uniform(0.3, 0.6), seed=seed)
    if not weighted:
        return Instance(graph.nodes, graph.edges, roots, rng.choice([1, 2, 3, 3, 4, 4, 5, 5, 6, 7, 8, 11]))
    parts = rng.choice([1, 1, 4, 100])
    weights = [rng.choice([0, 1, 1, 1]) * rng.randint(1, 6 * parts) / parts for _ in graph]
    capacities = [round(weights[root] + rng.uniform(0, 20), 2) for root in roots]
    return Instance(graph.nodes, graph.edges, roots, weights=weights, capacities=capacities)


def valid_parts(instance, root):
    graph = instance.to_networkx()
    limit = Decimal(str(instance.limits[instance.roots.index(root)]))
    others = [node for node in graph if node not in instance.roots]
    neighbours = {node: set(graph[node]) for node in graph}
    found = [frozenset([root])]
    for size in range(2, len(others) + 1):
        for chosen in itertools.combinations(others, size):
            part = frozenset([root, *chosen])
            plausible = (
                all(len(neighbours[node] & part) >= 2 for node in part) and weigh(instance, part) <= limit
            )
            if plausible and nx.is_biconnected(graph.subgraph(part)):
                found.append(part)
    return found


def weigh(instance, nodes):
    return sum(Decimal(str(instance.weight(node))) for node in nodes)


def brute_force(instance):
    covers = {frozenset()}
    for root in instance.roots:
        parts = valid_parts(instance, root)
        covers = {cover | part for cover in covers for part in parts if not cover & part}
    return max(weigh(instance, cover) for cover in covers)


def exactly(amount):
    return Decimal(str(amount))


def awkward_instance(seed):
    """Weights of 1 to 12 digits: spread out, nearly equal, or zero and tiny beside huge. Tight limits."""
    rng = random.Random(f"awkward {seed}")
    graph = random_instance(8 * seed + rng.randint(2, 7))
    top = 10 ** (1 + seed % 12)
    base = rng.randrange(top // 10, top)
    draw = [
        lambda: rng.randrange(top),
        lambda: max(0, base - rng.randrange(10)),
        lambda: rng.choice([0, rng.randrange(10), base, rng.randrange(top)]),
    ][seed // 12 % 3]
    weights = [draw() for _ in graph.nodes]
    sums = [sum(rng.sample(weights, rng.randint(2, min(7, len(weights))))) for _ in graph.roots]
    limits = [
        weights[root] + max(0, total + rng.choice([-1, 0, 0, rng.randint(-9, 9), rng.randrange(top)]))
        for root, total in zip(graph.roots, sums, strict=True)
    ]
    return graph.replace(weights=weights, capacities=limits)


def some_solution(instance, seed):
    """A valid solution, often nearly the best."""
    rng = random.Random(seed)
    parts, taken = {}, set()
    for root in instance.roots:
        free = sorted(
            (part for part in valid_parts(instance, root) if not part & taken),
            key=lambda part: weigh(instance, part),
        )
        parts[root] = rng.choice(free[-3:])
        taken |= parts[root]
    return parts


@contextlib.contextmanager
def prover_named(name, solver="SCIP_PY"):
    """A formulation alone, for a run and its domains. `price` lists no parts, so it has to price them.

    The cut model's root node rounds nothing, so the outside solver has to find the optimum.
    """
    no_rounding = mock.patch("biconpart.exact.cuts.root_node.Rounding")
    with no_rounding, contextlib.closing(MipBackEnd(solver, lazy=name == "lazy")) as mip:
        yield {
            "cpsat": partial(prove_by_cuts, back_end=solve_with_cpsat),
            "mip": partial(prove_by_cuts, back_end=mip),
            "lazy": partial(prove_by_cuts, back_end=mip),
            "packing": prove_by_packing,
            "price": partial(prove_by_pricing, parameters=PricingParameters(most_listed=0)),
        }[name]
