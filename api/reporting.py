"""The solutions that a user's method hands in as it goes. Only those that pass the checker count."""

import time
from decimal import Decimal

from biconpart.core.trace import Trace
from biconpart.instances.checker import check
from biconpart.instances.instance import Instance
from biconpart.instances.solution import Solution


class Reported:
    """`best` is the best valid solution so far, if any."""

    def __init__(self, instance: Instance, began: float, bound: Decimal) -> None:
        self._instance, self._bound = instance, bound
        self.trace: Trace[Decimal] = Trace(began)
        self.best: Solution | None = None
        self.value, self.found_at = Decimal(-1), began

    def add(self, solution: Solution) -> None:
        """One that is no better is not checked, so that reporting often is cheap."""
        moment, instance = time.monotonic(), self._instance
        value = instance.exact_weight(node for node in solution.covered if node in instance.index)
        if value > self.value and not check(instance, solution):
            self.best, self.value, self.found_at = solution, value, moment
            self.trace.add(moment, value, self._bound)
