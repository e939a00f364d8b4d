"""Reduced-cost fixing against a fractional knapsack. At good prices it leaves few nodes of a domain.

Take the rate of profit to weight at which a knapsack of the root's room fills, and call what a node falls
short of that rate its cost. No part profits more than the knapsack less its nodes' costs. So a part that
beats a threshold has a budget for costs as well as for weight, and preprocessing's cycle test applies to
both.
"""

import math
from dataclasses import replace

import numpy as np

from biconpart.core.knapsack import knapsack
from biconpart.core.problem import FREE, Doubles, Ints, Longs, Mask, Problem, Subproblem, ints
from biconpart.exact.preprocessing.chains import lightest_parts
from biconpart.exact.preprocessing.domains import UNLIMITED
from biconpart.exact.preprocessing.reduction import with_chains_joined
from biconpart.exact.pricing.pricing_problem import PricingProblem

COST_UNITS = 2**30  # in the knapsack's value; costs are whole numbers, rounded down
LEAST_SHRINKING = 0.9  # the tests are repeated while they leave less than this share of the nodes


class ReducedGraph:
    """`graph` is the root, as node 0, and the nodes of all parts that profit more than `threshold`.

    Its chains are joined. `image` has each node of the domain there, or FREE. `bound` is on all parts but the
    root alone.
    """

    def __init__(self, domain: Problem, problem: PricingProblem, threshold: float) -> None:
        self.graph = domain
        self.image = np.arange(domain.size, dtype=np.int32)
        self.profit: Doubles = problem.profit
        self.threshold = threshold
        self._keep(problem.allowed)
        bound = size_before = math.inf
        while 1 < self.graph.size < LEAST_SHRINKING * size_before:
            size_before = self.graph.size
            self._set_costs()
            budget = int(max(self.knapsack_value - threshold, 0) * self.cost_scale) + 1
            is_affordable, least_cost = self._within(self.costs, budget)
            bound = min(bound, self.knapsack_value - least_cost / self.cost_scale)
            self._keep(is_affordable)
            fits, _ = self._within(self.graph.weights, int(self.graph.limits[0]))
            self._keep(fits)
        self.graph, image = with_chains_joined(self.graph)
        self._map(image)
        self._set_costs()
        bound_above_threshold = min(bound, self.knapsack_value) if self.graph.size > 1 else -math.inf
        self.bound = max(bound_above_threshold, threshold)

    def in_the_domain(self, nodes: Ints) -> Ints:
        """The nodes that these stand for."""
        return np.flatnonzero(np.isin(self.image, nodes)).astype(np.int32)

    def _set_costs(self) -> None:
        weights = np.append(0, self.graph.weights[1:])
        room = int(self.graph.limits[0] - self.graph.weights[0])
        rate, self.knapsack_value = knapsack(self.profit, weights, room)
        surplus = self.profit - rate * weights
        self.cost_scale = COST_UNITS / max(self.knapsack_value, 1e-9)
        self.costs = np.clip(-surplus * self.cost_scale - 1, 0, 2 * COST_UNITS).astype(np.int64)

    def _within(self, amounts: Longs, limit: int) -> tuple[Mask, float]:
        """The nodes of parts that spend at most `limit`, and the least that any such part spends."""
        found = lightest_parts(replace(self.graph, weights=amounts)).within(0, limit, UNLIMITED)
        assert found is not None
        nodes, spent = found
        is_reached = np.arange(self.graph.size) == 0
        is_reached[nodes] = True
        return is_reached, float(spent.min(initial=limit))

    def _keep(self, kept: Mask) -> None:
        if not kept.all():
            nodes = np.flatnonzero(kept)
            image = ints(self.graph.size, FREE)
            image[nodes] = np.arange(len(nodes))
            self.graph = Subproblem(self.graph, nodes).problem
            self._map(image)

    def _map(self, image: Ints) -> None:
        is_kept = image != FREE
        self.profit = np.bincount(image[is_kept], self.profit[is_kept]).astype(np.float64)
        self.image = np.append(image, np.int32(FREE))[self.image]
