"""Pieces of the library's real networks: small enough to prove, and hard enough to tell heuristics apart."""

import networkx as nx
import numpy as np

from biconpart.instances.errors import InputError, require_whole
from biconpart.instances.generators.planting import seeded
from biconpart.instances.instance import Instance
from biconpart.instances.library.catalogue import entries, file_of
from biconpart.instances.reading.assembly import read_instance

# Each network, and the instance of the library that holds it. A seed names one piece for good, so these
# and the figures below never change.
NETWORKS = {
    "americas": "americas-25x40-s2",
    "case1888rte": "case1888rte-15x50-s2",
    "case2848rte": "case2848rte-30x50-s2",
    "africa": "africa-14x25-s3",
    "case1354pegase": "case1354pegase-15x50-s1",
    "case2869pegase": "carved-case2869pegase",
    "case9241pegase": "case9241pegase-60x100-s1",
    "case_ACTIVSg2000": "case_ACTIVSg2000-30x60-s1",
    "eurasia": "eurasia-40x45-s2",
    "europe": "europe-20x40-s1",
    "Net6": "Net6-30x70-s2",
}
BALL = 260  # nodes
SIZES = range(125, 166)
FEWEST_ROOTS, MOST_ROOTS = 5, 9
SUPPLY = (0.95, 1.25)  # all limits over all nodes


def network_piece(graph: str | None = None, seed: int = 0) -> Instance:
    """The largest block among the nodes nearest to a random one, with random roots and a tight limit.

    Without `graph`, successive seeds go round the networks.

    >>> network_piece("europe", seed=1)
    <Instance 'piece-europe-s1': 149 nodes, 214 edges, 7 roots>
    """
    require_whole("the seed", seed, 0)
    if graph is None:
        graph = list(NETWORKS)[seed % len(NETWORKS)]
    if not isinstance(graph, str) or graph not in NETWORKS:
        raise InputError(f"there are no pieces of {graph!r}; choose from {', '.join(NETWORKS)}")
    random = seeded(seed, list(NETWORKS).index(graph))
    network = read_instance(file_of(entries()[NETWORKS[graph]]))
    block = _random_block(nx.Graph(network.links.tolist()), random)
    junctions = sorted(node for node in block if block.degree[node] >= 3)
    roots = random.choice(junctions, random.randint(FEWEST_ROOTS, MOST_ROOTS + 1), replace=False)
    limit = round(random.uniform(*SUPPLY) * len(block) / len(roots))
    label, kept = network.nodes, sorted(block)
    return Instance(
        [label[node] for node in kept],
        [(label[one], label[other]) for one, other in sorted(map(sorted, block.edges))],
        [label[root] for root in roots],
        limit,
        positions=None if network.positions is None else network.positions[kept],
        name=f"piece-{graph}-s{seed}",
    )


def _random_block(network: nx.Graph, random: np.random.RandomState) -> nx.Graph:
    """Ties go to the lower numbers, so that no order within networkx matters."""
    centres = sorted(network)
    while True:
        hops = nx.single_source_shortest_path_length(network, centres[random.randint(len(centres))])
        ball = sorted(hops, key=lambda node: (hops[node], node))[:BALL]
        blocks = map(sorted, nx.biconnected_components(network.subgraph(ball)))
        block = max(blocks, key=lambda nodes: (len(nodes), nodes))
        if len(block) in SIZES:
            return network.subgraph(block)
