"""Improves the best solution piece by piece: a few adjacent parts are annealed again, alone."""

import random

import numpy as np

from biconpart.core.problem import Ints, Subproblem
from biconpart.heuristics.annealing.budget import Budget
from biconpart.heuristics.annealing.chain import Chain
from biconpart.heuristics.annealing.neighbourhood import Neighbourhood
from biconpart.heuristics.annealing.settings import Plan


class Regrowth:
    def __init__(self, budget: Budget, plan: Plan, seed: object) -> None:
        self.budget, self.run, self.plan = budget, budget.run, plan
        self.problem = self.run.problem
        self.work = 0
        self._random = random.Random(f"regrowth {seed}")
        self._neighbourhood = Neighbourhood(self.problem)
        self._can_grow = self.problem.degrees[self.problem.roots] >= 2
        self._failures = np.zeros(len(self.problem.roots))
        self._loads, self._loads_at = self.problem.loads(self.run.owner), self.run.value
        self._stalled = 0

    def step(self) -> None:
        plan, owner = self.plan, self.run.owner
        # The longer nothing improves, the larger and more thorough the attempts.
        patience = (1 + self._stalled / (len(self._failures) + 5)) ** plan.escalation
        part = self._promising_part()
        wanted = 2 + int(self._random.random() * plan.region_parts * patience)
        piece = Subproblem(self.problem, self._neighbourhood.around(owner, self._wander(part), wanted))
        problem, before = piece.problem, piece.restrict(owner)
        value = problem.value(before)
        self._stalled += 1
        self._failures[part] += 1
        self.work += 20_000
        start = before if self._random.random() < plan.warm else problem.roots_alone()
        settings = plan.covering if self._random.random() < plan.region_covering else plan.cooling
        if value == problem.ceiling:
            self.run.count()
            return
        chain = Chain(self.budget, problem, start, settings, self._random.random())
        chain.search(plan.region_work * patience * problem.size)
        self.work += chain.annealer.work
        gain = chain.annealer.best_value - value
        if gain >= 0 and self._merge(piece, owner, chain.annealer.best()) and gain:
            self._stalled = 0
            self._failures[piece.parts] = 0

    def _promising_part(self) -> int:
        """Mostly a part with much room, around which few attempts have failed."""
        if self._loads_at != self.run.value:
            self._loads, self._loads_at = self.problem.loads(self.run.owner), self.run.value
        room = 1 - self._loads / np.maximum(self.problem.limits, 1)
        promise = np.where(room > 0, np.maximum(room, 0) + self.plan.any_room, self.plan.no_room)
        totals = np.cumsum(promise * self._can_grow / (1 + self._failures) + 1e-12)
        return int(np.searchsorted(totals, self._random.random() * totals[-1]))

    def _wander(self, part: int) -> int:
        """A node near the part's root, so that the same part is tried with different neighbours."""
        problem = self.problem
        node = int(problem.roots[part])
        for _ in range(self._random.randrange(int(self.plan.region_walk) + 1)):
            neighbours = problem.adjacent[problem.start[node] : problem.start[node + 1]]
            node = int(neighbours[self._random.randrange(len(neighbours))]) if len(neighbours) else node
        return node

    def _merge(self, piece: Subproblem, seen: Ints, found: Ints) -> bool:
        """Put `found` in, unless another thread has changed those parts or taken those nodes since."""
        with self.run.lock:
            owner = self.run.owner
            if owner is not seen:
                same_nodes = np.array_equal(owner[piece.nodes], seen[piece.nodes])
                if not same_nodes or np.isin(owner, piece.parts).sum() != (seen[piece.nodes] >= 0).sum():
                    return False
            owner = owner.copy()
            piece.write_back(found, owner)
            self.run.offer(owner)
        self._loads[piece.parts] = piece.problem.loads(found)
        return True
