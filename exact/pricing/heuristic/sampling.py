"""Heuristic pricing by a restricted dynamic program: over a sample of the nodes, with few in each middle set.

Local search misses large parts, and prices that are fitted to the known columns are then poor.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from biconpart.core.problem import Doubles, Longs, Problem
from biconpart.core.rng import Rng
from biconpart.exact.pricing.column_pool import ColumnPool
from biconpart.exact.pricing.dynamic_program.solver import MARGIN, DynamicProgram
from biconpart.exact.pricing.parameters import PricingParameters
from biconpart.exact.pricing.pricing_problem import PricingProblem
from biconpart.exact.pricing.reduced_graph import ReducedGraph

DECAY = 0.5  # the nodes of a column this far below the best count for 1 / e
PROFITABLE_FOR_EACH_USED = 3  # nodes in the sample
FIRST_SAMPLE = 650  # nodes
WIDENING = 1.1
NARROWING = 0.85
LEAST_WORK = 1_000_000
MOST_WORK = 4_000_000
OVERRUN = 3  # times its work, after which a program is given up
WORK_FOR_FOUR = 2_000_000  # with less, a part may have only three nodes in a middle set
SLACK = 0.05


class Sampling:
    """`graph` is a root, as node 0, and its domain. The parts that it finds go to the `pool`."""

    def __init__(self, graph: Problem, pool: ColumnPool, rng: Rng, parameters: PricingParameters) -> None:
        self._graph = graph
        self._pool = pool
        self._rng = rng
        self._parameters = parameters
        self._sample_size = float(min(FIRST_SAMPLE, graph.size))

    def search(
        self, problem: PricingProblem, work: float, go_on: Callable[[], bool], usage: Doubles | None
    ) -> DynamicProgram:
        """The sample is as large as about that `work` allows. `usage` is that of each node in recent LPs."""
        work = min(max(work, LEAST_WORK), MOST_WORK)
        is_taken = np.zeros(self._graph.size, bool)
        is_taken[0] = True
        is_taken[self._ranking(problem, usage)[: int(self._sample_size)]] = True
        problem = replace(problem, allowed=problem.allowed & is_taken)
        reduced = ReducedGraph(self._graph, problem, self._pool.best_profit - MARGIN)
        program = DynamicProgram(reduced, problem, self._pool, SLACK, self._parameters)
        program.explore(self._rng, OVERRUN * work, go_on, most_held=3 if work < WORK_FOR_FOUR else 4)
        change = WIDENING if program.has_all_states and program.work < work else NARROWING
        self._sample_size = min(change * self._sample_size, self._graph.size)
        return program

    def _ranking(self, problem: PricingProblem, usage: Doubles | None) -> Longs:
        """The nodes of good columns lead from the root to where the profits are, and new parts need both."""
        nodes, sizes, profits = self._pool.parts(-1e6)
        use = np.zeros(self._graph.size)
        np.maximum.at(use, nodes, np.repeat(np.exp((profits - self._pool.best_profit) / DECAY), sizes))
        if usage is not None:
            use += usage / max(usage.max(), 1e-9)
        by_use = np.where(use > 0, PROFITABLE_FOR_EACH_USED * _ranks(use), self._graph.size)
        return np.argsort(np.minimum(by_use, _ranks(problem.profit)), kind="stable")


def _ranks(scores: Doubles) -> Longs:
    return np.argsort(np.argsort(-scores, kind="stable"))
