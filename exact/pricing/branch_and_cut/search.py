"""Branch and cut for one root's pricing problem, with pseudocost branching and reduced-cost fixing.

Its bound holds at every moment, and falls as the work goes on.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.math import fabs

from biconpart.core.problem import Doubles
from biconpart.exact.cuts.model import shape_rows
from biconpart.exact.cuts.pool import RowPool
from biconpart.exact.pricing.branch_and_cut.open_branches import OpenBranches
from biconpart.exact.pricing.branch_and_cut.relaxation import Relaxation
from biconpart.exact.pricing.column_pool import ColumnPool
from biconpart.exact.pricing.heuristic.local_search import LocalSearch
from biconpart.exact.pricing.reduced_graph import ReducedGraph

KEPT_CUTS = 6  # for each node
FIRST_PROGRESS, LATER_PROGRESS = 0.1, 0.3  # of the gap, for another round of cuts
OVERTIME = 100_000  # work for each node, which a branch may take beyond a pause


class BranchAndCut:
    """It ends when no part can beat the best of the `pool` by over `aspiration` and `slack`.

    Good parts go to the pool. The four rows of `pseudocosts` have, for each node, the losses of bound for
    each unit from fixing it to 0 and to 1, and how often each was observed.
    """

    def __init__(
        self,
        reduced_graph: ReducedGraph,
        pool: ColumnPool,
        local_search: LocalSearch,
        slack: float,
        pseudocosts: Doubles,
        aspiration: float = 0.0,
    ) -> None:
        graph = reduced_graph.graph
        self.reduced_graph = reduced_graph
        self.size = graph.size
        self.pool = pool
        self.local_search = local_search
        self.slack = slack
        self.aspiration = aspiration
        self.image = reduced_graph.image
        self.profit = np.append(reduced_graph.profit, 0)
        self.knapsack_value = reduced_graph.knapsack_value
        self.cost_scale = reduced_graph.cost_scale
        self.shares = np.zeros(len(reduced_graph.image))
        self.tree = OpenBranches(graph.size, reduced_graph.bound)
        self.usage = np.zeros(len(reduced_graph.image))  # of each node of the domain, summed over the LPs
        self.losses = pseudocosts[:2]
        self.observations = pseudocosts[2:]
        self.rows = RowPool()
        room = max(1, int(graph.limits[0] - graph.weights[0]))
        self.rows.add(range(1, graph.size + 1), np.append(graph.weights[1:] / room, -1), 1e-12)
        for row in shape_rows(graph, 0):
            self.rows.add(*row)
        self.model_rows = self.rows.count
        cuts = KEPT_CUTS * graph.size + 100
        self.rows.reserve_exactly(self.rows.count + cuts, self.rows.end + 15 * cuts)
        self.relaxation: Any = None  # until it is needed

    @property
    def bound(self) -> float:
        """Branches were closed against the cutoff, so no lower bound is proved."""
        return max(self.tree.highest(), self.cutoff())

    def advance(self, work: int) -> int:
        """Returns the work done."""
        if self.relaxation is None:
            self.relaxation = Relaxation(self.reduced_graph.graph, self.reduced_graph.costs, self.rows)
            self.relaxation.program.set_profit(self.profit, self.slack / (4 * self.size))
        self.thin_out_rows()
        began = self.relaxation.work()
        while self.relaxation.work() < began + work and self.tree.highest() > self.cutoff():
            if self.tree.current() < 0:
                self.tree.begin_sweep()
            self.sweep(began + work)
        return self.relaxation.work() - began

    def free_lp(self) -> None:
        """Free the LP's memory. The search can still go on."""
        self.relaxation = None

    def thin_out_rows(self) -> None:
        """Once it is full, keep the half of its cuts that were needed most."""
        rows, entries = len(self.rows.limit), len(self.rows.factor)
        if self.rows.count + 50 < rows and self.rows.end + self.size < entries:
            return
        used = np.asarray(self.rows.used)[: self.rows.count]
        used[: self.model_rows] = np.iinfo(np.int32).max
        kept = np.zeros(len(used), bool)
        kept[np.argsort(used, kind="stable")[(len(used) - self.model_rows) // 2 :]] = True
        used[:] = 0
        self.rows.keep_only(kept)
        self.rows.reserve_exactly(rows, entries)

    def cutoff(self) -> float:
        return self.pool.profit[self.pool.best] + self.aspiration + self.slack

    def sweep(self, pause: int) -> None:
        with cython.nogil:
            while self.relaxation.work() < pause and self.tree.current() >= 0:
                self.process(self.tree.current(), pause)

    def process(self, entry: int, pause: int) -> None:
        before = self.tree.bound[entry]
        node = self.tree.node[entry]
        change = self.tree.change[entry]
        if before <= self.cutoff():
            self.tree.close()
            return
        self.tree.fetch(entry, self.relaxation.branch)
        bound = -1e300
        budget = cython.cast(cython.longlong, (self.knapsack_value - self.cutoff()) * self.cost_scale) + 1
        if self.relaxation.enter(budget):
            progress = FIRST_PROGRESS
            if node >= 0:  # only the first branch is taken up again after a pause
                progress = LATER_PROGRESS
                pause += OVERTIME * self.size
            is_solved = self.relaxation.tighten(self.cutoff() - self.slack / 2, progress, pause)
            bound = min(before, self.relaxation.program.bound())
            if not is_solved and node < 0:
                self.tree.bound[entry] = bound
                self.tree.threshold = bound
                return
        if node >= 0:
            self.observe(node, change, before - max(bound, self.cutoff()))
        if bound > self.cutoff():
            self.follow(self.relaxation.program.point)
        if bound <= self.cutoff():
            self.tree.close()
        else:
            self.branch(bound)

    def follow(self, point: Doubles) -> None:
        for node in range(len(self.image)):
            self.shares[node] = point[self.image[node]] if self.image[node] >= 0 else 0
            self.usage[node] += self.shares[node]
        self.pool.offer_point(self.shares)
        self.local_search.complete_draft(self.shares)

    def branch(self, bound: float) -> None:
        self.fix_by_reduced_costs()
        node = self.branching_node()
        if node >= 0:
            value = min(max(self.relaxation.program.point[node], 0.01), 0.99)
            self.tree.split(self.relaxation.branch, bound, node, value)
            return
        # One set of nodes is left. If it is a part, the pool takes it, which raises the cutoff above it.
        for other in range(self.size):
            self.relaxation.program.reduced[other] = self.relaxation.branch.lower[other]
        self.follow(self.relaxation.program.reduced)
        self.tree.close()

    def fix_by_reduced_costs(self) -> None:
        """Going against a reduced cost takes it off the LP's own bound."""
        bound = self.relaxation.program.bound()
        for node in range(1, self.size):
            reduced = self.relaxation.program.reduced[node]
            is_open = self.relaxation.branch.lower[node] < self.relaxation.branch.upper[node]
            if is_open and bound - fabs(reduced) <= self.cutoff():
                self.relaxation.branch.lower[node] = reduced > 0
                self.relaxation.branch.upper[node] = reduced > 0

    def branching_node(self) -> int:
        """By the product of its pseudocosts."""
        best, most = -1, -1.0
        for node in range(1, self.size):
            if self.relaxation.branch.lower[node] < self.relaxation.branch.upper[node]:
                value = min(max(self.relaxation.program.point[node], 0.0), 1.0)
                down = max(self.expected(0, node) * value, 1e-6)
                up = max(self.expected(1, node) * (1 - value), 1e-6)
                score = down * up
                if score > most:
                    best, most = node, score
        return best

    def expected(self, side: int, node: int) -> float:
        if self.observations[side, node]:
            return self.losses[side, node] / self.observations[side, node]
        return fabs(self.profit[node]) + 0.5

    def observe(self, node: int, change: float, loss: float) -> None:
        side = 1 if change > 0 else 0
        self.losses[side, node] += max(loss, 0.0) / fabs(change)
        self.observations[side, node] += 1
