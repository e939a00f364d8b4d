"""Adds ears to a part along cheap paths."""

import cython
import numpy as np

from biconpart.core.problem import Problem, longs
from biconpart.core.rng import Rng
from biconpart.exact.pricing.walk.part import Part

HOP = 0.04  # what each node costs anyway, in typical nodes
NOISE = 0.7  # the most that chance adds to that
BUCKETS = 128
BUCKETS_PER_UNIT = 12


class CheapEars:
    """Dijkstra's search, with a ring of buckets. A node costs its weight at `rate`, less its value.

    No path enters a `barred` node; the roots are barred from the start.
    """

    def __init__(self, problem: Problem, part: Part, rng: Rng) -> None:
        self.part, self.rng = part, rng
        self.barred = problem.is_root().astype(np.uint8)
        self.seen = longs(problem.size)
        self.first, self.following = np.zeros(BUCKETS, np.int32), np.zeros(problem.size, np.int32)
        self.spine = np.zeros(problem.size, np.int32)
        self.search = self.waiting = self.distance = 0
        self.rate = self.noise = 0.0

    def add_from(self, anchor: int, first: int, visits: int) -> bool:
        """Add an ear that leaves the member `anchor` for `first`. `end` is the member where it comes back."""
        self.begin()
        self.part.parent[first], self.seen[first] = -1, self.search
        self.part.length = 0
        last = self.close_ear(first, anchor, visits, 1)
        if last < 0:
            return False
        self.part.trace(last)
        self.part.add_path(self.end, anchor)
        return True

    def add_far(self, visits: int) -> int:
        """Add an ear through a node about `visits` nodes away, out by one path and back by another.

        Returns that node, or -1 if there is no such ear.
        """
        self.begin()
        for position in range(self.part.members.size):
            self.expand(self.part.members.items[position])
        far = -1
        while self.waiting and visits > 0:
            far = self.pop()
            self.expand(far)
            visits -= 1

        if far < 0:
            return -1
        budget = 4 * self.popped + 20
        self.begin()
        anchor, count = far, 0
        while not self.part.inside[anchor]:
            self.spine[count], self.seen[anchor] = anchor, self.search
            count += 1
            anchor = self.part.parent[anchor]
        self.part.parent[far] = -1
        last = self.close_ear(far, anchor, budget, count)
        if last < 0:
            return -1
        self.part.length = 0
        self.part.trace(last)
        for position in range(1, count):
            self.part.path[self.part.length] = self.spine[position]
            self.part.length += 1
        self.part.add_path(self.end, anchor)
        return far

    def close_ear(self, node: int, anchor: int, visits: int, length: int) -> int:
        """The first node on the way out from `node` that is beside a member other than `anchor`, or -1."""
        # The first ear is a cycle: both its ends join the root, once it has two nodes.
        self.end = self.part.touches(node, -1 if self.part.count == 1 and length > 1 else anchor)
        while self.end < 0:
            self.expand(node)
            visits -= 1
            if not self.waiting or visits < 0:
                return -1
            node = self.pop()
            self.end = self.part.touches(node, -1 if self.part.count == 1 else anchor)
        return node

    def begin(self) -> None:
        self.search += 1
        self.noise = NOISE * self.rng.unit()
        self.waiting = self.distance = self.popped = 0
        self.first[:] = -1

    def expand(self, node: int) -> None:
        for arc in range(self.part.start[node], self.part.start[node + 1]):
            other = self.part.adjacent[arc]
            if self.part.inside[other] | self.barred[other] | (self.seen[other] == self.search):
                continue
            loss = max(self.rate * self.part.weights[other] - self.part.value[other], 0.0)
            cost = min((loss + HOP + self.noise * self.rng.unit()) * BUCKETS_PER_UNIT + 0.5, BUCKETS - 1)
            bucket = (self.distance + cython.cast(cython.int, cost)) & (BUCKETS - 1)
            self.seen[other], self.part.parent[other] = self.search, node
            self.following[other] = self.first[bucket]
            self.first[bucket] = other
            self.waiting += 1

    def pop(self) -> int:
        while self.first[self.distance] < 0:
            self.distance = (self.distance + 1) & (BUCKETS - 1)
        node = self.first[self.distance]
        self.first[self.distance] = self.following[node]
        self.waiting -= 1
        self.popped += 1
        return node
