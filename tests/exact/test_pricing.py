"""Branch and price, piece by piece. tests/exact/test_proofs.py holds the whole against brute force."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import optimize

from biconpart import moved_roots, planted_planar, solve
from biconpart.core.limits import Limits
from biconpart.core.problem import Subproblem, ints
from biconpart.core.run import Run
from biconpart.exact.cuts.pool import RowPool
from biconpart.exact.packing.columns import list_columns
from biconpart.exact.packing.search import prove_by_packing
from biconpart.exact.preprocessing.domains import find_domains
from biconpart.exact.pricing.branch_and_cut import BranchAndCut
from biconpart.exact.pricing.lagrangian import Lagrangian
from biconpart.exact.pricing.master import Master
from biconpart.exact.pricing.search import prove_by_pricing
from biconpart.exact.pricing.simplex import DualSimplex
from biconpart.instances.units import Units


def sparse_problem(seed):
    """Too large for brute force and small enough to list, with roots that cannot cover it."""
    weighted = seed % 2 == 0
    instance, _ = planted_planar(5, 10 if weighted else 14, degree=3.6, seed=seed, weighted=weighted)
    return Units(instance.replace(roots=instance.nodes[:5], max_size=40 if weighted else 14)).problem()


def all_parts(problem):
    run = Run(problem)
    run.bound += 1
    return list_columns(run, find_domains(problem), 10**6)


@pytest.fixture
def blind_local_search(monkeypatch):
    """So that every part has to come from exact pricing."""

    class Blind:
        def __init__(self, *_):
            pass

        def improve(self, *_, **__):
            return ints(1)

    monkeypatch.setattr("biconpart.exact.pricing.root_pricer.LocalSearch", Blind)
    return Blind


def test_the_simplex_method_agrees_with_scipy():
    random = np.random.default_rng(0)
    for _ in range(60):
        size = random.integers(2, 40)
        matrix = random.integers(-2, 4, (2 * size, size)) * (random.random((2 * size, size)) < 0.2)
        limits, profit, rows = (
            random.integers(0, 4, 2 * size),
            random.normal(0.5, 1, size).round(1),
            RowPool(),
        )
        for row, limit in zip(matrix, limits, strict=True):
            rows.add(np.flatnonzero(row), row[row != 0], limit)
        program = DualSimplex(rows, profit)
        for _ in range(3):
            lower = (random.random(size) < 0.05).astype(float)
            upper = np.maximum(lower, random.random(size) < 0.9)
            program.start_from(program.vertex(), lower, upper)
            assert program.solve(-1000, 10_000)
            expected = optimize.linprog(-profit, matrix, limits, bounds=np.column_stack([lower, upper]))
            assert (
                program.bound() == pytest.approx(-expected.fun, abs=1e-5)
                if expected.success
                else program.bound() < -1000
            )


@pytest.mark.parametrize("seed", range(1000, 1008))
def test_exact_pricing_finds_the_best_listed_part_and_no_cut_removes_one(seed, blind_local_search):
    whole, random = sparse_problem(seed), np.random.default_rng(seed)
    root, domain = max(zip(whole.roots, find_domains(whole), strict=True), key=lambda pair: len(pair[1]))
    graph = Subproblem(whole, np.append(root, domain)).problem
    parts = all_parts(graph).nodes.toarray().astype(float)
    pricer = BranchAndCut(graph, blind_local_search())
    for _ in range(6):
        profit = np.append(0, random.normal(0.2, 1.5, graph.size - 1))
        allowed = np.append(True, random.random(graph.size - 1) > 0.05)
        best = (parts @ profit)[parts @ ~allowed == 0].max(initial=0)
        assert pricer.price(profit, allowed, 0, 0, 2_000, lambda: True).bound >= best  # cut short
        pricing = pricer.price(profit, allowed, 0, 0, 1e12, lambda: True)
        assert pricing.is_tight and best - 1e-12 <= pricing.bound < best + 1e-4
        rows = pricer.rows
        for row in range(rows.count):
            entries = slice(rows.first[row], rows.first[row + 1])
            assert (parts[:, rows.variable[entries]] @ np.asarray(rows.factor[entries])).max() <= rows.limit[
                row
            ] + 1e-12


@pytest.mark.parametrize("seed", range(1000, 1006))
def test_the_converged_bound_is_that_of_the_full_listings_lp(seed):
    problem = sparse_problem(seed) if seed < 1004 else Units(moved_roots(8, 10, seed=seed)).problem()
    columns = all_parts(problem)
    listed = problem.root_weight - optimize.linprog(-columns.gain, columns.nodes.T, np.ones(problem.size)).fun
    run = Run(problem)
    run.bound += 1
    with ThreadPoolExecutor(1) as threads:
        lagrangian = Lagrangian(run, find_domains(problem), 0, threads)
        master, prices, estimate = Master(lagrangian), lagrangian.weights / 2, -1
        while lagrangian.estimate(prices) > estimate + 1e-6:
            prices = master.solve(prices, 10_000, enough=0)
            estimate = lagrangian.estimate(prices)
            proof = lagrangian.prove(prices, 0, 1e12)
            assert proof.bound >= int(listed + 1e-6)
    assert not lagrangian.is_listed
    assert (estimate, proof.bound) == (pytest.approx(listed, abs=1e-3), int(listed + 1e-6))


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("seed", range(1000, 1004))
def test_branching_reaches_the_optimum_of_set_packing(seed, threads):
    problem = sparse_problem(seed)
    packed, priced = Run(problem), Run(problem, Limits(threads=threads))
    prove_by_packing(packed, find_domains(problem))
    prove_by_pricing(priced, find_domains(problem), most_listed=0)
    assert priced.value == priced.bound == packed.value == packed.bound


def test_a_blind_local_search_proves_nothing_false(blind_local_search):
    problem = Units(moved_roots(4, 8, seed=1000)).problem()
    packed, priced = Run(problem), Run(problem)
    prove_by_packing(packed, find_domains(problem))
    prove_by_pricing(priced, find_domains(problem), most_listed=0)
    assert priced.value == priced.bound == packed.bound


@pytest.mark.parametrize("calls", [1, 4, 7, 12])
def test_the_bound_holds_wherever_the_run_is_stopped(monkeypatch, calls):
    problem, stop, price = sparse_problem(1001), threading.Event(), BranchAndCut.price
    packed, priced, left = Run(problem), Run(problem, Limits(stop=stop)), iter(range(calls, -(10**6), -1))
    prove_by_packing(packed, find_domains(problem))

    def stopping(*arguments):
        if next(left) <= 1:
            stop.set()
        return price(*arguments)

    monkeypatch.setattr(BranchAndCut, "price", stopping)
    prove_by_pricing(priced, find_domains(problem), most_listed=0)
    assert priced.value <= packed.value <= priced.bound


def test_roots_that_reach_too_far_are_refused_with_a_warning():
    instance, _ = planted_planar(2, 2_000, seed=1000)
    with pytest.warns(RuntimeWarning, match="within reach of a root"):
        assert solve(instance, method="price", cold=True).upper_bound == instance.optimum
