"""A branch of the search: the nodes that are fixed in and out, and what follows from that."""

import numpy as np

from biconpart.core.problem import Longs, Problem
from biconpart.exact.cuts.propagation import ResourcePropagation


class Branch:
    """`graph` is a root, as node 0, and its domain. The branch has the parts, beyond the root alone, that
    hold all of `lower` and only nodes of `upper`. A part has a limit on its weight, and one on its `costs`.
    """

    def __init__(self, graph: Problem, costs: Longs) -> None:
        self.size = graph.size
        self.limit = graph.limits[0]
        self.lower = np.zeros(graph.size, np.uint8)
        self.upper = np.ones(graph.size, np.uint8)
        self.weight = ResourcePropagation(graph, graph.weights)
        self.cost = ResourcePropagation(graph, costs)

    def propagate(self, budget: int) -> bool:
        """Put out the nodes that no part in the branch can hold. False if it holds none."""
        if not self.cost.propagate(self.lower, self.upper, budget):
            return False
        return self.weight.propagate(self.lower, self.upper, self.limit)
