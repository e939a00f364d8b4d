"""Primal heuristics: rounding a fractional solution, and solving the restricted master as a MIP."""

import numpy as np

from biconpart.core.problem import FREE
from biconpart.exact.pricing.master.lagrangian import Lagrangian
from biconpart.exact.pricing.subproblem.pricer import Column, Support
from biconpart.exact.set_packing import best_packing

MOST_PACKED = 1_500  # columns


class PrimalHeuristics:
    def __init__(self, lagrangian: Lagrangian) -> None:
        self._lagrangian = lagrangian
        self._run = lagrangian.run
        self._recent: dict[bytes, Column] = {}

    def round(self, support: Support) -> None:
        """Take its columns by falling share, and remember them for `pack`."""
        self._offer([column for column, _ in sorted(support, key=lambda pair: -pair[1])])
        self._recent |= {np.sort(column.nodes).tobytes(): column for column, _ in support}
        self._recent = dict(list(self._recent.items())[-MOST_PACKED:])

    def pack(self) -> None:
        run = self._run
        columns = list(self._recent.values())
        gains = [float(self._lagrangian.values[column.nodes].sum()) for column in columns]
        seconds = run.seconds_left / 4 if run.limits.must_repeat else min(run.seconds_left / 20, 2)
        with run.monitor.phase("primal heuristics"):
            chosen = best_packing([column.nodes for column in columns], gains, run.problem.size, seconds)
        self._offer([columns[number] for number in chosen])

    def _offer(self, columns: list[Column]) -> None:
        """Each column that meets no earlier one."""
        problem = self._run.problem
        owner = np.full(problem.size, FREE, np.int32)
        for column in columns:
            if (owner[column.nodes] == FREE).all():
                owner[column.nodes] = column.pricer.index
        owner[problem.roots] = np.arange(len(problem.roots))
        self._run.offer(owner)
