"""The `anneal` method: it finds out which kind of graph it has, and spends its time accordingly."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from biconpart.core.problem import Ints, Problem
from biconpart.core.run import Run
from biconpart.heuristics.annealing.chain import Chain
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.grouping.geometry import lacks_geometry
from biconpart.heuristics.grouping.partitioner import Partitioner
from biconpart.heuristics.mending import mended
from biconpart.heuristics.negotiation.negotiator import Negotiator
from biconpart.heuristics.plan import Plan
from biconpart.heuristics.regrowth.regrowth import Regrowth

ROUND = 10_000  # arcs for each node: about 0.1 ms a node
DENSE = 4.5  # the mean degree from which a part can lose a node and stay whole
NEAR = 0.012  # of the bound; covering that comes this near goes on. On a sparse graph, a third of that
HOPEFUL = 0.04  # the same at first, on a dense graph whose limits just hold all its weight
FIRST_EPOCH = 14  # rounds; each later one is three times as long
START_SHARE = 0.65  # of an epoch, for making a new solution
DONORS = 8
NODES_OVER_ALL_THREADS = 2_000_000  # each thread holds the whole graph, so huge graphs get fewer threads


def anneal(run: Run, plan: Plan, rounds: float = math.inf) -> None:
    """Search until the run ends, or until each thread has done about `rounds` rounds."""
    budget = Budget(run)
    threads = min(run.limits.threads, max(1, NODES_OVER_ALL_THREADS // run.problem.size))
    seeds = [(run.seed, run.iterations, thread) for thread in range(threads)]
    donors: list[Ints] = []

    def search(seed: object) -> None:
        if budget.spent < 1:
            _Search(budget, plan, seed, donors).spend(rounds)

    with ThreadPoolExecutor(threads) as pool:
        others = [pool.submit(search, seed) for seed in seeds[1:]]
        search(seeds[0])
        for other in others:
            other.result()


class _Search:
    """One thread's search. All share the run's best solution, and the `donors` that regrowth borrows from.

    Each step lasts some rounds, or a share of the budget if that ends first.
    """

    def __init__(self, budget: Budget, plan: Plan, seed: object, donors: list[Ints]) -> None:
        self.budget, self.plan, self.seed, self.donors = budget, plan, seed, donors
        self.run, self.problem = budget.run, budget.run.problem
        self.round = ROUND * self.problem.size
        self.is_dense = len(self.problem.adjacent) >= DENSE * np.count_nonzero(self.problem.degrees)
        total = int(self.problem.weights.sum())
        self.must_fill = self.run.bound == total and self.problem.limits.sum() <= 1.02 * total
        self.cover = Chain(budget, self.problem, self.run.owner, plan.covering, seed)
        if self.must_fill and not self.is_dense:
            self.plan = plan.without("cooling")

    def spend(self, rounds: float) -> None:
        probe = (0.7 if self.is_dense else 0.3) * self.round
        self.cover.search(probe, 0.25)
        if 2 * self.run.value < self.run.bound:  # covering is slow to grow very large parts
            Chain(self.budget, self.problem, self.run.owner, self.plan.cooling, self.seed).search(probe, 0.25)
        is_hopeful = self.must_fill and self.is_dense
        if self.covering_pays(HOPEFUL if is_hopeful else NEAR):
            self.cover.search(6 * self.round, 0.6)
        if is_hopeful and self.covering_pays():
            self.cover.search(min(FIRST_EPOCH, rounds) * self.round, 0.85 - self.budget.spent)
        if self.budget.spent >= 1:
            return
        regrowth = Regrowth(self.budget, self.plan, self.seed, self.donors)
        grouping_pays = (
            self.plan.grouping and self.must_fill and not self.is_dense and lacks_geometry(self.problem)
        )
        length = min(FIRST_EPOCH, rounds)
        while self.budget.spent < 1 and rounds > 0:
            began = self.budget.spent
            if grouping_pays:
                self.group(START_SHARE * length, START_SHARE * (1 - began))
            elif self.plan.negotiation and not (self.is_dense and self.covering_pays()):
                self.negotiate(START_SHARE * length, START_SHARE * (1 - began))
            self.polish(regrowth, (1 - START_SHARE) * length)
            rounds -= length
            taken, left = max(self.budget.spent - began, 1e-12), 1 - self.budget.spent
            if left < taken or rounds < length:  # a shorter epoch would not beat this one
                self.polish(regrowth, rounds)
                return
            # An epoch that would leave too little for a longer one takes all that is left.
            length = min(rounds, length * (left / taken if left < 7 * taken else 3))

    def covering_pays(self, near: float = NEAR) -> bool:
        tolerance = max(near / (1 if self.is_dense else 3) * self.run.bound, 3 * self.problem.weights.mean())
        return bool(self.run.bound - self.cover.annealer.best_value <= tolerance)

    def group(self, rounds: float, share: float) -> None:
        seed = (self.seed, self.run.iterations)
        found = self.follow(partial(Partitioner, seed=seed), 0.7 * rounds, 0.7 * share)
        self.cover = Chain(self.budget, self.problem, found, self.plan.covering, seed)
        self.cover.search(0.3 * rounds * self.round, 0.3 * share)

    def negotiate(self, rounds: float, share: float) -> None:
        before = self.run.owner
        seed = (self.seed, self.run.iterations)
        found = self.follow(partial(Negotiator, full_cover=self.must_fill, seed=seed), rounds, share)
        self.donors += [before, found]
        del self.donors[:-DONORS]
        if self.must_fill and not self.is_dense:
            self.cover = Chain(self.budget, self.problem, self.run.owner, self.plan.covering, self.seed)

    def follow(
        self, make: Callable[[Problem], Negotiator | Partitioner], rounds: float, share: float
    ) -> Ints:
        """The best solution that can be made of a kernel's states late in its schedule."""
        problem = self.problem.rooted_in(self.run.owner)
        kernel, best, due = make(problem), problem.roots_alone(), 0.7
        for progress, moves, pause in self.budget.schedule(kernel, rounds * self.round, share):
            kernel.advance(progress, moves, pause)
            if progress >= due:
                best, due = self.better(problem, best, kernel.labels()), progress + 0.01
        return self.better(problem, best, kernel.labels())

    def better(self, problem: Problem, best: Ints, labels: Ints) -> Ints:
        if problem.value(labels) > problem.value(best):
            best = max(best, mended(problem, labels), key=problem.value)
            self.run.offer(best)
        return best

    def polish(self, regrowth: Regrowth, rounds: float) -> None:
        """Rounds of regrowth, and of covering where that pays."""
        while self.budget.spent < 1 and rounds > 0:
            rounds -= 1
            limit = regrowth.work + self.round
            while self.plan.regrowth and regrowth.work < limit and self.budget.spent < 1:
                regrowth.step()
            # The last tenth goes to regrowth, which polishes the record where covering would gamble.
            if not self.plan.regrowth or (self.covering_pays() and self.budget.spent < 0.9):
                self.cover.search(2 * self.round, 0.05)
