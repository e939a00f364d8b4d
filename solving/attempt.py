"""One solve in the user's labels and units: what a method may use on the way, its check and its result."""

import importlib
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property, partial

from biconpart.core.limits import Limits, never
from biconpart.core.run import Run
from biconpart.core.trace import Trace
from biconpart.instances.amounts import Number, as_written, plain, plain_bound
from biconpart.instances.checker import require_valid
from biconpart.instances.errors import InvalidSolutionError, warn
from biconpart.instances.instance import Instance, Label
from biconpart.instances.lateness import latest_end
from biconpart.instances.solution import Progress, Result, Solution, in_order_of_roots
from biconpart.instances.units import Units
from biconpart.instances.variants import conditions_in, warn_of_remarks
from biconpart.solving.reporting import Find, Reports
from biconpart.solving.rounding import bound_before_rounding, parts_that_fit
from biconpart.solving.supervision import TICK, Search, Supervisor
from biconpart.solving.timing import allowed_seconds, hand_in_seconds, search_seconds
from biconpart.solving.watching import Log, phase_seconds


@dataclass(frozen=True)
class Request:
    """What the caller asked of one solve, and when. `start` is a valid solution."""

    method: str
    began: float
    time_limit: float | None
    max_iterations: int | None
    seed: int
    threads: int
    start: Solution | None = None
    callback: Callable[[Progress], object] | None = None
    gap: float | None = None  # in percent


