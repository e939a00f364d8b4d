"""The Lagrangian relaxation of a part's weight limit, at four rates.

At any rate, a part that fits profits at most its profit less its weight at that rate, plus the room at it.
"""

import numpy as np

from biconpart.core.knapsack import knapsack
from biconpart.core.problem import FREE
from biconpart.exact.pricing.pricing_problem import PricingProblem
from biconpart.exact.pricing.reduced_graph import ReducedGraph

SHARES = np.array([1, 0.6, 0.3, 0])  # of the rate at which a knapsack fills
LEAST_RATE = 0.3  # of that knapsack's mean rate
ROUNDING = 1e-11
BARRED = -1e9


class WeightRelaxation:
    """The pricing `problem` on a `reduced` graph, which may be from other prices. The root counts for
    nothing.

    A node's `amounts` are its profit less its weight at each of the `rates`. In any column, no part profits
    more than its nodes' amounts plus `room_worth`.
    """

    def __init__(self, reduced: ReducedGraph, problem: PricingProblem) -> None:
        graph = reduced.graph
        self.graph = graph
        triples = np.sort(np.append(reduced.image, FREE)[problem.triples], axis=1)
        # Two of a triple may lie on one chain, whose node then pays the charge alone.
        is_one = (triples[:, 1] == triples[:, 0]) | (triples[:, 1] == triples[:, 2])
        self.triples = triples[~is_one]
        self.charges = problem.cut_prices[~is_one]
        nodes = np.append(reduced.image, triples[is_one, 1])
        profits = np.append(np.where(problem.allowed, problem.profit, BARRED), -problem.cut_prices[is_one])
        self.profit = np.append(0, np.bincount(nodes + 1, profits)[2:])
        self.weights = np.append(0, graph.weights[1:])
        self.room = int(graph.limits[0] - graph.weights[0])
        rate, ceiling = knapsack(self.profit, self.weights, self.room)
        self.rates = SHARES * max(rate, LEAST_RATE * ceiling / max(self.room, 1))
        self.amounts = self.profit[:, None] - np.outer(self.weights, self.rates)
        self.room_worth = self.rates * self.room
        self.room_worth += ROUNDING * (self.room_worth + self.profit.clip(0).sum() + 1)
