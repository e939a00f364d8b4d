"""Users' own methods: a function, "module:function", or an entry point in the group "biconpart.methods"."""

import inspect
import math
import numbers
import random
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from importlib.metadata import entry_points
from typing import Any

import numpy as np

from biconpart.instances.amounts import LARGEST_NUMBER
from biconpart.instances.errors import InputError, InvalidSolutionError
from biconpart.instances.folding import Folding
from biconpart.instances.functions import Function, imported
from biconpart.instances.instance import Instance
from biconpart.instances.solution import Solution, as_solution
from biconpart.instances.variants import conditions_in
from biconpart.solving.attempt import Attempt
from biconpart.solving.partition import Partition, snapshot

GROUP = "biconpart.methods"


def import_path(name: str) -> str:
    """The "module:function" that an entry point stands for. Any other name stands for itself."""
    points = entry_points(group=GROUP, name=name) if ":" not in name else ()
    return next((point.value for point in points), name)


def load_function(name: str, built_in: Iterable[str] = ()) -> Function:
    if ":" not in (path := import_path(name)):
        known = ", ".join([*built_in, *entry_points(group=GROUP).names])
        raise InputError(f"there is no method {name!r}; choose from {known}, or give module:function")
    return imported(path, f"the method {name!r}")


def require_options(name: str, function: Function, options: Iterable[str]) -> None:
    """Raise unless the function can be called with an instance and these options."""
    try:
        inspect.signature(function).bind_partial(None, **dict.fromkeys(options))
    except (TypeError, ValueError) as error:
        raise InputError(f"the method {name!r} cannot be used: {type(error).__name__}: {error}") from None


def open_parameters(function: Function) -> tuple[str, ...]:
    """Those after the instance that it names, but for any that a `partial` has bound."""
    bound = function.keywords if isinstance(function, partial) else {}
    try:
        names = list(inspect.signature(function).parameters)[1:]
    except ValueError:  # `require_options` says so
        return ()
    return tuple(name for name in names if name not in bound)


def name_clash(method: str, keyword: str) -> InputError:
    return InputError(
        f"{keyword} is a keyword of biconpart's own, and cannot be an option of {method}; "
        "rename that parameter, or bind it with functools.partial"
    )


def declared(function: Function, attribute: str) -> Any:
    """What a function says of itself, such as `takes`. It holds for a `partial` of it too."""
    if isinstance(function, partial) and not hasattr(function, attribute):
        return declared(function.func, attribute)
    return getattr(function, attribute, None)


def takes_a_start(function: Function) -> bool:
    """Whether it has a parameter `initial` for a solution. One with a default of its own is an option."""
    parameter = inspect.signature(function).parameters.get("initial")
    return parameter is not None and (parameter.default is None or parameter.default is parameter.empty)


def seed_generators(seed: int) -> None:
    """For a method that draws from `random` or `numpy.random` unseeded. The process must be ours."""
    random.seed(seed)
    np.random.seed(seed % 2**32)


def answer_of(function: Function, options: Mapping[str, Any], is_exact: bool, attempt: Attempt) -> Solution:
    """The function sees spurs folded in, unless conditions need them. Preprocessing gives it a bound."""
    start = attempt.search(lambda run: None, reduce=False, traced=False)
    instance, request, reports = attempt.instance, attempt.request, attempt.reports
    reporter = _Reporter(attempt, is_exact)
    told = reporter.folding.instance() if reporter.folding else instance
    left = None if math.isinf(attempt.seconds_left) else attempt.seconds_left
    settings: dict[str, Any] = {"seed": request.seed, "time_limit": left}
    settings["max_iterations"] = request.max_iterations
    if takes_a_start(function):
        settings["initial"] = None if request.start is None else reporter.folded(request.start)
    try:
        found = _call(function, told, settings, options, reporter.report)
    except KeyboardInterrupt:
        if reports.best() is None:
            raise
        found, attempt.interrupted = None, True
    if found is not None:
        return reporter.unfolded(found)
    if best := reports.best():
        return best.solution
    if rejection := reports.first_rejection:
        raise InvalidSolutionError(
            f"{request.method} returned nothing, and reported no valid solution; "
            f"in the first of its {reports.rejected} report(s), {rejection.violations[0]}",
            rejection.solution,
            rejection.violations,
        )
    if reports.claim is None:
        raise InvalidSolutionError(f"{request.method} returned nothing, and reported no valid solution")
    return start


class _Reporter:
    def __init__(self, attempt: Attempt, is_exact: bool) -> None:
        self._attempt, self._is_exact = attempt, is_exact
        instance = attempt.instance
        self.folding = Folding(instance) if instance.spurs and not conditions_in(instance) else None

    def folded(self, solution: Solution) -> Solution:
        """A copy with its parts alone. A `Result` would give its bound away."""
        plain = _as_solution(solution, "got")
        return self.folding.fold(plain) if self.folding else plain

    def unfolded(self, solution: Solution) -> Solution:
        return self.folding.unfold(solution) if self.folding else solution

    def report(self, /, parts: Any = None, bound: float | None = None, **counts: Any) -> bool:
        """Hand in a solution, a bound or counts. True once there is no need to go on."""
        reports = self._attempt.reports
        for name, count in counts.items():
            if not isinstance(count, numbers.Real) or not math.isfinite(count):
                raise InputError(f"a count must be a finite number, and {name} is {count!r}")
            reports.counts[name] = int(count) if isinstance(count, numbers.Integral) else float(count)
        if isinstance(parts, Partition):
            value = parts.value
            if reports.value is None or value > reports.value:
                solution = snapshot(parts)
                reports.add_later(lambda: self.unfolded(solution()), value)
        elif parts is not None:
            reports.add(self.unfolded(_as_solution(parts, "reported")))
        if bound is not None:
            self._claim(bound)
        return self._attempt.may_stop()

    def _claim(self, bound: Any) -> None:
        if not self._is_exact:
            raise InputError(
                'only an exact method reports a bound; set your function\'s attribute kind = "exact"'
            )
        if not isinstance(bound, numbers.Real) or not float(bound) > -LARGEST_NUMBER:
            raise InputError(f"a bound must be a number, not {bound!r}")
        if bound < LARGEST_NUMBER:  # a solver's infinity says nothing
            self._attempt.claim(float(bound))


def _call(
    function: Function,
    instance: Instance,
    settings: Mapping[str, Any],
    options: Mapping[str, Any],
    report: Callable[..., bool],
) -> Solution | None:
    """The function gets the `settings` that it asks for, and an instance that gives nothing away.

    One with a parameter `report` may hand in solutions as it goes, and then need not return one.
    """
    parameters = inspect.signature(function).parameters
    takes_all = any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values())
    wanted = {name: value for name, value in settings.items() if takes_all or name in parameters}
    reports = "report" in parameters
    if reports:
        wanted["report"] = report
    answer = function(instance.replace(name="unnamed", positions=None), **wanted | dict(options))
    return None if answer is None and reports else _as_solution(answer, "returned")


def _as_solution(answer: Any, verb: str) -> Solution:
    if isinstance(answer, Partition):
        return answer.solution()
    try:
        solution = as_solution(answer)
        # A copy, which cannot change.
        parts = {root: tuple(nodes) for root, nodes in solution.parts.items()}
        solution = Solution(parts, built=[(one, other) for one, other in solution.built])
        hash((*solution.covered, *solution.built))
    except (AttributeError, TypeError, ValueError):
        kind = type(answer).__name__
        raise InvalidSolutionError(
            f"the method {verb} a {kind}, not a mapping from roots to their nodes"
        ) from None
    return solution
