"""Heuristic pricing: anneals one root's part for its profit. What it finds is a column, and never a proof."""

import cython
import numpy as np

from biconpart.core.problem import Doubles, Ints, Mask, Problem, ints
from biconpart.core.rng import Rng
from biconpart.exact.pricing.walk.walk import PartWalk

STAGE = 20  # moves between changes of the temperature and of the price of weight
RATE_STEP = 0.06
LARGEST_RATE = 3.0
COLD = 0.05


class LocalSearch:
    """`graph` is a root, as node 0, and its domain."""

    def __init__(self, graph: Problem, seed: object) -> None:
        self.value = np.zeros(graph.size)
        self.walk = PartWalk(graph, self.value, Rng(seed))
        self.walk.limit = graph.limits[0]
        self.best, self.best_count, self.best_profit = ints(graph.size), 0, 0.0

    def improve(
        self,
        start: Ints,
        profit: Doubles,
        allowed: Mask,
        moves: int,
        hot: float,
        least_rate: float,
        kick: bool = True,
    ) -> Ints:
        """The best valid part met on a walk from the valid part `start`; the root alone if there was none."""
        np.asarray(self.value)[:] = profit
        np.asarray(self.walk.ears.barred)[1:] = ~allowed[1:]
        np.asarray(self.walk.part.fallen)[: len(start)] = start
        self.walk.part.begin(0)
        self.walk.part.adopt(len(start))
        self.walk.part.commit()
        self.walk.release()
        if kick:
            self.walk.kick(len(self.best))
        self.anneal(moves, hot, least_rate)
        return np.sort(self.best[: self.best_count])

    def anneal(self, moves: int, hot: float, least_rate: float) -> None:
        """A price on weight holds the load near the limit. A negative one pushes a small part to grow."""
        with cython.nogil:
            self.best[0], self.best_count, self.best_profit = 0, 1, -1e300
            if self.walk.part.load <= self.walk.limit:
                self.save()
            for stage in range(moves // STAGE):
                if 3 * stage * STAGE > 2 * moves:
                    self.walk.release()
                self.walk.temperature = hot * (COLD / hot) ** (stage * STAGE / (moves + 0.0))
                rate = self.walk.rate + (RATE_STEP if self.walk.part.load > self.walk.limit else -RATE_STEP)
                self.walk.set_rate(max(least_rate, min(rate, LARGEST_RATE)))
                for _ in range(STAGE):
                    self.walk.step(self.walk.any_member())
                    if (
                        self.walk.part.profit > self.best_profit + 1e-9
                        and self.walk.part.load <= self.walk.limit
                    ):
                        self.save()

    def save(self) -> None:
        if self.walk.part.count > 1:
            self.best_count, self.best_profit = self.walk.part.count, self.walk.part.profit
            for position in range(self.best_count):
                self.best[position] = self.walk.part.members.items[position]
