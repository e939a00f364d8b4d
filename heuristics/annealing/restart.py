"""Starts a few parts again from their roots where prices have long failed to mend a defect."""

import cython
import numpy as np

from biconpart.core.index_set import IndexSet
from biconpart.core.rng import Rng
from biconpart.heuristics.annealing.assignment import Assignment
from biconpart.heuristics.annealing.prices import Prices

MOST_PARTS = 15  # the most parts that a restart clears


class LocalRestart:
    """`picks` counts the moves spent on defects at each part."""

    def __init__(self, state: Assignment, prices: Prices, rng: Rng) -> None:
        self.state = state
        self.prices = prices
        self.rng = rng
        size, parts = len(state.owner), len(state.roots)
        self.reached = IndexSet(size)
        self.parts = IndexSet(parts)
        self.picks = np.zeros(parts)
        self.threshold = self.prices.parameters.restart_after * (size / parts + 10)

    def blame(self, part: int) -> None:
        self.picks[part] += 1
        if self.picks[part] > self.threshold:
            self.clear_around(part)

    def clear_around(self, part: int) -> None:
        """Clear `part` and the parts met first on the way out from its root."""
        wanted = 2 + cython.cast(cython.int, self.rng.unit() * (MOST_PARTS - 1))
        self.reached.size = 0
        self.parts.size = 0
        self.reached.add(self.state.roots[part])
        position = 0
        while position < self.reached.size and self.parts.size < wanted:
            node = self.reached.items[position]
            position += 1
            if self.state.owner[node] >= 0:
                self.parts.add(self.state.owner[node])
            self.prices.bonus[node] = 0
            self.state.work += self.state.start[node + 1] - self.state.start[node]
            for arc in range(self.state.start[node], self.state.start[node + 1]):
                self.reached.add(self.state.adjacent[arc])
        for position in range(self.parts.size):
            self.clear(self.parts.items[position])
        self.state.commit()

    def clear(self, part: int) -> None:
        self.picks[part] = 0
        self.prices.incentive[part] = 0
        self.prices.surcharge[part] = 0
        node = self.state.following[self.state.roots[part]]
        while not self.state.is_root[node]:
            self.state.assign(node, -1)
            self.prices.bonus[node] = 0
            node = self.state.following[node]
