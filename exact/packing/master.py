"""The linear relaxation of the set packing, by column generation."""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from biconpart.core.problem import Doubles, Mask
from biconpart.core.run import Run
from biconpart.exact.linear import LinearProgram, whole_bound
from biconpart.exact.packing.columns import Columns
from biconpart.exact.packing.triples import violated_triples
from biconpart.exact.set_packing import best_packing

TOLERANCE = 1e-6
NEW_PER_ROOT = 5
MOST_CUT_ENTRIES = 100_000_000


class Master:
    """One row for each node and each cut. `entered` lists the columns that the LP has, in its order."""

    def __init__(self, run: Run, columns: Columns) -> None:
        self.run = run
        self.columns = columns
        self.by_node = columns.nodes.tocsc()
        self.root_value = run.problem.root_value
        self.entered = np.zeros(0, np.int64)
        self.bound = math.inf
        self.shortfall: Doubles = np.zeros(len(columns.gain))  # what choosing a column takes off the bound
        self._scale = max(1.0, columns.gain.max(initial=0) / 100)  # LP solvers like moderate numbers
        self._starts = np.flatnonzero(np.diff(columns.part, prepend=-1, append=-1))
        self._cuts = sparse.csr_array((len(columns.gain), 0), dtype=np.int8)
        self._by_row = self.by_node
        self._noise = np.random.default_rng(run.seed).random(len(columns.gain)) * TOLERANCE
        self._open: Mask = np.zeros(0, bool)
        self._rebuild(self.entered, self._cuts)

    @property
    def values(self) -> Doubles:
        return self._program.values

    @property
    def duals(self) -> Doubles:
        return self._program.duals

    @property
    def fractional(self) -> Mask:
        return (self.values > TOLERANCE) & (self.values < 1 - TOLERANCE)

    def solve(self, allowed: Mask) -> bool:
        """Price until no allowed column helps or the bound falls to the best value. False if out of time."""
        while not self.run.finished and self._solve_entered(allowed):
            duals = self.duals * self._scale
            used = np.flatnonzero(duals)
            reduced = np.where(allowed, self.columns.gain - self._by_row[:, used] @ duals[used], -np.inf)
            # Lagrange's bound holds for any duals that are not negative, however the LP solver fared.
            best = np.maximum(np.maximum.reduceat(reduced, self._starts[:-1]), 0)
            self.bound = self.root_value + duals.sum() + best.sum()
            self.shortfall = np.repeat(best, np.diff(self._starts)) - reduced
            reduced[self.entered] = 0
            attractive = np.flatnonzero(reduced > TOLERANCE * self._scale)
            if not len(attractive) or whole_bound(self.bound) <= self.run.value:
                return True
            order = np.lexsort((self._noise[attractive] - reduced[attractive], self.columns.part[attractive]))
            parts = self.columns.part[attractive[order]]
            self._enter(
                attractive[order][np.arange(len(parts)) - np.searchsorted(parts, parts) < NEW_PER_ROOT]
            )
        return False

    def estimate(self, allowed: Mask) -> float:
        """The LP value without pricing: a guide to branching, and no bound."""
        return (
            self._program.objective * self._scale + self.root_value if self._solve_entered(allowed) else 0.0
        )

    def add_cuts(self) -> bool:
        """Cut off the last solution. False if no cut does."""
        fractional = self.fractional
        triples = violated_triples(self.columns.nodes[self.entered[fractional]], self.values[fractional])
        if not triples or self._cuts.nnz > MOST_CUT_ENTRIES:
            return False
        count = len(triples)
        self.run.monitor.add("cuts", count)
        shape = (self.run.problem.size, count)
        members = sparse.csc_array(
            (np.ones(3 * count, np.int8), np.ravel(triples), 3 * np.arange(count + 1)), shape
        )
        new = (self.by_node @ members >= 2).astype(np.int8)
        self._by_row = sparse.hstack([self._by_row, new], format="csc")
        new = new.tocsr()
        self._cuts = sparse.hstack([self._cuts, new], format="csr")
        for cut in _lists(new[self.entered].tocsc()):
            self._program.add_row(((column, 1) for column in cut), 1)
        return True

    def slim(self) -> None:
        """Forget the cuts that the last solution does not need and the columns furthest from entering."""
        size = self.run.problem.size
        slack = 1 - self._cuts[self.entered].T @ self.values
        needed = np.flatnonzero(slack < TOLERANCE)
        order = np.lexsort((self.shortfall[self.entered], self.values < TOLERANCE))
        self._by_row = self._by_row[:, np.concatenate([np.arange(size), size + needed])]
        self._rebuild(self.entered[order[: 3 * size]], self._cuts[:, needed])

    def best_packing(self, chosen: NDArray[np.integer], seconds: float) -> NDArray[np.integer]:
        """The best packing of `chosen` columns that a MIP solver finds in `seconds`."""
        gains = (self.columns.gain[chosen] / self._scale).tolist()
        return chosen[best_packing(self._rows_of(chosen), gains, self._by_row.shape[1], seconds)]

    def _solve_entered(self, allowed: Mask) -> bool:
        wanted = allowed[self.entered]
        for column in np.flatnonzero(wanted != self._open).tolist():
            self._program.set_upper(column, math.inf if wanted[column] else 0)
        self._open = wanted
        if not len(self.entered):
            self._program.duals = np.zeros(self._by_row.shape[1])
            return True
        return self._program.solve(self.run.seconds_left)

    def _rebuild(self, entered: NDArray[np.integer], cuts: sparse.csr_array) -> None:
        self._cuts = cuts
        self._program = LinearProgram()
        for _ in range(self._by_row.shape[1]):
            self._program.add_row((), 1)
        self.entered = self.entered[:0]
        self._open = self._open[:0]
        self._enter(entered)

    def _enter(self, new: NDArray[np.integer]) -> None:
        for gain, rows in zip(self.columns.gain[new].tolist(), self._rows_of(new), strict=True):
            self._program.add_column(gain / self._scale, rows)
        self.entered = np.concatenate([self.entered, new])
        self._open = np.concatenate([self._open, np.ones(len(new), bool)])

    def _rows_of(self, columns: NDArray[np.integer]) -> list[list[int]]:
        return _lists(sparse.hstack([self.columns.nodes[columns], self._cuts[columns]], format="csr"))


def _lists(matrix: sparse.csr_array | sparse.csc_array) -> list[list[int]]:
    indices = matrix.indices.tolist()
    starts = matrix.indptr.tolist()
    return [indices[starts[line] : starts[line + 1]] for line in range(len(starts) - 1)]
