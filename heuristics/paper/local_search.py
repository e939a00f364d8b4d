"""The paper's Algorithm 5: regrow some parts, and keep the result unless it is worse."""

import cython
import numpy as np

from biconpart.core.problem import Ints, Problem, ints
from biconpart.core.rng import Rng
from biconpart.heuristics.paper.growth import Growth
from biconpart.heuristics.paper.parameters import GrowthParameters
from biconpart.heuristics.paper.selection import Selection


class LocalSearch:
    """`method` is "grow-r", "grow-n", or "grow", which builds every part anew each time."""

    def __init__(
        self, problem: Problem, owner: Ints, method: str, parameters: GrowthParameters, seed: int
    ) -> None:
        self.rng = Rng(seed)
        self.growth = Growth(problem, parameters, self.rng)
        self.selection = Selection(self.growth, self.rng)
        self.regrows = method != "grow"
        self.by_neighbours = method == "grow-n"
        self.regrow_size = min(parameters.regrow_size, 1 << 30)
        self.limit = min(parameters.iterations, 1 << 62)
        self.patience = min(parameters.patience, 1 << 62)
        self.saved = ints(problem.size)
        self.saved_part = ints(problem.size)
        for node in np.flatnonzero(owner != problem.roots_alone()).tolist():
            self.growth.join(node, owner[node])
        self.value = problem.value(owner)
        self.iterations = 0
        self.last_gain = 0
        self.saved_size = 0
        self.ended = False

    def solution(self) -> Ints:
        """The solution as it stands. It is valid even in the middle of an iteration."""
        return np.array(self.growth.owner)

    def advance(self, work: int) -> None:
        """Search until the solution improves, the search ends or `work` more arcs are scanned."""
        before = self.value
        work += self.growth.work
        with cython.nogil:
            while self.value == before and self.growth.work < work and not self.ended:
                if self.growth.growing.size:
                    self.growth.turn()
                    if self.growth.growing.size == 0:
                        self.judge()
                elif self.choose():
                    self.begin()
                else:
                    self.ended = True

    def choose(self) -> bool:
        if self.iterations >= self.limit or self.iterations - self.last_gain > self.patience:
            return False
        if self.iterations == 0 or not self.regrows:
            self.selection.everything()
            return True
        if self.selection.short.size == 0:
            return False
        size = 2 + self.rng.below(self.regrow_size - 1)
        return self.selection.by_neighbours(size) if self.by_neighbours else self.selection.at_random(size)

    def begin(self) -> None:
        self.saved_size = 0
        for position in range(self.selection.chosen.size):
            part = self.selection.chosen.items[position]
            node = self.growth.following[self.growth.roots[part]]
            while node >= 0:
                self.saved[self.saved_size] = node
                self.saved_part[self.saved_size] = part
                self.saved_size += 1
                node = self.growth.following[node]
        self.growth.begin(self.selection.chosen)

    def judge(self) -> None:
        self.iterations += 1
        gain = -self.saved_size
        for position in range(self.selection.chosen.size):
            gain += self.growth.count[self.selection.chosen.items[position]] - 1
        if gain > 0:
            self.value += gain
            self.last_gain = self.iterations
        elif gain < 0:
            for position in range(self.selection.chosen.size):
                self.growth.empty(self.selection.chosen.items[position])
            for position in range(self.saved_size):
                self.growth.join(self.saved[position], self.saved_part[position])
        for position in range(self.selection.chosen.size):
            part = self.selection.chosen.items[position]
            self.selection.short.put(part, self.growth.count[part] < self.growth.limits[part])
