"""Branch and price, piece by piece. tests/exact/test_proofs.py holds the whole against brute force."""

import itertools
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import optimize

from biconpart import moved_roots, planted_planar, solve
from biconpart.core.hints import Hints
from biconpart.core.limits import Limits
from biconpart.core.problem import Problem, Subproblem
from biconpart.core.rng import Rng
from biconpart.core.run import Run
from biconpart.exact.cuts.pool import RowPool
from biconpart.exact.packing.columns import list_columns
from biconpart.exact.packing.search import prove_by_packing
from biconpart.exact.preprocessing.domains import domains_in_turn, find_domains
from biconpart.exact.pricing.charges import NO_TRIPLES, Charges
from biconpart.exact.pricing.contest import Contest
from biconpart.exact.pricing.lagrangian import Lagrangian
from biconpart.exact.pricing.passes import Passes
from biconpart.exact.pricing.root_pricer import RootPricer
from biconpart.exact.pricing.scout import Scout
from biconpart.exact.pricing.search import prove_by_pricing
from biconpart.exact.pricing.simplex import DualSimplex
from biconpart.exact.pricing.stock import Stock
from biconpart.exact.pricing.tables.tabulation import Tabulation
from biconpart.exact.pricing.terms import Terms
from biconpart.instances.units import Units
from multigraphs import optimum, random_multigraph

pytestmark = pytest.mark.filterwarnings("ignore::biconpart.InputWarning")
RULES = ["node", "link"]


def sparse_problem(seed, survive="node", larger=0):
    """Too large for brute force and small enough to list, with roots that cannot cover it."""
    weighted = seed % 2 == 0
    instance, _ = planted_planar(5, 10 if weighted else 14, degree=3.6, seed=seed, weighted=weighted)
    size = (14 if survive == "node" else 11) + larger
    edges = instance.edges + instance.edges[::9]
    rules = {"roots": instance.nodes[:5], "max_size": 3 * size if weighted else size, "survive": survive}
    return Units(instance.replace(edges=edges, **rules)).problem()


def all_parts(problem):
    run = Run(problem)
    run.bound += 1
    return list_columns(run, find_domains(problem), 10**6)


def listed_lp(problem):
    columns = all_parts(problem)
    return problem.root_value - optimize.linprog(-columns.gain, columns.nodes.T, np.ones(problem.size)).fun


@pytest.fixture
def blind_local_search(monkeypatch):
    """So that every part has to come from exact pricing."""
    monkeypatch.setattr(RootPricer, "search", lambda *_: None)


@pytest.fixture(params=["tables", "branch and cut", "in turn"])
def engine(request, monkeypatch):
    """Tables work out the way from the root even for small joins. Or no graph is narrow enough for them.

    Or they keep running out of work, as on large graphs, and every root scouts.
    """
    monkeypatch.setattr("biconpart.exact.pricing.tables.tables.LARGE", 0)
    if request.param == "branch and cut":
        monkeypatch.setattr("biconpart.exact.pricing.tables.tabulation.DEAREST", 0)
    if request.param == "in turn":
        monkeypatch.setattr("biconpart.exact.pricing.tables.tabulation.SLICE", 100)
        monkeypatch.setattr("biconpart.exact.pricing.prover.PATIENCE", 500)
        monkeypatch.setattr("biconpart.exact.pricing.prover.DEAR", 0)
        monkeypatch.setattr("biconpart.exact.pricing.prover.CHEAP", 0)
    return request.param


def widest_domain(whole):
    root, domain = max(zip(whole.roots, find_domains(whole), strict=True), key=lambda pair: len(pair[1]))
    return Subproblem(whole, np.append(root, domain)).problem


def random_prices(random, size, spread):
    return np.append(0, random.exponential(spread, size - 1) * (random.random(size - 1) < 0.6))


def priced_exactly(pricer, prices):
    pricer.set_prices(prices)
    pricer.begin_proof(0)
    while pricer.is_open:
        pricer.prove(10**7, lambda: True)
    return pricer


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


