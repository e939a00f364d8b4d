"""The side of the MIP back end that runs in the worker process."""

import importlib
import sys
import time
import warnings
from typing import Any

OPTIMAL, INFEASIBLE = 1, -1  # in PuLP 3 and 4 alike

# The solvers whose verdicts we have tested, and how each is told to close the whole gap. PuLP drops a
# gapRel of 0 for some. Several threads would let a solver that counts processor time stop early,
# unseen.
NO_GAP: dict[str, dict[str, Any]] = {
    "SCIP_PY": {"gapRel": 0, "threads": 1},
    "HiGHS": {"gapRel": 0, "threads": 1},
    "PULP_CBC_CMD": {"gapRel": 0, "threads": 1},
    "COIN_CMD": {"gapRel": 0, "threads": 1},
    "GUROBI": {"MIPGap": 0, "Threads": 1},
    "XPRESS_PY": {"gapRel": 1e-12},
}


def installed_solvers(wanted: str) -> list[str]:
    pulp = import_pulp(wanted)
    with warnings.catch_warnings(action="ignore"):
        return list(pulp.listSolvers(onlyAvailable=True))


def solve_lazily(most_nodes: int, *search: Any) -> Any:
    """As `LazySearch.solve`, by a name that the caller can pass on without loading SCIP."""
    from biconpart.exact.cuts.lazy import LazySearch

    return LazySearch(*search).solve(most_nodes)


def solve_program(
    solver: str, gain: list[int], rows: list[Any], seconds: float
) -> tuple[list[float] | None, bool]:
    """The best point found, if any, and whether the search was seen to run to its end."""
    pulp = import_pulp(solver)
    with warnings.catch_warnings(action="ignore"):
        program = pulp.LpProblem("parts", pulp.LpMaximize)
        variables = [program.add_variable(f"x{number}", cat="Binary") for number in range(len(gain))]
        program += pulp.lpSum(value * variable for value, variable in zip(gain, variables, strict=True))
        for members, coefficients, limit in rows:
            program += (
                pulp.lpSum(factor * variables[v] for v, factor in zip(members, coefficients, strict=True))
                <= limit
            )
        began = time.perf_counter()
        outcome = program.solve(_configured(pulp, solver, seconds))
        elapsed = time.perf_counter() - began
    # PuLP 4 returns statistics, and PuLP 3 a status.
    status = int(getattr(outcome, "status", outcome))
    values = [variable.value() for variable in variables]
    has_point = getattr(outcome, "has_solution", status == OPTIMAL)
    finished = ran_to_the_end(status, getattr(program, "sol_status", OPTIMAL), elapsed, seconds)
    return ([value or 0.0 for value in values] if has_point else None), finished and has_point == (
        status == OPTIMAL
    )


def ran_to_the_end(status: int, solution_status: int, elapsed: float, seconds: float) -> bool:
    """PuLP 3 can say Optimal when CBC only ran out of time, so a late verdict counts for nothing."""
    return elapsed < 0.8 * seconds and (status == INFEASIBLE or status == solution_status == OPTIMAL)


def import_pulp(solver: str) -> Any:
    """PuLP 4 loads both highspy and OR-Tools, which can clash. The one that is not needed is hidden."""
    hidden = "highspy" if solver.upper() in ("CPSAT", "GLOP") else "ortools"
    if hidden in sys.modules:
        return importlib.import_module("pulp")
    sys.modules[hidden] = None  # type: ignore[assignment]
    try:
        return importlib.import_module("pulp")
    finally:
        del sys.modules[hidden]


def _configured(pulp: Any, solver: str, seconds: float) -> Any:
    return pulp.getSolver(solver, msg=False, timeLimit=seconds, **NO_GAP.get(solver, {}))
