"""The part that is being made, and what each node costs it on a path."""

from typing import Any

import cython
import numpy as np

from biconpart.core.blocks import BlockSearch
from biconpart.core.excess.meter import ExcessMeter
from biconpart.core.problem import Problem, ints, longs
from biconpart.core.rng import Rng
from biconpart.core.shaping.market import Market
from biconpart.core.shaping.parameters import DEFAULTS, ShapingParameters

UNIT = 24.0  # tolls are whole numbers, and a typical node is worth this many
DEAREST = 30.0
HOP = 0.025  # what even a free node costs
SITES = 3  # for a root that moves
JITTER = 4096  # the number of different noises


class Draft:
    """`members[:count]` are in the order in which they came, the root first.

    `room` is the weight left, and `value` what they add to the root.

    Where roots may move, the first member is a node without links, and `root` is the second: any candidate,
    which has its price like the others. A part without a cycle has `bare` members.
    """

    def __init__(
        self, problem: Problem, market: Market, rng: Rng, parameters: ShapingParameters = DEFAULTS
    ) -> None:
        fields: Any = vars(parameters)  # compiled, this fills a C struct
        self.parameters: ShapingParameters = fields
        self.start = problem.start
        self.adjacent = problem.adjacent
        self.weights = problem.weights
        self.roots = problem.roots
        self.limits = problem.limits
        self.closed_ears = problem.rule.closed_ears
        self.values = problem.values
        self.market = market
        self.rng = rng
        self.inside = ints(problem.size)
        self.members = ints(problem.size)
        self.familiar = longs(problem.size)
        self.blocks = BlockSearch(problem.start, problem.adjacent, problem.weights, self.inside, problem.rule)
        self.jitter = np.empty(problem.size + JITTER, np.float32)
        for position in range(len(self.jitter)):
            self.jitter[position] = self.rng.unit()
        self.roots_move = problem.candidates is not None
        is_candidate = problem.is_root() if problem.candidates is None else problem.candidates
        self.is_candidate = is_candidate.astype(np.uint8)
        self.candidates = np.flatnonzero(is_candidate).astype(np.int32)
        self.bare = 2 if self.roots_move else 1
        self.meter = ExcessMeter(problem) if problem.conditions else None
        self.tests_parts = problem.tests_parts
        self.count = 0
        self.edition = 0
        self.work = 0

    def begin(self, part: int) -> None:
        self.truncate(0)
        self.root = self.roots[part]
        self.limit = self.limits[part]
        self.room = self.limits[part]
        self.value = -self.values[self.root]
        self.add(self.root)
        self.edition += 1
        self.banned = -1
        self.discount = 1.0

    def add(self, node: int) -> None:
        self.inside[node] = True
        self.members[self.count] = node
        self.count += 1
        self.room -= self.weights[node]
        self.value += self.values[node]

    def add_path(self, parent: Any, node: int) -> None:
        """Add `node`, and its way back along `parent` up to the first member."""
        while not self.inside[node]:
            self.add(node)
            node = parent[node]

    def truncate(self, count: int) -> None:
        while self.count > count:
            self.count -= 1
            self.inside[self.members[self.count]] = False
            self.room += self.weights[self.members[self.count]]
            self.value -= self.values[self.members[self.count]]

    def cut_back(self) -> None:
        """Keep only what is a valid part with the root. The rest stays familiar, and gets the `discount`."""
        self.blocks.work = 0
        count = self.blocks.through(self.root) if not self.roots_move or self.move_root() else 0
        self.work += self.blocks.work // 2 + 10
        for position in range(self.count):
            self.familiar[self.members[position]] = self.edition
        self.truncate(self.bare - 1)
        for position in range(count):
            self.add(self.blocks.members[position])

    def excess(self, most: float) -> float:
        """By how much it fails its conditions, as `ExcessMeter.excess` says it."""
        if self.meter is None or not self.tests_parts or self.count <= self.bare:
            return 0
        self.meter.begin(self.members[self.bare - 1])
        for position in range(self.bare, self.count):
            self.meter.add(self.members[position])
        self.meter.work = 0
        excess = self.meter.excess(most)
        self.work += self.meter.work
        return excess

    def keep_if_passing(self) -> None:
        if self.excess(0) > 0:
            self.truncate(1)

    def move_root(self) -> bool:
        """To a random member or, under conditions, to the first. False if none is a candidate."""
        first = 1 if self.tests_parts else self.rng.below(self.count)
        for step in range(self.count):
            self.root = self.members[(first + step) % self.count]
            if self.is_candidate[self.root]:
                return True
        return False

    def take_root(self) -> None:
        """The cheapest of a few candidates, if any is free and fits."""
        best, least = -1, 1e300
        for _ in range(SITES):
            node = self.candidates[self.rng.below(len(self.candidates))]
            cost = self.market.cost[node] / (self.market.values[node] + 1)
            if cost < least and not self.market.closed[node] and self.weights[node] <= self.room:
                best, least = node, cost
        if best >= 0:
            self.root = best
            self.add(best)

    def vary(self, most_noise: float) -> None:
        """Draw new tolls."""
        self.noise = most_noise * self.rng.unit()
        self.offset = self.rng.below(JITTER)

    def toll(self, node: int) -> int:
        """At least 1, or 0 if the node may not be entered."""
        if self.market.closed[node] or node == self.banned:
            return 0
        if self.meter is not None and not self.meter.may_hold(self.root, node):
            return 0
        weight = self.market.weights[node]
        toll = self.market.cost[node] + self.market.shortfall[node] + self.market.lift * weight
        toll = max(toll, 0.0) + HOP + self.noise * self.jitter[node + self.offset]
        if self.familiar[node] == self.edition:
            toll *= self.discount
        return 1 + cython.cast(cython.int, UNIT * min(toll, DEAREST))
