"""A heuristic of your own: `biconpart bench --methods my_heuristic:solve`, run from this folder."""

import networkx as nx

from biconpart import Instance


def solve(instance: Instance, radius: int = 4) -> dict:
    """Each root in turn takes its block among the nearest free nodes."""
    graph = instance.to_networkx()
    free = set(instance.nodes) - set(instance.roots)
    parts = {}
    for root, limit in zip(instance.roots, instance.limits, strict=True):
        near = list(nx.single_source_shortest_path_length(graph.subgraph(free | {root}), root, radius))
        while instance.total_weight(near) > limit:
            near.pop()
        blocks = nx.biconnected_components(graph.subgraph(near))
        parts[root] = max(
            (block for block in blocks if root in block and len(block) > 2), key=len, default={root}
        )
        free -= parts[root]
    return parts
