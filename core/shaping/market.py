"""What each node costs a part: a price that follows demand, and a charge for each other part on it."""

import numpy as np

from biconpart.core.problem import Problem, ints

PASSAGE = 4.5  # a node's price moves as if it weighed this much more, since even a weightless one is a way
HASTE = 0.3  # what each sweep of overlap adds to that
MOST_HASTE = 20.0
OVERLAP = 1.5  # likewise, for the charge
SUBSIDY = 6.0  # in a full cover, a price may fall to minus this many weights
LIFT = 1.5  # and paths count each cost as this many weights higher, since they cannot take one below 0


class Market:
    """`users` counts the parts that hold each node. All amounts are in typical nodes of `unit` weight,
    whose value is `rate` times that. A path pays a node's `shortfall` from that rate as if it were a price.

    The charge has a share, `tenure`, of the price. Without it, two parts that both need a narrow place can
    take turns at it for ever, as its price rises and falls.
    """

    def __init__(self, problem: Problem, unit: float, rate: float, full_cover: bool) -> None:
        self.scale = 1 / unit
        self.weights = problem.weights / unit
        self.value_scale = 1 / (rate * unit)
        self.values = problem.values / (rate * unit)
        self.shortfall = np.asarray(self.weights) - np.asarray(self.values)
        self.price, self.haste, self.cost = (np.zeros(problem.size) for _ in range(3))
        self.users = ints(problem.size)
        self.closed = problem.is_root().astype(np.int32)
        self.floor, self.lift = (-SUBSIDY, LIFT) if full_cover else (0.0, 0.0)
        if problem.own_values is not None:  # so that paths can tell the best nodes from good ones
            self.lift += min(LIFT, max(0.0, -np.quantile(self.shortfall, 0.2)))
        self.firmness = 0.0
        self.tenure = 0.0

    def adjust(self, step: float, first: int, end: int) -> None:
        """A subgradient step on a range of nodes: a shared one's price rises, and an unused one's falls."""
        for node in range(first, end):
            surplus = self.users[node] - 1
            pace = max(self.weights[node], self.values[node]) + PASSAGE
            if surplus > 0:
                pace += self.haste[node]
                self.haste[node] = min(self.haste[node] + HASTE, MOST_HASTE)
            else:
                self.haste[node] = 0.9 * self.haste[node] + 1e-30
            self.price[node] = max(self.price[node] + step * pace * surplus, self.floor * self.weights[node])
            self.set_cost(node)

    def use(self, node: int, change: int) -> None:
        self.users[node] += change
        self.set_cost(node)

    def forget_claims(self) -> None:
        for node in range(len(self.users)):
            self.use(node, -self.users[node])

    def set_cost(self, node: int) -> None:
        size = max(self.weights[node], self.values[node])
        charge = self.firmness * (size + OVERLAP) + self.tenure * max(self.price[node], 0.0)
        self.cost[node] = self.price[node] + charge * self.users[node]
