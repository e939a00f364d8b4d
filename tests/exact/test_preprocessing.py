import networkx as nx
import pytest

from biconpart import Instance, Solution, check, explain
from biconpart.exact.preprocessing.cycles import CycleSearch
from biconpart.exact.preprocessing.domains import find_domains
from biconpart.exact.preprocessing.reduction import Reduction, independent_regions
from biconpart.instances.units import Units
from support import brute_force, instance_of, random_instance


def as_instance(problem):
    weights, limits = problem.weights.tolist(), problem.limits.tolist()
    return Instance(
        range(problem.size),
        problem.links().tolist(),
        problem.roots.tolist(),
        weights=weights,
        capacities=limits,
    )


def test_each_node_gets_its_lightest_cycle_with_the_root():
    for seed in range(150):
        problem = Units(random_instance(seed, weighted=True)).problem()
        root, limit = int(problem.roots[0]), int(problem.limits[0])
        graph = as_instance(problem).to_networkx()
        graph.remove_nodes_from(problem.roots[1:].tolist())
        lightest = {}
        for cycle in nx.simple_cycles(graph):
            if root in cycle and (weight := problem.weights[cycle].sum()) <= limit:
                lightest |= {node: min(weight, lightest.get(node, weight)) for node in cycle if node != root}
        assert dict(zip(*CycleSearch(problem).within(root, limit, 10**9), strict=True)) == lightest


@pytest.mark.parametrize("work", [0, 10**9])
def test_reduction_keeps_the_optimum_and_bounds_it(work):
    for seed in range(200):
        problem = Units(random_instance(seed, weighted=seed % 3 == 0)).problem()
        reduction = Reduction(problem, work)
        assert (
            brute_force(as_instance(reduction.problem))
            == brute_force(as_instance(problem))
            <= reduction.bound
        )


def test_a_chain_becomes_one_node_and_a_ring_stays_a_cycle():
    ring = instance_of("ra ab bc cd de er ax", "r", 9)
    units = Units(ring)
    reduction = Reduction(units.problem(), 10**9)
    assert sorted(reduction.problem.weights) == [1, 1, 4]
    owner = reduction.reduce(units.owner(Solution({"r": tuple("rabcde")})))
    assert check(ring, units.solution(reduction.expand(owner))) == []
    assert reduction.problem.value(owner) == 6


def test_roots_whose_domains_do_not_meet_are_solved_apart():
    problem = Units(instance_of("ra ab br bc cs sd dc dt ct tu", "rstu", 3)).problem()
    assert [len(region.parts) for region in independent_regions(problem, find_domains(problem))] == [1, 2]


def test_each_uncovered_node_gets_its_reason():
    instance = instance_of("ra ab br rc cb bl ad de ef fr as sg gr", "rs", 3)
    assert explain(instance, {"r": "rab", "s": "s"}) == {
        "c": "crowded out",
        **dict.fromkeys("def", "too far for the limit"),
        **dict.fromkeys("gl", "on no cycle with a root"),
    }
