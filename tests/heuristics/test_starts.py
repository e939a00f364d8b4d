"""Negotiation and grouping, which make the solutions that regrowth improves."""

import networkx as nx
import numpy as np
import pytest

from biconpart import Instance, check, planted_planar, planted_tangle, solve
from biconpart.heuristics.grouping.groups import find_groups
from biconpart.heuristics.grouping.partitioner import Partitioner
from biconpart.heuristics.mending import mended
from biconpart.heuristics.negotiation.negotiator import Negotiator
from biconpart.instances.units import Units
from support import instance_of


def followed(kernel, problem, work):
    for step in range(50):
        kernel.advance(step / 49, 2**60, work * (step + 1) // 50)
    return mended(problem, kernel.labels())


@pytest.mark.parametrize("weighted", [False, True])
def test_negotiation_alone_comes_near_a_planted_cover(weighted):
    instance, _ = planted_planar(6, 30, degree=3.2, seed=1000, weighted=weighted)
    units = Units(instance)
    problem = units.problem()
    owner = followed(Negotiator(problem, True, 0), problem, 20_000_000)
    assert check(instance, units.solution(owner)) == []
    assert problem.value(owner) >= 0.95 * problem.ceiling


def test_negotiation_leaves_a_narrow_way_to_the_root_that_has_no_other():
    graph = nx.grid_2d_graph(6, 6)
    graph.add_edges_from([("far", (0, 0)), ("far", (0, 1))])
    units = Units(Instance.from_networkx(graph, [(1, 2), "far"], 18))
    problem = units.problem()
    owner = followed(Negotiator(problem, False, 0), problem, 5_000_000)
    assert problem.loads(owner).min() >= 15


def test_no_group_spans_two_parts_of_a_full_cover():
    for seed in range(20):
        family = planted_planar if seed % 2 else planted_tangle
        instance, planted = family(5, 20, degree=2.9, seed=1000 + seed)
        units = Units(instance)
        groups = find_groups(units.problem())
        assert len(set(zip(groups, units.owner(planted), strict=True))) == len(set(groups)) < 70


def test_a_group_never_holds_two_roots():
    groups = find_groups(Units(instance_of("ra as sb br", "rs", 4)).problem())
    assert groups[2] != groups[3] and len(np.unique(groups)) >= 2


def test_grouping_alone_comes_near_the_cover_of_a_tangle():
    problem = Units(planted_tangle(8, 80, degree=3, seed=1000)[0]).problem()
    assert problem.value(followed(Partitioner(problem, 0), problem, 20_000_000)) >= 0.9 * problem.ceiling


@pytest.mark.parametrize("family", [planted_planar, planted_tangle])
def test_the_whole_search_repeats_on_sparse_graphs(family):
    instance, _ = family(8, 40, degree=2.9, seed=1000)
    one, again = (solve(instance, method="anneal", max_iterations=150_000, threads=1) for _ in range(2))
    assert (one.parts, one.iterations) == (again.parts, again.iterations)
    assert one.iterations <= 150_000 and one.objective >= 0.95 * instance.optimum
