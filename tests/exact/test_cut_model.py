"""The cut model's rows, rounding and back ends, each alone. test_proofs.py holds whole proofs."""

import contextlib

import numpy as np
import pytest
from ortools.sat.python import cp_model

from biconpart import check, moved_roots, read_instance, solve
from biconpart.core.run import Run
from biconpart.exact.cuts.cpsat import solve_with_cpsat
from biconpart.exact.cuts.implications import implications
from biconpart.exact.cuts.mip import MipBackEnd
from biconpart.exact.cuts.model import CutModel, Row
from biconpart.exact.cuts.orientation import Orientation
from biconpart.exact.cuts.root_node import solve_root_node
from biconpart.exact.cuts.separation import PartSeparation, Separation
from biconpart.exact.packing.columns import list_columns
from biconpart.exact.preprocessing.domains import find_domains
from biconpart.exact.rounding import Rounding
from biconpart.instances.units import Units
from multigraphs import optimum, random_multigraph, valued_multigraph
from support import awkward_instance, brute_force, exactly, instance_of

pytestmark = pytest.mark.filterwarnings("ignore::biconpart.InputWarning")
under_both_rules = pytest.mark.parametrize("survive", ["node", "link"])


def started(instance):
    run = Run(Units(instance).problem())
    return run, CutModel(run.problem, find_domains(run.problem))


def valid_points(model):
    """For each valid part, the variables that are 1. The listing shares nothing with the model's rows."""
    run = Run(model.problem)
    run.bound += 1
    for nodes in list_columns(run, find_domains(run.problem), 100_000).nodes.toarray() > 0:
        owner = run.problem.roots_alone()
        owner[nodes] = owner[nodes].max()
        yield model.chosen(owner)


def meets(row, point):
    return (
        sum(factor for v, factor in zip(row.variables, row.coefficients, strict=True) if point[v])
        <= row.limit
    )


@under_both_rules
def test_no_row_removes_a_valid_part(survive, graph_count):
    random = np.random.default_rng(0)
    capacity_cuts = 0
    for seed in range(2 * graph_count):
        instance = awkward_instance(seed) if seed % 3 == 2 else random_multigraph(seed, seed % 3)
        run, model = started(instance.replace(survive=survive))
        if run.problem.size > 18:  # double circuits multiply the parts
            continue
        points = [random.random(len(model.gain)) ** 2 for _ in range(3)]
        cuts = {row for point in points for row in Separation(model).cuts(point, run)}
        capacity_cuts += sum(max(row.coefficients) > 2 for row in cuts)
        for point in valid_points(model):
            assert all(meets(row, point) for row in [*model.rows, *cuts]), seed
    assert capacity_cuts > graph_count / 10


def can_be_oriented(model, point):
    program = cp_model.CpModel()
    Orientation(program, model, [program.new_constant(int(chosen)) for chosen in point])
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    return solver.solve(program) == cp_model.OPTIMAL


@under_both_rules
def test_with_no_cut_at_all_an_orientation_tells_valid_points_from_the_rest(survive, graph_count):
    random = np.random.default_rng(0)
    verdicts = []
    for seed in range(graph_count):
        instance = random_multigraph(seed, survive=survive).replace(max_size=11)
        run, model = started(instance)
        for density in (0.7, 0.8, 0.9, 1):
            owner = random.choice(len(instance.roots), run.problem.size).astype(np.int32)
            owner[random.random(run.problem.size) > density] = -1
            owner[run.problem.roots] = range(len(instance.roots))
            drawn = model.chosen(owner)
            blocks = model.chosen(model.solution(drawn))
            assert can_be_oriented(model, blocks), seed
            verdicts.append(can_be_oriented(model, drawn))
            assert verdicts[-1] == (drawn == blocks).all(), seed
    assert 0.1 < np.mean(verdicts) < 0.9


# The only link between two cliques but a cut vertex is through x, which root s needs for a better part.
NEEDS = {
    "pair_cuts": "ra rb rc ab bc ca rd re rf de ef fd cx xd",
    "root_cuts": "ra rb rc ab bc ca cd ce cf de ef fd dx xa",
}


@pytest.mark.parametrize("family", NEEDS)
def test_neither_family_of_cuts_can_be_left_out(family):
    instance = instance_of(NEEDS[family], "r", 8)
    _, model = started(instance)
    without_x = (model.node != instance.nodes.index("x")).astype(float)
    separation = PartSeparation(model.graphs[0], 0)
    cuts = {name: getattr(separation, name)(without_x) for name in NEEDS}
    assert not all(meets(row, without_x) for row in cuts[family])
    assert family == "root_cuts" or not cuts["root_cuts"]


@pytest.mark.parametrize("family", NEEDS)
def test_cpsat_needs_one_search_and_no_cut(family):
    instance = instance_of(NEEDS[family] + " st tu uv vw wx xs", "rs", 8)
    run, model = started(instance)
    model.keep_only([])
    solve_with_cpsat(run, model, 1).hand_to(run, model, 1)
    assert run.value == run.bound == brute_force(instance) == 10


def test_a_node_needs_another_if_the_way_around_it_is_too_heavy():
    links = "ra ab bc cr cd de ef fr"  # from c, the way back is direct or through d, e and f

    def needs(limit, more=""):
        instance = instance_of(links + more, "r", limit)
        _, model = started(instance)
        names = [instance.nodes[node] for node in model.node]
        return {names[node] + names[needed] for node, needed in implications(model.graphs[0])}

    # With a link from a to d, a's cycle without c has five nodes, and the one without b as well.
    assert "ac" in needs(4, " ad")
    assert "ac" not in needs(5, " ad")


