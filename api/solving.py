"""`solve`: from the user's graph to a checked result."""

import math
import numbers
import os
import time
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

from biconpart.core.limits import Limits
from biconpart.core.problem import FREE, Ints, Problem
from biconpart.core.run import Run
from biconpart.exact.preprocessing.reduction import Reduction
from biconpart.instances.checker import require_valid
from biconpart.instances.errors import InputError, InputWarning, InvalidSolutionError, require_whole
from biconpart.instances.formats.networks.assembly import read_instance
from biconpart.instances.formats.text.files import PathLike
from biconpart.instances.instance import Instance, Label, Number
from biconpart.instances.solution import Result, SolutionLike, as_solution
from biconpart.instances.units import SIGNIFICANT_DIGITS, Units
from biconpart.methods import METHODS, Method
from biconpart.plugins import call_plugin, load_plugin
from biconpart.supervision import GRACE, Supervisor, preprocessing_work

# The search ends early by this much for each node and link, to leave time for the checker.
CHECK_SECONDS = 1.5e-6
LARGE_PART = 2_000  # nodes; the checker is three times slower on parts that outgrow the processor's cache


@dataclass(frozen=True)
class Progress:
    """What a callback is told. The solution behind `objective` is not checked until the end."""

    objective: Number
    upper_bound: Number
    seconds: float


def solve(
    graph: nx.Graph | Instance | PathLike,
    roots: Iterable[Label] | None = None,
    max_size: Number | None = None,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    max_iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    weights: str | Mapping[Label, Number] | None = None,
    capacities: Mapping[Label, Number] | Iterable[Number] | None = None,
    initial: SolutionLike | None = None,
    callback: Callable[[Progress], object] | None = None,
    **options: Any,
) -> Result:
    """Find disjoint biconnected parts, one for each root, that cover as much as possible.

    `graph` is a networkx graph, an Instance or a file's path. The result is never worse than `initial`.
    `callback` is called about ten times a second, and ends the search by returning True. Ctrl-C
    returns the best solution so far. `options` go to the method; docs/methods.md lists them.

    >>> result = solve(nx.wheel_graph(7), roots=[1], max_size=5)
    >>> result.objective, result.status
    (5, 'optimal')
    """
    began = time.monotonic()
    check_settings(time_limit, max_iterations, seed, threads)
    built_in = METHODS.get(method)
    search = built_in.search(method, options) if built_in else _bound_only
    plugin = None if built_in else load_plugin(method, options)
    instance = _as_instance(graph, roots, max_size, weights, capacities)
    if built_in and built_in.from_paper and set(instance.weights or ()) - {1}:
        raise InputError(f"{method} is the paper's method and takes no weights; use auto, or count nodes")
    start = None if initial is None else as_solution(initial)
    if start:
        require_valid(instance, start, "the initial solution")

    units = Units(instance)
    seconds = _seconds(built_in, instance, time_limit, max_iterations)
    problem = units.problem()
    deadline = began + seconds - min(seconds / 2, _checking_seconds(problem) + min(GRACE, seconds / 50))
    whole = Run(problem, Limits(deadline, max_iterations, threads or usable_cores()), int(seed))
    if start:
        _start_from(whole, units.owner(start))
    true_bound = _bound_before_rounding(units) if units.rounded else None
    supervisor = Supervisor(whole, search, reduce=bool(built_in and not built_in.from_paper))

    def report() -> bool:
        run = supervisor.run
        bound = true_bound or units.amount(run.bound)
        progress = Progress(min(units.amount(run.value), bound), bound, time.monotonic() - began)
        return callback is not None and callback(progress) is True

    supervisor.supervise(report)
    owner, proved = supervisor.best()
    solution, found_at = units.solution(owner), supervisor.run.found_at
    if plugin:
        left = None if math.isinf(seconds) else max(0.0, began + seconds - time.monotonic())
        solution = call_plugin(
            plugin, instance, {"seed": seed, "time_limit": left, "max_iterations": max_iterations}, options
        )
        found_at = time.monotonic()
    verify = partial(require_valid, instance, solution, f"the answer of {method}", InvalidSolutionError)
    try:
        verify()
    except KeyboardInterrupt:  # it came just too late to end the search, and must not cost the answer
        supervisor.interrupted = True
        verify()
    if start and instance.exact_weight(start.covered) > instance.exact_weight(solution.covered):
        solution = start
    objective, bound = instance.total_weight(solution.covered), true_bound or units.amount(proved)
    if objective > bound:
        raise InvalidSolutionError(f"{method} covers {objective}, above its own bound of {bound}")
    if supervisor.refusal and objective < bound:
        warnings.warn(f"{method} proves nothing here: {supervisor.refusal}", RuntimeWarning, stacklevel=2)
    if callback:
        callback(Progress(objective, bound, time.monotonic() - began))
    return Result(
        {root: tuple(solution.parts[root]) for root in instance.roots},
        objective=objective,
        upper_bound=bound,
        status="optimal" if objective == bound else "feasible",
        method=method,
        seed=int(seed),
        seconds=time.monotonic() - began,
        iterations=supervisor.run.iterations,
        iterations_to_best=supervisor.run.iterations_to_best,
        seconds_to_best=found_at - began,
        interrupted=supervisor.interrupted,
    )


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _bound_only(run: Run) -> None:
    """The search beside a user's method: preprocessing has already given it a bound."""


