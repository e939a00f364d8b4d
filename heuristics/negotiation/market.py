"""What each node is worth to a part: its weight, less a price that follows demand."""

import numpy as np

from biconpart.core.problem import Problem, ints

PASSAGE = 6.0  # a node's price moves as if it weighed this much more, since even a weightless one is a way
HASTE = 0.2  # what each round of overlap adds to that
MOST_HASTE = 20.0
OVERLAP = 1.5  # likewise, for what a shared node costs
BONUS = 3.0  # in a full cover, a price may fall to minus this many weights


class Market:
    """`users` counts the parts that hold each node. All amounts are in typical nodes."""

    def __init__(self, problem: Problem, full_cover: bool) -> None:
        self.weights = problem.weights / problem.typical_weight
        self.price, self.haste, self.value = (
            np.zeros(problem.size),
            np.zeros(problem.size),
            np.zeros(problem.size),
        )
        self.users = ints(problem.size)
        self.floor = -BONUS if full_cover else 0.0
        self.firmness = 0.0

    def adjust(self, step: float) -> None:
        """A subgradient step: the price of a shared node rises, and that of an unused one falls."""
        for node in range(len(self.users)):
            surplus, pace = self.users[node] - 1, self.weights[node] + PASSAGE
            if surplus > 0:
                pace += self.haste[node]
                self.haste[node] = min(self.haste[node] + HASTE, MOST_HASTE)
            else:
                self.haste[node] = 0.9 * self.haste[node] + 1e-30
            self.price[node] = max(self.price[node] + step * pace * surplus, self.floor * self.weights[node])
            self.use(node, 0)

    def use(self, node: int, change: int) -> None:
        self.users[node] += change
        weight = self.weights[node]
        self.value[node] = weight - self.price[node] - self.firmness * (weight + OVERLAP) * self.users[node]
