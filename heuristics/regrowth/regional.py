"""What the searches that change one region at a time have in common."""

import random
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from biconpart.core.excess.failing import rooted_in
from biconpart.core.problem import FREE, Ints, Subproblem
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.regrowth.neighbourhood import Neighbourhood

OVERHEAD = 20_000  # arcs that cutting a region out counts as


@dataclass(frozen=True, eq=False)
class Region:
    """A `piece` around `part`, whose solution was `before`. Its search begins at `start`."""

    piece: Subproblem
    before: Ints
    start: Ints
    part: int
    effort: float = 1.0


class RegionalSearch(ABC):
    """Each thread of the team takes regions of its own, and they all improve the run's solution."""

    def __init__(self, budget: Budget, seed: str) -> None:
        self.budget = budget
        self.run = budget.run
        self.problem = budget.run.problem
        self._random = random.Random(seed)
        self._neighbourhood = Neighbourhood(self.problem)
        self._failures = np.zeros(len(self.problem.roots))
        self._is_taken = np.zeros(len(self.problem.roots), bool)  # by a thread
        self._credit = 0.0

    def spend(self, work: float) -> None:
        """Take steps for `work` arcs. What the last one takes beyond that comes off the next call."""
        self._credit += work
        self.budget.team.each(self._take_steps, range(self.budget.team.size))

    def _take_steps(self, thread: int) -> None:
        while self._credit > 0 and self.budget.spent < 1:
            with self.run.lock:
                self.problem = rooted_in(self.problem, self.run.owner)
                region = self._choose(self.run.owner)
                self._is_taken[region.piece.parts] = True
            found, work = self._search(region)
            with self.run.lock:
                self._is_taken[region.piece.parts] = False
                self._credit -= OVERHEAD + work
                self._keep(region, found)

    @abstractmethod
    def _choose(self, owner: Ints) -> Region:
        """One thread at a time calls it."""

    @abstractmethod
    def _search(self, region: Region) -> tuple[Ints | None, int]:
        """A solution of the region that is no worse than before, if any was found, and the work."""

    def _keep(self, region: Region, found: Ints | None) -> None:
        value = region.piece.problem.value
        if found is not None and self._merge(region, found) and value(found) > value(region.before):
            self._failures[region.piece.parts] = 0

    def _draw(self, promise: NDArray[np.number]) -> int:
        """A part, by its promise and by how few attempts around it have failed."""
        totals = np.cumsum(promise * ~self._is_taken / (1 + self._failures) + 1e-12)
        part = int(np.searchsorted(totals, self._random.random() * totals[-1]))
        self._failures[part] += 1
        return part

    def _piece(self, owner: Ints, centres: Ints, wanted: int) -> Subproblem:
        """Of the parts nearest to the centres, without those that other threads have, unless that is all."""
        parts = self._neighbourhood.nearest_parts(owner, centres, wanted)
        if not self._is_taken[parts].all():
            parts = parts[~self._is_taken[parts]]
        return Subproblem(self.problem, self._neighbourhood.around(owner, self.problem.roots[parts]))

    def _merge(self, region: Region, found: Ints) -> bool:
        """Put `found` in, unless another thread has changed those parts, or taken one of its nodes."""
        piece, owner = region.piece, self.run.owner.copy()
        is_used = (region.before != FREE) | (found != FREE)
        nodes = piece.nodes[is_used]
        if not np.array_equal(owner[nodes], piece.in_whole(region.before[is_used])):
            return False
        if np.isin(owner, piece.parts).sum() != np.count_nonzero(region.before != FREE):
            return False
        owner[nodes] = piece.in_whole(found[is_used])
        self.run.offer(owner)
        return True
