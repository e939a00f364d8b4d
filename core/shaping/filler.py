"""Fills a part with ears, those first that cost least for their weight."""

import cython
import numpy as np

from biconpart.core.problem import ints, longs
from biconpart.core.shaping.buckets import Buckets
from biconpart.core.shaping.draft import Draft
from biconpart.core.shaping.forest import Forest

NOISE = 0.26  # the most that a search adds to a toll at random
GRAIN = 4.0  # an ear's key is this many times its tolls for each typical node
FORESIGHT = 7.0  # before an ear is taken, paths of this many nodes at its rate are looked at
PATIENCE, LEAST_PATIENCE = 2.2, 50.0  # visits without an ear: for each member, and on top
DEEPEST_LOSS = 4.0  # dear ears may open the way to cheap ones, but not after this much
REFUSALS = 16  # ears that may fail the conditions before a part counts as full


class Filler:
    """One forest of cheapest paths grows from all members. A link between two of its trees closes an ear.

    A path's `anchor` is the member that it leaves from or, where ears may be closed, its first node after it.
    """

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.market = self.draft.market
        size = len(self.draft.inside)
        self.forest = Forest(size)
        self.ears = Buckets(4 * size)
        is_free_gain = (np.asarray(self.market.weights) == 0) & (np.asarray(self.market.values) > 0)
        self.least_room = 0 if is_free_gain.any() else 1
        self.anchor = ints(size)
        self.expanded = longs(size)

    def fill(self, thrift: float) -> None:
        """Keep the ears up to the one at which value less `thrift` times cost is greatest.

        Under conditions that is among the parts that pass. If there is none, the draft stays as it was.
        """
        if self.draft.count <= self.draft.bare:
            return
        self.draft.vary(NOISE * self.draft.rng.unit(), 0.0)
        self.forest.clear()
        self.ears.clear()
        sources, kept = 0, self.draft.count
        profit = most = patience = 0.0
        self.refusals = 0
        self.excess = self.draft.excess(1e300)
        if self.excess > 0:  # a cure is worth a loss
            most = -DEEPEST_LOSS / 2
        while (
            self.draft.room >= self.least_room and profit > most - DEEPEST_LOSS and self.refusals < REFUSALS
        ):
            if sources < self.draft.count:
                self.start_from(sources)
                patience = PATIENCE * self.draft.count + LEAST_PATIENCE - (self.draft.count - sources)
                sources = self.draft.count
            while patience > 0 and self.forest.frontier.least * GRAIN <= FORESIGHT * self.ears.least:
                node = self.forest.nearest()
                if node < 0:
                    break
                self.expand(node)
                patience -= 1
            if not self.ears.summary:
                break
            self.take_next()
            if self.draft.tests_parts and self.draft.count > sources:
                self.test_ear(sources)
            for position in range(sources, self.draft.count):
                member = self.draft.members[position]
                profit += self.market.values[member] - thrift * self.market.cost[member]
            if profit > most and self.excess == 0:
                most, kept = profit, self.draft.count
        self.draft.truncate(kept)

    def test_ear(self, first: int) -> None:
        """Give `members[first:]` back, unless the part passes with them, or fails by less."""
        excess = self.draft.excess(self.excess)
        if excess == 0 or excess < self.excess:
            self.excess = excess
        else:
            self.draft.truncate(first)
            self.refusals += 1

    def start_from(self, first: int) -> None:
        """Let paths leave from `members[first:]` too."""
        for position in range(first, self.draft.count):
            member = self.draft.members[position]
            self.anchor[member] = member
            self.forest.plant(member)
        for position in range(first, self.draft.count):
            self.expand(self.draft.members[position])

    def expand(self, node: int) -> None:
        distance = self.forest.distance[node]
        weight = self.forest.weight[node]
        if weight > self.draft.room:
            return
        self.expanded[node] = self.forest.search
        self.draft.work += 2 + self.draft.start[node + 1] - self.draft.start[node]
        for arc in range(self.draft.start[node], self.draft.start[node + 1]):
            other = self.draft.adjacent[arc]
            is_new = self.forest.seen[other] != self.forest.search
            if is_new or self.forest.distance[other] > distance:
                toll = self.draft.toll(other) if weight + self.draft.weights[other] <= self.draft.room else 0
                if toll and (is_new or distance + toll < self.forest.distance[other]):
                    self.forest.reach(other, node, distance + toll, weight + self.draft.weights[other], 0)
                    self.anchor[other] = (
                        other if self.draft.closed_ears and not distance else self.anchor[node]
                    )
                    self.expanded[other] = 0
                    continue
            if self.expanded[other] == self.forest.search and self.anchor[other] != self.anchor[node]:
                tolls = distance + self.forest.distance[other]
                load = weight + self.forest.weight[other]
                if tolls and load <= self.draft.room:
                    self.ears.put(self.key(tolls, load), node, other)

    def key(self, tolls: int, load: int) -> int:
        return cython.cast(cython.int, min(GRAIN * tolls / (0.5 + load * self.market.scale), 1e6))

    def take_next(self) -> None:
        """Take the best ear, if it is still one and as good. Its paths may have changed since it was met."""
        promised = self.ears.least
        one = self.ears.pop()
        other = self.ears.tag
        if self.forest.parent[one] == other or self.forest.parent[other] == one:
            return
        self.tolls = 0
        self.load = 0
        if self.trace(one) == self.trace(other) or not self.tolls or self.load > self.draft.room:
            return
        key = self.key(self.tolls, self.load)
        if key > promised and self.ears.is_exact(key):
            self.ears.put(key, one, other)
            return
        self.draft.add_path(self.forest, one)
        self.draft.add_path(self.forest, other)

    def trace(self, node: int) -> int:
        """Add the node's path to `tolls` and `load`, and return its anchor as it is now."""
        first = node
        self.tolls += self.forest.distance[node]
        while not self.draft.inside[node]:
            self.load += self.draft.weights[node]
            self.draft.work += 1
            first = node
            node = self.forest.parent[node]
        return first if self.draft.closed_ears else node
