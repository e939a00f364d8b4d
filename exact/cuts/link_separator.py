"""Finds the link cuts that a point breaks, for one part. See docs/exact.md."""

import cython
import numpy as np

from biconpart.core.problem import Doubles, Problem, ints, longs
from biconpart.exact.cuts.pool import RowPool
from biconpart.exact.cuts.vertex_cut import VertexCut

LEAST_VIOLATION = 0.05


class LinkSeparator:
    """`graph` is a root, as node 0, and its domain. Cuts go into `rows`.

    In the graph that is cut, link i is node `size` + i. A link carries one path and a node two.
    """

    def __init__(self, graph: Problem, rows: RowPool) -> None:
        links = graph.links()
        self.size, self.rows, self.ends = graph.size, rows, np.ascontiguousarray(links)
        halves = np.column_stack([links.ravel(), graph.size + np.arange(links.size) // 2])
        self.cut = VertexCut(Problem.from_links(halves, longs(graph.size + len(links)), [], []))
        self.paths = ints(graph.size)

    def pair_cuts(self, point: Doubles, first: int, most: int) -> None:
        """None are valid, since a part need not survive the loss of its root."""

    def root_cuts(self, point: Doubles, first: int, most: int) -> None:
        self.rows.reserve(most + 2, (most + 2) * (self.size + 1))
        most += self.rows.count
        with cython.nogil:
            for node in range(first + 1, self.size):
                if point[node] > LEAST_VIOLATION and self.rows.count < most:
                    self.join_to_root(point, node)

    def join_to_root(self, point: Doubles, node: int) -> None:
        share = point[node]
        self.cut.most = 2 * share
        for other in range(self.size):
            self.cut.capacity[other] = 2 * point[other]
        for link in range(len(self.ends)):
            self.cut.capacity[self.size + link] = min(point[self.emptier_end(point, link)], share)
        if self.cut.below(node, 0, 2 * share - LEAST_VIOLATION):
            self.write_row(point, node)
            if self.cut.below(0, node, 2 * share):
                self.write_row(point, node)

    def emptier_end(self, point: Doubles, link: int) -> int:
        one, other = self.ends[link, 0], self.ends[link, 1]
        return one if point[one] < point[other] else other

    def write_row(self, point: Doubles, node: int) -> None:
        """Two paths cross the separator, and one does without any one of its links."""
        needed = 2
        for position in range(self.cut.separator.size):
            crossed = self.cut.separator.items[position]
            if crossed < self.size:
                self.paths[crossed] += 2
            elif needed == 2 and self.cut.capacity[crossed] >= point[node]:
                needed = 1
            else:
                self.paths[self.emptier_end(point, crossed - self.size)] += 1
        self.rows.put(node, needed - min(self.paths[node], needed))
        self.paths[node] = 0
        for other in range(self.size):
            if self.paths[other]:
                self.rows.put(other, -min(self.paths[other], needed))
                self.paths[other] = 0
        self.rows.close(0)
