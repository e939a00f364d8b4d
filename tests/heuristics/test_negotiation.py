"""Negotiation, over the whole graph and region by region."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest

from biconpart import Instance, check, planted_planar, planted_tangle, solve
from biconpart.core.limits import Limits
from biconpart.core.run import Run
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.crossover import crossover
from biconpart.heuristics.kinds import DEFAULTS
from biconpart.heuristics.negotiation.negotiations import Negotiations
from biconpart.heuristics.negotiation.negotiator import Negotiator
from biconpart.heuristics.regrowth.renegotiation import Renegotiation
from biconpart.instances.units import Units
from multigraphs import all_parts, valued_multigraph
from support import awkward_instance, random_instance

OPEN, SPARSE_COVER = DEFAULTS["open"], DEFAULTS["sparse cover"]


def negotiated(problem, parameters, work, seed=0):
    run = Run(problem, Limits(max_iterations=10**9))
    negotiations = Negotiations(Budget(run), parameters, seed)
    negotiations.hold(work, 1.0)
    return run, negotiations


def unevenly_loaded(seed):
    """A sparse graph in which a few nodes weigh as much as a part may hold, and many nothing."""
    draws = np.random.default_rng(seed)
    instance, _ = planted_planar(6, 25, degree=2.7 + seed % 5 / 4, seed=1000 + seed)
    weights = (draws.pareto(1.1, len(instance.nodes)) * 10).astype(int) * draws.integers(
        0, 2, len(instance.nodes)
    )
    roots = draws.choice(len(weights), 6, replace=False)
    return Instance(
        instance.nodes,
        instance.edges,
        [instance.nodes[root] for root in roots],
        weights=weights.tolist(),
        capacities=(weights[roots] + draws.integers(20, 400, 6)).tolist(),
    )


@pytest.mark.parametrize("survive", ["node", "link"])
@pytest.mark.parametrize("parameters", [OPEN, SPARSE_COVER], ids=["open", "sparse cover"])
def test_every_stage_settles_into_a_valid_solution(parameters, survive):
    makers = [unevenly_loaded, awkward_instance, lambda seed: random_instance(seed, weighted=seed % 2)]
    for seed in range(30):
        for make in makers:
            instance = make(seed).replace(survive=survive)
            units = Units(instance)
            problem = units.problem()
            negotiator = Negotiator(problem, problem.typical_weight, parameters, seed)
            for stage in range(1, 21):
                negotiator.advance(stage / 20, 2**60, 200 * problem.size * stage)
                assert check(instance, units.solution(negotiator.solution())) == [], seed


@pytest.mark.parametrize("rules", [{}, {"survive": "link"}, {"spurs": True}], ids=str)
def test_roots_move_in_a_negotiation_and_every_stage_is_valid(rules):
    for seed in range(60):
        instance = valued_multigraph(seed, parts=1 + seed % 3, **rules)
        if all_parts(instance):
            units = Units(instance)
            problem = units.problem()
            negotiator = Negotiator(problem, problem.typical_weight, OPEN, seed, problem.rate)
            for stage in range(1, 11):
                negotiator.advance(stage / 10, 2**60, 200 * problem.size * stage)
                assert check(instance, units.solution(negotiator.solution())) == [], seed


def test_a_negotiation_takes_its_parts_to_the_best_places():
    rings = nx.disjoint_union_all(nx.cycle_graph(size) for size in (3, 9, 4, 8, 3, 7))
    problem = Units(Instance.from_networkx(rings, max_size=9, parts=3)).problem()
    assert negotiated(problem, OPEN, 500_000)[0].value == 9 + 8 + 7


def test_a_crossover_is_the_best_mix_of_whole_parts():
    gained = 0
    for seed in range(40):
        problem = Units(unevenly_loaded(seed)).problem()
        old, new = (negotiated(problem, OPEN, 3_000, (seed, draw))[0].owner for draw in range(2))
        mixes = (
            np.concatenate([np.flatnonzero(owner == part) for part, owner in enumerate(choice)])
            for choice in itertools.product((old, new), repeat=len(problem.roots))
        )
        best = max(problem.values[nodes].sum() for nodes in mixes if len(set(nodes)) == len(nodes))
        child = crossover(problem, old, new)
        assert problem.value(child) == best, seed
        for part in range(len(problem.roots)):
            assert any(np.array_equal(child == part, parent == part) for parent in (old, new))
        gained += best > max(problem.value(old), problem.value(new))
    assert gained


def test_a_first_cycle_is_never_overfull():
    """Heavy nodes beside weightless ones make the way back reach nodes again, by heavier paths."""
    grid = nx.grid_2d_graph(7, 7)
    for seed in range(40):
        rng = random.Random(seed)
        roots, weights = rng.sample(sorted(grid), 3), {node: rng.choice([0, 1, 1, 2, 9]) for node in grid}
        problem = Units(Instance.from_networkx(grid, roots, 30, weights=weights)).problem()
        negotiator = Negotiator(problem, problem.typical_weight, OPEN, seed)
        for stage in range(1, 51):
            negotiator.advance(stage / 100, 2**60, 300 * problem.size * stage)
            assert (problem.loads(negotiator.solution()) <= problem.limits).all(), seed


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("family", [planted_planar, planted_tangle])
def test_negotiation_alone_comes_near_a_planted_cover(family, weighted):
    problem = Units(family(6, 30, degree=3.2, seed=1000, weighted=weighted)[0]).problem()
    assert negotiated(problem, SPARSE_COVER, 20_000_000)[0].value >= 0.96 * problem.ceiling


def test_negotiation_leaves_a_narrow_way_to_the_root_that_has_no_other():
    graph = nx.grid_2d_graph(6, 6)
    graph.add_edges_from([("far", (0, 0)), ("far", (0, 1))])
    problem = Units(Instance.from_networkx(graph, [(1, 2), "far"], 18)).problem()
    assert problem.loads(negotiated(problem, OPEN, 5_000_000)[0].owner).min() >= 15


def test_a_part_that_must_survive_a_link_takes_cycles_that_meet_in_one_node():
    graph = nx.Graph([(node + u, node + v) for node in range(0, 20, 2) for u, v in [(0, 1), (1, 2), (0, 2)]])
    for survive, covered in [("node", 3), ("link", 21)]:
        problem = Units(Instance.from_networkx(graph, [0], 21).replace(survive=survive)).problem()
        assert negotiated(problem, OPEN, 100_000)[0].value == covered


def test_renegotiation_improves_a_hasty_solution_and_keeps_it_valid():
    before = after = 0
    for seed in range(10):
        instance = unevenly_loaded(seed)
        units = Units(instance)
        run, negotiations = negotiated(units.problem(), OPEN, 10_000, seed)
        start = run.value
        Renegotiation(Budget(run), OPEN, negotiations, seed).spend(3_000_000)
        assert run.value >= start and check(instance, units.solution(run.owner)) == []
        before, after = before + start, after + run.value
    assert after > 1.02 * before


@pytest.mark.parametrize("family", [planted_planar, planted_tangle])
def test_the_whole_search_repeats_on_sparse_graphs(family):
    instance, _ = family(8, 40, degree=2.9, seed=1000)
    one, again = (solve(instance, method="anneal", max_iterations=150_000, threads=1) for _ in range(2))
    assert (one.parts, one.iterations) == (again.parts, again.iterations)
    assert one.iterations <= 150_000 and one.objective >= 0.95 * instance.optimum


def test_the_whole_search_repeats_without_a_full_cover():
    one, again = (
        solve(unevenly_loaded(3), method="anneal", max_iterations=150_000, threads=1) for _ in range(2)
    )
    assert (one.parts, one.iterations) == (again.parts, again.iterations)
    assert one.iterations <= 150_000
