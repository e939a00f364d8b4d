"""Improves the best solution piece by piece: a few adjacent parts are annealed again, alone."""

import numpy as np

from biconpart.core.problem import FREE, Ints, ints
from biconpart.heuristics.annealing.chain import Chain
from biconpart.heuristics.annealing.settings import Settings
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.regrowth.regional import Region, RegionalSearch

PARTS = 6.5  # a region has 2 parts, and up to this many more
WORK = 1900  # arcs for each of its nodes
MENDING = 0.55  # the share of both that a mended region gets
ESCALATION = 0.4  # the power with which both grow while nothing improves
WARM = 0.4  # the share of regions that start from their parts and not from bare roots
HOLES = 0.75  # the share of mended regions that lie around an uncovered node; they all start from their parts


class Regrowth(RegionalSearch):
    def __init__(
        self, budget: Budget, settings: Settings, seed: object, at_holes: bool, effort: float = 1.0
    ) -> None:
        super().__init__(budget, f"regrowth {seed} {at_holes}")
        self.settings = settings
        self.at_holes = at_holes
        self.effort = effort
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
        patience = (1 + self._stalled / (len(self._failures) + 5)) ** ESCALATION
        if self.at_holes:
            patience *= MENDING
        wanted = 2 + int(chance() * PARTS * patience)
        part = self._roomy_part()
        if relocation := self._relocation(owner, part, wanted // 2):
            piece, start = relocation
        else:
            hole = self._hole(owner) if self.at_holes and chance() < HOLES else None
            piece = self._piece(owner, ints(1, self._wander(part) if hole is None else hole), wanted)
            is_warm = hole is not None or chance() < WARM
            start = piece.restrict(owner) if is_warm else piece.problem.roots_alone()
        return Region(piece, piece.restrict(owner), start, part, self.effort * patience)

    def _hole(self, owner: Ints) -> int | None:
        holes = np.flatnonzero((owner == FREE) & self._is_wanted)
        return int(holes[self._random.randrange(len(holes))]) if len(holes) else None

    def _search(self, region: Region) -> tuple[Ints | None, int]:
        problem = region.piece.problem
        value = problem.value(region.before)
        if value == problem.ceiling:
            self.run.count()
            return None, 0
        chain = Chain(self.budget, problem, region.start, self.settings, self._random.random())
        chain.search(WORK * region.effort * problem.size)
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
