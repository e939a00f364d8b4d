"""One method on one instance, in the user's labels and units: its search, its check and its result."""

import time
import warnings
from collections.abc import Callable
from decimal import Decimal
from functools import partial

from biconpart.core.limits import Limits
from biconpart.core.run import Run
from biconpart.core.trace import Trace
from biconpart.instances.amounts import plain, plain_bound
from biconpart.instances.checker import require_valid
from biconpart.instances.errors import InvalidSolutionError, warn
from biconpart.instances.instance import Instance
from biconpart.instances.solution import Progress, Result, Solution, in_order_of_roots
from biconpart.instances.units import Units
from biconpart.reporting import Reported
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
        if stranded := self._units.folding.stranded:
            warn(
                f"{len(stranded)} root(s), such as {stranded[0]!r}, cannot carry the node that they feed "
                "and its spurs, so they stay alone and those stay out"
            )
        self._seconds = allowed_seconds(
            request.time_limit, request.max_iterations, solver.default_seconds, problem.size
        )
        self._trace: Trace[int] = Trace(request.began)
        self._reported: Reported | None = None
        deadline = request.began + search_seconds(problem, self._seconds)
        whole = Run(
            problem,
            Limits(deadline, request.max_iterations, request.threads),
            request.seed,
            trace=self._trace,
        )
        self._trace.add(time.monotonic(), whole.value, whole.bound)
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
        reported = self._reported = Reported(
            self._instance, self._request.began, self._amount_of_bound(self._proved)
        )
        try:
            answer = self._solver.answer(
                self._instance, self._request, max(0.0, self._seconds - self._elapsed), reported.add
            )
        except KeyboardInterrupt:
            if reported.best is None:
                raise
            answer, supervisor.interrupted = None, True
        self._found_at = time.monotonic()
        if (solution := answer or reported.best) is None:
            raise InvalidSolutionError(
                f"{self._solver.name} returned nothing, and reported no valid solution"
            )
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
        if (
            self._reported
            and self._reported.best
            and self._reported.value >= instance.exact_weight(solution.covered)
        ):
            solution, self._found_at = self._reported.best, self._reported.found_at
        if start and instance.exact_weight(start.covered) > instance.exact_weight(solution.covered):
            solution = start
        objective, bound = instance.exact_weight(solution.covered), self._amount_of_bound(self._proved)
        if objective > bound:
            raise InvalidSolutionError(f"{method} covers {objective}, above its own bound of {bound}")
        if (refusal := self._supervisor.refusal) and objective < bound:
            warnings.warn(f"{method} proves nothing here: {refusal}", RuntimeWarning, stacklevel=3)
        return Result(
            in_order_of_roots(instance, solution).parts,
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
            trace=self._history(objective, bound),
        )

    @property
    def _elapsed(self) -> float:
        return time.monotonic() - self._request.began

    def _amount_of_bound(self, bound: int) -> Decimal:
        return self._true_bound or self._units.amount(bound)

    def _history(self, objective: Decimal, bound: Decimal) -> tuple[Progress, ...]:
        """It ends at the result. Nothing in it is better, though a search may go on for a moment."""
        if self._reported:
            points = self._reported.trace.points()
        else:
            points = [
                (at, self._units.amount(value), self._amount_of_bound(most))
                for at, value, most in self._trace.points()
            ]
        states: dict[tuple[Decimal, Decimal], float] = {}
        end = self._found_at - self._request.began if self._reported else self._elapsed
        for seconds, value, most in [*points, (end, objective, bound)]:
            states.setdefault((min(value, objective), max(most, bound)), seconds)
        return tuple(
            Progress(plain(value), plain_bound(most, value), seconds)
            for (value, most), seconds in states.items()
        )

    def _progress(self) -> Progress:
        run = self._supervisor.run
        bound = self._amount_of_bound(run.bound)
        value = min(self._units.amount(run.value), bound)
        return Progress(plain(value), plain_bound(bound, value), self._elapsed)
