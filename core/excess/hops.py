"""A hop limit, counted from the root by breadth-first search."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from biconpart.core.conditions import Conditions, PartTest
from biconpart.core.excess.gauge import Gauge
from biconpart.core.index_set import IndexSet
from biconpart.core.problem import Ints, ints


@dataclass(frozen=True, eq=False)
class Hops(PartTest):
    """The neighbours of bus b are `adjacent[start[b]:start[b + 1]]`.

    `tails` are the hops that spurs add: from a given root to its bus, and from any other to its last node.
    """

    start: Ints
    adjacent: Ints
    tails: Ints
    most: int

    cost = 2

    def gauge(self, conditions: Conditions, buses: IndexSet) -> Gauge:
        return HopCount(self, buses, conditions.sites.depth, conditions.unit)

    def reach(self) -> Callable[[int, Ints], Ints]:
        return HopCount(self, IndexSet(0), self.tails, 1).within_the_limit


class HopCount(Gauge):
    """`depths` are those of the sites, and `unit` is the excess of one hop too many."""

    def __init__(self, limit: Hops, buses: IndexSet, depths: Ints, unit: float) -> None:
        Gauge.__init__(self, buses)
        self.depths = depths
        self.unit = unit
        self.start = limit.start
        self.adjacent = limit.adjacent
        self.tails = limit.tails
        self.most = limit.most
        self.reached = IndexSet(len(limit.tails))
        self.hops = ints(len(limit.tails))

    def at_site(self, site: int) -> float:
        """By the hops too many, over all of the part's buses."""
        self.begin(self.buses.items[0], self.depths[site])
        excess = 0
        position = 0
        while position < self.reached.size:
            bus = self.reached.items[position]
            position += 1
            self.work += self.start[bus + 1] - self.start[bus]
            for arc in range(self.start[bus], self.start[bus + 1]):
                other = self.adjacent[arc]
                if self.buses.has(other) and not self.reached.has(other):
                    excess += max(0, self.step(bus, other))
        return self.unit * excess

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
