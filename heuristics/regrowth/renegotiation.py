"""Improves the best solution piece by piece: a part with room negotiates again with its rivals."""

import numpy as np

from biconpart.core.problem import Ints, ints
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.negotiation.negotiations import Negotiations
from biconpart.heuristics.negotiation.negotiator import Negotiator
from biconpart.heuristics.parameters import SearchParameters
from biconpart.heuristics.regrowth.regional import Region, RegionalSearch

FEWEST_PARTS = 5  # in a region
STAGES = 26
NOTED = 0.3  # the share of regions whose shapes go to the archive


class Renegotiation(RegionalSearch):
    def __init__(
        self, budget: Budget, parameters: SearchParameters, negotiations: Negotiations, seed: object
    ) -> None:
        super().__init__(budget, f"renegotiation {seed}")
        self._parameters = parameters
        self._given = parameters.renegotiation
        self._combine = negotiations.combine
        self._archive = negotiations.archive
        self._unit = self.problem.typical_weight

    def _choose(self, owner: Ints) -> Region:
        problem = self.problem
        room = (problem.limits - problem.loads(owner)) / self._unit
        part = self._draw((room + 1) * (problem.degrees[problem.roots] >= 2))
        wanted = self._random.randint(FEWEST_PARTS, self._given.parts)
        piece = self._piece(owner, ints(1, problem.roots[part]), wanted)
        before = piece.restrict(owner)
        return Region(piece, before, before, part)

    def _search(self, region: Region) -> tuple[Ints, int]:
        piece, given, chance = region.piece, self._given, self._random.random
        problem = piece.problem
        nodes = piece.nodes.astype(np.int32)
        parts = piece.parts.astype(np.int32)
        negotiator = Negotiator(problem, self._unit, self._parameters, chance(), self.problem.rate)
        with self.run.lock:  # the archive serves one thread at a time
            self._archive.brief(negotiator, nodes, parts)
        # With equal priorities the parts would mostly come back to where they were.
        priority = np.array([1 + given.noise * (2 * chance() - 1) for _ in parts])
        priority[parts == region.part] += given.boost * chance()
        negotiator.prioritise(priority)
        best = problem.roots_alone()
        work = given.work * (0.5 + chance()) * problem.size
        for progress in negotiator.stages(self.budget, work, 1.0, STAGES, given.first):
            if progress >= self._parameters.negotiation.settling:
                priority[:] = 1
                best = self._combine(problem, best, negotiator.solution())
        if chance() < NOTED:
            with self.run.lock:
                self._archive.note_shapes(negotiator, nodes, parts)
        return self._combine(problem, region.before, best), negotiator.work
