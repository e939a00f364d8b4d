"""Room cuts: the weight beyond a separator fits in the room that two paths to it leave.

Without them the LP spreads a part thinly over several times its room. docs/exact.md says why they are valid.
"""

import cython
import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from biconpart.core.problem import Doubles, Problem
from biconpart.exact.cuts.pool import RowPool
from biconpart.exact.cuts.vertex_cut import VertexCut

LEAST_VIOLATION = 0.01  # of the room


class RoomCuts:
    """`graph` is a root, as node 0, and its domain. Weights are shares of the room beside the root."""

    def __init__(self, graph: Problem, rows: RowPool) -> None:
        self.size, self.rows, self.cut = graph.size, rows, VertexCut(graph)
        weights = graph.weights / max(1, graph.limits[0] - graph.weights[0])
        # scipy may take a length of zero for no edge. The margin outweighs that, and all rounding.
        lengths = sparse.csr_array(
            (weights[graph.adjacent] + 1e-15, graph.adjacent, graph.start), (self.size,) * 2
        )
        self.weights, self.way = weights, np.minimum(csgraph.dijkstra(lengths, indices=0), 1) - 1e-9
        self.demand = np.zeros(graph.size)
        np.asarray(self.cut.barred)[0] = 1
        self.cut.most = 1e300

    def separate(self, point: Doubles, most: int) -> None:
        """Add up to `most` cuts, each beyond the last. Then the same without the node that bears most."""
        self.rows.reserve(2 * most, 2 * most * self.size)
        with cython.nogil:
            bearer = self.nested_cuts(point, most, -1)
            if bearer >= 0:
                self.nested_cuts(point, most, bearer)

    def nested_cuts(self, point: Doubles, most: int, lost: int) -> int:
        self.cut.drain()
        for node in range(self.size):
            self.cut.capacity[node] = point[node] * self.passes(node, lost)
            self.demand[node] = point[node] * self.weights[node]
        bearer = -1
        for _ in range(most):
            self.cut.serve(0, self.demand)
            if not self.add_cut(point, lost):
                break
        borne = 0.0
        for node in range(1, self.size):
            if self.cut.through[node] > borne and point[node] < 0.999:
                bearer, borne = node, self.cut.through[node]
        return bearer

    def passes(self, node: int, lost: int) -> float:
        """What may lie beyond `node`: its half of two paths' worth, or all if a node is `lost`."""
        if lost < 0:
            return max(0.5 - self.way[node], 0.0)
        return 0.0 if node == lost else max(1 - self.way[node], 0.0)

    def add_cut(self, point: Doubles, lost: int) -> bool:
        excess = 0.0
        for node in range(1, self.size):
            excess += point[node] * self.factor(node, lost)
        if excess < LEAST_VIOLATION:
            return False
        for node in range(1, self.size):
            if factor := self.factor(node, lost):
                self.rows.put(node, factor)
                if factor < 0:  # the next cut lies further out
                    self.cut.capacity[node] = 1e9
        self.rows.close(0)
        return True

    def factor(self, node: int, lost: int) -> float:
        if not self.cut.reaches(2 * node):
            return self.weights[node]
        return 0.0 if self.cut.reaches(2 * node + 1) else -self.passes(node, lost)
