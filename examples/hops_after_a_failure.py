"""A condition of your own: each radio stays within 3 hops of its gateway after any one other radio fails."""

import networkx as nx

import biconpart

MOST_HOPS = 3
GATEWAYS = range(6)

radios = nx.random_geometric_graph(120, radius=0.15, seed=1)


def shallow_after_a_failure(root, nodes):
    """The most radios that one failure leaves too far away."""
    too_far = 0
    for failed in set(nodes) - {root}:
        working = set(nodes) - {failed}
        reached = {root}
        for _ in range(MOST_HOPS):
            reached |= {other for radio in reached for other in radios[radio]} & working
        too_far = max(too_far, len(working - reached))
    return too_far


if __name__ == "__main__":
    # The built-in limit follows from the condition, and spares the function the parts that break it.
    result = biconpart.solve(
        radios, GATEWAYS, max_size=20, max_hops=MOST_HOPS, conditions=[shallow_after_a_failure], time_limit=2
    )
    print(result)
