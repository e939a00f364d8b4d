"""Improves the best solution piece by piece: a few adjacent parts are annealed again, alone."""

import numpy as np

from biconpart.core.problem import FREE, Ints, Subproblem, ints
from biconpart.heuristics.annealing.chain import Chain
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.parameters import SearchParameters
from biconpart.heuristics.regrowth.regional import Region, RegionalSearch

HOLES = 0.5  # the share of regions that lie around an uncovered node
WARM = 0.4  # of the regions around a part with room, the share that start from their parts, and not afresh
RELOCATIONS = 0.3  # where roots may move, the share of regions that move a part
SPLITS = 0.2  # the share of those that may move it into another part


class Regrowth(RegionalSearch):
    def __init__(self, budget: Budget, parameters: SearchParameters, seed: object) -> None:
        super().__init__(budget, f"regrowth {seed}")
        self._given = parameters.regrowth
        self._annealing = parameters.annealing
        self._can_grow = (self.problem.degrees[self.problem.roots] >= 2) | (
            self.problem.candidates is not None
        )
        self._loads = self.problem.loads(self.run.owner)
        self._loads_at = self.run.value
        self._is_wanted = (self.problem.values > 0) & (self.problem.degrees > 0)
        self._stalled = 0

    def _choose(self, owner: Ints) -> Region:
        chance = self._random.random
        if self._loads_at != self.run.value:
            self._loads = self.problem.loads(owner)
            self._loads_at = self.run.value
        self._stalled += 1
        scale = (1 + self._stalled / (len(self._failures) + 5)) ** self._given.escalation
        wanted = 2 + int(chance() * self._given.parts * scale)
        part = self._roomy_part()
        if relocation := self._relocation(owner, part, wanted // 2):
            piece, start = relocation
        else:
            hole = self._hole(owner) if chance() < HOLES else None
            piece = self._piece(owner, ints(1, self._wander(part) if hole is None else hole), wanted)
            is_warm = hole is not None or chance() < WARM
            start = piece.restrict(owner) if is_warm else piece.problem.roots_alone()
        return Region(piece, piece.restrict(owner), start, part, scale)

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

    def _hole(self, owner: Ints) -> int | None:
        holes = np.flatnonzero((owner == FREE) & self._is_wanted)
        return int(holes[self._random.randrange(len(holes))]) if len(holes) else None

    def _search(self, region: Region) -> tuple[Ints | None, int]:
        problem = region.piece.problem
        value = problem.value(region.before)
        if value == problem.ceiling:
            self.run.count()
            return None, 0
        chain = Chain(self.budget, problem, region.start, self._annealing, self._random.random())
        chain.search(self._given.work * region.effort * problem.size)
        found = chain.best(region.before)
        return found if problem.value(found) >= value else None, chain.annealer.work

    def _keep(self, region: Region, found: Ints | None) -> None:
        before = self.run.value
        super()._keep(region, found)
        if self.run.value > before:
            self._stalled = 0
        if found is not None:
            self._loads[region.piece.parts] = region.piece.problem.loads(found)

    def _roomy_part(self) -> int:
        room = 1 - self._loads / np.maximum(self.problem.limits, 1)
        return self._draw(np.where(room > 0, room + 0.1, 0.02) * self._can_grow)

    def _wander(self, part: int) -> int:
        """A node near the part's root, so that the same part is tried with different neighbours."""
        problem = self.problem
        node = int(problem.roots[part])
        for _ in range(self._random.randrange(9)):
            neighbours = problem.adjacent[problem.start[node] : problem.start[node + 1]]
            node = int(neighbours[self._random.randrange(len(neighbours))]) if len(neighbours) else node
        return node
