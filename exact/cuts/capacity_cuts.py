"""Capacity cuts: the weight beyond a separator fits in the room that two paths to it leave.

Without them the LP spreads a part thinly over several times its room. One maximum flow separates them, and
docs/exact.md says why they are valid. An element is a node, or under the link rule also a link.
"""

from typing import Any

import cython
import numpy as np

from biconpart.core.problem import Bytes, Doubles, Problem
from biconpart.exact.cuts.pool import RowPool
from biconpart.exact.cuts.propagation import ResourcePropagation
from biconpart.exact.cuts.vertex_cut import VertexCut

LEAST_VIOLATION = 0.01  # of the room
MARGIN = 1e-9  # outweighs all rounding


class CapacityCuts:
    """The cuts hold for the parts within `upper` that `weight` was last propagated for.

    The room that it left is their unit of weight. With `has_load`, a row may use the variable after the
    nodes', which is the load as a share of the room beside the root.
    """

    def __init__(
        self, graph: Problem, weight: ResourcePropagation, upper: Bytes, rows: RowPool, has_load: bool
    ) -> None:
        self.size = graph.size
        self.whole_room = graph.limits[0] - graph.weights[0]
        self.weight = weight
        self.upper = upper
        self.has_load = has_load
        self.rows = rows
        self.cut = VertexCut(graph)
        elements = len(self.cut.payer)
        self.weights = np.zeros(elements)
        self.left = np.zeros(elements)
        self.demand = np.zeros(elements)
        self.factors = np.zeros(graph.size)
        self.cut.most = 1e300

    def enter(self) -> None:
        """Work out the room that is `left` on reaching each element."""
        room = max(self.weight.left, 1) + 0.0
        for node in range(self.size):
            self.cut.barred[node] = node == 0 or not self.upper[node]
            self.weights[node] = self.weight.open[node] / room
            self.left[node] = 1 + MARGIN - self.weight.distance[node] / (2 * room) if self.upper[node] else 0
        for link in range(len(self.cut.ends)):
            one, other = self.cut.ends[link, 0], self.cut.ends[link, 1]
            self.cut.barred[self.size + link] = not (self.upper[one] and self.upper[other])
            self.left[self.size + link] = max(self.left[one], self.left[other])

    def find(self, point: Doubles) -> None:
        self.rows.reserve(2, 2 * self.size + 2)
        with cython.nogil:
            self.separate(cython.address(point[0]))

    def separate(self, point: Any) -> None:
        """Add the worst cut, and the worst without the element that bears most."""
        bearer = self.worst_cut(point, -1)
        if bearer >= 0:
            self.worst_cut(point, bearer)

    def worst_cut(self, point: Any, lost: int) -> int:
        self.cut.drain()
        self.cut.load(point)
        for element in range(len(self.demand)):
            self.demand[element] = self.cut.capacity[element] * self.weights[element]
            self.cut.capacity[element] *= self.passes(element, lost) / self.cut.paths[element]
        self.cut.serve(0, self.demand)
        self.add_cut(point, lost)
        bearer, borne = -1, 0.0
        for element in range(1, len(self.demand)):
            is_full = point[self.cut.payer[element]] > 0.999
            if self.cut.through[element] > borne and self.cut.paths[element] == 1 and not is_full:
                bearer = element
                borne = self.cut.through[element]
        return bearer

    def passes(self, element: int, lost: int) -> float:
        """What may lie beyond it: half the room for each path, or all for the only one, less the distance."""
        if lost >= 0:
            return 0 if element == lost else max(self.left[element], 0.0)
        return self.cut.paths[element] * max(self.left[element] - 0.5, 0.0)

    def add_cut(self, point: Any, lost: int) -> None:
        excess = 0.0
        for node in range(self.size):
            is_beyond = not self.cut.reaches(2 * node) and not self.cut.barred[node]
            self.factors[node] = self.weights[node] if is_beyond else 0
        for element in range(1, len(self.demand)):
            if (
                self.cut.reaches(2 * element)
                and not self.cut.reaches(2 * element + 1)
                and self.leads_beyond(element)
            ):
                self.factors[self.cut.payer[element]] -= self.passes(element, lost)
        for node in range(self.size):
            excess += point[node] * self.factors[node]
        if excess >= LEAST_VIOLATION and self.rows.has_room(self.size + 1):
            self.write_row()

    def write_row(self) -> None:
        """Most nodes usually lie beyond.

        Then the load less the weight of the others makes a far shorter row.
        """
        plain = by_load = 0
        for node in range(self.size):
            plain += 1 if self.factors[node] else 0
            by_load += 1 if self.factors[node] != self.weights[node] and self.upper[node] else 0
        limit = MARGIN
        uses_load = self.has_load and by_load < plain
        if uses_load:
            room = max(self.weight.left, 1) + 0.0
            self.rows.put(self.size, max(self.whole_room, 1) / room)
            limit += (self.whole_room - self.weight.left + MARGIN * self.whole_room) / room
        for node in range(self.size):
            factor = self.factors[node] - (self.weights[node] if uses_load else 0)
            if factor and self.upper[node]:
                self.rows.put(node, factor)
        self.rows.close(limit)

    def leads_beyond(self, element: int) -> bool:
        for arc in range(self.cut.start[element], self.cut.start[element + 1]):
            other = self.cut.adjacent[arc]
            if not self.cut.barred[other] and not self.cut.reaches(2 * other):
                return True
        return False
