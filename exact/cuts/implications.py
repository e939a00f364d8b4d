"""Probing: which nodes a part cannot hold without which others, given its limit."""

import numpy as np

from biconpart.core.problem import Problem
from biconpart.exact.cuts.propagation import ResourcePropagation

LARGEST_DOMAIN = 500  # the work grows with its square


def implications(graph: Problem) -> list[list[int]]:
    """Pairs of a node and one that it needs. `graph` is a root, as node 0, and its domain.

    Node 0 stands for a part that is more than the root. Pairs that follow from two others are left out.
    """
    if graph.size > LARGEST_DOMAIN:
        return []
    propagation = ResourcePropagation(graph, graph.weights)
    is_same = np.eye(graph.size, dtype=np.uint8)
    root_alone = is_same[0]
    left_without = 1 - is_same
    for lost in range(1, graph.size):
        has_a_part = propagation.propagate(root_alone, left_without[lost], graph.limits[0])
        left_without[lost, 0] = has_a_part
    needs = (left_without.T == 0) & (is_same == 0)
    one_way = (needs & ~needs.T).astype(np.float32)
    is_indirect = one_way @ one_way > 0
    return list(np.argwhere(needs & ~is_indirect).tolist())
