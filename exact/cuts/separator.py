"""Finds the root cuts and pair cuts that a point breaks, for one part. See docs/exact.md."""

from typing import Any

import cython
import numpy as np

from biconpart.core.heap import Heap
from biconpart.core.problem import Doubles, Problem, ints, longs
from biconpart.exact.cuts.pool import RowPool
from biconpart.exact.cuts.vertex_cut import VertexCut

LEAST_VIOLATION = 0.05


class Separator:
    """`graph` is a root, as node 0, and its domain. Cuts go into `rows`, while those have room.

    Nodes are tried fullest first. Flow may end at any node that was tried before, so that searches stay short
    and one fault gives one cut. A whole point that is not valid still gets a cut.
    """

    def __init__(self, graph: Problem, rows: RowPool) -> None:
        size = graph.size
        self.size = size
        self.start = graph.start
        self.adjacent = graph.adjacent
        self.weights = graph.weights
        self.limit = graph.limits[0]
        self.rows = rows
        self.cut = VertexCut(graph)
        self.closed_ears = graph.rule.closed_ears
        self.beside_root = np.isin(np.arange(size), graph.adjacent[: graph.start[1]]).astype(np.uint8)
        self.from_root = longs(size)
        self.rank = longs(size)
        self.crossings = ints(size)
        self.heap = Heap(self.from_root)
        self.order = Heap(self.rank)
        self.measure_from_root()

    def find(self, point: Doubles, most: int, pairs: bool) -> None:
        """About `most` root cuts, or pair cuts."""
        self.rows.reserve(most + 2, (most + 2) * (self.size + 3))
        with cython.nogil:
            self.sweep(cython.address(point[0]), most, pairs)

    def sweep(self, point: Any, most: int, pairs: bool) -> None:
        if pairs and self.closed_ears:  # such a part need not survive the loss of its root
            return
        most += self.rows.count
        self.cut.load(point)
        partner = 0
        for node in range(self.size):
            self.cut.barred[node] = pairs and node == 0
            self.cut.is_outlet[node] = False
            if node and point[node] > LEAST_VIOLATION:
                way = self.from_root[node] / (2.0 * self.limit + 1)  # among equals, the nearest goes first
                self.rank[node] = cython.cast(cython.longlong, 1e3 * way - 1e9 * point[node])
                self.order.lower(node)
            if self.beside_root[node] and (partner == 0 or point[node] > point[partner]):
                partner = node
        while self.order.size and self.rows.count < most:
            node = self.order.pop()
            if pairs:
                self.join_without_root(node, partner)
            else:
                self.join_to_root(node)
            self.cut.is_outlet[node] = True
        self.order.clear()

    def join_to_root(self, node: int) -> None:
        """Two paths cross a separator between `node` and the root, or one beside a direct edge."""
        paths = 1 if self.beside_root[node] and not self.closed_ears else 2
        share = self.cut.capacity[node]
        self.cut.most = share
        if self.cut.below(node, 0, paths * share - LEAST_VIOLATION):
            self.write_root_cut(node, paths)

    def write_root_cut(self, node: int, needed: int) -> None:
        """Without any one element that only one path can use, one crossing is still needed."""
        if not self.rows.has_room(self.cut.separator.size + 1):
            return
        lost = -1
        fullest = self.cut.most - 1e-9
        if needed == 2:
            for position in range(self.cut.separator.size):
                element = self.cut.separator.items[position]
                if self.cut.paths[element] == 1 and self.cut.capacity[element] > fullest:
                    lost = element
                    fullest = self.cut.capacity[element]
        needed = 1 if lost >= 0 else needed
        for position in range(self.cut.separator.size):
            element = self.cut.separator.items[position]
            if element != lost:
                self.crossings[self.cut.payer[element]] += self.cut.paths[element]
        self.rows.put(node, needed - min(self.crossings[node], needed))
        self.crossings[node] = 0
        for position in range(self.cut.separator.size):
            payer = self.cut.payer[self.cut.separator.items[position]]
            if self.crossings[payer]:
                self.rows.put(payer, -min(self.crossings[payer], needed))
                self.crossings[payer] = 0
        self.rows.close(0)

    def join_without_root(self, node: int, partner: int) -> None:
        """Two chosen nodes are joined without the root, so a separator between them has a chosen node."""
        needed = self.cut.capacity[node] + self.cut.capacity[partner] - self.cut.capacity[0]
        self.cut.most = 1
        for arc in range(self.start[node], self.start[node + 1]):
            if self.adjacent[arc] == partner:
                return
        if node != partner and partner and self.cut.below(node, partner, needed - LEAST_VIOLATION):
            self.write_pair_cut(node, partner)
            self.cut.has_outlets = False
            if self.cut.below(partner, node, needed):
                self.write_pair_cut(node, partner)
            self.cut.has_outlets = True

    def write_pair_cut(self, node: int, partner: int) -> None:
        if self.rows.has_room(self.cut.separator.size + 3):
            self.rows.put(node, 1)
            self.rows.put(partner, 1)
            self.rows.put(0, -1)
            for position in range(self.cut.separator.size):
                self.rows.put(self.cut.separator.items[position], -1)
            self.rows.close(0)

    def measure_from_root(self) -> None:
        """Twice the path weights, with each end counted once."""
        for node in range(self.size):
            self.from_root[node] = 2 * self.limit + 1
        self.from_root[0] = 0
        self.heap.lower(0)
        while self.heap.size:
            node = self.heap.pop()
            for arc in range(self.start[node], self.start[node + 1]):
                other = self.adjacent[arc]
                distance = self.from_root[node] + self.weights[node] + self.weights[other]
                if distance < self.from_root[other]:
                    self.from_root[other] = distance
                    self.heap.lower(other)
