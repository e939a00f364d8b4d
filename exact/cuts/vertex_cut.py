"""Lightest vertex separators, by augmenting paths."""

import numpy as np

from biconpart.core.problem import Doubles, Ints, Problem, ints

TINY = 1e-9


class VertexCut:
    """Node v becomes an entrance v and an exit size + v, joined by an arc that carries its capacity."""

    def __init__(self, problem: Problem) -> None:
        size = self.size = problem.size
        nodes = np.arange(size)
        tails = np.concatenate([nodes, size + np.repeat(nodes, problem.degrees)])
        heads = np.concatenate([size + nodes, problem.adjacent])
        count = len(tails)
        tails, heads = np.concatenate([tails, heads]), np.concatenate([heads, tails])
        order = np.argsort(tails, kind="stable")
        place = np.argsort(order).astype(np.int32)
        self.first = np.searchsorted(tails[order], np.arange(2 * size + 1)).astype(np.int32)
        self.head = heads[order].astype(np.int32)
        self.twin = place[(order + count) % (2 * count)]
        self.through = place[:size].copy()
        self.unused = np.where(order < count, 1e9, 0.0)
        self.spare = np.zeros(2 * count)
        self.queue, self.came_by = ints(2 * size), ints(2 * size)

    def below(self, source: int, sink: int, capacity: Doubles, needed: float) -> Ints | None:
        """The lightest separator that is nearest to `source`, if it is lighter than `needed`.

        An edge between the two nodes is ignored.
        """
        self.spare[:] = self.unused
        for node in range(self.size):
            self.spare[self.through[node]] = capacity[node]
        start = self.size + source
        for arc in range(self.first[start], self.first[start + 1]):
            if self.head[arc] == sink:
                self.spare[arc] = 0
        while self.reach(start, sink):
            amount = needed
            node = sink
            while node != start:
                amount = min(amount, self.spare[self.came_by[node]])
                node = self.head[self.twin[self.came_by[node]]]
            needed -= amount
            if needed <= TINY:
                return None
            node = sink
            while node != start:
                arc = self.came_by[node]
                self.spare[arc] -= amount
                self.spare[self.twin[arc]] += amount
                node = self.head[self.twin[arc]]
        reached = np.asarray(self.came_by) >= 0
        return np.flatnonzero(reached[: self.size] & ~reached[self.size :]).astype(np.int32)

    def reach(self, source: int, sink: int) -> bool:
        for node in range(2 * self.size):
            self.came_by[node] = -1
        self.queue[0] = source
        self.came_by[source] = 0
        position, count = 0, 1
        while position < count:
            node = self.queue[position]
            position += 1
            for arc in range(self.first[node], self.first[node + 1]):
                other = self.head[arc]
                if self.came_by[other] < 0 and self.spare[arc] > TINY:
                    self.came_by[other] = arc
                    if other == sink:
                        return True
                    self.queue[count] = other
                    count += 1
        return False
