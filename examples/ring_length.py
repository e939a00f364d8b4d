"""A condition of your own: each city of germany50 lies on a ring of at most 600 km through its hub.

It needs the extra `networks`.
"""

import networkx as nx
import topohub

import biconpart

MOST_KILOMETRES = 600
HUBS = ["Berlin", "Hamburg", "Koeln", "Frankfurt", "Muenchen"]

backbone = nx.node_link_graph(topohub.get("sndlib/germany50", use_names=True), edges="edges")


def short_rings(root, nodes):
    """The kilometres too many, over the shortest ring of each city."""
    shortest = dict.fromkeys(nodes, float("inf"))
    for ring in nx.simple_cycles(backbone.subgraph(nodes).copy()):
        if root in ring:
            kilometres = nx.path_weight(backbone, [*ring, ring[0]], "dist")
            for city in ring:
                shortest[city] = min(shortest[city], kilometres)
    return sum(max(0, kilometres - MOST_KILOMETRES) for kilometres in shortest.values())


if __name__ == "__main__":
    result = biconpart.solve(backbone, HUBS, max_size=10, conditions=[short_rings], method="exact")
    print(result)
    for hub, cities in result.parts.items():
        print(f"{hub}: {', '.join(cities)}")
