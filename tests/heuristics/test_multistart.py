"""Fresh starts in a long run, and the packing of their parts."""

import itertools

import numpy as np
import pytest

from biconpart import Instance, check, moved_roots, planted_planar, solve
from biconpart.core.limits import Limits
from biconpart.core.problem import grouped
from biconpart.core.run import Run
from biconpart.core.set_packing import best_packing
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.negotiation.schedule import Negotiations
from biconpart.heuristics.part_pool import PartPool
from biconpart.heuristics.plan import SearchPlan
from biconpart.instances.units import Units


def crowded(seed, chosen_roots=False):
    instance, _ = planted_planar(5, 16, degree=3.2, seed=1000 + seed)
    if chosen_roots:
        return Instance(instance.nodes, instance.edges, max_size=16, parts=5)
    roots = np.random.default_rng(seed).choice(len(instance.nodes), 5, replace=False)
    return Instance(instance.nodes, instance.edges, [instance.nodes[root] for root in roots], 16)


def hasty_solution(problem, seed):
    run = Run(problem, Limits(max_iterations=10**9))
    Negotiations(Budget(run), SearchPlan(), seed).hold(1_000, 1.0)
    return run.owner


def test_the_best_packing_takes_two_small_sets_over_the_one_that_meets_both():
    assert best_packing([[0, 1], [1, 2], [2, 3]], [2, 3, 2], 4, 10).tolist() == [0, 2]
    assert best_packing([], [], 4, 10).tolist() == []


@pytest.mark.parametrize("chosen_roots", [False, True])
def test_a_pool_finds_the_best_mix_of_whole_parts(chosen_roots):
    gained = 0
    for seed in range(12):
        instance = crowded(seed, chosen_roots)
        units = Units(instance)
        problem = units.problem()
        solutions = [hasty_solution(problem, draw) for draw in range(4)]
        run = Run(problem, Limits(max_iterations=1))
        pool = PartPool(run)
        for owner in solutions:
            pool.add(owner)
        pool.pack_if_due()
        forms = zip(*(grouped(owner, 5) for owner in solutions), strict=True)
        mixes = (np.concatenate(choice) for choice in itertools.product(*forms))
        best = max(len(nodes) for nodes in mixes if len(set(nodes)) == len(nodes))
        assert run.value >= best and check(instance, units.solution(run.owner)) == [], seed
        gained += best > max(map(problem.value, solutions))
    assert gained


def test_a_long_run_makes_fresh_starts_and_still_repeats(monkeypatch):
    starts, fresh_start = [], Run.fresh_start
    monkeypatch.setattr(Run, "fresh_start", lambda run: starts.append(run) or fresh_start(run))
    limits = {"method": "anneal", "max_iterations": 700_000, "threads": 1}
    instance = moved_roots(8, 10, seed=1001)
    solve(instance, without="multistart", **limits)
    assert not starts
    one, again = (solve(instance, **limits) for _ in range(2))
    assert len(starts) >= 4 and "seconds_set_packing" in one.statistics
    assert (one.parts, one.iterations) == (again.parts, again.iterations)
    assert one.iterations <= 700_000
