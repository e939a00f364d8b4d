"""The local search that proposes parts to the pricing."""

import networkx as nx
import numpy as np

from biconpart import planted_planar
from biconpart.core.problem import Subproblem
from biconpart.exact.pricing.local_search import LocalSearch
from biconpart.instances.units import Units


def test_every_part_that_a_walk_returns_is_valid_and_allowed():
    random = np.random.default_rng(0)
    sizes = []
    for seed in range(12):
        whole = Units(
            planted_planar(3, 60, degree=2.6 + seed / 5, seed=1000 + seed, weighted=seed % 2 == 0)[0]
        ).problem()
        graph = Subproblem(whole, np.append(whole.roots[0], np.flatnonzero(~whole.is_root()))).problem
        search, links = LocalSearch(graph, seed), nx.Graph(graph.links().tolist())
        allowed = np.append(True, random.random(graph.size - 1) > 0.03)
        allowed[list(nx.single_source_shortest_path_length(links, 0, 6))] = True
        part = np.zeros(1, np.int32)
        for _ in range(15):
            part = search.improve(part, random.normal(0.3, 1, graph.size), allowed, 3_000, 2, -1)
            assert part[0] == 0 and allowed[part].all() and graph.weights[part].sum() <= graph.limits[0]
            assert len(part) == 1 or (len(part) > 2 and nx.is_biconnected(links.subgraph(part.tolist())))
            sizes.append(len(part))
    assert np.mean(sizes) > 20
