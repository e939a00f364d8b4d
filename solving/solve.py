"""`solve`: from the user's graph to a checked result."""

import time
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import networkx as nx

from biconpart.instances.amounts import Number
from biconpart.instances.checker import require_valid
from biconpart.instances.errors import InvalidSolutionError
from biconpart.instances.formats.text.files import PathLike
from biconpart.instances.functions import Function, name_of
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Progress, Result, SolutionLike, as_solution
from biconpart.instances.variants import TERMS
from biconpart.solving.arguments import as_instance, check_gap, check_settings, usable_cores
from biconpart.solving.attempt import Attempt, Request
from biconpart.solving.methods import find_method
from biconpart.solving.user_methods import name_clash


def solve(
    graph: nx.Graph | Instance | PathLike,
    roots: Iterable[Label] | None = None,
    max_size: Number | None = None,
    *,
    method: str | Function = "auto",
    time_limit: float | None = None,
    max_iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    weights: str | Mapping[Label, Number] | None = None,
    capacities: Mapping[Label, Number] | Iterable[Number] | None = None,
    initial: SolutionLike | None = None,
    callback: Callable[[Progress], object] | None = None,
    survive: str | None = None,
    spurs: bool | None = None,
    parts: int | None = None,
    candidates: Iterable[Label] | None = None,
    values: str | Mapping[Label, Number] | None = None,
    priorities: str | Mapping[Label, Number] | None = None,
    new_links: Iterable[tuple[Label, Label, Number]] | PathLike | None = None,
    ties: bool | None = None,
    gap: float | None = None,
    ratings: str | None = None,
    max_loading: Number | None = None,
    max_hops: int | None = None,
    pins: str | Mapping[Label, Label] | None = None,
    quotas: Mapping[str, Number] | None = None,
    amounts: Mapping[str, Mapping[Label, Number] | Iterable[Number]] | None = None,
    conditions: Iterable[Function | str] | None = None,
    **options: Any,
) -> Result:
    """Find disjoint biconnected parts, one for each root, that cover as much as possible.

    `graph` is a networkx graph, a pandapower network, an Instance or a file's path. `survive`, `spurs`,
    `parts` and `candidates` change the rules, and `values`, `priorities` and `new_links` the objective, as in
    `Instance`, and `ratings`, `max_loading`, `max_hops`, `pins`, `quotas` and `conditions` test each part.
    With `ties`, a file's open switches count. The result is never worse than `initial`.
    The search ends once a `gap` of so many percent is proved. `callback` is called about ten times a
    second, and ends the search by returning True. Ctrl-C returns the best solution so far. `method` is a
    name or a function, and gets the `options`; docs/methods.md lists them.

    >>> result = solve(nx.wheel_graph(7), roots=[1], max_size=5)
    >>> result.objective, result.status
    (5, 'optimal')
    """
    given = dict(locals())
    check_settings(time_limit, max_iterations, seed, threads)
    threads = threads or usable_cores()
    began = time.perf_counter()
    terms = {name: given[name] for name in (*TERMS, "ties") if given[name] is not None}
    chosen, label = find_method(method), name_of(method)
    check_gap(gap)
    for name in [*terms, *([] if gap is None else ["gap"])]:
        if name in chosen.parameters:
            raise name_clash(label, name)
    answer = chosen.prepare(options)
    instance = as_instance(graph, roots, max_size, weights, capacities, terms)
    chosen.require_fit(label, instance)
    start = None if initial is None else as_solution(initial)
    if start:
        require_valid(instance, start, "the initial solution")

    request = Request(label, began, time_limit, max_iterations, int(seed), threads, start, callback, gap)
    attempt = Attempt(instance, request, chosen.default_seconds)
    result = attempt.result(answer(attempt))
    _judge_reports(result)
    if callback:
        callback(Progress(result.objective, result.upper_bound, result.seconds))
    return result


def _judge_reports(result: Result) -> None:
    if result.claimed_bound is not None and result.claimed_bound < result.objective:
        message = f"{result.method} covers {result.objective}, but claims at most {result.claimed_bound}"
        raise InvalidSolutionError(message, result)
    if result.rejected:
        warnings.warn(
            f"the checker turned down {result.rejected} report(s) of {result.method}; "
            f"in the first, {result.rejection}",
            RuntimeWarning,
            stacklevel=3,
        )
