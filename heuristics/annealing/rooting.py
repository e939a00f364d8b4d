"""Moves the roots, where the problem leaves them to the solver."""

import numpy as np
from cython.cimports.libc.math import exp, log

from biconpart.core.problem import Mask
from biconpart.core.rng import Rng
from biconpart.heuristics.annealing.assignment import Assignment
from biconpart.heuristics.annealing.prices import Prices

TRIES = 4  # members to try for the new root
TO_NEIGHBOUR = 0.7  # under conditions, the share of a root's steps that try a neighbour
TO_UNCOVERED = 0.7  # the share of jumps that aim at an uncovered node, and not at any candidate


class Rooting:
    """No move may take a root. So one that is picked steps aside, and roots drift to where little happens."""

    def __init__(self, state: Assignment, prices: Prices, rng: Rng, candidates: Mask) -> None:
        self.state = state
        self.prices = prices
        self.rng = rng
        self.is_candidate = candidates.astype(np.uint8)
        self.candidates = np.flatnonzero(candidates).astype(np.int32)

    def step_aside(self, part: int, temperature: float) -> bool:
        """True if that may have made a record."""
        if self.state.count[part] == 1:
            return self.jump(part, temperature)
        if self.state.tests_parts:
            return self.move_under_conditions(part, temperature)
        for _ in range(TRIES):
            node = self.state.next_member(part)
            if self.is_candidate[node] and not self.state.is_root[node]:
                self.state.reroot(part, node)
                break
        return False

    def move_under_conditions(self, part: int, temperature: float) -> bool:
        """Hops and flows depend on the root, so its move is judged like any other. Most steps are short."""
        old = self.state.roots[part]
        node = self.state.next_member(part)
        if self.rng.unit() < TO_NEIGHBOUR:
            first = self.state.start[old]
            neighbour = self.state.adjacent[first + self.rng.below(self.state.start[old + 1] - first)]
            if self.is_candidate[neighbour]:
                node = neighbour
        if node == old or self.state.owner[node] != part or not self.is_candidate[node]:
            return False
        self.state.reroot(part, node)
        self.state.touched.add(part)
        if self.prices.affords_failures(-temperature * log(self.rng.unit())):
            self.state.commit()
            return True
        self.state.reroot(part, old)
        self.state.roll_back()
        return False

    def jump(self, part: int, temperature: float) -> bool:
        """A root that is alone tries its luck elsewhere."""
        old = self.state.roots[part]
        node = self.candidates[self.rng.below(len(self.candidates))]
        if self.state.uncovered.size and self.rng.unit() < TO_UNCOVERED:
            node = self.state.uncovered.items[self.rng.below(self.state.uncovered.size)]
        gain = self.prices.worth(node) - self.prices.worth(old)
        if self.state.owner[node] >= 0 or not self.is_candidate[node]:
            return False
        if self.rng.unit() >= exp(min(gain, 0) / temperature):
            return False
        self.state.assign(node, part)  # first, so that the ring of members is never empty
        self.state.assign(old, -1)
        self.state.reroot(part, node)
        self.state.commit()
        return True
