"""Finds the parts that walks miss, by tables over a sample of the nodes with few on each rim."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from biconpart.core.problem import Doubles, Longs, Problem
from biconpart.core.rng import Rng
from biconpart.exact.pricing.contest import Contest
from biconpart.exact.pricing.stock import Stock
from biconpart.exact.pricing.tables.tabulation import MARGIN, Tabulation
from biconpart.exact.pricing.terms import Terms

WARMTH = 0.5  # a part this far below the best counts for 1 / e
GAINFUL = 3  # nodes taken for their profit, for each that is taken for its use
FIRST_BREADTH, WIDENING, NARROWING = 650, 1.1, 0.85
LEAST_WORK, MOST_WORK, OVERRUN = 1_000_000, 4_000_000, 3  # arcs
FEW_HELD, MORE_HELD, WORK_FOR_MORE = 3, 4, 2_000_000  # nodes of a part on one rim
SLACK = 0.05


class Scout:
    """`graph` is a root, as node 0, and its domain. It gives columns to the `stock`, and never a proof."""

    def __init__(self, graph: Problem, stock: Stock, rng: Rng) -> None:
        self._graph, self._stock, self._rng = graph, stock, rng
        self._breadth = float(min(FIRST_BREADTH, graph.size))

    def look(self, terms: Terms, work: float, go_on: Callable[[], bool], usage: Doubles | None) -> Tabulation:
        """The sample is as large as about `work` arcs allow. `usage` is that of each node in recent LPs."""
        work = min(max(work, LEAST_WORK), MOST_WORK)
        is_taken = np.zeros(self._graph.size, bool)
        is_taken[0] = is_taken[self._ranking(terms, usage)[: int(self._breadth)]] = True
        terms = replace(terms, allowed=terms.allowed & is_taken)
        contest = Contest(self._graph, terms.profit, terms.allowed, self._stock.best_profit - MARGIN)
        tabulation = Tabulation(contest, terms, self._stock, SLACK)
        tabulation.explore(self._rng, OVERRUN * work, go_on, FEW_HELD if work < WORK_FOR_MORE else MORE_HELD)
        change = WIDENING if tabulation.is_complete and tabulation.work < work else NARROWING
        self._breadth = min(change * self._breadth, self._graph.size)
        return tabulation

    def _ranking(self, terms: Terms, usage: Doubles | None) -> Longs:
        """The nodes of good parts lead from the root to where the gains are, and new parts need both."""
        nodes, sizes, profits = self._stock.parts(-1e6)
        use = np.zeros(self._graph.size)
        np.maximum.at(use, nodes, np.repeat(np.exp((profits - self._stock.best_profit) / WARMTH), sizes))
        if usage is not None:
            use += usage / max(usage.max(), 1e-9)
        by_use = np.where(use > 0, GAINFUL * _ranks(use), self._graph.size)
        return np.argsort(np.minimum(by_use, _ranks(terms.profit)), kind="stable")


def _ranks(scores: Doubles) -> Longs:
    return np.argsort(np.argsort(-scores, kind="stable"))
