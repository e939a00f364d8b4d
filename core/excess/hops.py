"""Counts hops from a root by breadth-first search."""

import numpy as np

from biconpart.core.conditions import HopLimit
from biconpart.core.index_set import IndexSet
from biconpart.core.problem import Ints, ints


class HopCount:
    def __init__(self, limit: HopLimit) -> None:
        self.start = limit.start
        self.adjacent = limit.adjacent
        self.tails = limit.tails
        self.most = limit.most
        self.reached = IndexSet(len(limit.tails))
        self.hops = ints(len(limit.tails))
        self.work = 0

    def excess(self, buses: IndexSet, depth: int) -> int:
        """The hops too many, over all of a part's `buses`. The first is `depth` hops from the root."""
        self.begin(buses.items[0], depth)
        excess = 0
        position = 0
        while position < self.reached.size:
            bus = self.reached.items[position]
            position += 1
            self.work += self.start[bus + 1] - self.start[bus]
            for arc in range(self.start[bus], self.start[bus + 1]):
                other = self.adjacent[arc]
                if buses.has(other) and not self.reached.has(other):
                    excess += max(0, self.step(bus, other))
        return excess

    def within_the_limit(self, root: int, is_open: Ints) -> Ints:
        """The buses that are near enough to `root` by way of open ones. It is the first of them."""
        self.begin(root, self.tails[root])
        position = 0
        while position < self.reached.size:
            bus = self.reached.items[position]
            position += 1
            self.work += self.start[bus + 1] - self.start[bus]
            for arc in range(self.start[bus], self.start[bus + 1]):
                other = self.adjacent[arc]
                if is_open[other] and not self.reached.has(other) and self.step(bus, other) > 0:
                    self.reached.size -= 1
        return np.array(self.reached.items[: self.reached.size])

    def begin(self, root: int, depth: int) -> None:
        self.reached.size = 0
        self.reached.add(root)
        self.hops[root] = depth

    def step(self, bus: int, other: int) -> int:
        """Reach `other`. Returns by how many hops its farthest spur is over the limit."""
        self.reached.add(other)
        self.hops[other] = self.hops[bus] + 1
        return self.hops[other] + self.tails[other] - self.most
