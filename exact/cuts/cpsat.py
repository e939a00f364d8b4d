"""The CP-SAT back end: one search of the cut model, which an orientation makes complete."""

import threading
from collections.abc import Callable

import numpy as np
from ortools.sat.python import cp_model

from biconpart.core.problem import Mask
from biconpart.core.run import Run
from biconpart.exact.cuts.coarse import CoarseModel
from biconpart.exact.cuts.loop import Answer
from biconpart.exact.cuts.model import CutModel, Row
from biconpart.exact.cuts.orientation import Orientation

LARGEST = 10**8  # the numbers that we have tested CP-SAT on
WORK_PER_ITERATION = 0.1  # in CP-SAT's deterministic seconds, where iterations are counted


class _Collector(cp_model.CpSolverSolutionCallback):
    """Offers each point to the run as it is found."""

    def __init__(self, run: Run, model: CutModel) -> None:
        super().__init__()
        self._run = run
        self._model = model
        self.points: list[Mask] = []

    def on_solution_callback(self) -> None:
        run, model = self._run, self._model
        point = np.array(list(self.response_proto.solution)[: len(model.gain)], bool)
        self.points.append(point)
        run.offer(model.solution(point))
        # It only seemed to fit, or fails a condition. The bound cannot fall below it until it is cut off.
        if run.value < model.root_value + model.gain[point].sum():
            self.stop_search()


def solve_with_cpsat(run: Run, model: CutModel, cutoff: int) -> Answer:
    most = run.bound - model.root_value
    coarse = CoarseModel(model, cutoff, most, LARGEST)
    program = _program(model, coarse, most)
    solver = tested_solver(run)
    # With every clause in the LP, or with CP-SAT's own cuts, the LP takes more time than its bound saves.
    solver.parameters.linearization_level = 1
    solver.parameters.cut_level = 0
    if run.iterations_left is not None:
        solver.parameters.max_deterministic_time = WORK_PER_ITERATION * (run.iterations_left + 1)

    def tighten(bound: float) -> None:
        Answer([], coarse.step * round(bound)).hand_to(run, model, cutoff)

    # A search that stops without a point returns no bound, so each is taken as it comes.
    solver.best_bound_callback = tighten
    collector = _Collector(run, model)
    status = solve_until(solver, program, lambda: run.finished, collector)
    run.monitor.add("nodes", solver.num_branches)
    if run.iterations_left is not None:
        run.count(min(run.iterations_left, int(solver.deterministic_time / WORK_PER_ITERATION)))
    if status == cp_model.INFEASIBLE:
        return Answer([], cutoff - 1)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(collector.points, coarse.step * round(solver.best_objective_bound))
    return Answer([], None)


def _program(model: CutModel, coarse: CoarseModel, most: int) -> cp_model.CpModel:
    """Its first variables are those of `model`."""
    program = cp_model.CpModel()
    variables = [program.new_bool_var("") for _ in coarse.gain]
    for row in coarse.rows:
        _add_row(program, row, [variables[variable] for variable in row.variables])
    # With one term for each node, a bound on the gain tells which nodes must be covered.
    covered = Orientation(program, model, variables).covered
    gain_of = dict(zip(model.node.tolist(), coarse.gain, strict=True))
    gain = cp_model.LinearExpr.weighted_sum(list(covered.values()), [gain_of[node] for node in covered])
    highest = most if coarse.step == 1 else coarse.magnitude + coarse.cutoff
    program.add_linear_constraint(gain, coarse.cutoff, highest)
    program.maximize(gain)
    return program


def _add_row(program: cp_model.CpModel, row: Row, variables: list[cp_model.IntVar]) -> None:
    if row.is_clause:
        terms = zip(variables, row.coefficients, strict=True)
        program.add_bool_or([variable if factor < 0 else ~variable for variable, factor in terms])
    else:
        program.add(cp_model.LinearExpr.weighted_sum(variables, row.coefficients) <= row.limit)


def tested_solver(run: Run) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = min(run.seconds_left, 1e9)
    solver.parameters.num_workers = run.limits.threads
    solver.parameters.random_seed = run.seed % 2**31
    solver.parameters.catch_sigint_signal = False
    solver.parameters.absolute_gap_limit = 0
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
