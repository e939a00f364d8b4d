"""Proofs where the solver chooses the roots: a whole model on CP-SAT. They reach small cases only."""

import numpy as np
from ortools.sat.python import cp_model

from biconpart.core.errors import NoProofError, TooLargeError
from biconpart.core.problem import FREE, Ints, Problem, ints
from biconpart.core.run import Run
from biconpart.exact.cuts.cpsat import LARGEST, solve_until, tested_solver
from biconpart.exact.whole.compact import compact_model
from biconpart.exact.whole.packing import packing_model
from biconpart.exact.whole.program import Program

MOST_PARTS, MOST_ROWS = 40_000, 50_000


def prove_with_chosen_roots(run: Run) -> None:
    if not run.may_go_on:
        return
    try:
        program = packing_model(run.problem, MOST_PARTS)
    except TooLargeError:
        program = compact_model(run.problem, MOST_ROWS)
    if run.finished:  # and so a user's function may not have been asked
        return
    if max(program.largest, run.bound) > LARGEST:
        raise NoProofError("with chosen roots, the weights and values must have fewer digits")
    model = cp_model.CpModel()
    variables = [model.new_int_var(0, upper, "") for upper in program.upper]
    for terms, sense, limit in program.rows:
        total = cp_model.LinearExpr.weighted_sum([variables[at] for at, _ in terms], [by for _, by in terms])
        model.add(total <= limit if sense == "<=" else total >= limit if sense == ">=" else total == limit)
    gain = cp_model.LinearExpr.weighted_sum(variables, program.gains)
    cutoff = run.value + 1
    model.add_linear_constraint(gain, cutoff, run.bound)
    model.maximize(gain)
    run.count()
    solver = tested_solver(run)
    solver.parameters.linearization_level = 2
    run.monitor.add("columns", len(variables))
    run.leave_root_node()
    with run.monitor.phase("outside solver"):
        status = solve_until(solver, model, run.limits.stop.is_set)
    run.monitor.add("nodes", solver.num_branches)
    if status == cp_model.INFEASIBLE:
        run.tighten(cutoff - 1)
    elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        run.offer(_solution(run.problem, program, [solver.value(variable) for variable in variables]))
        run.tighten(round(solver.best_objective_bound))


def _solution(problem: Problem, program: Program, point: list[int]) -> Ints:
    owner = ints(problem.size, FREE)
    for variable, (part, nodes) in program.holds.items():
        if point[variable]:
            owner[nodes] = part
    owner[owner != FREE] = np.unique(owner[owner != FREE], return_inverse=True)[1]
    return problem.with_every_part(owner)
