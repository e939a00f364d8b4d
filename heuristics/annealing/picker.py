"""Chooses where the next move starts: mostly near a defect, whose price then rises."""

import cython

from biconpart.core.rng import Rng
from biconpart.heuristics.annealing.assignment import Assignment
from biconpart.heuristics.annealing.prices import Prices
from biconpart.heuristics.annealing.restart import LocalRestart

FOCUS_NODES = 0.67  # of the moves at defects, the share that start near an uncovered node
WALK = 2.0  # the most steps away from it


class Picker:
    """A defect is an uncovered node, an overfull part or an underfull part."""

    def __init__(self, state: Assignment, prices: Prices, rng: Rng) -> None:
        self.state = state
        self.prices = prices
        self.rng = rng
        self.restart = LocalRestart(state, prices, rng)
        self.neediest = 0

    def pick(self) -> int:
        nodes, over = self.state.uncovered.size, self.state.overfull.size
        parts = over + self.state.underfull.size
        if nodes + parts == 0 or self.rng.unit() >= self.prices.parameters.focus:
            return self.rng.below(len(self.state.owner))
        if parts == 0 or (nodes > 0 and self.rng.unit() < FOCUS_NODES):
            return self.near_uncovered()
        choice = self.rng.below(parts)
        if choice < over:
            return self.near_overfull(self.state.overfull.items[choice])
        return self.near_underfull(self.state.underfull.items[choice - over])

    def near_uncovered(self) -> int:
        node = self.state.uncovered.items[self.rng.below(self.state.uncovered.size)]
        self.prices.bonus[node] += self.prices.parameters.bonus_step
        node = self.wander(node, cython.cast(cython.int, self.rng.unit() * (WALK + 1)))
        if self.state.owner[node] >= 0:
            self.restart.blame(self.state.owner[node])
        return node

    def near_overfull(self, part: int) -> int:
        self.prices.surcharge[part] += self.prices.parameters.price_step
        self.restart.blame(part)
        return self.wander(self.state.next_member(part), self.rng.below(2))

    def near_underfull(self, part: int) -> int:
        """A trapped root outweighs many nearly full parts, so a Metropolis step favours much room."""
        room = 1.0 * (self.state.limits[part] - self.state.load[part])
        rival = self.state.limits[self.neediest] - self.state.load[self.neediest]
        if room < rival and self.rng.unit() > room / rival:
            part = self.neediest
        self.neediest = part
        self.prices.incentive[part] += self.prices.parameters.incentive_step
        self.restart.blame(part)
        return self.wander(self.state.next_member(part), 1 + self.rng.below(2))

    def wander(self, node: int, steps: int) -> int:
        for _ in range(steps):
            degree = self.state.start[node + 1] - self.state.start[node]
            if degree:
                node = self.state.adjacent[self.state.start[node] + self.rng.below(degree)]
        return node
