"""The `anneal` method: it finds out which kind of graph it has, and spends its time accordingly."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from biconpart.core.run import Run
from biconpart.heuristics.annealing.budget import Budget
from biconpart.heuristics.annealing.chain import Chain
from biconpart.heuristics.annealing.regrowth import Regrowth
from biconpart.heuristics.annealing.settings import Plan

NODES_OVER_ALL_THREADS = 2_000_000  # each thread holds the whole graph, so huge graphs get fewer threads


def anneal(run: Run, plan: Plan, rounds: float = np.inf) -> None:
    """Search until the run ends, or each thread has done `rounds` rounds."""
    budget = Budget(run)
    threads = min(run.limits.threads, max(1, NODES_OVER_ALL_THREADS // run.problem.size))
    with ThreadPoolExecutor(threads) as pool:
        seeds = [(run.seed, run.iterations, thread) for thread in range(threads)]
        others = [pool.submit(_search, budget, plan, seed, rounds) for seed in seeds[1:]]
        _search(budget, plan, seeds[0], rounds)
        for other in others:
            other.result()


def _search(budget: Budget, plan: Plan, seed: object, rounds: float) -> None:
    run, problem = budget.run, budget.run.problem
    if budget.spent >= 1:
        return
    work = plan.round_work * problem.size
    cover = Chain(budget, problem, run.owner, plan.covering, seed)
    tolerance = max(plan.near * run.bound, 3 * problem.weights.mean())

    def near_the_bound() -> bool:
        return run.bound - cover.annealer.best_value <= tolerance

    cover.search(plan.probe * work, 0.25)
    if near_the_bound():
        cover.search(plan.first_covering * work, 0.6)
    elif budget.spent < 1:
        share = 0.4 if plan.regrowth else 0.9
        Chain(budget, problem, run.owner, plan.cooling, seed).search(plan.first_cooling * work, share)
    regrowth = Regrowth(budget, plan, seed)
    done = 0
    while budget.spent < 1 and done < rounds:
        done += 1
        limit = regrowth.work + work
        while plan.regrowth and regrowth.work < limit and budget.spent < 1:
            regrowth.step()
        # The last tenth goes to regrowth, which polishes the record where covering would gamble.
        if budget.spent < 0.9 or not plan.regrowth:
            cover.search(work * (2 if near_the_bound() else plan.far_covering), 0.05)
