"""What each node costs a part: a price that follows demand, and a charge for each other part on it."""

import numpy as np

from biconpart.core.problem import Problem, ints

PASSAGE = 4.5  # a node's price moves as if it weighed this much more, since even a weightless one is a way
OVERLAP = 1.5  # likewise, for the charge
MOST_HISTORY = 20.0
MOST_LIFT_FOR_VALUES = 1.5
LIFT_STEP = 0.5  # the most by which the lift follows the prices in one sweep
SUBSIDY = 7.0  # where prices may fall below 0, they stop at minus this many weights


class Market:
    """`users` counts the parts that hold each node. All amounts are in typical nodes of `unit` weight,
    whose value is `rate` times that. A path pays a node's `shortfall` from that rate as if it were a price.

    Each other part on a node costs a `charge` for its size, and a share of its price. Without the latter,
    two parts that both need a narrow place can take turns at it for ever, as its price rises and falls.

    With a share `clipped`, prices may fall below 0. Paths cannot take such a cost, so they count each as
    `lift` weights higher. That follows the prices, so that about this share of them is still cut off at 0.
    """

    def __init__(self, problem: Problem, unit: float, rate: float, clipped: float = 0.0) -> None:
        self.scale = 1 / unit
        self.weights = problem.weights / unit
        self.value_scale = 1 / (rate * unit)
        self.values = problem.values / (rate * unit)
        self.shortfall = np.asarray(self.weights) - np.asarray(self.values)
        self.price, self.history, self.cost = (np.zeros(problem.size) for _ in range(3))
        self.users = ints(problem.size)
        self.closed = problem.is_root().astype(np.int32)
        self.floor = -SUBSIDY if clipped else 0.0
        self.clipped = clipped
        self.lift = 0.0
        if problem.own_values is not None:  # so that paths can tell the best nodes from good ones
            self.lift += min(MOST_LIFT_FOR_VALUES, max(0.0, -np.quantile(self.shortfall, 0.2)))
        self.least_lift = self.lift
        self.charge = 0.0
        self.price_charge = 0.0

    def adjust(self, step: float, history_step: float, first: int, end: int) -> None:
        """A subgradient step on a range of nodes: a shared one's price rises, and an unused one's falls.

        It rises faster with the node's `history` of being shared, as in the router PathFinder.
        """
        below = 0
        for node in range(first, end):
            surplus = self.users[node] - 1
            pace = max(self.weights[node], self.values[node]) + PASSAGE
            if surplus > 0:
                pace += self.history[node]
                self.history[node] = min(self.history[node] + history_step, MOST_HISTORY)
            else:
                self.history[node] = 0.9 * self.history[node] + 1e-30
            self.price[node] = max(self.price[node] + step * pace * surplus, self.floor * self.weights[node])
            self.set_cost(node)
            below += self.price[node] < -self.lift * self.weights[node]
        if self.floor:
            too_many = below / (end - first + 1.0) - self.clipped
            self.lift = max(self.lift + LIFT_STEP * too_many, self.least_lift)

    def use(self, node: int, change: int) -> None:
        self.users[node] += change
        self.set_cost(node)

    def forget_claims(self) -> None:
        for node in range(len(self.users)):
            self.use(node, -self.users[node])

    def set_cost(self, node: int) -> None:
        size = max(self.weights[node], self.values[node])
        charge = self.charge * (size + OVERLAP) + self.price_charge * max(self.price[node], 0.0)
        self.cost[node] = self.price[node] + charge * self.users[node]
