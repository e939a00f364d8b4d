"""The LP relaxation of one branch, with rounds of cuts while they pay."""

import cython
import numpy as np
from cython.cimports.libc.math import fabs

from biconpart.core.problem import Longs, Problem
from biconpart.exact.cuts.capacity_cuts import CapacityCuts
from biconpart.exact.cuts.pool import RowPool
from biconpart.exact.cuts.separator import Separator
from biconpart.exact.pricing.branch_and_cut.branch import Branch
from biconpart.exact.pricing.lp.simplex import DualSimplex

DEEPEST = 100  # nested branches that have cuts of their own
PIVOTS = 300  # between looks at the work
OLDEST_IDLE_ROW = 2  # branches for which a row stays in the LP without being tight
LEAST_VIOLATION = 0.02
MOST_TAKEN = 60  # rows from the pool in one round
ROOT_CUTS, PAIR_CUTS = 30, 10  # in one round
MOST_BAD_PIVOTS = 3  # pivots that rounding spoils


class Relaxation:
    """`graph` is a root, as node 0, and its domain. `pool` has the globally valid rows, and gains more.

    The variable after the nodes' is the load, as a share of the room beside the root, and row 0 defines it.
    Capacity cuts are locally valid. `scopes[:depth]` are the branches that have some, each within the last,
    and such a row's scope is its branch's place there, counted from 1.
    """

    def __init__(self, graph: Problem, costs: Longs, pool: RowPool) -> None:
        size = graph.size
        self.size = size
        self.pool = pool
        self.found = RowPool()
        self.branch = Branch(graph, costs)
        self.found.reserve_exactly(2 * (ROOT_CUTS + PAIR_CUTS), 10 * size + 200)
        self.program = DualSimplex(size + 1, 4 * size + 200, 100 * size + 200)
        self.program.add_row(pool, 0, 0)
        self.separator = Separator(graph, self.found)
        self.capacity_cuts = CapacityCuts(
            graph, self.branch.weight, self.branch.upper, self.found, has_load=True
        )
        self.scopes = np.zeros((DEEPEST, size), np.uint8)
        self.depth = 0
        self.own_work = 0

    def work(self) -> int:
        flows = (
            self.separator.cut.work
            + self.capacity_cuts.cut.work
            + self.branch.weight.cycles.work
            + self.branch.cost.cycles.work
        )
        return self.program.tableau.work // 4 + flows + self.own_work

    def enter(self, budget: int) -> bool:
        """Take up `branch`, and propagate its fixings. False if it is empty."""
        if not self.branch.propagate(budget):
            return False
        while self.depth == DEEPEST or (self.depth and not self.is_within(self.depth - 1)):
            self.depth -= 1
        self.program.retire(self.depth)
        self.program.forget(OLDEST_IDLE_ROW)
        for node in range(self.size):
            self.scopes[self.depth, node] = self.branch.lower[node] + self.branch.upper[node]
            self.program.lower[node] = self.branch.lower[node]
            self.program.upper[node] = self.branch.upper[node]
        self.depth += 1
        self.program.bad_pivots = 0
        self.capacity_cuts.enter()
        return True

    def is_within(self, scope: int) -> bool:
        for node in range(self.size):
            state = self.scopes[scope, node]
            if state != 1 and state != self.branch.lower[node] + self.branch.upper[node]:
                return False
        return True

    def tighten(self, cutoff: float, least_progress: float, pause: int) -> bool:
        """Add cuts while a round gains `least_progress` of the gap.

        False if the work reached `pause` first.
        """
        last, rounds = 1e300, 0
        while self.work() < pause:
            is_solved = self.program.solve(cutoff, PIVOTS)
            rounds += 1
            if (
                self.program.value <= cutoff
                or self.program.bad_pivots > MOST_BAD_PIVOTS
                or rounds > 20 * self.size
            ):
                return True
            if rounds % 6 == 0:
                self.program.forget(OLDEST_IDLE_ROW)
            if not is_solved or self.take_from_pool():
                continue
            gain = last - self.program.value
            last = self.program.value
            if (gain < least_progress * (last - cutoff) and not self.is_whole()) or not self.separate():
                return True
        return False

    def is_whole(self) -> bool:
        nearest = 0.5
        for node in range(self.size):
            nearest = min(nearest, fabs(self.program.point[node] - 0.5))
        return nearest > 0.5 - 1e-6

    def take_from_pool(self) -> int:
        point = cython.address(self.program.point[0])
        taken = 0
        for row in range(1, self.pool.count):
            if self.pool.activity(row, point) > self.pool.limit[row] + LEAST_VIOLATION:
                self.pool.used[row] += 1
                if self.program.add_row(self.pool, row, 0):
                    taken += 1
                if taken == MOST_TAKEN:
                    break
        self.own_work += self.pool.end // 4
        return taken

    def separate(self) -> bool:
        """Returns whether the LP gained a row."""
        point = cython.address(self.program.point[0])
        self.found.count = 0
        self.found.end = 0
        before = self.program.rows.count
        self.separator.sweep(point, ROOT_CUTS, False)
        self.separator.sweep(point, PAIR_CUTS, True)
        lasting = self.found.count
        self.capacity_cuts.separate(point)
        for row in range(self.found.count):
            self.program.add_row(self.found, row, 0 if row < lasting else self.depth)
            if row < lasting and self.pool.has_room(self.found.first[row + 1] - self.found.first[row]):
                self.pool.copy(self.found, row)
        return self.program.rows.count > before
