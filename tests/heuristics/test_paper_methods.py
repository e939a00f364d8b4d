import math

import networkx as nx
import pytest

from biconpart import InputError, Instance, check, planted_discs, solve, subset_sum, weighted_discs
from biconpart.heuristics.paper.local_search import LocalSearch
from biconpart.heuristics.paper.parameters import GrowthParameters
from biconpart.instances.units import Units
from support import brute_force, instance_of, random_instance

METHODS = ["grow", "grow-r", "grow-n"]


def search_on(instance, method, seed=0, **parameters):
    problem = Units(instance).problem()
    return LocalSearch(problem, problem.roots_alone(), method, GrowthParameters(**parameters), seed)


@pytest.mark.parametrize("method", METHODS)
def test_the_solution_is_valid_after_every_turn(method):
    for seed in range(60):
        instance = random_instance(seed) if seed % 6 else planted_discs(6, 8, seed=seed)[0]
        search = search_on(instance, method, seed, iterations=15)
        while not search.ended:
            search.advance(1)
            assert check(instance, Units(instance).solution(search.solution())) == []


@pytest.mark.parametrize("method", METHODS)
def test_small_optima_are_nearly_always_found(method):
    instances = [random_instance(seed) for seed in range(100)]
    assert (
        sum(solve(instance, method=method).objective == brute_force(instance) for instance in instances) >= 97
    )


def test_local_search_beats_independent_constructions():
    instance, _ = planted_discs(25, 25, seed=1000)
    grow, grow_r, grow_n = (
        solve(instance, method=method, max_iterations=1500).objective for method in METHODS
    )
    assert grow < min(grow_r, grow_n)
    assert grow_n >= 0.94 * 625


def test_ears_of_thousands_of_nodes_need_no_recursion():
    instance, _ = subset_sum([30_000, 20_000], 30_000)
    assert solve(instance, method="grow-n", max_iterations=60, p0=1).objective >= 20_003


def test_a_hub_shared_by_many_roots_fits_the_fixed_memory():
    graph = nx.complete_bipartite_graph(300, 600)
    graph.add_edges_from((300 + 2 * pair, 301 + 2 * pair) for pair in range(300))
    assert solve(graph, range(300), 20, method="grow", max_iterations=2, expansion=2).objective > 800


@pytest.mark.parametrize("method", METHODS)
def test_a_tree_ends_at_once(method):
    result = solve(nx.balanced_tree(2, 8), [0, 5], 10, method=method)
    assert (result.objective, result.status, result.iterations) == (2, "optimal", 0)


def test_the_stopping_rule_counts_iterations_without_improvement():
    result = solve(subset_sum([2, 2, 2], 3)[0], method="grow-n", patience=50)
    assert result.iterations == result.iterations_to_best + 51


def test_neighbours_through_uncovered_nodes_are_regrown_together():
    # Part s can only fill up with the node x of part r, which it meets through uncovered nodes alone.
    instance = instance_of("ra ax xr rb ba su ux xv vs", "rs", 4)
    start = {"r": "rax", "s": "s"}
    assert solve(instance, method="grow-n", initial=start, regrow_size=2).objective == 7


@pytest.mark.parametrize(
    "option", [{"p0": 0}, {"p0": 1.5}, {"expansion": 1}, {"regrow_size": 1}, {"patience": 0}, {"p1": 1}]
)
def test_bad_parameters_are_refused(option):
    with pytest.raises(InputError, match=next(iter(option))):
        solve(Instance([1], [], [1], 1), method="grow-n", **option)


def test_weights_are_refused():
    with pytest.raises(InputError, match="takes no weights"):
        solve(weighted_discs(2, 5)[0], method="grow-r")


@pytest.mark.parametrize("method", METHODS)
def test_a_time_limit_replaces_the_stopping_rule_but_not_an_option(method):
    unreachable = subset_sum([2, 2, 2], 3)[0]  # its bound is never met

    def iterations(**settings):
        return solve(unreachable, method=method, max_iterations=12_000, **settings).iterations

    assert iterations() < 3000 and iterations(time_limit=math.inf) < 3000
    assert iterations(time_limit=200) == 12_000
    assert iterations(time_limit=200, patience=50) < 1000
