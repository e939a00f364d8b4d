"""One method on one instance, in the user's labels and units: its search, its check and its result."""

import time
import warnings
from collections.abc import Callable
from decimal import Decimal
from functools import partial

from biconpart.core.limits import Limits
from biconpart.core.run import Run
from biconpart.instances.checker import require_valid
from biconpart.instances.errors import InvalidSolutionError
from biconpart.instances.instance import Instance, plain, plain_bound
from biconpart.instances.solution import Progress, Result, Solution
from biconpart.instances.units import Units
from biconpart.rounding import bound_before_rounding, parts_that_fit
from biconpart.solvers import Request, Solver
from biconpart.supervision import Supervisor
from biconpart.timing import allowed_seconds, search_seconds

Callback = Callable[[Progress], object]


class Attempt:
    """`start` is a valid solution, which the result is never worse than."""

    def __init__(self, solver: Solver, instance: Instance, request: Request, start: Solution | None) -> None:
        self._solver, self._instance, self._request, self._start = solver, instance, request, start
        self._units = Units(instance)
        problem = self._units.problem()
        self._seconds = allowed_seconds(
            request.time_limit, request.max_iterations, solver.default_seconds, problem.size
        )
        deadline = request.began + search_seconds(problem, self._seconds)
        whole = Run(problem, Limits(deadline, request.max_iterations, request.threads), request.seed)
        if start:
            whole.offer(parts_that_fit(problem, self._units.owner(start)))
        self._true_bound = bound_before_rounding(self._units) if self._units.rounded else None
        self._supervisor = Supervisor(whole, solver.search, solver.takes_reduced)
        self._proved, self._found_at = whole.bound, whole.found_at

    def search(self, callback: Callback | None) -> Solution:
        """The method's answer, not yet checked."""
        supervisor = self._supervisor
        supervisor.supervise(lambda: callback is not None and callback(self._progress()) is True)
        owner, self._proved = supervisor.best()
        self._found_at = supervisor.run.found_at
        if self._solver.answer is None:
            return self._units.solution(owner)
        solution = self._solver.answer(self._instance, self._request, max(0.0, self._seconds - self._elapsed))
        self._found_at = time.monotonic()
        return solution

    def check(self, solution: Solution) -> None:
        what = f"the answer of {self._solver.name}"
        verify = partial(require_valid, self._instance, solution, what, InvalidSolutionError)
        try:
            verify()
        except KeyboardInterrupt:  # it came just too late to end the search, and must not cost the answer
            self._supervisor.interrupted = True
            verify()

    def result(self, solution: Solution) -> Result:
        instance, start, method, run = self._instance, self._start, self._solver.name, self._supervisor.run
        if start and instance.exact_weight(start.covered) > instance.exact_weight(solution.covered):
            solution = start
        objective, bound = instance.exact_weight(solution.covered), self._amount_of_bound(self._proved)
        if objective > bound:
            raise InvalidSolutionError(f"{method} covers {objective}, above its own bound of {bound}")
        if (refusal := self._supervisor.refusal) and objective < bound:
            warnings.warn(f"{method} proves nothing here: {refusal}", RuntimeWarning, stacklevel=3)
        return Result(
            {root: tuple(solution.parts[root]) for root in instance.roots},
            objective=plain(objective),
            upper_bound=plain_bound(bound, objective),
            status="optimal" if objective == bound else "feasible",
            method=method,
            seed=self._request.seed,
            seconds=self._elapsed,
            iterations=run.iterations,
            iterations_to_best=run.iterations_to_best,
            seconds_to_best=self._found_at - self._request.began,
            interrupted=self._supervisor.interrupted,
        )

    @property
    def _elapsed(self) -> float:
        return time.monotonic() - self._request.began

    def _amount_of_bound(self, bound: int) -> Decimal:
        return self._true_bound or self._units.amount(bound)

    def _progress(self) -> Progress:
        run = self._supervisor.run
        bound = self._amount_of_bound(run.bound)
        value = min(self._units.amount(run.value), bound)
        return Progress(plain(value), plain_bound(bound, value), self._elapsed)
