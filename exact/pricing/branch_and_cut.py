"""Exact pricing: a proved bound on the profit of any part of one root, which falls as the work goes on."""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.math import fabs

from biconpart.core.problem import Doubles
from biconpart.exact.cuts.model import shape_rows
from biconpart.exact.cuts.pool import RowPool
from biconpart.exact.pricing.contest import Contest
from biconpart.exact.pricing.frontier import Frontier
from biconpart.exact.pricing.relaxation import Relaxation
from biconpart.exact.pricing.stock import Stock

KEPT_CUTS = 6  # for each node
FIRST_PROGRESS, LATER_PROGRESS = 0.1, 0.3  # of the gap, for another round of cuts
OVERTIME = 100_000  # arcs for each node, which a box may take beyond a pause


class BranchAndCut:
    """It ends when no part can beat the best of the `stock` by over `slack`. Good parts go to the stock.

    `lessons` has, for each node, how far fixing it to 0 and to 1 has lowered the bound for each unit, and how
    often.
    """

    def __init__(self, contest: Contest, stock: Stock, slack: float, lessons: Doubles) -> None:
        graph = contest.graph
        self.contest, self.size, self.stock, self.slack = contest, graph.size, stock, slack
        self.image, self.profit = contest.image, np.append(contest.profit, 0)
        self.ceiling, self.scale = contest.ceiling, contest.scale
        self.shares, self.frontier = np.zeros(len(contest.image)), Frontier(graph.size, contest.bound)
        self.usage = np.zeros(len(contest.image))  # of each node of the domain, summed over the LPs
        self.drops, self.tries = lessons[:2], lessons[2:]
        self.pool, room = RowPool(), max(1, int(graph.limits[0] - graph.weights[0]))
        self.pool.add(range(1, graph.size + 1), np.append(graph.weights[1:] / room, -1), 1e-12)
        for row in shape_rows(graph, 0):
            self.pool.add(*row)
        self.model_rows, cuts = self.pool.count, KEPT_CUTS * graph.size + 100
        self.pool.reserve_exactly(self.pool.count + cuts, self.pool.end + 15 * cuts)
        self.relaxation: Any = None  # until it is needed

    @property
    def bound(self) -> float:
        return max(self.frontier.highest(), self.cutoff())

    def advance(self, work: int) -> int:
        """Returns the work done."""
        if self.relaxation is None:
            self.relaxation = Relaxation(self.contest.graph, self.contest.costs, self.pool)
            self.relaxation.program.set_profit(self.profit, self.slack / (4 * self.size))
        self.thin_out_pool()
        began = self.relaxation.work()
        while self.relaxation.work() < began + work and self.frontier.highest() > self.cutoff():
            if self.frontier.current() < 0:
                self.frontier.begin_sweep()
            self.sweep(began + work)
        return self.relaxation.work() - began

    def rest(self) -> None:
        """Free the LP's memory. The search can still go on."""
        self.relaxation = None

    def thin_out_pool(self) -> None:
        """Once it is full, keep the half of its cuts that were needed most."""
        rows, entries = len(self.pool.limit), len(self.pool.factor)
        if self.pool.count + 50 < rows and self.pool.end + self.size < entries:
            return
        used = np.asarray(self.pool.used)[: self.pool.count]
        used[: self.model_rows] = np.iinfo(np.int32).max
        kept = np.zeros(len(used), bool)
        kept[np.argsort(used, kind="stable")[(len(used) - self.model_rows) // 2 :]] = True
        used[:] = 0
        self.pool.keep_only(kept)
        self.pool.reserve_exactly(rows, entries)

    def cutoff(self) -> float:
        return self.stock.profit[self.stock.best] + self.slack

    def sweep(self, pause: int) -> None:
        with cython.nogil:
            while self.relaxation.work() < pause and self.frontier.current() >= 0:
                self.open_box(self.frontier.current(), pause)

    def open_box(self, entry: int, pause: int) -> None:
        before, node, change = (
            self.frontier.bound[entry],
            self.frontier.node[entry],
            self.frontier.change[entry],
        )
        if before <= self.cutoff():
            self.frontier.close()
            return
        self.frontier.fetch(entry, self.relaxation.box)
        bound = -1e300
        if self.relaxation.enter(
            cython.cast(cython.longlong, (self.ceiling - self.cutoff()) * self.scale) + 1
        ):
            progress = FIRST_PROGRESS if node < 0 else LATER_PROGRESS
            pause += 0 if node < 0 else OVERTIME * self.size  # only the first box is taken up again
            is_solved = self.relaxation.tighten(self.cutoff() - self.slack / 2, progress, pause)
            bound = min(before, self.relaxation.program.bound())
            if not is_solved and node < 0:
                self.frontier.bound[entry] = self.frontier.threshold = bound
                return
        if node >= 0:
            self.learn(node, change, before - max(bound, self.cutoff()))
        if bound > self.cutoff():
            self.follow(self.relaxation.program.point)
        if bound <= self.cutoff():
            self.frontier.close()
        else:
            self.branch(bound)

    def follow(self, point: Doubles) -> None:
        for node in range(len(self.image)):
            self.shares[node] = point[self.image[node]] if self.image[node] >= 0 else 0
            self.usage[node] += self.shares[node]
        self.stock.follow(self.shares)

    def branch(self, bound: float) -> None:
        self.fix_by_reduced_profits()
        node = self.branching_node()
        if node >= 0:
            value = min(max(self.relaxation.program.point[node], 0.01), 0.99)
            self.frontier.split(self.relaxation.box, bound, node, value)
            return
        for other in range(self.size):  # one set of nodes is left, and the stock takes it if it is a part
            self.relaxation.program.reduced[other] = self.relaxation.box.lower[other]
        self.follow(self.relaxation.program.reduced)
        self.frontier.close()

    def fix_by_reduced_profits(self) -> None:
        """Going against a reduced profit takes it off the LP's own bound."""
        bound = self.relaxation.program.bound()
        for node in range(1, self.size):
            reduced = self.relaxation.program.reduced[node]
            is_open = self.relaxation.box.lower[node] < self.relaxation.box.upper[node]
            if is_open and bound - fabs(reduced) <= self.cutoff():
                self.relaxation.box.lower[node] = self.relaxation.box.upper[node] = reduced > 0

    def branching_node(self) -> int:
        """The open node whose branches have lowered the bound most so far."""
        best, most = -1, -1.0
        for node in range(1, self.size):
            if self.relaxation.box.lower[node] < self.relaxation.box.upper[node]:
                value = min(max(self.relaxation.program.point[node], 0.0), 1.0)
                score = max(self.expected(0, node) * value, 1e-6) * max(
                    self.expected(1, node) * (1 - value), 1e-6
                )
                if score > most:
                    best, most = node, score
        return best

    def expected(self, side: int, node: int) -> float:
        if self.tries[side, node]:
            return self.drops[side, node] / self.tries[side, node]
        return fabs(self.profit[node]) + 0.5

    def learn(self, node: int, change: float, drop: float) -> None:
        side = 1 if change > 0 else 0
        self.drops[side, node] += max(drop, 0.0) / fabs(change)
        self.tries[side, node] += 1