class Attempt:
    """A method gets this and returns a solution. It may `search` on arrays, or add `reports` in labels."""

    def __init__(self, instance: Instance, request: Request, default_seconds: float | None) -> None:
        self.instance, self.request, self._units = instance, request, Units(instance)
        problem, folding = self._units.problem(), self._units.folding
        warn_of_remarks(instance)
        if instance.ratings:
            importlib.import_module("scipy.sparse.linalg")  # now, or the check would overrun the time limit
        if folding.stranded:
            within = " within the conditions" if conditions_in(instance) else ""
            warn(
                f"{len(folding.stranded)} root(s), such as {folding.stranded[0]!r}, cannot carry the node "
                f"that they feed and its spurs{within}, so they stay alone and those stay out"
            )
        if folding.offers_on_spurs:
            warn(
                f"left out {folding.offers_on_spurs} new link(s) that end on a spur; drop --spurs to use all"
            )
        self._seconds = allowed_seconds(
            request.time_limit, request.max_iterations, default_seconds, problem.size
        )
        self._true_bound = bound_before_rounding(self._units) if self._units.rounded else None
        deadline = request.began + search_seconds(instance, problem, self._seconds)
        is_close_enough = self._is_close_enough if request.gap else never
        limits = Limits(deadline, request.max_iterations, request.threads, is_close_enough=is_close_enough)
        self._whole = Run(problem, limits, request.seed)
        if request.start:
            self._whole.offer(parts_that_fit(problem, self._units.owner(request.start)))
        self._searched: Trace[int] = Trace(request.began)
        self._reported: Trace[Decimal] = Trace(request.began)
        self._run, self._proved, self._found_at = self._whole, self._whole.bound, self._whole.found_at
        self._refusal: str | None = None
        self.reports = Reports(instance, request.began + latest_end(self._seconds), self._note_gain)
        self._next_callback = 0.0
        self._is_stopped = False
        self.interrupted = False

    @property
    def seconds_left(self) -> float:
        """Until the deadline of our own search, which leaves time for the checker."""
        return max(0.0, self._whole.limits.deadline - time.perf_counter())

    def search(self, search: Search, reduce: bool = True, traced: bool = True) -> Solution:
        """Preprocess, which gives a bound, and run `search`. Its solution is not yet checked."""
        whole, callback = self._whole, self.request.callback
        if traced:
            whole.trace = self._searched
            whole.trace.add(time.perf_counter(), whole.value, whole.bound)
        supervisor = Supervisor(whole, search, reduce)
        log = Log(whole.monitor, lambda: self._progress(supervisor.run), cache(self._root_labels))
        whole.monitor.on_phase = log.write_if_due

        def report() -> bool:
            log.write_if_due()
            return callback is not None and callback(self._progress(supervisor.run)) is True

        supervisor.supervise(report, hand_in_seconds(self._seconds))
        if traced:
            log.end()
        owner, self._proved = supervisor.best()
        self._run, self._found_at = supervisor.run, supervisor.run.found_at
        self._refusal, self.interrupted = supervisor.refusal, supervisor.interrupted
        return self._units.solution(owner)

    def claim(self, bound: float) -> None:
        """A bound that a user's exact method says that it has proved."""
        self.reports.add_claim(self._units.at_most(bound))

    def may_stop(self) -> bool:
        """Whether the reports are close enough to the bound, or the callback, if due, says so."""
        value, callback = self.reports.value, self.request.callback
        if value is None:
            return False
        if callback and self._elapsed >= self._next_callback:
            self._next_callback = self._elapsed + TICK
            self._is_stopped |= callback(Progress(value, self._plain_bound, self._elapsed)) is True
        return self._is_stopped or value >= self._plain_bound or self._is_within_gap(value, self._plain_bound)

    def _is_close_enough(self, value: int, bound: int) -> bool:
        return self._is_within_gap(self._units.amount(value), self._amount_of_bound(bound))

    def _is_within_gap(self, value: Number | Decimal, bound: Number | Decimal) -> bool:
        gap = as_written(self.request.gap or 0)
        return 100 * (as_written(bound) - as_written(value)) <= gap * as_written(bound)

    def _root_labels(self) -> list[Label]:
        return list(self._units.solution(self._whole.problem.roots_alone()).parts)

    def _statistics(self) -> dict[str, Number]:
        if self._whole.trace is None:  # a method in the user's labels counts for itself
            return dict(self.reports.counts)
        monitor = self._whole.monitor
        statistics: dict[str, Number] = dict(monitor.counts())
        if "nodes" in statistics:
            at_the_root = min(self._proved + monitor.branching_gain, self._whole.bound)
            statistics["root_bound"] = plain(self._amount_of_bound(max(at_the_root, self._proved)))
        return statistics | phase_seconds(monitor)

    @cached_property
    def _plain_bound(self) -> Number:
        """For a user's method, whose bound is preprocessing's and stays."""
        return plain(self._amount_of_bound(self._proved))

    def _note_gain(self, find: Find) -> None:
        self._found_at = find.moment
        self._reported.add(find.moment, find.objective, self._amount_of_bound(self._proved))

    def result(self, answer: Solution) -> Result:
        """Checks the method's answer. The result is no worse than any report, or than the start."""
        ended = time.perf_counter()
        find = self.reports.best()
        if find is None or answer is not find.solution:
            self._check(answer)
        if self._whole.trace is None:  # nothing tells when it was found
            self.reports.keep(answer, ended)
        find = self.reports.best()
        known = [find.solution if find else None, answer, self.request.start]
        solution = max((found for found in known if found is not None), key=self._objective)
        iterations = find.iterations if find else self._run.iterations_to_best
        return self._result(
            Find(solution, self._objective(solution), self._found_at, iterations), self.reports.claim
        )

    def result_in_time(self) -> Result | None:
        """As `result`, from the best solution that was reported before the run was late, if any was."""
        find = self.reports.best_in_time()
        return None if find is None else self._result(find, self.reports.claim_in_time)

    def _result(self, find: Find, claim: Decimal | None) -> Result:
        instance, request, reports, solution = self.instance, self.request, self.reports, find.solution
        if solution.built:
            solution = self._units.without_needless_links(solution)
            self._check(solution)
        objective, bound = self._objective(solution), self._amount_of_bound(self._proved)
        if objective > bound:
            message = f"{request.method} covers {objective}, above its own bound of {bound}"
            raise InvalidSolutionError(message, solution)
        if self._refusal and objective < bound:
            warnings.warn(
                f"{request.method} proves nothing here: {self._refusal}", RuntimeWarning, stacklevel=4
            )
        return Result(
            in_order_of_roots(instance, solution).parts,
            built=solution.built,
            objective=plain(objective),
            upper_bound=plain_bound(bound, objective),
            status="optimal" if objective == bound else "feasible",
            method=request.method,
            seed=request.seed,
            seconds=self._elapsed,
            iterations=int(reports.counts.get("iterations", self._run.iterations)),
            iterations_to_best=find.iterations,
            seconds_to_best=find.moment - request.began,
            interrupted=self.interrupted,
            trace=self._history(objective, bound),
            statistics=self._statistics(),
            claimed_bound=None if claim is None else plain(claim),
            rejected=reports.rejected,
            rejection=str(reports.first_rejection.violations[0]) if reports.first_rejection else None,
        )

    def _check(self, solution: Solution) -> None:
        what = f"the answer of {self.request.method}"
        verify = partial(require_valid, self.instance, solution, what, InvalidSolutionError)
        try:
            verify()
        except KeyboardInterrupt:  # it came just too late to end the search, and must not cost the answer
            self.interrupted = True
            verify()

    def _objective(self, solution: Solution) -> Decimal:
        return self.instance.exact_objective(solution.covered, solution.built)

    @property
    def _elapsed(self) -> float:
        return time.perf_counter() - self.request.began

    def _amount_of_bound(self, bound: int) -> Decimal:
        return self._true_bound or self._units.amount(bound)

    def _history(self, objective: Decimal, bound: Decimal) -> tuple[Progress, ...]:
        """It ends at the result. Nothing in it is better, though a search may go on for a moment."""
        points = [
            (at, self._units.amount(value), self._amount_of_bound(most))
            for at, value, most in self._searched.points()
        ]
        end = self._elapsed if points else self._found_at - self.request.began
        states: dict[tuple[Decimal, Decimal], float] = {}
        for seconds, value, most in [*points, *self._reported.points(), (end, objective, bound)]:
            states.setdefault((min(value, objective), max(most, bound)), seconds)
        return tuple(
            Progress(plain(value), plain_bound(most, value), seconds)
            for (value, most), seconds in states.items()
        )

    def _progress(self, run: Run) -> Progress:
        bound = self._amount_of_bound(run.bound)
        value = min(self._units.amount(run.value), bound)
        return Progress(plain(value), plain_bound(bound, value), self._elapsed)
