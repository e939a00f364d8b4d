"""Branch, cut and price over the listed parts."""

import math
import time

import numpy as np

from biconpart.core.problem import Ints, Mask
from biconpart.core.run import Run
from biconpart.exact.linear import whole_bound
from biconpart.exact.packing.columns import MOST_PARTS, Columns, list_columns
from biconpart.exact.packing.master import Master
from biconpart.exact.tree import explore

Decisions = tuple[tuple[int, int, bool], ...]  # a node, a part, and whether the node is in the part

CANDIDATES = 8
LEAST_PROGRESS = 0.02  # of the mean node weight, for another round of cuts


def prove_by_packing(
    run: Run, domains: list[Ints], most_parts: int = MOST_PARTS, most_of_one: int | None = None
) -> None:
    run.monitor.expect("nodes", "columns", "cuts")
    with run.monitor.phase("listing"):
        columns = list_columns(run, domains, most_parts, most_of_one)
    if columns is not None:
        run.monitor.add("columns", len(columns.gain))
        top: Decisions = ()
        with run.monitor.phase("master LP"):
            explore(run, top, _Search(run, columns).expand)


class _Search:
    def __init__(self, run: Run, columns: Columns) -> None:
        self.run = run
        self.columns = columns
        self.master = Master(run, columns)
        self.useful = np.ones(len(columns.gain), bool)
        self.unit = float(np.maximum(run.problem.values, 0).mean())
        self.began = time.perf_counter()
        self.struck_bound = 0  # on the solutions with a column that reduced-cost fixing has struck out

    def expand(self, decisions: Decisions, bound: int) -> tuple[int, list[Decisions]] | None:
        run = self.run
        run.count()
        allowed = self.useful.copy()
        for decision in decisions:
            allowed &= ~self._ruled_out(*decision)
        if not self._relax(allowed, at_top=not decisions):
            return None
        bound = min(bound, self._bound)
        if bound > run.value and run.iterations & (run.iterations - 1) == 0:
            with run.monitor.phase("primal heuristics"):
                self._round_by_mip(allowed)
        if bound <= run.value:
            return bound, []
        # With no choice the LP solution is whole, and any gap is within the LP's tolerance.
        with run.monitor.phase("branching"):
            choice = self._branching(allowed)
        return bound, [(*decisions, (*choice, inside)) for inside in (True, False)] if choice else []

    def _relax(self, allowed: Mask, at_top: bool) -> bool:
        """Solve the LP, with rounds of cuts while they pay. False if out of time."""
        run, master = self.run, self.master
        last = np.inf
        while master.solve(allowed):
            order = np.argsort(-master.values)[: np.count_nonzero(master.values > 0)]
            run.offer(self.columns.solution(run.problem, master.entered[order]))
            if at_top:
                run.tighten(self._bound)
            if whole_bound(master.bound) <= run.value:
                return True
            self._fix_by_reduced_costs(allowed)
            if at_top:
                self.useful &= allowed
            if last - master.bound < LEAST_PROGRESS * self.unit * (1 if at_top else 3):
                return True
            last = master.bound
            if len(master.entered) > 6 * run.problem.size:
                master.slim()
                if not master.solve(allowed):
                    return False
            if not master.add_cuts():
                return True
        return False

    @property
    def _bound(self) -> int:
        """On the subproblem in hand, with the columns that were struck out."""
        return max(whole_bound(self.master.bound), self.struck_bound)

    def _fix_by_reduced_costs(self, allowed: Mask) -> None:
        """Strike out the columns that are in no better solution."""
        master = self.master
        with_column = master.bound - master.shortfall
        is_struck = allowed & (with_column < self.run.value + 1 - 1e-4 - 1e-9 * master.bound)
        if is_struck.any():
            highest = whole_bound(with_column[is_struck].max(), master.bound)
            self.struck_bound = max(self.struck_bound, highest)
        allowed &= ~is_struck

    def _round_by_mip(self, allowed: Mask) -> None:
        """Pack the columns that the LP has seen and that cost little."""
        run, master = self.run, self.master
        cheap = master.entered[allowed[master.entered] & (master.shortfall[master.entered] < 0.5 * self.unit)]
        seconds = run.seconds_left / 4
        if not run.limits.must_repeat:
            seconds = min(seconds, 0.2 + (time.perf_counter() - self.began) / 5)
        run.offer(self.columns.solution(run.problem, master.best_packing(cheap, seconds)))

    def _branching(self, allowed: Mask) -> tuple[int, int] | None:
        """The node and part whose two branches lower the LP most, of a few that are near one half."""
        master, columns = self.master, self.columns
        support = master.values > 1e-9
        chosen = master.entered[support]
        values = master.values[support]
        share: dict[tuple[int, int], float] = {}
        for column, value in zip(chosen.tolist(), values.tolist(), strict=True):
            for node in columns.members(column).tolist():
                key = (node, int(columns.part[column]))
                share[key] = share.get(key, 0.0) + value
        duals = master.duals
        ranked = sorted(share, key=lambda key: -min(share[key], 1 - share[key]) * (0.5 + duals[key[0]]))
        top = master.bound
        best, best_score = None, -1.0
        tried: set[int] = set()
        for node, part in ranked:
            if part in tried:
                continue
            sides = [self._ruled_out(node, part, inside) for inside in (True, False)]
            if not all(side[chosen].any() for side in sides):
                continue
            tried.add(part)
            score = math.prod(max(top - master.estimate(allowed & ~side), 1e-3) for side in sides)
            if score > best_score:
                best = (node, part)
                best_score = score
            if len(tried) == CANDIDATES or self.run.finished:
                break
        return best

    def _ruled_out(self, node: int, part: int, inside: bool) -> Mask:
        by_node = self.master.by_node
        holds = np.zeros(len(self.useful), bool)
        holds[by_node.indices[by_node.indptr[node] : by_node.indptr[node + 1]]] = True
        own = self.columns.part == part
        return holds != own if inside else holds & own
