"""No size of weight may give a false proof. `--solver NAME` holds another MIP solver against brute force."""

from pathlib import Path

import pytest

from biconpart import InputWarning, Solution, check, read_instance, read_solution, solve
from biconpart.core.run import Run
from biconpart.exact.cuts import mip
from biconpart.exact.preprocessing.domains import find_domains
from biconpart.instances.units import Units
from multigraphs import optimum
from support import (
    FORMULATIONS,
    awkward_instance,
    brute_force,
    exactly,
    instance_of,
    prover_named,
    some_solution,
)

FAULTS = Path(__file__).parent.parent / "data" / "faults"
ONCE_FALSE = [703, 887, 959]  # nearly equal gains, which SCIP scaled until the cutoff lost its margin
TINY_OPTIMUM = [1258, 1331]  # beside weights of 11 and 12 digits


@pytest.fixture
def solver(request):
    return request.config.getoption("--solver")


@pytest.mark.parametrize("survive", ["node", "link"])
@pytest.mark.parametrize("name", FORMULATIONS)
def test_each_formulation_agrees_with_brute_force_on_awkward_weights(name, survive, solver, graph_count):
    with prover_named(name, solver) as prover:
        for seed in [*range(graph_count), *ONCE_FALSE, *TINY_OPTIMUM]:
            instance = awkward_instance(seed).replace(survive=survive)
            units = Units(instance)
            run = Run(units.problem())
            if seed // 36 % 2:
                run.offer(units.owner(Solution(some_solution(instance, seed))))
            prover(run, find_domains(run.problem))
            assert check(instance, units.solution(run.owner)) == []
            best = optimum(instance) if survive == "link" else brute_force(instance)
            assert units.amount(run.value) <= best <= units.amount(run.bound), seed
            # The LP's tolerance follows the weights, even where the optimum is tiny beside them.
            tolerance = sum(instance.weights) / 10**6 if name in ("packing", "price") else 0
            assert units.amount(run.bound) - units.amount(run.value) <= tolerance, seed


def test_exact_proves_the_brute_force_optimum_on_awkward_weights(graph_count):
    for seed in range(graph_count):
        instance = awkward_instance(seed)
        start = some_solution(instance, seed) if seed // 36 % 2 else None
        result = solve(instance, method="exact", cold=True, initial=start, threads=1 + seed // 72 % 2)
        assert (result.objective, result.status) == (brute_force(instance), "optimal"), seed


@pytest.mark.parametrize("method", ["cpsat", "mip", "exact"])
@pytest.mark.parametrize("name", ["cpsat", "scip", "gurobi", "xpress"])
def test_what_was_once_falsely_proved_is_proved_right(name, method, solver):
    instance = read_instance(FAULTS / f"proof-{name}.json")
    start = read_solution(FAULTS / "proof-scip-start.json", instance) if name == "scip" else None
    options = {"solver": solver} if method == "mip" else {}
    result = solve(instance, method=method, cold=True, threads=1, initial=start, **options)
    assert (result.objective, result.status) == (instance.optimum, "optimal")


def test_an_untested_solver_finds_solutions_and_proves_nothing(monkeypatch):
    monkeypatch.setattr(mip, "NO_GAP", {})
    instance = read_instance(FAULTS / "proof-cpsat.json")
    with pytest.warns(RuntimeWarning, match="not SCIP_PY's"):
        result = solve(instance, method="mip", cold=True)
    assert (result.objective, result.status) == (instance.optimum, "feasible")


@pytest.mark.parametrize(
    "weights", [[0.5, 0, 2, 1], [0.5, 0.25, 0.5, 0.125], [9, 0.5, 9, 0.25], [1e-9, 0, 0, 0]]
)
def test_amounts_beyond_a_float_are_compared_exactly(weights):
    instance = instance_of("ab bc ca ad de ea", "a", 10**18, weights=[10**17, *weights])
    with pytest.warns(InputWarning, match="rounded"):
        result = solve(instance, method="exact")
    best, covered = brute_force(instance), instance.exact_weight(result.covered)
    assert covered <= best
    assert (result.status == "optimal") == (result.objective == result.upper_bound)
    assert covered == best if result.status == "optimal" else exactly(result.upper_bound) >= best


def test_a_long_whole_number_on_the_command_line_keeps_its_digits(cli):
    Path("links.csv").write_text("from,to\na,b\nb,c\nc,a\n")
    Path("nodes.csv").write_text(f"node,weight\na,{10**17}\nb,1\nc,2\n")
    Path("plan.csv").write_text("node,part\na,a\nb,a\nc,a\n")
    line = "check links.csv plan.csv --nodes nodes.csv --roots a"
    assert [
        cli(line, flag, 10**17 + more).status for flag in ("--max-size", "--capacities") for more in (2, 3)
    ] == [1, 0, 1, 0]
