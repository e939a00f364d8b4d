"""The master problem. tests/exact/test_proofs.py holds the whole against brute force."""

import itertools
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from biconpart import InvalidSolutionError, moved_roots, solve
from biconpart.core.errors import FalseBoundError
from biconpart.core.hints import Hints
from biconpart.core.limits import Limits
from biconpart.core.problem import Problem
from biconpart.core.run import Run
from biconpart.exact.linear import whole_bound
from biconpart.exact.packing.search import prove_by_packing
from biconpart.exact.preprocessing.domains import domains_in_turn, find_domains
from biconpart.exact.pricing.master.branch_and_price import prove_by_pricing
from biconpart.exact.pricing.master.lagrangian import Lagrangian
from biconpart.exact.pricing.master.node_bounding import NodeBounding
from biconpart.exact.pricing.master.separation import add_cuts
from biconpart.exact.pricing.parameters import DEFAULTS
from biconpart.instances.units import Units
from multigraphs import optimum, random_multigraph
from pricing_cases import ENGINES, RULES, UNLISTED, listed_lp, sparse_problem

pytestmark = pytest.mark.filterwarnings("ignore::biconpart.InputWarning")


@pytest.mark.parametrize("survive", RULES)
def test_cuts_take_the_bound_below_the_lp_and_never_below_the_optimum(survive):
    lowered = 0
    for seed in range(1000, 1004):
        problem = Units(moved_roots(14, 6, seed=seed).replace(survive=survive)).problem()
        packed, priced = Run(problem), Run(problem)
        prove_by_packing(packed, find_domains(problem))
        priced.offer(packed.owner)
        prove_by_pricing(priced, find_domains(problem), replace(UNLISTED, branching_candidates=0))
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
        bounding = NodeBounding(Lagrangian(run, find_domains(problem), UNLISTED, threads))
        bounding.by_subgradient()
        bounding.by_column_generation()
    assert (bounding.lagrangian.is_listed, run.bound) == (False, int(listed + 1e-6))


@pytest.mark.parametrize(("threads", "survive"), [(1, "node"), (2, "link")])
@pytest.mark.parametrize("seed", range(1000, 1004))
def test_branching_reaches_the_optimum_of_set_packing(seed, threads, survive):
    problem = sparse_problem(seed, survive)
    packed, priced = Run(problem), Run(problem, Limits(threads=threads))
    prove_by_packing(packed, find_domains(problem))
    prove_by_pricing(priced, find_domains(problem), UNLISTED)
    assert priced.value == priced.bound == packed.value == packed.bound


def test_a_blind_local_search_and_false_hints_prove_nothing_false():
    problem, random = Units(moved_roots(4, 8, seed=1000)).problem(), np.random.default_rng(0)
    packed, priced = Run(problem), Run(problem)
    shapes = [[random.permutation(problem.size)[:20] for _ in range(9)] for _ in problem.roots]
    priced.hints = Hints(5 * random.random(problem.size), shapes)
    prove_by_packing(packed, find_domains(problem))
    prove_by_pricing(priced, find_domains(problem), replace(UNLISTED, local_search=False))
    assert priced.value == priced.bound == packed.bound


@pytest.mark.parametrize("price", [-5, np.nan, np.inf, 1e30])
def test_no_hinted_price_gives_a_false_proof_on_two_triangles(price):
    links = np.array([(0, 1), (1, 2), (0, 2), (0, 3), (3, 4), (0, 4)])
    problem = Problem.from_links(links, np.ones(5, np.int64), [0], [5])
    run = Run(problem)
    run.hints = Hints(np.full(5, price), [[]])
    prove_by_pricing(run, find_domains(problem))
    assert run.value == run.bound == 3


def test_a_negative_price_is_an_error():
    problem = sparse_problem(1001)
    with ThreadPoolExecutor(1) as threads, pytest.raises(FalseBoundError, match="negative"):
        Lagrangian(Run(problem), find_domains(problem), DEFAULTS, threads).set_prices(-np.ones(problem.size))


