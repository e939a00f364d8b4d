"""The CP-SAT back end."""

import math
import threading
import time
from collections.abc import Callable

import numpy as np
from ortools.sat.python import cp_model

from biconpart.core.problem import Mask
from biconpart.core.run import Run
from biconpart.exact.cuts.coarse import CoarseModel
from biconpart.exact.cuts.loop import Answer
from biconpart.exact.cuts.model import CutModel

LARGEST = 10**8  # the numbers that we have tested CP-SAT on


class _Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self) -> None:
        super().__init__()
        self.points: list[Mask] = []
        self.first_at = math.inf

    def on_solution_callback(self) -> None:
        self.points.append(np.array(list(self.response_proto.solution), bool))
        self.first_at = min(self.first_at, time.perf_counter())


def solve_with_cpsat(run: Run, model: CutModel, cutoff: int) -> Answer:
    most = run.bound - model.root_value
    coarse = CoarseModel(model, cutoff, most, LARGEST)
    program = cp_model.CpModel()
    variables = [program.new_bool_var("") for _ in coarse.gain]
    for row in coarse.rows:
        terms = cp_model.LinearExpr.weighted_sum([variables[v] for v in row.variables], row.coefficients)
        program.add(terms <= row.limit)
    gain = cp_model.LinearExpr.weighted_sum(variables, coarse.gain)
    program.add_linear_constraint(
        gain, coarse.cutoff, most if coarse.step == 1 else coarse.magnitude + coarse.cutoff
    )
    program.maximize(gain)
    for variable, chosen in zip(variables, model.chosen(run.owner).tolist(), strict=True):
        program.add_hint(variable, chosen)

    solver = tested_solver(run)
    collector = _Collector()
    began = time.perf_counter()
    solver.parameters.stop_after_first_solution = run.limits.must_repeat

    def is_over() -> bool:
        """A point nearly always breaks a cut, so searching on for long after the first is wasted."""
        patience = max(0.05, (collector.first_at - began) / 2)
        return not run.seconds_left or time.perf_counter() > collector.first_at + patience

    status = solve_until(solver, program, is_over, collector)
    run.monitor.add("nodes", solver.num_branches)
    if status == cp_model.INFEASIBLE:
        return Answer([], cutoff - 1)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(collector.points, coarse.step * round(solver.best_objective_bound))
    return Answer([], None)


def tested_solver(run: Run) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = min(run.seconds_left, 1e9)
    solver.parameters.num_workers = run.threads
    solver.parameters.random_seed = run.seed % 2**31
    solver.parameters.catch_sigint_signal = False
    solver.parameters.absolute_gap_limit = 0
    solver.parameters.linearization_level = 2
    # With large sums this step of presolve can remove the best point (OR-Tools 9.15).
    solver.parameters.presolve_inclusion_work_limit = 0
    return solver


def solve_until(
    solver: cp_model.CpSolver,
    program: cp_model.CpModel,
    is_over: Callable[[], bool],
    collector: cp_model.CpSolverSolutionCallback | None = None,
) -> object:
    """Returns the status."""
    done = threading.Event()

    def watch() -> None:
        while not done.wait(0.02):
            if is_over():
                solver.stop_search()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        return solver.solve(program, collector)
    finally:
        done.set()
        watcher.join()