@pytest.mark.parametrize("survive", RULES)
def test_exact_pricing_agrees_with_the_listing_and_with_brute_force_at_every_moment(
    survive, engine, graph_count
):
    for seed in range(1000, 1000 + graph_count // 18):
        graph, random = widest_domain(sparse_problem(seed, survive, larger=2)), np.random.default_rng(seed)
        parts = all_parts(graph).nodes.astype(float)
        weights = np.append(0, graph.weights[1:]) / graph.typical_weight
        for spread in (0.05, 0.3, 1, 1, 2, 3):
            pricer = RootPricer(graph, 0, np.arange(1, graph.size), 0, seed)
            prices = random_prices(random, graph.size, spread)
            pricer.banned[1:] = random.random(graph.size - 1) < 0.05
            best = (parts @ (weights - prices))[parts @ pricer.banned == 0].max(initial=0)
            pricer.set_prices(prices)
            pricer.begin_proof(0)
            while pricer.is_open:
                assert pricer.bound >= best, seed
                pricer.prove(random.integers(1, 30_000), lambda: True)
            assert best - 1e-12 <= pricer.bound < best + 1e-4, seed
            assert pricer.best_profit == pytest.approx(best, abs=1e-4), seed


@pytest.mark.parametrize("survive", RULES)
def test_tables_charge_for_cuts_as_the_listing_and_brute_force_do(survive, engine, graph_count):
    """A root without tables is exempt from the cuts."""
    mattered = 0
    for seed in range(1000, 1000 + graph_count // 18):
        graph, random = widest_domain(sparse_problem(seed, survive, larger=2)), np.random.default_rng(seed)
        parts = all_parts(graph).nodes.astype(float)
        weights = np.append(0, graph.weights[1:]) / graph.typical_weight
        holds = parts.astype(np.int8).toarray()
        for count, dearness in ((5, 2), (40, 0.5), (200, 0.1)):
            triples = np.array([random.choice(graph.size, 3, replace=False) for _ in range(count)])
            prices, charges = random_prices(random, graph.size, 0.3), random.exponential(dearness, count)
            free = parts @ (weights - prices)
            charged = free - (sum(holds[:, nodes] for nodes in triples.T) > 1) @ charges
            pricer = RootPricer(graph, 0, np.arange(1, graph.size), 0, seed)
            pricer.set_triples(triples)
            priced_exactly(pricer, np.append(prices, charges))
            best = (free if pricer.is_exempt else charged).max(initial=0)
            assert best - 1e-12 <= pricer.bound < best + 1e-3, seed
            assert pricer.best_profit == pytest.approx(best, abs=1e-3), seed
            assert engine == "in turn" or pricer.is_exempt == (engine != "tables")
            mattered += charged.max() < free.max()
    assert mattered > graph_count // 18


@pytest.mark.parametrize(("is_small", "expected"), [(True, [False, True, True]), (False, [True] * 3)])
def test_branch_and_cut_gets_one_try_at_a_small_domain_if_it_is_slower(is_small, expected, monkeypatch):
    graph = widest_domain(sparse_problem(1001, larger=2))
    monkeypatch.setattr("biconpart.exact.pricing.prover.SMALL", graph.size - (not is_small))
    monkeypatch.setattr("biconpart.exact.pricing.prover.CHEAP", 0)
    prices = random_prices(np.random.default_rng(0), graph.size, 1)
    pricer, best = RootPricer(graph, 0, np.arange(1, graph.size), 0, 0), fresh_stock(graph, prices)[2].max()
    for has_tables in expected:
        assert priced_exactly(pricer, prices).bound == pytest.approx(best, abs=1e-4)
        assert pricer.has_tables == has_tables
        monkeypatch.setattr("biconpart.exact.pricing.prover.PATIENCE", -(10**12))  # so that it loses


def fresh_stock(graph, prices):
    """It knows no part. Also the terms, and the profits of all parts by the listing."""
    allowed, stock = np.ones(graph.size, bool), Stock(graph, graph.typical_weight, 1, 50, 0)
    stock.set_prices(prices, allowed.view(np.uint8), Charges(NO_TRIPLES, graph.size, np.zeros(0)))
    profit = np.append(0, graph.weights[1:]) / graph.typical_weight - prices
    return stock, Terms(profit, allowed, NO_TRIPLES, np.zeros(0)), all_parts(graph).nodes @ profit


@pytest.mark.parametrize("survive", RULES)
def test_tables_with_a_lead_find_the_best_part_of_brute_force_or_prove_the_lead(survive, graph_count):
    for seed in range(1000, 1000 + graph_count // 36):
        graph, random = widest_domain(sparse_problem(seed, survive)), np.random.default_rng(seed)
        prices = random_prices(random, graph.size, 0.5)
        for share in (0.5, 0.99, 1.01, 2):
            stock, terms, profits = fresh_stock(graph, prices)
            tabulation = Tabulation(Contest(graph, terms.profit, terms.allowed, 0), terms, stock, 1e-6)
            tabulation.prove(Rng(seed), 10**9, lambda: True, [share * profits.max()])
            assert tabulation.bound == pytest.approx(max(share, 1) * profits.max(), abs=1e-4), seed
            assert tabulation.is_near_enough == (share < 1), seed


@pytest.mark.parametrize("survive", RULES)
def test_a_scout_finds_good_parts_and_proves_nothing(survive):
    for seed in range(1000, 1004):
        graph = widest_domain(sparse_problem(seed, survive))
        stock, terms, profits = fresh_stock(graph, random_prices(np.random.default_rng(seed), graph.size, 1))
        tabulation = Scout(graph, stock, Rng(seed)).look(terms, 10**7, lambda: True, None)
        assert 0.8 * profits.max() < stock.best_profit <= profits.max() + 1e-9
        assert tabulation.bound == np.inf


@pytest.mark.parametrize("survive", RULES)
def test_tables_agree_with_branch_and_cut_where_parts_are_too_many_to_list(survive, monkeypatch, graph_count):
    monkeypatch.setattr("biconpart.exact.pricing.prover.PATIENCE", 10**9)
    monkeypatch.setattr("biconpart.exact.pricing.prover.SMALL", 0)
    for seed in range(1000, 1000 + graph_count // 24):
        instance, _ = planted_planar(4, 35, degree=2.9, seed=seed, weighted=seed % 2 == 1)
        rules = {"roots": instance.roots[:1], "max_size": 90 if seed % 2 else 30, "survive": survive}
        graph = widest_domain(Units(instance.replace(**rules)).problem())
        prices = random_prices(np.random.default_rng(seed), graph.size, 1.5)
        pricers = []
        for dearest in (10, 0):
            monkeypatch.setattr("biconpart.exact.pricing.tables.tabulation.DEAREST", dearest)
            monkeypatch.setattr("biconpart.exact.pricing.tables.tables.LARGE", 50 * (seed % 3))
            pricers.append(priced_exactly(RootPricer(graph, 0, np.arange(1, graph.size), 0, seed), prices))
        assert [pricer.has_tables for pricer in pricers] == [True, False]
        assert pricers[0].bound == pytest.approx(pricers[1].bound, abs=1e-3), seed


def test_labels_that_stand_for_others_still_bound_a_sum_of_fine_weights(monkeypatch):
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
            monkeypatch.setattr("biconpart.exact.pricing.tables.tabulation.FINEST", finest)
            pricer = RootPricer(graph, 0, np.arange(1, graph.size), 0, 0)
            pricer.set_prices(prices)
            pricer.begin_proof(0)
            pricer.prove(1, lambda: True)
            assert pricer.best_profit - 1e-9 <= best <= pricer.bound < best + 1
        assert pricer.bound < best + 1e-4


@pytest.mark.parametrize("survive", RULES)
def test_cuts_take_the_bound_below_the_lp_and_never_below_the_optimum(survive, monkeypatch):
    monkeypatch.setattr("biconpart.exact.pricing.search._Search._branching", lambda *_: None)
    lowered = 0
    for seed in range(1000, 1004):
        problem = Units(moved_roots(14, 6, seed=seed).replace(survive=survive)).problem()
        packed, priced = Run(problem), Run(problem)
        prove_by_packing(packed, find_domains(problem))
        priced.offer(packed.owner)
        prove_by_pricing(priced, find_domains(problem), most_listed=0)
        assert packed.bound <= priced.bound
        lowered += priced.bound < int(listed_lp(problem) + 1e-6)
    assert lowered


@pytest.mark.parametrize("seed", range(1000, 1006))
def test_the_converged_bound_is_that_of_the_full_listings_lp(seed):
    problem = (
        sparse_problem(seed, RULES[seed // 2 % 2])
        if seed < 1004
        else Units(moved_roots(8, 10, seed=seed)).problem()
    )
    listed, run = listed_lp(problem), Run(problem)
    run.bound += 1
    with ThreadPoolExecutor(1) as threads:
        passes = Passes(Lagrangian(run, find_domains(problem), 0, threads))
        passes.approach()
        passes.converge()
    assert (passes.lagrangian.is_listed, run.bound) == (False, int(listed + 1e-6))


@pytest.mark.parametrize(("threads", "survive"), [(1, "node"), (2, "link")])
@pytest.mark.parametrize("seed", range(1000, 1004))
def test_branching_reaches_the_optimum_of_set_packing(seed, threads, survive):
    problem = sparse_problem(seed, survive)
    packed, priced = Run(problem), Run(problem, Limits(threads=threads))
    prove_by_packing(packed, find_domains(problem))
    prove_by_pricing(priced, find_domains(problem), most_listed=0)
    assert priced.value == priced.bound == packed.value == packed.bound


def test_a_blind_local_search_and_false_hints_prove_nothing_false(blind_local_search):
    problem, random = Units(moved_roots(4, 8, seed=1000)).problem(), np.random.default_rng(0)
    packed, priced = Run(problem), Run(problem)
    shapes = [[random.permutation(problem.size)[:20] for _ in range(9)] for _ in problem.roots]
    priced.hints = Hints(5 * random.random(problem.size), shapes)
    prove_by_packing(packed, find_domains(problem))
    prove_by_pricing(priced, find_domains(problem), most_listed=0)
    assert priced.value == priced.bound == packed.bound


class StopsAfter(threading.Event):
    def __init__(self, looks):
        super().__init__()
        self.looks = itertools.count(looks, -1)

    def is_set(self):
        return next(self.looks) <= 0


@pytest.mark.parametrize("survive", RULES)
def test_cut_short_at_random_the_bound_agrees_with_brute_force(survive, engine, graph_count):
    random, proved = np.random.default_rng(0), 0
    for seed in range(graph_count):
        instance = random_multigraph(seed, weighted=seed % 2, survive=survive)
        units = Units(instance)
        run = Run(units.problem(), Limits(stop=StopsAfter(int(2 ** random.uniform(0, 12)))))
        prove_by_pricing(run, find_domains(run.problem), most_listed=0)
        assert units.amount(run.value) <= optimum(instance) <= units.amount(run.bound), seed
        proved += run.solved
    assert 0.1 * graph_count < proved < graph_count


def test_a_root_that_cannot_be_priced_counts_with_its_room_and_the_others_are_priced():
    problem = Units(moved_roots(8, 10, seed=1000)).problem()
    domains, packed, priced = find_domains(problem), Run(problem), Run(problem)
    prove_by_packing(packed, domains)
    prove_by_pricing(priced, [None, *domains[1:]])
    assert priced.value <= packed.value <= priced.bound < problem.ceiling


def test_a_root_with_too_many_contenders_gets_a_cheap_bound(monkeypatch):
    problem = sparse_problem(1001)
    packed, priced = Run(problem), Run(problem, Limits(max_iterations=5))
    prove_by_packing(packed, find_domains(problem))
    monkeypatch.setattr("biconpart.exact.pricing.prover.LARGEST", 20)
    prove_by_pricing(priced, find_domains(problem), most_listed=0)
    assert priced.value <= packed.value <= priced.bound


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("work", [0, 10**9])
def test_no_size_is_refused(monkeypatch, work):
    monkeypatch.setattr("biconpart.supervision.MOST_WORK", work)
    monkeypatch.setattr("biconpart.exact.regions.MOST_WORK", work)
    instance, _ = planted_planar(2, 2_000, seed=1000)
    assert solve(instance, method="price", cold=True, time_limit=1).upper_bound == instance.optimum


def test_the_search_for_domains_ends_with_the_run():
    problem, asked = Units(moved_roots(8, 10, seed=1000)).problem(), itertools.count()
    found = [domain is not None for domain in domains_in_turn(problem, 10**9, lambda: next(asked) < 3)]
    assert found == [True] * 3 + [False] * 5
    assert find_domains(problem, go_on=lambda: False) is None
