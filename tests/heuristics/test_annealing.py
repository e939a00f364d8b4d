import networkx as nx
import pytest

from biconpart import check, moved_roots, planted_discs, solve, weighted_discs
from biconpart.heuristics.annealing.annealer import Annealer
from biconpart.heuristics.kinds import DEFAULTS
from biconpart.instances.generators import random_subset_sum
from biconpart.instances.units import Units
from support import brute_force, exactly, random_instance


@pytest.mark.parametrize("weighted", [False, True])
def test_small_optima_are_found(weighted, graph_count):
    for seed in range(graph_count):
        instance = random_instance(seed, weighted)
        result = solve(instance, method="anneal", max_iterations=50_000, threads=1)
        assert exactly(result.objective) == brute_force(instance), seed


@pytest.mark.parametrize("kind", ["open", "conditions"])
def test_every_record_is_valid_and_worth_what_it_says(kind):
    instances = [moved_roots(8, 12, seed=1000), weighted_discs(6, 15, seed=1000)[0]]
    for instance in instances + [random_instance(seed, weighted=True) for seed in range(30)]:
        units = Units(instance)
        problem = units.problem()
        annealer = Annealer(problem, problem.roots_alone(), DEFAULTS[kind].annealing, 0)
        for step in range(1, 30):
            annealer.advance(step / 30, 10 * step**2, 2**60, 2**60)
            assert check(instance, units.solution(annealer.best())) == []
            assert problem.value(annealer.best()) == annealer.best_value


@pytest.mark.parametrize("family", [planted_discs, weighted_discs])
def test_a_planted_cover_is_found_and_ends_the_search(family):
    instance, _ = family(6, 20, seed=1000)
    result = solve(instance, method="anneal", max_iterations=3_000_000, threads=1)
    assert (result.objective, result.status) == (instance.optimum, "optimal")
    assert result.iterations < 3_000_000


@pytest.mark.parametrize("seed", range(1000, 1006))
def test_long_ears_solve_subset_sums(seed):
    instance, _ = random_subset_sum(30, 200, seed)
    assert solve(instance, method="anneal", max_iterations=50_000, threads=1).objective == instance.optimum


def test_threads_never_spoil_each_others_parts():
    instance = moved_roots(30, 10, seed=1000)
    result = solve(instance, method="anneal", max_iterations=300_000, threads=4)
    assert check(instance, result) == []
    assert result.objective >= solve(instance, method="grow-n").objective - 2


@pytest.mark.parametrize(("graph", "limit"), [(nx.cycle_graph(20_000), 20_000), (nx.wheel_graph(5_000), 100)])
def test_a_long_cycle_and_a_hub_are_solved(graph, limit):
    assert solve(graph, [1], limit, max_iterations=1_000_000, threads=1).objective == limit