def test_only_a_row_that_forbids_one_assignment_is_a_clause():
    assert Row((0, 1, 2), (1, -1, -1), 0).is_clause
    assert Row((0, 1), (1, 1), 1).is_clause
    assert not Row((0, 1, 2), (1, 1, 1), 1).is_clause
    assert not Row((0, 1, 2), (2, -1, -1), 0).is_clause


def root_bound(instance):
    run, model = started(instance)
    solve_root_node(run, model, Separation(model))
    return run.bound


def test_capacity_cuts_lower_the_bound_of_the_root_node(monkeypatch):
    instance = read_instance("library:ta2-4x14-s2")
    with_them = root_bound(instance)
    monkeypatch.setattr(PartSeparation, "capacity_cuts", lambda *_: [])
    assert 41 <= with_them < root_bound(instance)


@under_both_rules
def test_a_rounding_of_any_point_is_valid_and_no_worse_than_its_start(survive, graph_count):
    random = np.random.default_rng(0)
    for seed in range(graph_count):
        instance = valued_multigraph(seed, survive=survive)
        units = Units(instance)
        run, model = started(instance)
        rounding, owner = Rounding(model.problem, model.first, model.node, seed), run.owner
        for work in (0, 0, 100, 10_000):
            before = run.problem.value(owner)
            owner = rounding.improve(owner, random.random(len(model.gain)) ** 2, work)
            assert not check(instance, units.solution(owner)), seed
            assert units.amount(before) <= units.amount(run.problem.value(owner)) <= optimum(instance), seed


def test_the_root_node_alone_comes_within_a_few_percent_of_the_optimum():
    instance = read_instance("library:moved-25x10-a2-s1001")
    run, model = started(instance)
    solve_root_node(run, model, Separation(model))
    assert 0.98 * 208 <= run.value <= 208 <= run.bound <= 1.03 * 208


def test_rounding_follows_the_point():
    instance = read_instance("library:moved-25x10-a2-s1001")
    run, model = started(instance)
    best = model.chosen(Units(instance).owner(solve(instance, method="anneal", max_iterations=20_000)))

    def mean_value(point):
        roundings = (
            Rounding(model.problem, model.first, model.node, seed).improve(run.owner, point, 0)
            for seed in range(20)
        )
        return np.mean([run.problem.value(owner) for owner in roundings])

    assert mean_value(best.astype(float)) > mean_value(np.zeros(len(best))) + 10


@pytest.mark.parametrize("name", ["cpsat", "lazy"])
def test_a_search_that_stops_without_a_better_point_leaves_its_bound(name):
    instance = read_instance("library:piece-case1888rte-s9")
    run, model = started(instance)
    cutoff = 114 + 1 - model.root_value
    with contextlib.closing(MipBackEnd("SCIP_PY")) as lazy:
        tighten = run.tighten

        def stop_at_a_lower_bound(bound):
            tighten(bound)
            if bound < run.problem.ceiling:
                run.limits.stop.set()

        run.tighten = stop_at_a_lower_bound
        answer = {"cpsat": solve_with_cpsat, "lazy": lazy}[name](run, model, cutoff)
    assert answer.bound is None
    assert 114 < run.bound < run.problem.ceiling


def test_what_a_lazy_search_has_found_outlives_ctrl_c(monkeypatch):
    instance = moved_roots(8, 10, seed=1001)
    run, model = started(instance)
    offer, alone = run.offer, run.value

    def interrupt_on_a_solution(owner):
        offer(owner)
        if run.value > alone:
            run.limits.stop.set()

    monkeypatch.setattr(run, "offer", interrupt_on_a_solution)
    with contextlib.closing(MipBackEnd("SCIP_PY")) as back_end:
        assert back_end(run, model, 1).points == []
    assert alone < run.value <= solve(instance, method="packing").objective <= run.bound


@pytest.mark.parametrize("method", ["cpsat", "mip"])
def test_an_iteration_limit_ends_a_search_at_the_same_place_each_time(method, monkeypatch):
    monkeypatch.setattr("biconpart.exact.cuts.mip.NODES_PER_ITERATION", 2)
    instance = read_instance("library:moved-25x10-a2-s1001")
    first, second = (solve(instance, method=method, cold=True, threads=1, max_iterations=1) for _ in range(2))
    assert (first.status, first.iterations) == ("feasible", 1)
    assert (first.parts, first.upper_bound) == (second.parts, second.upper_bound)


@pytest.mark.parametrize("method", ["cpsat", "mip"])
def test_a_cold_run_calls_no_search(method, monkeypatch):
    monkeypatch.setattr("biconpart.solving.portfolio.Search", None)
    assert solve(moved_roots(8, 10, seed=1001), method=method, cold=True).status == "optimal"


@under_both_rules
@pytest.mark.parametrize("method", ["cpsat", "mip"])
def test_cold_runs_with_their_rounding_match_brute_force(method, survive, graph_count):
    for seed in range(graph_count // 2):
        instance = valued_multigraph(seed, survive=survive, spurs=seed % 3 == 0)
        result = solve(instance, method=method, cold=True, threads=1 + seed % 2)
        assert (exactly(result.objective), result.status) == (optimum(instance), "optimal"), seed
