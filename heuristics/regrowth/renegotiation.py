"""Improves the best solution piece by piece: a disappointed part bargains again with its rivals."""

import numpy as np

from biconpart.core.problem import Ints
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.negotiation.negotiator import Negotiator
from biconpart.heuristics.negotiation.schedule import Negotiations
from biconpart.heuristics.negotiation.terms import LOCAL
from biconpart.heuristics.regrowth.regional import Region, RegionalSearch

FEWEST_PARTS, MORE_PARTS = 5, 16  # in a region
WORK = 2500  # arcs for each of its nodes, on average
FIRST = 0.2  # where in the schedule a region starts, since its prices are known
SETTLING = 0.7  # from here on, the parts are equal and each stage gives a solution
STAGES = 26
WARM = 0.5  # the share of regions that start from their parts
WHIM = 0.35  # the most by which weight is worth more or less to a part, before the settling
FAVOUR = 8.0  # the most that is added to that for the disappointed part
NOTED = 0.3  # the share of regions whose shapes go to the archive


class Renegotiation(RegionalSearch):
    def __init__(self, budget: Budget, negotiations: Negotiations, seed: object) -> None:
        super().__init__(budget, f"renegotiation {seed}")
        self.negotiations = negotiations
        self.unit = self.problem.typical_weight

    def _choose(self, owner: Ints) -> Region:
        chance = self._random.random
        self.archive = self.negotiations.archive
        part = self._disappointed_part(owner)
        wanted = FEWEST_PARTS + int(chance() * MORE_PARTS)
        if relocation := self._relocation(owner, part, wanted // 2):
            piece, start = relocation
        else:
            centres = np.append(self.problem.roots[part], self.archive.shape(part, chance()))
            piece = self._piece(owner, centres, wanted)
            start = piece.restrict(owner)
        return Region(piece, piece.restrict(owner), start, part)

    def _disappointed_part(self, owner: Ints) -> int:
        """Mostly one that held more during the negotiation, and else one that has room."""
        problem = self.problem
        loads = problem.loads(owner)
        regrets = self.archive.regrets(loads - problem.weights[problem.roots]) / self.unit
        room = np.sqrt((problem.limits - loads) / self.unit) * (problem.degrees[problem.roots] >= 2)
        return self._draw(regrets + 0.15 * room + 0.2)

    def _search(self, region: Region) -> tuple[Ints, int]:
        piece = region.piece
        problem, chance = piece.problem, self._random.random
        nodes = piece.nodes.astype(np.int32)
        parts = piece.parts.astype(np.int32)
        negotiator = Negotiator(problem, self.unit, LOCAL, chance(), self.problem.rate)
        with self.run.lock:  # the archive serves one thread at a time
            self.archive.brief(negotiator, nodes, parts)
        if chance() < WARM:
            negotiator.start_from(region.start)
        eagerness = np.array([1 + WHIM * (2 * chance() - 1) for _ in parts])
        eagerness[parts == region.part] += FAVOUR * chance()
        negotiator.favour(eagerness)
        best = problem.roots_alone()
        work = WORK * (0.5 + chance()) * problem.size
        for stage, moves, pause in self.budget.schedule(negotiator, work, 1.0, STAGES):
            progress = FIRST + (1 - FIRST) * stage
            negotiator.advance(progress, moves, pause)
            if progress >= SETTLING:
                eagerness[:] = 1
                best = self.negotiations.combine(problem, best, negotiator.solution())
        if chance() < NOTED:
            with self.run.lock:
                self.archive.note_shapes(negotiator, nodes, parts)
        return self.negotiations.combine(problem, region.before, best), negotiator.work
