"""What the searches that change one region at a time have in common."""

import random
from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import NDArray

from biconpart.core.problem import FREE, Ints, Subproblem, ints
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.regrowth.neighbourhood import Neighbourhood

OVERHEAD = 20_000  # arcs that cutting a region out counts as
RELOCATIONS = 0.3  # where roots may move, the share of regions that move a part
SPLITS = 0.2  # the share of those that may move it into another part


class RegionalSearch(ABC):
    def __init__(self, budget: Budget, seed: str) -> None:
        self.budget = budget
        self.run = budget.run
        self.problem = budget.run.problem
        self._random = random.Random(seed)
        self._neighbourhood = Neighbourhood(self.problem)
        self._failures = np.zeros(len(self.problem.roots))
        self._credit = 0.0

    def spend(self, work: float) -> None:
        """Take steps for `work` arcs. What the last one takes beyond that comes off the next call."""
        self._credit += work
        while self._credit > 0 and self.budget.spent < 1:
            self._credit -= OVERHEAD
            self._step()

    @abstractmethod
    def _step(self) -> None:
        """Search one region, and take the work off the credit."""

    def _draw(self, promise: NDArray[np.number]) -> int:
        """A part, by its promise and by how few attempts around it have failed."""
        totals = np.cumsum(promise / (1 + self._failures) + 1e-12)
        part = int(np.searchsorted(totals, self._random.random() * totals[-1]))
        self._failures[part] += 1
        return part

    def _region(self, owner: Ints, centres: Ints, wanted: int) -> Subproblem:
        parts = self._neighbourhood.nearest_parts(owner, centres, wanted)
        return Subproblem(self.problem, self._neighbourhood.around(owner, self.problem.roots[parts]))

    def _relocation(self, owner: Ints, part: int, wanted: int) -> tuple[Subproblem, Ints] | None:
        """Now and then, a region in which `part` starts again at another candidate, and that start."""
        if self.problem.candidates is None or self._random.random() >= RELOCATIONS:
            return None
        if (site := self._site(owner, part)) is None:
            return None
        left = np.flatnonzero((owner == part) | ((owner == owner[site]) & (owner != FREE)))
        moved = owner.copy()
        moved[left] = FREE
        if owner[site] != FREE:  # the part that held it starts again too
            moved[self.problem.roots[owner[site]]] = owner[site]
        moved[site] = part
        problem = self.problem.rooted_in(moved)
        parts = self._neighbourhood.nearest_parts(moved, ints(1, site), wanted)
        piece = Subproblem(problem, np.union1d(self._neighbourhood.around(moved, problem.roots[parts]), left))
        return piece, piece.restrict(moved)

    def _site(self, owner: Ints, part: int) -> int | None:
        """A candidate worth more than the part, or else any that has links, mostly an uncovered one."""
        problem = self.problem
        sites = np.flatnonzero((owner != part) & ~problem.is_root() & problem.candidates)
        free = sites[owner[sites] == FREE]
        if len(free) and problem.values[free].max() > problem.values[owner == part].sum():
            return int(free[problem.values[free].argmax()])
        free, sites = (nodes[problem.degrees[nodes] > 0] for nodes in (free, sites))
        sites = free if len(free) and self._random.random() > SPLITS else sites
        return int(sites[self._random.randrange(len(sites))]) if len(sites) else None

    def _merge(self, piece: Subproblem, seen: Ints, found: Ints) -> bool:
        """Put `found` in, unless another thread has changed those parts or nodes since `seen`."""
        with self.run.lock:
            owner = self.run.owner
            if owner is not seen:
                same_nodes = np.array_equal(owner[piece.nodes], seen[piece.nodes])
                if not same_nodes or np.isin(owner, piece.parts).sum() != (seen[piece.nodes] >= 0).sum():
                    return False
            owner = owner.copy()
            piece.write_back(found, owner)
            self.run.offer(owner)
        return True
