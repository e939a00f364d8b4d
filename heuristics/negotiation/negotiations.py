"""Negotiations over the whole graph. Each starts afresh, and leaves its prices and shapes in the archive."""

import random
from functools import cached_property

import numpy as np

from biconpart.core.excess.failing import rooted_in
from biconpart.core.hints import Hints
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.crossover import better, crossover
from biconpart.heuristics.negotiation.archive import Archive
from biconpart.heuristics.negotiation.negotiator import Negotiator
from biconpart.heuristics.parameters import SearchParameters

FIRST_NOTE, LAST_NOTE = 0.15, 0.6  # the progress between which prices have formed and overlap is still cheap


class Negotiations:
    def __init__(self, budget: Budget, parameters: SearchParameters, seed: object) -> None:
        self.combine = crossover if parameters.negotiation.crossover else better
        self._budget = budget
        self._run = budget.run
        self._parameters = parameters
        self._random = random.Random(f"negotiation {seed}")
        self._has_notes = False
        # The archive serves renegotiation and proofs.
        self._takes_notes = parameters.schedule.renegotiation > 0 or not parameters.negotiation.clipped

    @cached_property
    def archive(self) -> Archive:
        return Archive(self._run.problem)

    def hints(self) -> Hints | None:
        """Prices below 0 are of no use to a proof."""
        is_taught = self._has_notes and not self._parameters.negotiation.clipped
        return self.archive.hints(self._run.problem.typical_value) if is_taught else None

    def hold(self, work: float, share: float) -> int:
        """Take at most `work` arcs and `share` of the budget. Returns the value that it reached alone."""
        run, team, given = self._run, self._budget.team, self._parameters.negotiation
        problem = rooted_in(run.problem, run.owner)
        seed = self._random.random()
        negotiator = Negotiator(problem, problem.typical_weight, self._parameters, seed, problem.rate, team)
        nodes, parts = (np.arange(count, dtype=np.int32) for count in (problem.size, len(problem.roots)))
        best = problem.roots_alone()

        for progress in negotiator.stages(self._budget, work, share, given.stages):
            if self._takes_notes and FIRST_NOTE <= progress < LAST_NOTE:
                self.archive.note_prices(negotiator.market)
                self.archive.note_shapes(negotiator, nodes, parts)
                self._has_notes = True
            if progress >= given.settling:
                mixed = self.combine(problem, best, negotiator.solution())
                if problem.value(mixed) > problem.value(best):
                    run.offer(self.combine(problem, run.owner, mixed))
                best = mixed
        if not run.finished:
            best = self.combine(problem, best, negotiator.solution())
            run.offer(self.combine(problem, run.owner, best))
        return problem.value(best)
