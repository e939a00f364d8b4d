"""Bounds that heed the room without counting weights: profit less weight at a rate, plus the room at it."""

import numpy as np

from biconpart.core.knapsack import knapsack
from biconpart.core.problem import FREE
from biconpart.exact.pricing.contest import Contest
from biconpart.exact.pricing.terms import Terms

SHARES = np.array([1, 0.6, 0.3, 0])  # of the rate at which a knapsack fills
LEAST_RATE = 0.3  # of that knapsack's mean rate
ROUNDING = 1e-11
BARRED = -1e9


class Scale:
    """The `terms` for the nodes of a contest, which may be from other prices. The root counts for nothing.

    Each node has a line of `amounts`, with one for each of the `rates`. No part profits more than its nodes'
    amounts and the `allowances`, in any column.
    """

    def __init__(self, contest: Contest, terms: Terms) -> None:
        graph = self.graph = contest.graph
        triples = np.sort(np.append(contest.image, FREE)[terms.triples], axis=1)
        # Two of a triple may lie on one chain, whose node then pays the charge alone.
        is_one = (triples[:, 1] == triples[:, 0]) | (triples[:, 1] == triples[:, 2])
        self.triples, self.charges = triples[~is_one], terms.charges[~is_one]
        nodes = np.append(contest.image, triples[is_one, 1])
        profits = np.append(np.where(terms.allowed, terms.profit, BARRED), -terms.charges[is_one])
        self.profit = np.append(0, np.bincount(nodes + 1, profits)[2:])
        self.weights, self.room = np.append(0, graph.weights[1:]), int(graph.limits[0] - graph.weights[0])
        rate, ceiling = knapsack(self.profit, self.weights, self.room)
        self.rates = SHARES * max(rate, LEAST_RATE * ceiling / max(self.room, 1))
        self.amounts = self.profit[:, None] - np.outer(self.weights, self.rates)
        self.allowances = self.rates * self.room
        self.allowances += ROUNDING * (self.allowances + self.profit.clip(0).sum() + 1)
