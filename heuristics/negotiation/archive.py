"""What negotiations have taught: the going price of each node, and what each part has bid for."""

import numpy as np

from biconpart.core.hints import Hints
from biconpart.core.problem import Doubles, Ints, Longs, Problem, ints
from biconpart.core.shaping.market import Market
from biconpart.core.shaping.shelf import Shelf
from biconpart.heuristics.negotiation.bidder import Bidder
from biconpart.heuristics.negotiation.negotiator import Negotiator

SHAPES = 24  # for each part
MOST_NODES = 8_000_000  # over all shapes
DREAMS = 0.2  # the share of them that are a part's dream
LOOKS = 32  # at the weight that each part bids for
LEARNING = 0.2  # the weight of each look at the prices


class Archive:
    """A negotiator works on a piece of the problem. `nodes` and `parts` give ours for each of its own."""

    def __init__(self, problem: Problem) -> None:
        self.depth = max(1, min(SHAPES, MOST_NODES // problem.size))
        self.shelf = Shelf(len(problem.roots) * self.depth, problem.size)
        self.price = np.zeros(problem.size)
        self.position = ints(problem.size, -1)
        self.stored = ints(len(problem.roots))
        self.bids = np.zeros((LOOKS, len(problem.roots)), np.int64)

    def note_prices(self, market: Market) -> None:
        for node in range(len(self.price)):
            self.price[node] += LEARNING * (market.price[node] - self.price[node])

    def note_shapes(self, negotiator: Negotiator, nodes: Ints, parts: Ints) -> None:
        for part in range(len(parts)):
            bidder = negotiator.bidders[part]
            slot = bidder.held[part]
            ours = parts[part]
            if not bidder.shelf.count[slot] or bidder.rng.unit() < DREAMS:
                slot = bidder.dream_slot(part)
            kept = self.stored[ours] if self.stored[ours] < self.depth else bidder.rng.below(self.depth)
            self.stored[ours] = min(self.stored[ours] + 1, self.depth)
            self.shelf.make_room()
            first = self.shelf.open(ours * self.depth + kept, bidder.shelf.count[slot])
            for entry in range(bidder.shelf.count[slot]):
                self.shelf.nodes[first + entry] = nodes[bidder.shelf.nodes[bidder.shelf.first[slot] + entry]]

    def note_bids(self, negotiator: Negotiator, progress: float) -> None:
        look = int(progress * LOOKS)
        for part in range(len(self.stored)):
            bidder = negotiator.bidders[part]
            self.bids[look, part] = bidder.shelf.load[bidder.held[part]]

    def regrets(self, loads: Longs) -> Doubles:
        """By how much each part's bids went beyond these loads, on average. Roots do not count."""
        return np.maximum(np.asarray(self.bids) - loads, 0).mean(axis=0)

    def shape(self, part: int, chance: float) -> Ints:
        """The one of the part's shapes that `chance`, from 0 to 1, picks."""
        slot = part * self.depth + int(chance * self.stored[part])
        return np.asarray(self.shelf.nodes)[
            self.shelf.first[slot] : self.shelf.first[slot] + self.shelf.count[slot]
        ]

    def hints(self, unit: float) -> Hints:
        shapes = [
            [self.shape(part, (kept + 0.5) / count).copy() for kept in range(count)]
            for part, count in enumerate(self.stored)
        ]
        return Hints(unit * np.maximum(self.price, 0), shapes)

    def brief(self, negotiator: Negotiator, nodes: Ints, parts: Ints) -> None:
        """Give a new negotiator our prices, and what is valid of our shapes in its piece."""
        market = negotiator.market
        for node in range(len(nodes)):
            self.position[nodes[node]] = node
            market.price[node] = self.price[nodes[node]]
        for part in range(len(parts)):
            bidder = negotiator.bidders[part]
            for kept in range(min(self.stored[parts[part]], bidder.memory - 1)):
                self.lend(parts[part] * self.depth + kept, bidder, part, bidder.kept_slot(part, 1 + kept))
            kept = bidder.rng.below(self.depth)
            self.lend(parts[part] * self.depth + kept, bidder, part, bidder.dream_slot(part))
        for node in range(len(nodes)):
            self.position[nodes[node]] = -1

    def lend(self, slot: int, bidder: Bidder, part: int, their_slot: int) -> None:
        bidder.draft.begin(part)
        for entry in range(self.shelf.first[slot], self.shelf.first[slot] + self.shelf.count[slot]):
            if self.position[self.shelf.nodes[entry]] >= 0:
                bidder.draft.add(self.position[self.shelf.nodes[entry]])
        bidder.adopt(part, their_slot)
