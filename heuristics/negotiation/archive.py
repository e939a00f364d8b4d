"""What negotiations have taught: the going price of each node, and what each part has bid for."""

import numpy as np

from biconpart.core.hints import Hints
from biconpart.core.problem import Ints, Problem, ints
from biconpart.core.shaping.market import Market
from biconpart.core.shaping.shapes import Shapes
from biconpart.heuristics.negotiation.bidder import Bidder
from biconpart.heuristics.negotiation.negotiator import Negotiator

SHAPES = 24  # for each part
MOST_NODES = 8_000_000  # over all shapes
NOT_HELD = 0.2  # the share of them that a part remembered, but did not hold
LEARNING = 0.2  # the weight of each look at the prices


class Archive:
    """A negotiator works on a piece of the problem. `nodes` and `parts` give ours for each of its own."""

    def __init__(self, problem: Problem) -> None:
        self.depth = max(1, min(SHAPES, MOST_NODES // problem.size))
        self.shapes = Shapes(len(problem.roots) * self.depth, problem.size)
        self.price = np.zeros(problem.size)
        self.position = ints(problem.size, -1)
        self.stored = ints(len(problem.roots))

    def note_prices(self, market: Market) -> None:
        for node in range(len(self.price)):
            self.price[node] += LEARNING * (market.price[node] - self.price[node])

    def note_shapes(self, negotiator: Negotiator, nodes: Ints, parts: Ints) -> None:
        for part in range(len(parts)):
            bidder = negotiator.bidders[part]
            slot = bidder.held[part]
            ours = parts[part]
            if not bidder.shapes.count[slot] or bidder.rng.unit() < NOT_HELD:
                slot = bidder.kept_slot(part, bidder.rng.below(bidder.memory))
            kept = self.stored[ours] if self.stored[ours] < self.depth else bidder.rng.below(self.depth)
            self.stored[ours] = min(self.stored[ours] + 1, self.depth)
            self.shapes.make_room()
            first = self.shapes.open(ours * self.depth + kept, bidder.shapes.count[slot])
            for entry in range(bidder.shapes.count[slot]):
                self.shapes.nodes[first + entry] = nodes[
                    bidder.shapes.nodes[bidder.shapes.first[slot] + entry]
                ]

    def hints(self, unit: float) -> Hints:
        shapes = [
            [self.shape(part * self.depth + kept) for kept in range(count)]
            for part, count in enumerate(self.stored)
        ]
        return Hints(unit * np.maximum(self.price, 0), shapes)

    def shape(self, slot: int) -> Ints:
        first = self.shapes.first[slot]
        return np.asarray(self.shapes.nodes)[first : first + self.shapes.count[slot]].copy()

    def brief(self, negotiator: Negotiator, nodes: Ints, parts: Ints) -> None:
        """Give a new negotiator our prices, and what is valid of our shapes in its piece."""
        market = negotiator.market
        for node in range(len(nodes)):
            self.position[nodes[node]] = node
            market.price[node] = self.price[nodes[node]]
        for part in range(len(parts)):
            bidder = negotiator.bidders[part]
            for kept in range(min(self.stored[parts[part]], bidder.memory)):
                self.lend(parts[part] * self.depth + kept, bidder, part, bidder.kept_slot(part, kept))
        for node in range(len(nodes)):
            self.position[nodes[node]] = -1

    def lend(self, slot: int, bidder: Bidder, part: int, their_slot: int) -> None:
        bidder.draft.begin(part)
        for entry in range(self.shapes.first[slot], self.shapes.first[slot] + self.shapes.count[slot]):
            if self.position[self.shapes.nodes[entry]] >= 0:
                bidder.draft.add(self.position[self.shapes.nodes[entry]])
        bidder.adopt(part, their_slot)
