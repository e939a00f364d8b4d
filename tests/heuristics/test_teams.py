"""Threads that work on one solution."""

import threading
import time

import networkx as nx
import numpy as np
import pytest

from biconpart import Instance, check, planted_planar
from biconpart.core.limits import Limits
from biconpart.core.run import Run
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.kinds import DEFAULTS
from biconpart.heuristics.negotiation.negotiations import Negotiations
from biconpart.heuristics.negotiation.negotiator import Negotiator
from biconpart.heuristics.regrowth.regrowth import Regrowth
from biconpart.heuristics.regrowth.renegotiation import Renegotiation
from biconpart.heuristics.team import Team
from biconpart.heuristics.team_sizes import team_sizes
from biconpart.instances.units import Units
from support import awkward_instance

OPEN, SPARSE_COVER = DEFAULTS["open"], DEFAULTS["sparse cover"]

STAGES = 200
RULES = {
    "node": lambda instance: instance,
    "link": lambda instance: instance.replace(survive="link"),
    "hops": lambda instance: instance.replace(max_hops=6),
    "chosen roots": lambda instance: Instance(instance.nodes, instance.edges, max_size=15, parts=40),
}


def crowded(seed):
    """Forty roots at random places, so that their parts compete."""
    instance, _ = planted_planar(40, 15, degree=3.4, seed=1000 + seed)
    roots = np.random.default_rng(seed).choice(len(instance.nodes), 40, replace=False)
    return Instance(instance.nodes, instance.edges, [instance.nodes[root] for root in roots], 15)


def test_a_team_works_side_by_side_and_passes_on_an_error():
    barrier = threading.Barrier(8, timeout=60)
    Team(8).each(lambda _: barrier.wait(), range(8))
    with pytest.raises(ZeroDivisionError):
        Team(3).each(lambda number: 1 / number, [2, 1, 0])


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("parameters", [OPEN, SPARSE_COVER], ids=["open", "sparse cover"])
def test_eight_threads_on_one_market_settle_into_valid_solutions(parameters, rule):
    instance = RULES[rule](crowded(0))
    units = Units(instance)
    problem = units.problem()
    negotiator = Negotiator(problem, problem.typical_weight, parameters, 0, problem.rate, Team(8))
    # In a few long stages, threads that lack cores would run one after another, and hardly negotiate.
    for stage in range(1, STAGES + 1):
        negotiator.advance(stage / STAGES, 2**60, 25 * problem.size * stage)
        if stage % 20 == 0:
            assert check(instance, units.solution(negotiator.solution())) == []
    assert problem.value(negotiator.solution()) > 0.5 * problem.size


def test_a_team_may_have_more_threads_than_there_are_parts():
    for seed in range(20):
        instance = awkward_instance(seed)
        units = Units(instance)
        problem = units.problem()
        negotiator = Negotiator(problem, problem.typical_weight, OPEN, seed, team=Team(8))
        negotiator.advance(1.0, 2**60, 2000 * problem.size)
        assert check(instance, units.solution(negotiator.solution())) == [], seed


@pytest.mark.parametrize("rule", RULES)
def test_eight_threads_improve_regions_of_one_solution_and_keep_it_valid(rule, monkeypatch):
    instance = RULES[rule](crowded(1))
    units = Units(instance)
    run = Run(units.problem(), Limits(max_iterations=10**9))
    budget = Budget(run, Team(8))
    negotiations = Negotiations(budget, OPEN, 0)
    negotiations.hold(100_000, 1.0)
    before, offered, offer = run.value, [], run.offer
    monkeypatch.setattr(run, "offer", lambda owner: offered.append(owner) or offer(owner))
    Renegotiation(budget, OPEN, negotiations, 0).spend(10_000_000)
    Regrowth(budget, OPEN, 0).spend(5_000_000)
    assert run.value > before
    for owner in offered:
        assert check(instance, units.solution(owner)) == []


def sizes(graph, parts, limit, threads, seconds):
    graph = nx.convert_node_labels_to_integers(graph)
    problem = Units(Instance.from_networkx(graph, list(graph)[:parts], limit)).problem()
    return team_sizes(Run(problem, Limits(time.perf_counter() + seconds, threads=threads)), epochs=8)


def test_threads_share_a_search_while_time_lacks_and_part_when_there_is_enough():
    grid = nx.grid_2d_graph(100, 100)
    assert sizes(grid, 100, 50, threads=8, seconds=1) == [8]
    assert sizes(grid, 100, 50, threads=8, seconds=5.5) == [3, 3, 2]
    assert sizes(grid, 100, 50, threads=8, seconds=1000) == [1] * 8


def test_threads_stay_apart_on_a_small_graph_or_with_few_parts():
    assert sizes(nx.grid_2d_graph(20, 20), 40, 5, threads=4, seconds=0.01) == [1] * 4
    assert sizes(nx.grid_2d_graph(100, 100), 3, 50, threads=4, seconds=0.01) == [1] * 4


def test_a_large_graph_uses_all_threads_in_few_teams():
    assert sizes(nx.grid_2d_graph(300, 300), 900, 50, threads=64, seconds=10_000) == [32, 32]