def check_settings(time_limit: Any, max_iterations: int | None, seed: int, threads: int | None) -> None:
    if time_limit is not None and (not isinstance(time_limit, numbers.Real) or not float(time_limit) > 0):
        raise InputError(f"the time limit must be a positive number of seconds, not {time_limit!r}")
    require_whole("the seed", seed, 0)
    for name, value in (("the iteration limit", max_iterations), ("the number of threads", threads)):
        if value is not None:
            require_whole(name, value, 1)


def _as_instance(graph: Any, roots: Any, max_size: Any, weights: Any, capacities: Any) -> Instance:
    if isinstance(graph, nx.Graph):
        return Instance.from_networkx(
            graph, [] if roots is None else roots, max_size, weights=weights, capacities=capacities
        )
    if isinstance(graph, str | os.PathLike):
        if weights is None or isinstance(weights, str):
            return read_instance(graph, roots, max_size, weights=weights, capacities=capacities)
        return read_instance(graph, roots, max_size, weights="none", capacities=capacities).replace(
            weights=weights
        )
    if not isinstance(graph, Instance):
        raise InputError(
            f"the graph must be a networkx graph, an Instance or a path, not a {type(graph).__name__}"
        )
    given = {"roots": roots, "max_size": max_size, "weights": weights, "capacities": capacities}
    changes = {name: value for name, value in given.items() if value is not None}
    return graph.replace(**changes) if changes else graph


def _seconds(
    method: Method | None, instance: Instance, time_limit: float | None, max_iterations: int | None
) -> float:
    if time_limit is not None:
        return float(time_limit)
    if method is None or method.default_seconds is None or max_iterations is not None:
        return math.inf
    return max(method.default_seconds, len(instance.nodes) / 1000)


def _checking_seconds(problem: Problem) -> float:
    has_large_parts = problem.limits.max() > LARGE_PART * problem.weights.mean()
    return CHECK_SECONDS * (problem.size + len(problem.adjacent) / 2) * (3 if has_large_parts else 1)


def _start_from(run: Run, owner: Ints) -> None:
    """A part that fits only before its weights are rounded up starts from its root."""
    problem = run.problem
    overfull = np.flatnonzero(problem.loads(owner) > problem.limits)
    run.offer(np.where(np.isin(owner, overfull), problem.roots_alone(), owner))


def _bound_before_rounding(units: Units) -> Number:
    """Bounds for weights rounded up say nothing of the true ones; each node may hide one more unit."""
    message = f"weights are rounded up to {SIGNIFICANT_DIGITS} digits of their total, which weakens the bound"
    warnings.warn(message, InputWarning, stacklevel=3)
    relaxed = units.relaxation()
    reduction = Reduction(relaxed, preprocessing_work(1))
    usable = reduction.expand(np.zeros(reduction.problem.size, np.int32)) != FREE
    return min(units.amount(reduction.bound + relaxed.size), units.true_weight(usable))
