"""The bounded dual simplex method, with Devex pricing and a bound-flipping ratio test.

Nothing rests on its accuracy: `bound` is worked out from the duals by weak duality.
"""

import cython
import numpy as np
from cython.cimports.libc.math import fabs

from biconpart.core.problem import Doubles, ints
from biconpart.exact.cuts.pool import RowPool
from biconpart.exact.pricing.lp.ratio_test import RatioTest
from biconpart.exact.pricing.lp.tableau import Tableau

FEASIBLE = 1e-7
RETIRED = 1 << 20  # as an age
LONG_ROW = 10  # a new row's Devex weight is its length, up to this
FADING = 0.95  # Devex weights only ever rise otherwise


class DualSimplex:
    """Maximises `profit` · x within the unit cube. Indices are those of `Tableau`, and `dual` is by slot.

    Rows too have two bounds, the lower being what the cube allows. So whatever changes, each active index can
    go to the bound that its dual asks for, and the method goes on from the basis that it has.
    """

    def __init__(self, size: int, most_rows: int, most_entries: int) -> None:
        self.size = size
        self.rows = RowPool()
        self.rows.reserve_exactly(most_rows, most_entries)
        self.tableau = Tableau(size, self.rows)
        self.test = RatioTest(size)
        self.basis = self.tableau.basis
        self.point = np.zeros(size + most_rows)
        self.weight = np.zeros(size + most_rows)
        self.lower = np.zeros(size + most_rows)
        self.upper = np.ones(size + most_rows)
        self.profit, self.perturbed, self.reduced, self.dual, self.gain = (np.zeros(size) for _ in range(5))
        self.age = ints(most_rows)
        self.scope = ints(most_rows)
        self.pivots = 0
        self.indexed = 0
        self.bad_pivots = 0
        self.value = 0.0
        self.ray = 0.0

    def set_profit(self, profit: Doubles, noise: float) -> None:
        """Ties among profits would let the method stall, so each is off by up to `noise`."""
        np.asarray(self.profit)[:] = profit
        np.asarray(self.perturbed)[:] = profit + noise * np.random.RandomState(0).uniform(-1, 1, self.size)
        np.asarray(self.weight)[:] = 1
        self.tableau.take_corner()
        self.tableau.factor()
        self.is_stale = True

    def add_row(self, source: RowPool, row: int, scope: int) -> bool:
        """Copy a row, unless there is no room. `scope` is the caller's mark."""
        if not self.rows.has_room(source.first[row + 1] - source.first[row]):
            return False
        index = self.size + self.rows.count
        least = 0.0
        self.age[self.rows.count] = 0
        self.scope[self.rows.count] = scope
        self.rows.copy(source, row)
        for entry in range(source.first[row], source.first[row + 1]):
            least += min(source.factor[entry], 0.0)
        self.lower[index] = least - 1
        self.upper[index] = source.limit[row]
        self.point[index] = source.activity(row, cython.address(self.point[0]))
        self.weight[index] = min(source.first[row + 1] - source.first[row], LONG_ROW)
        self.indexed = False
        return True

    def retire(self, scope: int) -> None:
        """Rows of a higher scope no longer hold. Their limit rises to where the cube cannot reach it."""
        for row in range(self.rows.count):
            if self.scope[row] > scope:
                self.scope[row] = 0
                self.age[row] = RETIRED
                self.upper[self.size + row] = 1
                for entry in range(self.rows.first[row], self.rows.first[row + 1]):
                    self.upper[self.size + row] += max(self.rows.factor[entry], 0.0)

    def forget(self, most_idle: int) -> None:
        """Drop the rows, but for the first, that were not tight at the last `most_idle` calls."""
        count = self.rows.count
        self.rows.count = 0
        self.rows.end = 0
        for row in range(count):
            old, new = self.size + row, self.size + self.rows.count
            slot = self.tableau.slot[old]
            self.tableau.slot[old] = -1
            age = self.age[row] + 1 if slot < 0 or self.age[row] >= RETIRED else 0
            if row and slot < 0 and age > most_idle:
                continue
            self.age[self.rows.count] = age
            self.scope[self.rows.count] = self.scope[row]
            self.rows.copy(self.rows, row)
            self.point[new] = self.point[old]
            self.weight[new] = self.weight[old]
            self.tableau.slot[new] = slot
            self.lower[new] = self.lower[old]
            self.upper[new] = self.upper[old]
            if slot >= 0:
                self.tableau.active[slot] = new
        self.indexed &= count == self.rows.count

    def solve(self, cutoff: float, pivots: int) -> bool:
        """True at an optimum, at a `value` below `cutoff`, or if no point is left. False after `pivots`."""
        self.settle()
        self.ray = 0
        while self.value > cutoff:
            leaving = self.most_violated()
            if leaving < 0:
                break
            if not pivots:
                return False
            pivots -= 1
            self.iterate(leaving, cutoff)
            if self.is_stale:
                self.settle()
        return True

    def settle(self) -> None:
        """Put each active index at the bound that its dual asks for, and work the point out afresh."""
        if self.is_stale:
            self.tableau.factor()
            self.basis.by_variable[:] = self.perturbed
            self.basis.express()
            for slot in range(self.size):
                self.dual[slot] = self.basis.by_slot[slot]
        if not self.indexed:
            self.tableau.index_columns()
        self.indexed = True
        self.is_stale = False
        self.value = 0
        for slot in range(self.size):
            index = self.tableau.active[slot]
            is_high = self.dual[slot] > 0 if fabs(self.dual[slot]) > 1e-8 else self.is_high(index)
            self.basis.by_slot[slot] = self.upper[index] if is_high else self.lower[index]
            self.value += self.dual[slot] * self.basis.by_slot[slot]
        self.basis.solve()
        self.tableau.spread()
        for index in range(self.size + self.rows.count):
            self.point[index] = self.tableau.change[index]

    def is_high(self, index: int) -> bool:
        return 2 * self.point[index] > self.lower[index] + self.upper[index]

    def move(self, length: float) -> None:
        point, change = cython.address(self.point[0]), cython.address(self.tableau.change[0])
        for index in range(self.size + self.rows.count):
            point[index] += length * change[index]

    def most_violated(self) -> int:
        best, worst = -1, 0.0
        point, weight = cython.address(self.point[0]), cython.address(self.weight[0])
        lower, upper = cython.address(self.lower[0]), cython.address(self.upper[0])
        for index in range(self.size + self.rows.count):
            excess = max(point[index] - upper[index], lower[index] - point[index])
            if excess > FEASIBLE and excess * excess > worst * weight[index] and self.tableau.slot[index] < 0:
                best = index
                worst = excess * excess / weight[index]
        return best

    def norm(self, index: int) -> float:
        """Put in `gain` what the index gains from each slot. Returns its steepest-edge weight."""
        self.tableau.express(index)
        total = 1.0 if index >= self.size else 0.0
        for slot in range(self.size):
            gain = self.basis.by_slot[slot]
            self.gain[slot] = gain
            if self.tableau.active[slot] >= self.size:
                total += gain * gain
        return total

    def iterate(self, leaving: int, cutoff: float) -> None:
        sign = 1.0 if self.point[leaving] > self.upper[leaving] else -1.0
        target = self.upper[leaving] if sign > 0 else self.lower[leaving]
        self.weight[leaving] = self.norm(leaving)
        self.test.offered = 0
        for slot in range(self.size):
            if fabs(self.gain[slot]) > 1e-9:
                index = self.tableau.active[slot]
                side = 1.0 if self.is_high(index) else -1.0
                span = self.upper[index] - self.lower[index]
                self.test.offer(slot, side * self.dual[slot], side * sign * self.gain[slot], span)
        chosen = self.test.choose(sign * (self.point[leaving] - target))
        self.pivots += 1
        if chosen < 0:  # no point is left, and going this far along the ray shows it
            self.ray = sign * (self.test.step + (self.value - cutoff + 1) / max(self.test.rest, 1e-9))
            self.ray_index = leaving
            self.value = -1e300
            return
        self.flip()
        self.pivot(leaving, chosen, target, sign * self.test.step)

    def flip(self) -> None:
        if self.test.count < self.test.offered:
            self.tableau.begin_move()
            for number in range(self.test.count, self.test.offered):
                index = self.tableau.active[self.test.index[number]]
                amount = (self.lower[index] if self.is_high(index) else self.upper[index]) - self.point[index]
                self.tableau.nudge(self.test.index[number], amount)
                self.value += amount * self.dual[self.test.index[number]]
            self.tableau.finish_move()
            self.move(1)

    def pivot(self, leaving: int, slot: int, target: float, step: float) -> None:
        change = cython.address(self.tableau.change[0])
        self.tableau.begin_move()
        self.tableau.nudge(slot, 1)
        self.tableau.finish_move()
        pivot = self.gain[slot]
        entering = self.tableau.active[slot]
        if not fabs(pivot - change[leaving]) < 1e-6 * (0.01 + fabs(pivot)):
            if not self.basis.updates:
                self.tableau.take_corner()
            self.is_stale = True
            self.bad_pivots = self.bad_pivots + 1
            return
        length = (target - self.point[leaving]) / pivot
        self.move(length)
        self.value += length * self.dual[slot]
        weight = cython.address(self.weight[0])
        norm = self.weight[leaving]
        reciprocal = 1 / pivot
        for index in range(self.size + self.rows.count):
            ratio = change[index] * reciprocal
            weight[index] = max(FADING * weight[index], ratio * ratio * norm, 1.0)
        weight[entering] = max(norm * reciprocal * reciprocal, 0.01)
        dual, gain = cython.address(self.dual[0]), cython.address(self.gain[0])
        for other in range(self.size):
            dual[other] -= step * gain[other]
        dual[slot] = step
        self.tableau.active[slot] = leaving
        self.tableau.slot[leaving] = slot
        self.tableau.slot[entering] = -1
        self.basis.replace(slot, self.gain)
        self.is_stale = self.basis.is_stale()

    def bound(self) -> float:
        """No point is worth more. `reduced` is then what each variable adds to that for each unit."""
        total = terms = 0.0
        for node in range(self.size):
            self.reduced[node] = self.profit[node]
        for row in range(self.rows.count):
            index = self.size + row
            slot = self.tableau.slot[index]
            dual = 0.0
            if slot >= 0:
                dual = self.dual[slot] - self.ray * self.gain[slot]
            elif index == self.ray_index:
                dual = self.ray
            if dual:
                side = self.upper[index] if dual > 0 else self.lower[index]
                total += dual * side
                terms += fabs(dual) * (fabs(side) + self.rows.size_of(row))
                self.rows.add_to(row, -dual, cython.address(self.reduced[0]))
        for node in range(self.size):
            total += self.reduced[node] * (self.upper[node] if self.reduced[node] > 0 else self.lower[node])
            terms += fabs(self.profit[node])
        self.tableau.work += 2 * self.rows.end
        total += 1e-12 * terms
        return total if total < 1e300 else 1e300
