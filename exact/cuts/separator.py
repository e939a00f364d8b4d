"""Finds the root cuts and pair cuts that a point breaks, for one part. See docs/exact.md."""

import cython
import numpy as np

from biconpart.core.heap import Heap
from biconpart.core.problem import Doubles, Problem, ints, longs
from biconpart.exact.cuts.pool import RowPool
from biconpart.exact.cuts.vertex_cut import VertexCut

LEAST_VIOLATION = 0.05
CACHE_BYTES = 4_000_000


class Separator:
    """`graph` is a root, as node 0, and its domain. Cuts go into `rows`."""

    def __init__(self, graph: Problem, rows: RowPool) -> None:
        size = self.size = graph.size
        self.start, self.adjacent, self.weights = graph.start, graph.adjacent, graph.weights
        self.limit, self.rows, self.cut = graph.limits[0], rows, VertexCut(graph)
        self.beside_root = np.isin(np.arange(size), graph.adjacent[: graph.start[1]]).astype(np.uint8)
        slots = min(size, max(1, CACHE_BYTES // size))
        self.too_far, self.cached = np.zeros((slots, size), np.uint8), ints(slots, -1)
        self.distance, self.from_root = longs(size), longs(size)
        self.heap = Heap(self.distance)
        self.measure(0)
        self.from_root[:] = self.distance

    def root_cuts(self, point: Doubles, first: int, most: int) -> int:
        """Try the nodes after `first`, in a ring, until `most` cuts are found. Returns the last one tried."""
        return self.sweep(point, first, most, False)

    def pair_cuts(self, point: Doubles, first: int, most: int) -> int:
        return self.sweep(point, first, most, True)

    def sweep(self, point: Doubles, node: int, most: int, pairs: bool) -> int:
        self.rows.reserve(most + 4, (most + 4) * (self.size + 3))
        most += self.rows.count
        with cython.nogil:
            partner = 0
            for other in range(self.size):
                self.cut.capacity[other], self.cut.barred[other] = point[other], other == 0
                if self.beside_root[other] and (partner == 0 or point[other] > point[partner]):
                    partner = other
            for _ in range(self.size):
                node = (node + 1) % self.size
                if node == 0 or point[node] <= LEAST_VIOLATION:
                    continue
                if pairs:
                    self.join_without_root(node, partner)
                else:
                    self.join_to_root(node)
                if self.rows.count >= most:
                    break
        return node

    def join_to_root(self, node: int) -> None:
        """A separator between `node` and the root needs two chosen nodes, or one beside a direct edge.

        Only nodes that fit on a cycle with both count. Leaving out any one node of it, one is still needed.
        """
        paths = 1 if self.beside_root[node] else 2
        share = self.cut.most = self.cut.capacity[node]
        self.bar_far_nodes(node)
        for side in range(2):
            needed = paths * share - (0 if side else LEAST_VIOLATION)
            if not self.cut.below(0 if side else node, node if side else 0, needed):
                return
            fullest = -1
            for position in range(self.cut.separator.size):
                other = self.cut.separator.items[position]
                if fullest < 0 or self.cut.capacity[other] > self.cut.capacity[fullest]:
                    fullest = other
            if paths == 1 or (fullest >= 0 and self.cut.capacity[fullest] <= share):
                fullest = -1
            self.rows.put(node, 1 if fullest >= 0 else paths)
            self.close_row(fullest)

    def join_without_root(self, node: int, partner: int) -> None:
        """Two chosen nodes are joined without the root, so a separator between them has a chosen node."""
        needed = self.cut.capacity[node] + self.cut.capacity[partner] - self.cut.capacity[0]
        self.cut.most = 1
        for arc in range(self.start[node], self.start[node + 1]):
            if self.adjacent[arc] == partner:
                return
        for side in range(2 if node != partner and partner else 0):
            one, other = partner if side else node, node if side else partner
            if not self.cut.below(one, other, needed - (0 if side else LEAST_VIOLATION)):
                return
            self.rows.put(node, 1)
            self.rows.put(partner, 1)
            self.rows.put(0, -1)
            self.close_row(-1)

    def close_row(self, left_out: int) -> None:
        for position in range(self.cut.separator.size):
            if self.cut.separator.items[position] != left_out:
                self.rows.put(self.cut.separator.items[position], -1)
        self.rows.close(0)

    def bar_far_nodes(self, node: int) -> None:
        """Those that no cycle through `node` and the root can hold within the limit."""
        slot = node % len(self.cached)
        if self.cached[slot] != node:
            self.cached[slot] = node
            self.measure(node)
            for other in range(self.size):
                tour = self.from_root[other] + self.distance[other] + self.from_root[node]
                self.too_far[slot, other] = tour > 2 * self.limit and other != 0 and other != node
        self.cut.barred[:] = self.too_far[slot]

    def measure(self, source: int) -> None:
        """Twice the path weights, with each end counted once, so that they add up around a cycle."""
        for node in range(self.size):
            self.distance[node] = 2 * self.limit + 1
        self.distance[source] = 0
        self.heap.lower(source)
        while self.heap.size:
            node = self.heap.pop()
            for arc in range(self.start[node], self.start[node + 1]):
                other = self.adjacent[arc]
                distance = self.distance[node] + self.weights[node] + self.weights[other]
                if distance < self.distance[other]:
                    self.distance[other] = distance
                    self.heap.lower(other)
