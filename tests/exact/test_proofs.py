import subprocess
import sys

import numpy as np
import pytest

from biconpart import InputError, check, moved_roots, planted_discs, solve, subset_sum
from biconpart.core.run import Run
from biconpart.exact.cuts.mip import MipBackEnd
from biconpart.exact.cuts.mip_worker import ran_to_the_end
from biconpart.exact.packing.columns import list_columns
from biconpart.exact.packing.search import prove_by_packing
from biconpart.exact.preprocessing.domains import find_domains
from biconpart.instances.units import Units
from support import (
    FORMULATIONS,
    brute_force,
    exactly,
    prover_named,
    random_instance,
    valid_parts,
)


@pytest.fixture(params=FORMULATIONS)
def prover(request):
    with prover_named(request.param) as prover:
        yield prover


def prove(instance, prover):
    """The formulation alone: no starting solution, no reduction, no flow bound."""
    units = Units(instance)
    run = Run(units.problem())
    prover(run, find_domains(run.problem))
    assert check(instance, units.solution(run.owner)) == []
    return units.amount(run.value), units.amount(run.bound)


@pytest.mark.parametrize("weighted", [False, True])
def test_each_formulation_agrees_with_brute_force(prover, weighted, graph_count):
    for seed in range(graph_count):
        instance = random_instance(seed, weighted)
        assert prove(instance, prover) == (brute_force(instance),) * 2, seed


@pytest.mark.parametrize("method", ["exact", "auto", "cpsat", "packing", "price"])
def test_each_method_proves_the_brute_force_optimum(method):
    for seed in range(5000, 5080):
        instance = random_instance(seed, weighted=seed % 3 == 0)
        result = solve(instance, method=method)
        assert (exactly(result.objective), result.status) == (brute_force(instance), "optimal"), seed


@pytest.mark.parametrize("seed", [1000, 1001, 1002])
def test_the_formulations_agree_beyond_brute_force(seed):
    instance = moved_roots(6, 7, seed=seed)
    results = [solve(instance, method=method, cold=True) for method in ("cpsat", "mip", "packing", "price")]
    assert {(result.objective, result.status) for result in results} == {(results[0].objective, "optimal")}


@pytest.mark.parametrize("seed", range(1000, 1004))
def test_branching_alone_closes_the_gap(monkeypatch, seed):
    instance = moved_roots(10, 7, seed=seed)
    expected = prove(instance, prove_by_packing)
    monkeypatch.setattr("biconpart.exact.packing.master.violated_triples", lambda *_: [])
    assert prove(instance, prove_by_packing) == expected == (expected[0],) * 2


def test_the_listing_holds_each_valid_part_once():
    for seed in range(150):
        instance = random_instance(seed, weighted=seed % 2)
        run = Run(Units(instance).problem())
        run.bound += 1
        columns = list_columns(run, find_domains(run.problem), 10_000)
        listed = sorted(np.flatnonzero(row).tolist() for row in columns.nodes.toarray())
        assert listed == sorted(
            sorted(part) for root in instance.roots for part in valid_parts(instance, root)[1:]
        )


def test_a_listing_past_the_cap_claims_nothing():
    with pytest.warns(RuntimeWarning, match="cap of 100"):
        result = solve(planted_discs(5, 12, seed=1000)[0], method="packing", max_parts=100, cold=True)
    assert (result.status, result.upper_bound) == ("feasible", 60)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("method", ["cpsat", "mip", "packing", "price", "exact"])
def test_out_of_time_the_bound_still_holds(method):
    instance, _ = planted_discs(10, 25, seed=1000)
    result = solve(instance, method=method, time_limit=1, cold=True)
    assert result.upper_bound == 250
    assert (result.status == "optimal") == (result.objective == 250)


def test_a_late_verdict_from_a_mip_solver_is_not_believed():
    assert ran_to_the_end(status=1, solution_status=1, elapsed=1, seconds=10)
    assert not ran_to_the_end(status=1, solution_status=1, elapsed=9.9, seconds=10)
    assert not ran_to_the_end(status=-1, solution_status=-1, elapsed=10, seconds=10)
    assert not ran_to_the_end(status=1, solution_status=2, elapsed=1, seconds=10)


@pytest.mark.parametrize("installed", [["COIN_CMD", "PULP_CBC_CMD"], ["SCIP_PY", "COIN_CMD"]])
def test_cbc_is_found_under_its_name_in_either_pulp(monkeypatch, installed):
    monkeypatch.setattr("biconpart.core.worker.Worker.call", lambda *_, **__: installed)
    back_end = MipBackEnd("cbc")
    back_end.require_solver(Run(Units(random_instance(0)).problem()))
    assert back_end.solver == installed[-1]


def test_a_mip_solver_is_chosen_by_name():
    instance = moved_roots(4, 6, seed=1000)
    name = "cbc" if sys.version_info < (3, 12) else "scip"  # PuLP bundles CBC only for Python 3.11
    assert (
        solve(instance, method="mip", solver=name, cold=True).objective
        == solve(instance, method="exact").objective
    )
    with pytest.raises(InputError, match=r"no solver 'nonesuch'.*SCIP_PY"):
        solve(instance, method="mip", solver="nonesuch")


def test_exact_proves_that_even_demands_cannot_fill_an_odd_supply():
    demands = [2 * (7 + 13 * number % 41) for number in range(40)]
    instance = subset_sum(demands, 801)[0]
    result = solve(instance, method="exact", cold=True, threads=1, max_iterations=30)
    assert (result.objective, result.status) == (instance.optimum, "optimal")


@pytest.mark.parametrize(("solver", "loaded"), [("HiGHS", "highspy"), ("CPSAT", "ortools")])
def test_pulp_loads_only_one_of_two_libraries_that_can_clash(folder, solver, loaded):
    """The stand-in tries both, as PuLP 4 does."""
    (folder / "highspy.py").touch()
    (folder / "pulp.py").write_text(
        "import contextlib, sys\n"
        "for name in ('highspy', 'ortools'):\n"
        "    with contextlib.suppress(ImportError):\n"
        "        __import__(name)\n"
        "def listSolvers(onlyAvailable):\n"
        "    return [name for name in ('highspy', 'ortools') if sys.modules.get(name)]\n"
    )
    code = f"from biconpart.exact.cuts import mip_worker; print(*mip_worker.installed_solvers({solver!r}))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == [loaded]


@pytest.mark.parametrize("method", ["exact", "cpsat", "mip", "packing", "price"])
def test_a_fresh_process_has_a_plan_before_it_loads_a_solver(method):
    """Loading one can take all of a short limit."""
    code = (
        "import sys, biconpart, biconpart.solving.portfolio as portfolio\n"
        "def first_search(*_):\n"
        "    print('searched', *(name for name in sys.modules if name.startswith('biconpart.exact.')))\n"
        "    raise biconpart.InputError('seen enough')\n"
        "portfolio.Search = first_search\n"
        f"biconpart.solve(biconpart.moved_roots(8, 10, seed=1001), method={method!r})"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.split()
    assert loaded[0] == "searched"
    solvers = set(loaded[1:]) - {"biconpart.exact.pricing", "biconpart.exact.pricing.parameters"}
    assert {name.split(".")[2] for name in solvers}.isdisjoint({"cuts", "packing", "pricing", "whole"})