@pytest.mark.parametrize(
    ("method", "module"),
    [("price", "pricing.master.lagrangian"), ("packing", "packing.search"), ("cpsat", "cuts.root_node")],
)
def test_a_bound_below_the_incumbent_is_an_error_and_no_proof(method, module, monkeypatch):
    monkeypatch.setattr(f"biconpart.exact.{module}.whole_bound", lambda *sums: whole_bound(*sums) // 2)
    with pytest.raises(InvalidSolutionError, match="above a proved bound"):
        solve(moved_roots(8, 10, seed=1000), method=method, max_iterations=5)


@pytest.mark.parametrize("survive", RULES)
def test_roots_that_become_exempt_from_cuts_on_two_threads_keep_the_bound_valid(survive):
    exempt = 0
    for seed in range(1000, 1003):
        problem = Units(moved_roots(14, 6, seed=seed).replace(survive=survive)).problem()
        packed, run = Run(problem), Run(problem, Limits(threads=2))
        prove_by_packing(packed, find_domains(problem))
        with ThreadPoolExecutor(2) as threads:
            lagrangian = Lagrangian(run, find_domains(problem), replace(UNLISTED, most_labels=120), threads)
            bounding = NodeBounding(lagrangian)
            bounding.by_subgradient()
            if add_cuts(lagrangian, bounding.subgradient.support(bounding.last_step)):
                bounding.by_column_generation(to_the_end=True)
        exempt += sum(pricer.is_exempt for pricer in lagrangian.pricers)
        assert packed.value <= run.bound <= int(listed_lp(problem) + 1e-6) + 1
    assert exempt


class StopsAfter(threading.Event):
    def __init__(self, looks):
        super().__init__()
        self.looks = itertools.count(looks, -1)

    def is_set(self):
        return next(self.looks) <= 0


@pytest.mark.parametrize("survive", RULES)
@pytest.mark.parametrize("engine", ENGINES)
def test_cut_short_at_random_the_bound_agrees_with_brute_force(survive, engine, graph_count):
    random, proved = np.random.default_rng(0), 0
    for seed in range(graph_count):
        instance = random_multigraph(seed, weighted=seed % 2, survive=survive)
        units = Units(instance)
        run = Run(units.problem(), Limits(stop=StopsAfter(int(2 ** random.uniform(0, 12)))))
        prove_by_pricing(run, find_domains(run.problem), ENGINES[engine])
        assert units.amount(run.value) <= optimum(instance) <= units.amount(run.bound), seed
        proved += run.solved
    assert 0.1 * graph_count < proved < graph_count


def test_a_root_that_cannot_be_priced_counts_with_its_room_and_the_others_are_priced():
    problem = Units(moved_roots(8, 10, seed=1000)).problem()
    domains, packed, priced = find_domains(problem), Run(problem), Run(problem)
    prove_by_packing(packed, domains)
    prove_by_pricing(priced, [None, *domains[1:]])
    assert priced.value <= packed.value <= priced.bound < problem.ceiling


@pytest.mark.filterwarnings("error")
def test_where_preprocessing_cannot_afford_the_domains_pricing_still_lowers_the_bound(monkeypatch):
    instance = moved_roots(8, 10, seed=1000)
    optimum = solve(instance, method="packing").objective
    monkeypatch.setattr("biconpart.solving.supervision.MOST_WORK", 0)
    monkeypatch.setattr("biconpart.exact.regions.find_domains", lambda *_: None)
    unpriced = solve(instance, method="anneal", max_iterations=1).upper_bound
    assert optimum <= solve(instance, method="price", cold=True, max_iterations=3).upper_bound < unpriced


def test_the_search_for_domains_ends_with_the_run():
    problem, asked = Units(moved_roots(8, 10, seed=1000)).problem(), itertools.count()
    found = [domain is not None for domain in domains_in_turn(problem, 10**9, lambda: next(asked) < 3)]
    assert found == [True] * 3 + [False] * 5
    assert find_domains(problem, go_on=lambda: False) is None
