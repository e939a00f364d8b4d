"""Negotiations over the whole graph. Each starts from what the earlier ones have taught."""

import random
from functools import cached_property

import numpy as np

from biconpart.core.excess.failing import rooted_in
from biconpart.core.hints import Hints
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.negotiation.archive import Archive
from biconpart.heuristics.negotiation.negotiator import Negotiator
from biconpart.heuristics.negotiation.terms import terms_for
from biconpart.heuristics.plan import SearchPlan

STAGES = 200  # at the end of each, the parts are looked at
FIRST_NOTE, LAST_NOTE = 0.15, 0.6  # the progress between which prices have formed and overlap is still cheap
SETTLING = 0.7  # from here on, each stage gives a solution
WARM = 0.05  # where in the schedule a later negotiation starts


class Negotiations:
    def __init__(self, budget: Budget, plan: SearchPlan, seed: object) -> None:
        self.combine = plan.combine
        self.budget = budget
        self.run = budget.run
        self.terms = terms_for(self.run.problem, self.run.bound)
        self._random = random.Random(f"negotiation {seed}")
        self._count = 0

    @cached_property
    def archive(self) -> Archive:
        return Archive(self.run.problem)

    def hints(self) -> Hints | None:
        is_taught = self._count and not self.terms.full_cover
        return self.archive.hints(self.run.problem.typical_value) if is_taught else None

    def hold(self, work: float, share: float) -> int:
        """Take at most `work` arcs and `share` of the budget. Returns the value that it reached alone."""
        run, archive = self.run, self.archive
        problem = rooted_in(run.problem, run.owner)
        seed, team = self._random.random(), self.budget.team
        negotiator = Negotiator(problem, problem.typical_weight, self.terms, seed, problem.rate, team)
        nodes, parts = (np.arange(count, dtype=np.int32) for count in (problem.size, len(problem.roots)))
        first = WARM if self._count else 0.0
        due = FIRST_NOTE
        best = problem.roots_alone()
        if self._count:
            archive.brief(negotiator, nodes, parts)
        self._count += 1
        for stage, moves, pause in self.budget.schedule(negotiator, work, share, STAGES, team.size):
            progress = first + (1 - first) * stage
            negotiator.advance(progress, moves, pause)
            if progress >= due:
                due = progress + 1 / STAGES
                archive.note_bids(negotiator, progress)
                if progress < LAST_NOTE:
                    archive.note_prices(negotiator.market)
                    archive.note_shapes(negotiator, nodes, parts)
                elif progress >= SETTLING:
                    best = self.combine(problem, best, negotiator.solution())
                    run.offer(self.combine(problem, run.owner, best))
        if not run.finished:
            best = self.combine(problem, best, negotiator.solution())
            run.offer(self.combine(problem, run.owner, best))
        return problem.value(best)
