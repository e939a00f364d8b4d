"""Where a root's best part is out of reach, pricing proves that none beats the best known by an aspiration.

Few nodes can be in a part that wins by much. So a high aspiration takes milliseconds, and the work grows
about exponentially as it falls. Aspirations are in the mean value of a node.
"""

import math

from biconpart.exact.pricing.dynamic_program.solver import MARGIN

TRIVIAL = 50_000  # work; after a dynamic program that took less, the aspiration is halved
AIM = 3_000_000  # the work that the next one should take, but at least `GROWTH` times that of the last
GROWTH = 4.0
STEEPNESS = 1.1  # the logarithm of the work grows by about this much as the aspiration shrinks by 1
LEAST_STEP = 0.125  # of the aspiration
LEAST_ASPIRATION = 0.3  # a smaller one is dropped
LEAST_BOLDNESS = 0.125
DEAR = 4_000_000  # work, from which a root begins with aspirations at the next prices too


class Aspirations:
    """Those of the dynamic program. While a root is not dear, it seeks its best part at once."""

    def __init__(self, is_dear: bool) -> None:
        self.is_dear = is_dear
        self.reset()

    def reset(self) -> None:
        """For new prices."""
        self._boldness = 1.0  # the share of each step that is taken
        self._last_work = 0

    @property
    def is_stuck(self) -> bool:
        return self._boldness == LEAST_BOLDNESS

    def next(self, looseness: float) -> float:
        """`looseness` is how far the bound is above the best known profit."""
        if not self.is_dear:
            return -MARGIN  # the parts just below the best are kept, for later prices
        if self._last_work > TRIVIAL:
            growth = max(GROWTH, AIM / self._last_work)
            step = max(math.log(growth) / STEEPNESS, LEAST_STEP * looseness)
        else:
            step = max(looseness / 2, 1)
        aspiration = looseness - self._boldness * step
        return aspiration if aspiration > LEAST_ASPIRATION else 0.0

    def after_success(self, work: int, is_solved: bool) -> None:
        if is_solved:
            self.is_dear = work > DEAR
        self._last_work = work

    def after_failure(self) -> None:
        if self.is_dear:
            self._boldness = max(self._boldness / 2, LEAST_BOLDNESS)
        self.is_dear = True
