"""Between the user's labels and decimals and a solver's indices and whole numbers."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal, localcontext
from functools import cache
from itertools import compress

import numpy as np

from biconpart.core.problem import FREE, Ints, Longs, Mask, Problem, grouped, ints
from biconpart.instances.instance import Instance, Number, as_written, exact_sum
from biconpart.instances.solution import Solution

SIGNIFICANT_DIGITS = 15  # of the total weight; sums stay exact in doubles and far from overflow


class Units:
    """Counts weight in multiples of `step`, the largest amount that divides every weight.

    Weights that need more than SIGNIFICANT_DIGITS are rounded up, so a part that fits in whole
    units fits in truth. `rounded` tells whether that happened.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.step = Decimal(1)
        self.rounded = False
        if instance.weights is not None and (total := exact_sum(instance.weights)):
            finest = Decimal(1).scaleb(total.adjusted() + 1 - SIGNIFICANT_DIGITS)
            with localcontext(prec=500):
                counts = [as_written(weight) / finest for weight in set(instance.weights)]
                self.rounded = any(count % 1 for count in counts)
                self.step = finest if self.rounded else finest * math.gcd(*map(int, counts))

    def problem(self) -> Problem:
        """The problem to solve: each of its solutions is valid for the instance."""
        return self._problem(ROUND_CEILING)

    def relaxation(self) -> Problem:
        """The problem with weights rounded down: each solution of the instance is valid for it."""
        return self._problem(ROUND_FLOOR)

    def amount(self, count: int) -> Decimal:
        with localcontext(prec=500):
            return count * self.step

    def true_weight(self, nodes: Mask) -> Decimal:
        return self._instance.exact_weight(compress(self._instance.nodes, nodes))

    def owner(self, solution: Solution) -> Ints:
        instance = self._instance
        owner = ints(len(instance.nodes), FREE)
        for part, root in enumerate(instance.roots):
            owner[[instance.index[node] for node in solution.parts[root]]] = part
        return owner

    def solution(self, owner: Ints) -> Solution:
        nodes, roots = self._instance.nodes, self._instance.roots
        parts = zip(roots, grouped(owner, len(roots)), strict=True)
        return Solution({root: tuple(nodes[node] for node in part.tolist()) for root, part in parts})

    def _problem(self, rounding: str) -> Problem:
        instance = self._instance

        @cache
        def count(value: Number, rounding: str) -> int:
            return int((as_written(value) / self.step).to_integral_value(rounding))

        with localcontext(prec=500):
            weights: Longs = np.ones(len(instance.nodes), np.int64)
            if instance.weights is not None:
                weights = np.array([count(weight, rounding) for weight in instance.weights], np.int64)
            total = int(weights.sum())
            limits = [min(count(limit, ROUND_FLOOR), total) for limit in instance.limits]
        roots = [instance.index[root] for root in instance.roots]
        # Rounding must not push a root over a limit that it meets exactly.
        return Problem.from_links(instance.links, weights, roots, np.maximum(limits, weights[roots]))
