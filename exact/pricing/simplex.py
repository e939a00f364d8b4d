"""A dual simplex method for the many small, alike linear programs of exact pricing.

A general solver spends longer taking each of them in than this one does solving it. Nothing rests on its
accuracy: `bound` is worked out from the duals by weak duality.
"""

import cython
import numpy as np
from cython.cimports.libc.math import fabs

from biconpart.core.index_set import IndexSet
from biconpart.core.problem import Doubles, Ints, ints
from biconpart.exact.cuts.pool import RowPool
from biconpart.exact.pricing.basis import Basis

FEASIBLE = 1e-7
LEAST_PIVOT = 1e-7
HARRIS = 1e-9  # how far a dual may go below 0, for the sake of a larger pivot
PERTURBATION = 1e-9  # ties among profits would let it stall
WATCHED = 0.02  # the slack up to which a row is watched
LONG_ROW = 10  # a new row's Devex weight is its length, up to this
FADING = 0.95  # Devex weights only ever rise otherwise


class DualSimplex:
    """Maximises `profit` · x over `rows`, within bounds inside the unit cube.

    A vertex is n tight constraints, `active`, numbered as in Basis.
    """

    def __init__(self, rows: RowPool, profit: Doubles) -> None:
        size = self.size = len(profit)
        self.rows, self.profit, self.basis = rows, profit, Basis(rows, size)
        self.nudged = profit + PERTURBATION * np.where(np.asarray(profit) > 0, 1, -1) * (
            1 + np.random.RandomState(0).rand(size)
        )
        self.lower, self.upper, self.point = np.zeros(size), np.ones(size), np.zeros(size)
        self.dual, self.alpha, self.reduced = np.zeros(size), np.zeros(size), np.zeros(size)
        self.active, self.node_norm = ints(size), np.ones(size)
        self.working, self.excess, self.row_norm = IndexSet(0), np.zeros(0), np.zeros(0)
        self.solves = self.pivots = self.work = self.entering = 0
        self.violation = self.ray = 0.0
        self.take_best_corner()

    def vertex(self) -> Ints:
        return np.array(self.active)

    def start_from(self, vertex: Ints, lower: Doubles, upper: Doubles) -> None:
        """Other bounds leave a vertex's duals feasible, so the next solve goes on from there."""
        self.active[:] = vertex
        self.lower[:] = lower
        self.upper[:] = upper
        self.node_norm[:] = 1
        self.working.size = 0
        with cython.nogil:
            self.refresh()

    def solve(self, cutoff: float, pivots: int) -> bool:
        """True at an optimum, at a value below `cutoff`, or if no point is left. False after `pivots`."""
        if self.rows.count > len(self.excess):
            self.working = IndexSet(2 * self.rows.count)
            self.excess, self.row_norm = np.zeros(2 * self.rows.count), np.zeros(2 * self.rows.count)
        with cython.nogil:
            self.solves += 1
            self.ray = 0
            self.wake_rows()
            while pivots > 0 and self.value > cutoff and (self.choose() or self.wake_rows()):
                self.express()
                slot = self.leaving()
                if slot < 0:
                    self.ray = 2 * (self.value - cutoff + 1) / self.violation
                    break
                self.pivot(slot)
                pivots -= 1
        return pivots > 0

    def bound(self) -> float:
        """No point is worth more. `reduced` is then what each variable adds to that for each unit."""
        total = terms = 0.0
        self.reduced[:] = self.profit
        for slot in range(self.size + 1):
            row = self.active[slot] if slot < self.size else self.entering
            dual = self.dual[slot] - self.ray * self.alpha[slot] if slot < self.size else self.ray
            if row < 0 or dual <= 0:
                continue
            self.rows.used[row] = self.solves
            total += dual * self.rows.limit[row]
            terms += dual * fabs(self.rows.limit[row])
            for entry in range(self.rows.first[row], self.rows.first[row + 1]):
                self.reduced[self.rows.variable[entry]] -= dual * self.rows.factor[entry]
                terms += dual * fabs(self.rows.factor[entry])
        for node in range(self.size):
            total += self.reduced[node] * (self.upper[node] if self.reduced[node] > 0 else self.lower[node])
            terms += fabs(self.profit[node])
        return total + 1e-12 * terms

    def take_best_corner(self) -> None:
        for node in range(self.size):
            self.active[node] = (-1 if self.nudged[node] > 0 else -2) - 2 * node

    def refresh(self) -> None:
        """Factor the basis, and work the point and the duals out afresh."""
        while not self.basis.factor(self.active):
            self.take_best_corner()
        self.basis.by_variable[:] = self.nudged
        self.basis.express()
        for slot in range(self.size):
            row = self.active[slot]
            self.dual[slot] = max(self.basis.by_slot[slot], 0)
            if row >= 0:
                self.basis.by_slot[slot] = self.rows.limit[row]
            else:
                self.basis.by_slot[slot] = (
                    self.upper[(-1 - row) >> 1] if row & 1 else -self.lower[(-1 - row) >> 1]
                )
        self.basis.solve()
        self.point[:] = self.basis.by_variable
        self.value = 0
        for node in range(self.size):
            self.value += self.profit[node] * self.point[node]

    def wake_rows(self) -> bool:
        """Work every excess out afresh. Pivots watch only the rows that are broken, or nearly so."""
        for row in range(self.rows.count):
            self.excess[row] = self.rows.activity(row, cython.address(self.point[0])) - self.rows.limit[row]
            if self.excess[row] > FEASIBLE and not self.working.has(row):
                self.row_norm[row] = min(self.rows.first[row + 1] - self.rows.first[row], LONG_ROW)
            if self.excess[row] > FEASIBLE or self.excess[row] < -WATCHED:
                self.working.put(row, self.excess[row] > 0)
        self.work += self.rows.end
        return self.choose()

    def choose(self) -> bool:
        """Find the bound or working row that is broken worst for its Devex weight."""
        worst = 0.0
        for node in range(self.size):
            over, under = self.point[node] - self.upper[node], self.lower[node] - self.point[node]
            excess = max(over, under)
            if excess > FEASIBLE and excess * excess > worst * self.node_norm[node]:
                worst, self.violation = excess * excess / self.node_norm[node], excess
                self.entering = -1 - 2 * node if over > under else -2 - 2 * node
        for position in range(self.working.size):
            row = self.working.items[position]
            excess = self.excess[row]
            if excess > FEASIBLE and excess * excess > worst * self.row_norm[row]:
                worst, self.violation, self.entering = excess * excess / self.row_norm[row], excess, row
        return worst > 0

    def express(self) -> None:
        """Write the entering constraint as `alpha` times the active ones."""
        self.basis.by_variable[:] = 0
        if self.entering < 0:
            self.basis.by_variable[(-1 - self.entering) >> 1] = 1 if self.entering & 1 else -1
        else:
            for entry in range(self.rows.first[self.entering], self.rows.first[self.entering + 1]):
                self.basis.by_variable[self.rows.variable[entry]] += self.rows.factor[entry]
        self.basis.express()
        self.alpha[:] = self.basis.by_slot

    def leaving(self) -> int:
        """Harris's ratio test: of the slots whose dual reaches 0 about first, the largest pivot."""
        longest = 1e300
        for slot in range(self.size):
            if self.dual[slot] + HARRIS < longest * self.alpha[slot] and self.alpha[slot] > LEAST_PIVOT:
                longest = (self.dual[slot] + HARRIS) / self.alpha[slot]
        best, largest = -1, LEAST_PIVOT
        for slot in range(self.size):
            if self.dual[slot] <= longest * self.alpha[slot] and self.alpha[slot] > largest:
                best, largest = slot, self.alpha[slot]
        return best

    def pivot(self, leaving: int) -> None:
        alpha, dual = cython.address(self.alpha[0]), cython.address(self.dual[0])
        step, norm = dual[leaving] / alpha[leaving], 0.0
        for slot in range(self.size):
            dual[slot] = max(dual[slot] - step * alpha[slot], 0)
            norm += alpha[slot] * alpha[slot]
        if (row := self.active[leaving]) >= 0 and not self.working.has(row):
            self.working.add(row)
            self.excess[row], self.row_norm[row] = 0, 1
        dual[leaving], self.active[leaving] = step, self.entering
        self.value -= step * self.violation
        self.basis.replace(leaving)
        self.basis.column(leaving)
        column = cython.address(self.basis.by_variable[0])
        for node in range(self.size):
            self.point[node] -= column[node] * self.violation
            self.node_norm[node] = max(FADING * self.node_norm[node], column[node] * column[node] * norm, 1)
        if self.entering >= 0:
            self.working.put(self.entering, False)
        for position in range(self.working.size):
            row = self.working.items[position]
            change = self.rows.activity(row, column)
            self.excess[row] -= change * self.violation
            self.row_norm[row] = max(FADING * self.row_norm[row], change * change * norm, 1)
        self.pivots += 1
        self.work += 60 * self.size
        if self.basis.is_stale():
            self.refresh()
