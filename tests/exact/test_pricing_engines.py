"""Single pricings, held against the full listing of a root's parts."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize

from biconpart import Instance, planted_planar, read_instance
from biconpart.core.errors import FalseBoundError
from biconpart.core.problem import Problem
from biconpart.core.rng import Rng
from biconpart.exact.cuts.pool import RowPool
from biconpart.exact.pricing.column_pool import ColumnPool
from biconpart.exact.pricing.cut_prices import NO_TRIPLES, CutPrices
from biconpart.exact.pricing.dynamic_program.solver import DynamicProgram
from biconpart.exact.pricing.heuristic.sampling import Sampling
from biconpart.exact.pricing.lp.simplex import DualSimplex
from biconpart.exact.pricing.pricing_problem import PricingProblem
from biconpart.exact.pricing.reduced_graph import ReducedGraph
from biconpart.exact.pricing.subproblem.engine_choice import EngineChoice, State
from biconpart.exact.pricing.subproblem.pricer import RootPricer
from biconpart.instances.units import Units
from multigraphs import random_multigraph
from pricing_cases import ENGINES, RULES, UNLISTED, all_parts, sparse_problem, widest_domain

pytestmark = pytest.mark.filterwarnings("ignore::biconpart.InputWarning")
each_rule = pytest.mark.parametrize("survive", RULES)
each_engine = pytest.mark.parametrize("engine", ENGINES)


def random_prices(random, size, spread):
    return np.append(0, random.exponential(spread, size - 1) * (random.random(size - 1) < 0.6))


def values_of(graph):
    return np.append(0, graph.weights[1:]) / graph.typical_weight


def pricer_of(graph, parameters, seed=0):
    return RootPricer(graph, 0, np.arange(1, graph.size), parameters, seed)


def priced_exactly(pricer, prices):
    pricer.set_prices(prices)
    pricer.begin_proof(0)
    while pricer.is_open:
        pricer.prove(10**7, lambda: True)
    return pricer


def empty_pool(graph, prices):
    """Also the pricing problem, and the profits of all parts by the listing."""
    allowed, pool = np.ones(graph.size, bool), ColumnPool(graph, graph.typical_weight, 1, 50, 0)
    pool.set_prices(prices, allowed.view(np.uint8), CutPrices(NO_TRIPLES, graph.size, np.zeros(0)))
    profit = values_of(graph) - prices
    return pool, PricingProblem(profit, allowed, NO_TRIPLES, np.zeros(0)), all_parts(graph).nodes @ profit


def domains(survive, graph_count):
    """A few that are rich in parts, and many tiny ones, each with its seed."""
    for seed in range(1000, 1000 + graph_count // 18):
        yield seed, widest_domain(sparse_problem(seed, survive, larger=2))
    for seed in range(graph_count // 2):
        graph = widest_domain(Units(random_multigraph(seed, weighted=seed % 2, survive=survive)).problem())
        if graph.size > 2 and graph.weights.any():
            yield seed, graph


def test_the_simplex_method_agrees_with_scipy():
    random = np.random.default_rng(0)
    for _ in range(60):
        size = random.integers(2, 40)
        matrix = random.integers(-2, 4, (2 * size, size)) * (random.random((2 * size, size)) < 0.2)
        limits, profit = random.integers(0, 4, 2 * size), random.normal(0.5, 1, size).round(1)
        rows, program = RowPool(), DualSimplex(size, 2 * size, matrix.size)
        program.set_profit(profit, 1e-9)
        for count in (size, 3 * size // 2, 2 * size):
            for row in range(rows.count, count):
                rows.add(np.flatnonzero(matrix[row]), matrix[row][matrix[row] != 0], limits[row])
                assert program.add_row(rows, row, 0)
            lower = (random.random(size) < 0.05).astype(float)
            upper = np.maximum(lower, random.random(size) < 0.9)
            np.asarray(program.lower)[:size], np.asarray(program.upper)[:size] = lower, upper
            assert program.solve(-1000, 10_000)
            bounds = np.column_stack([lower, upper])
            expected = optimize.linprog(-profit, matrix[:count], limits[:count], bounds=bounds)
            if expected.success:
                assert program.bound() == pytest.approx(-expected.fun, abs=1e-5)
            else:
                assert program.bound() < -1000


@each_rule
@each_engine
def test_exact_pricing_agrees_with_the_listing_and_with_brute_force_at_every_moment(
    survive, engine, graph_count
):
    for seed, graph in domains(survive, graph_count):
        random, parts = np.random.default_rng(seed), all_parts(graph).nodes.astype(float)
        for spread in (0.05, 0.3, 1, 1, 2, 3):
            pricer = pricer_of(graph, ENGINES[engine], seed)
            prices = random_prices(random, graph.size, spread)
            pricer.banned[1:] = random.random(graph.size - 1) < 0.05
            best = (parts @ (values_of(graph) - prices))[parts @ pricer.banned == 0].max(initial=0)
            pricer.set_prices(prices)
            pricer.begin_proof(0)
            while pricer.is_open:
                assert pricer.bound >= best, seed
                pricer.prove(random.integers(1, 30_000), lambda: True)
            assert best - 1e-12 <= pricer.bound < best + 1e-4, seed
            assert pricer.best_profit == pytest.approx(best, abs=1e-4), seed


@each_rule
@each_engine
def test_cuts_are_priced_as_by_the_listing_and_brute_force(survive, engine, graph_count):
    """A root without the dynamic program is exempt from them."""
    mattered = 0
    for seed, graph in domains(survive, graph_count):
        random, parts = np.random.default_rng(seed), all_parts(graph).nodes.astype(float)
        holds = parts.astype(np.int8).toarray()
        for count, dearness in ((5, 2), (40, 0.5), (200, 0.1)):
            triples = np.array([random.choice(graph.size, 3, replace=False) for _ in range(count)])
            prices, cut_prices = random_prices(random, graph.size, 0.3), random.exponential(dearness, count)
            free = parts @ (values_of(graph) - prices)
            charged = free - (sum(holds[:, nodes] for nodes in triples.T) > 1) @ cut_prices
            pricer = pricer_of(graph, ENGINES[engine], seed)
            pricer.set_triples(triples)
            priced_exactly(pricer, np.append(prices, cut_prices))
            best = (free if pricer.is_exempt else charged).max(initial=0)
            assert best - 1e-12 <= pricer.bound < best + 1e-3, seed
            assert pricer.best_profit == pytest.approx(best, abs=1e-3), seed
            if engine != "in turn" and seed >= 1000 and graph.size > 20:
                assert pricer.is_exempt == engine.startswith("branch and cut")
            mattered += charged.max(initial=0) < free.max(initial=0)
    assert mattered > graph_count // 18


@each_rule
@pytest.mark.parametrize(
    "limit",
    [
        {"most_bits": 4},
        {"most_cut_vertices": 1},
        {"most_states": 600},
        {"most_hyperarcs": 50},
        {"most_labels": 50},
    ],
    ids=str,
)
def test_at_each_limit_the_dynamic_program_gives_up_and_branch_and_cut_finishes(survive, limit):
    gave_up = 0
    for seed in range(1000, 1004):
        graph = widest_domain(sparse_problem(seed, survive, larger=2))
        prices = random_prices(np.random.default_rng(seed), graph.size, 0.3)
        best = (all_parts(graph).nodes @ (values_of(graph) - prices)).max()
        assert priced_exactly(pricer_of(graph, replace(UNLISTED, trial_nodes=0)), prices).uses_dynamic_program
        pricer = pricer_of(graph, replace(UNLISTED, trial_nodes=0, **limit))
        pricer.set_prices(prices)
        pricer.begin_proof(0)
        pricer.prove(10**9, lambda: True)
        gave_up += pricer.is_open and not pricer.uses_dynamic_program
        assert pricer.bound >= best - 1e-12
        assert priced_exactly(pricer, prices).bound == pytest.approx(best, abs=1e-4)
    assert gave_up


def test_a_root_with_too_many_nodes_keeps_the_bound_of_fixing():
    graph = widest_domain(sparse_problem(1001, larger=2))
    prices = random_prices(np.random.default_rng(0), graph.size, 1)
    pricer = priced_exactly(pricer_of(graph, replace(UNLISTED, most_nodes=5)), prices)
    best = priced_exactly(pricer_of(graph, UNLISTED), prices).best_profit
    assert best + 0.1 < pricer.bound < (values_of(graph) - prices).clip(0).sum()


def test_the_dynamic_program_comes_back_at_once_for_cuts_and_else_after_a_wait():
    choice = EngineChoice(10**4, replace(UNLISTED, first_work_limit=100))
    choice.after_dynamic_program(100, gave_up=True, has_cuts=False)
    assert (choice.state, choice.work_limit) == (State.OUT_OF_WORK, 200)
    assert (choice.wants_dynamic_program(True), choice.wants_dynamic_program(False)) == (True, False)
    choice.after_branch_and_cut(100, 400, is_solved=False)
    assert choice.state is State.DYNAMIC_PROGRAM
    choice.after_dynamic_program(10, gave_up=True, has_cuts=True)
    assert (choice.state, choice.work_limit, choice.wants_dynamic_program(True)) == (
        State.TOO_HARD,
        200,
        False,
    )


def test_branch_and_cut_gets_one_trial_on_a_small_domain():
    choice = EngineChoice(10, replace(UNLISTED, first_work_limit=100, trial_from_work=20))
    wanted = []
    for work_of_branch_and_cut in (150, 250, 0):
        if choice.wants_dynamic_program(False):
            choice.after_dynamic_program(50, gave_up=False, has_cuts=False)
        choice.after_branch_and_cut(work_of_branch_and_cut, work_of_branch_and_cut, is_solved=True)
        wanted.append(choice.wants_dynamic_program(False))
    assert wanted == [False, True, True]


@each_rule
def test_with_an_aspiration_the_program_finds_the_best_part_of_brute_force_or_proves_the_aspiration(
    survive, graph_count
):
    for seed in range(1000, 1000 + graph_count // 36):
        graph, random = widest_domain(sparse_problem(seed, survive)), np.random.default_rng(seed)
        prices = random_prices(random, graph.size, 0.5)
        for share in (0.5, 0.99, 1.01, 2):
            pool, problem, profits = empty_pool(graph, prices)
            program = DynamicProgram(ReducedGraph(graph, problem, 0), problem, pool, 1e-6, UNLISTED)
            program.prove(Rng(seed), 10**9, lambda: True, share * profits.max())
            assert program.bound == pytest.approx(max(share, 1) * profits.max(), abs=1e-4), seed
            assert program.is_solved == (share < 1), seed


@each_rule
@pytest.mark.parametrize("engine", ["aspirations", "branch and cut with aspirations"])
def test_with_aspirations_the_bound_falls_step_by_step(survive, engine):
    steps = []
    for seed in range(1000, 1006):
        graph = widest_domain(sparse_problem(seed, survive, larger=2))
        prices = random_prices(np.random.default_rng(seed), graph.size, 6)
        best = (all_parts(graph).nodes @ (values_of(graph) - prices)).max(initial=0)
        pricer = pricer_of(graph, ENGINES[engine])
        pricer.set_prices(prices)
        pricer.begin_proof(0)
        bounds = {pricer.bound}
        while pricer.is_open:
            pricer.prove(1 if engine == "aspirations" else 20_000, lambda: True)
            bounds.add(pricer.bound)
        assert min(bounds) == pytest.approx(best, abs=1e-4)
        steps.append(len(bounds))
    assert max(steps) > 2


def test_at_new_prices_the_dynamic_program_begins_unless_branch_and_cut_has_solved_the_root():
    for is_solved in (False, True):
        choice = EngineChoice(10**4, UNLISTED)
        choice.after_dynamic_program(10, gave_up=True, has_cuts=False)
        choice.after_branch_and_cut(10, 20, is_solved)
        choice.new_prices()
        assert choice.wants_dynamic_program(False) != is_solved


def test_where_fixing_leaves_no_cycle_the_bound_is_its_threshold():
    graph = Problem.from_links(np.array([(0, 1), (1, 2), (0, 2)]), np.ones(3, np.int64), [0], [3])
    pool, problem, _ = empty_pool(graph, np.zeros(3))
    program = DynamicProgram(
        ReducedGraph(graph, replace(problem, allowed=np.arange(3) < 2), 2.5), problem, pool, 3, UNLISTED
    )
    program.prove(Rng(0), 10**9, lambda: True)
    assert program.bound == 2.5


@pytest.mark.parametrize("loses", ["reduced graph", "states"])
def test_a_bound_below_a_known_part_is_an_error(loses, monkeypatch):
    graph = widest_domain(sparse_problem(1001))
    prices = random_prices(np.random.default_rng(0), graph.size, 1)
    pricer = priced_exactly(pricer_of(graph, UNLISTED), prices)

    def faulty(graph, problem, threshold):
        reduced = ReducedGraph(graph, problem, threshold)
        if loses == "states":
            reduced.graph = replace(reduced.graph, limits=reduced.graph.limits // 3)
        else:
            reduced.bound = threshold
        return reduced

    monkeypatch.setattr("biconpart.exact.pricing.subproblem.exact_pricing.ReducedGraph", faulty)
    with pytest.raises(FalseBoundError):
        priced_exactly(pricer, prices)


@each_rule
def test_sampling_finds_good_parts_and_proves_nothing(survive):
    for seed in range(1000, 1004):
        graph = widest_domain(sparse_problem(seed, survive))
        pool, problem, profits = empty_pool(graph, random_prices(np.random.default_rng(seed), graph.size, 1))
        program = Sampling(graph, pool, Rng(seed), UNLISTED).search(problem, 10**7, lambda: True, None)
        assert 0.8 * profits.max() < pool.best_profit <= profits.max() + 1e-9
        assert program.bound == np.inf


@each_rule
def test_a_tiny_sample_may_lack_the_best_column(survive):
    ring, triangle = [(0, 1), (1, 2), (2, 3), (3, 0)], [(0, 4), (4, 5), (5, 0)]
    graph = Units(Instance(range(6), ring + triangle, [0], 4, survive=survive)).problem()
    pool, problem, _ = empty_pool(graph, np.array([0, 0, 0, 0, 0.25, 0.25]))
    pool.add(np.array([1, 2, 3], np.int32))
    sample = replace(problem, allowed=np.isin(np.arange(6), [0, 4, 5]))
    program = DynamicProgram(ReducedGraph(graph, sample, 1), sample, pool, 0, UNLISTED)
    program.explore(Rng(0), 10**7, lambda: True, most_held=4)
    assert program.has_all_states and pool.best_profit == 3


@each_rule
def test_the_engines_agree_where_parts_are_too_many_to_list(survive, graph_count):
    for seed in range(1000, 1000 + graph_count // 24):
        instance, _ = planted_planar(4, 35, degree=2.9, seed=seed, weighted=seed % 2 == 1)
        rules = {"roots": instance.roots[:1], "max_size": 90 if seed % 2 else 30, "survive": survive}
        graph = widest_domain(Units(instance.replace(**rules)).problem())
        prices = random_prices(np.random.default_rng(seed), graph.size, 1.5)
        patient = replace(UNLISTED, first_work_limit=10**9, trial_nodes=0, path_bounds_from=50 * (seed % 3))
        pricers = [
            priced_exactly(pricer_of(graph, replace(patient, cost_for_each_work=cost), seed), prices)
            for cost in (10, 0)
        ]
        assert [pricer.uses_dynamic_program for pricer in pricers] == [True, False]
        assert pricers[0].bound == pytest.approx(pricers[1].bound, abs=1e-3), seed


def test_path_bounds_save_work_on_a_grid_and_change_no_bound(monkeypatch):
    grid = read_instance("library:case1888rte-15x50-s2").replace(max_size=35)
    graph = widest_domain(Units(grid).problem())
    prices = np.append(0, np.random.default_rng(0).uniform(0.6, 1.5, graph.size - 1))
    programs, prove = [], DynamicProgram.prove
    monkeypatch.setattr(
        DynamicProgram, "prove", lambda *given, **named: programs.append(given[0]) or prove(*given, **named)
    )

    def work_and_bound(**options):
        programs.clear()
        patient = replace(UNLISTED, first_work_limit=10**8, trial_nodes=0, **options)
        bound = priced_exactly(pricer_of(graph, patient), prices).bound
        return sum(program.work for program in programs), bound

    (work, bound), (work_without, bound_without) = work_and_bound(), work_and_bound(path_bounds_from=10**12)
    assert work < 0.95 * work_without
    assert bound == pytest.approx(bound_without, abs=1e-3)


def test_labels_that_stand_for_others_still_bound_a_sum_of_fine_weights():
    """Any set of triangles on one link is a part, and all are nearly free."""
    random, count = np.random.default_rng(0), 14
    weights = np.append([0, 0], random.integers(10**6, 10**7, count))
    links = [(0, 1), *((end, node) for end in (0, 1) for node in range(2, count + 2))]
    sums = np.array(list(itertools.product((0, 1), repeat=count))) @ weights[2:]
    for limit in random.integers(2 * 10**7, 5 * 10**7, 8):
        graph = Problem.from_links(np.array(links), weights, [0], [limit])
        prices = np.append([0, 0], random.random(count) * 0.01)
        paid = np.array(list(itertools.product((0, 1), repeat=count))) @ prices[2:]
        best = (sums / graph.typical_weight - paid)[sums <= limit].max()
        for finest in (0.1, 0.01, 1e-13):
            pricer = pricer_of(graph, replace(UNLISTED, finest_tolerance=finest))
            pricer.set_prices(prices)
            pricer.begin_proof(0)
            pricer.prove(1, lambda: True)
            assert pricer.best_profit - 1e-9 <= best <= pricer.bound < best + 1
        assert pricer.bound < best + 1e-4
