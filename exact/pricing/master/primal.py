"""The primal heuristic of branch and price: it rounds the fractional solution of each node of the tree."""

import time

import numpy as np

from biconpart.core.problem import FREE, Doubles
from biconpart.exact.pricing.master.lagrangian import Lagrangian
from biconpart.exact.pricing.subproblem.pricer import Support
from biconpart.exact.rounding import Rounding

SECONDS_FOR_AN_ARC = 1e-8  # about
LONGEST = 0.25  # seconds of one rounding, which cannot be interrupted
REPEATABLE_WORK = 2_000_000  # arcs, where the clock must steer nothing


class SupportRounding:
    """Columns that meet cannot be taken whole. So each part grows from the nodes that its columns hold."""

    def __init__(self, lagrangian: Lagrangian) -> None:
        self._run = run = lagrangian.run
        self._share = lagrangian.parameters.rounding_share
        self._began = time.perf_counter()
        self._seconds = 0.0
        self._calls = 0
        self._domains = list(run.problem.roots[:, np.newaxis])  # a root that is not priced keeps its part
        for pricer in lagrangian.pricers:
            self._domains[pricer.index] = pricer.nodes
        first = np.cumsum([0, *map(len, self._domains)]).tolist()
        self._rounding = Rounding(run.problem, first, np.concatenate(self._domains), run.seed)

    def round(self, support: Support) -> None:
        self._offer_whole(support)
        self._calls += 1
        if (work := self._work_allowed()) <= 0:
            return
        began = time.perf_counter()
        with self._run.monitor.phase("primal heuristics"):
            point = self._point(support)
            self._rounding.offer_to(self._run, point, int(work / len(point)))
        self._seconds += time.perf_counter() - began

    def _work_allowed(self) -> float:
        run = self._run
        if run.limits.must_repeat:  # ever more rarely: at the calls 1, 2, 4, ...
            return REPEATABLE_WORK if self._share and self._calls.bit_count() == 1 else 0
        owed = self._share * (time.perf_counter() - self._began) - self._seconds
        return min(owed, LONGEST, run.seconds_left / 4) / SECONDS_FOR_AN_ARC

    def _point(self, support: Support) -> Doubles:
        held = [np.zeros(len(domain)) for domain in self._domains]
        for column, share in support:
            part = column.pricer.index
            held[part][np.isin(self._domains[part], column.nodes)] += share
        return np.concatenate(held).clip(0, 1)

    def _offer_whole(self, support: Support) -> None:
        """By falling share, each column that meets no earlier one. Of a whole solution, that is all."""
        problem = self._run.problem
        owner = np.full(problem.size, FREE, np.int32)
        for column, _ in sorted(support, key=lambda pair: -pair[1]):
            if (owner[column.nodes] == FREE).all():
                owner[column.nodes] = column.pricer.index
        owner[problem.roots] = np.arange(len(problem.roots))
        self._run.offer(owner)
