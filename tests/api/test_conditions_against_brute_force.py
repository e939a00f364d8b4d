"""Ratings, hop limits and pins on small random grids. `tox -e long` takes 2,000 of them."""

import pytest

from biconpart import check, explain, loadings, repair, solve
from biconpart.core.limits import Limits
from biconpart.core.run import Run
from biconpart.exact.preprocessing.reduction import Reduction
from biconpart.exact.regions import solve_by_regions
from biconpart.instances.solution import as_solution
from biconpart.instances.units import Units
from conditioned import judged_parts, optimum, random_grid, with_the_rest_alone, worst_loading
from support import exactly, prover_named

pytestmark = [pytest.mark.filterwarnings("ignore::biconpart.InputWarning"), pytest.mark.timeout(900)]


@pytest.fixture
def grids(graph_count):
    """The default of --graphs gives 50, and the 200 of `tox -e long` gives 2,000."""
    return [(seed, random_grid(seed)) for seed in range(graph_count * (10 if graph_count >= 200 else 1))]


def some_parts(instance):
    verdicts = sorted(judged_parts(instance).items(), key=lambda pair: sorted(pair[0]))
    return verdicts[:: 1 + len(verdicts) // 8]


def test_the_checker_accepts_just_the_parts_that_pass(grids):
    seen = set()
    for seed, instance in grids:
        for part, passes in some_parts(instance):
            violations = check(instance, with_the_rest_alone(instance, part))
            assert (not violations) == passes, (seed, part, violations)
            seen |= {violation.rule for violation in violations}
    assert seen == {"overload", "singular flow", "hops", "pin"}


def test_the_worst_loading_is_that_of_flows_worked_out_afresh(grids):
    for seed, instance in grids:
        for part, passes in some_parts(instance) if instance.ratings else ():
            if passes and len(part) > 1:
                worst = loadings(instance, with_the_rest_alone(instance, part)).get(
                    min(part & set(instance.roots))
                )
                percent = worst.percent if worst else 0
                assert percent == pytest.approx(100 * worst_loading(instance, part), abs=1e-6), seed


def test_exact_proves_the_optimum_without_a_search(grids):
    binding = 0
    for seed, instance in grids:
        result = solve(instance, method="exact", cold=True, threads=1)
        assert (exactly(result.objective), result.status) == (optimum(instance), "optimal"), seed
        binding += not all(judged_parts(instance).values())
    assert binding > len(grids) / 3


@pytest.mark.parametrize("name", ["price", "cpsat"])
def test_provers_that_ignore_the_conditions_give_valid_bounds_and_solutions(grids, name):
    turned_down = 0
    with prover_named(name) as prove:
        for seed, instance in grids:
            units = Units(instance)
            reduction = Reduction(units.problem(), 10**9)
            run = Run(reduction.problem, Limits(max_iterations=200))
            solve_by_regions(run, prove)
            assert not check(instance, units.solution(reduction.expand(run.owner))), seed
            assert units.amount(run.bound) >= optimum(instance), seed
            turned_down += not run.solved
    assert turned_down


def test_the_search_finds_the_optimum_and_the_bound_holds(grids):
    missed = 0
    for seed, instance in grids:
        result = solve(instance, method="anneal", max_iterations=3000, threads=1)
        assert exactly(result.objective) <= optimum(instance) <= exactly(result.upper_bound), seed
        missed += exactly(result.objective) < optimum(instance)
    assert missed <= len(grids) / 50


def test_preprocessing_keeps_the_parts_that_pass(grids):
    for seed, instance in grids:
        units = Units(instance)
        reduction = Reduction(units.problem(), 10**9)
        for part, passes in some_parts(instance):
            if passes:
                plan = as_solution(with_the_rest_alone(instance, part))
                reduced = reduction.reduce(units.owner(plan))
                assert set(units.solution(reduction.expand(reduced)).covered) == set(plan.covered), seed
                assert (reduction.problem.loads(reduced) <= reduction.problem.limits).all(), seed


def test_a_node_that_is_ruled_out_is_in_no_part_that_passes(grids):
    seen = set()
    for seed, instance in grids:
        possible = set().union(*(part for part, passes in judged_parts(instance).items() if passes))
        smallest = min((part for part, passes in judged_parts(instance).items() if passes), key=len)
        for node, reason in explain(instance, with_the_rest_alone(instance, smallest)).items():
            assert "held back" in reason or (node in possible) == (reason == "crowded out"), (seed, node)
            seen.add(reason)
    assert {"cut off by pins", "beyond the hop limit", "beyond the ratings", "crowded out"} <= seen


def test_a_plan_that_fails_is_repaired_to_a_piece_of_it(grids):
    for seed, instance in grids:
        for part, passes in some_parts(instance):
            if not passes:
                plan = with_the_rest_alone(instance, part)
                repaired = repair(instance, plan)
                assert not check(instance, repaired), seed
                assert set(repaired.covered) < set().union(*plan.values()), seed
