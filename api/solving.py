"""`solve`: from the user's graph to a checked result."""

import time
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import networkx as nx

from biconpart.arguments import as_instance, check_settings, usable_cores
from biconpart.attempt import Attempt
from biconpart.instances.amounts import Number
from biconpart.instances.checker import require_valid
from biconpart.instances.formats.text.files import PathLike
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Progress, Result, SolutionLike, as_solution
from biconpart.plugins import takes_option
from biconpart.solvers import Request, find_solver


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
    survive: str | None = None,
    spurs: bool | None = None,
    parts: int | None = None,
    candidates: Iterable[Label] | None = None,
    **options: Any,
) -> Result:
    """Find disjoint biconnected parts, one for each root, that cover as much as possible.

    `graph` is a networkx graph, a pandapower network, an Instance or a file's path. `survive`, `spurs`,
    `parts` and `candidates` change the rules, as in `Instance`. The result is never worse than `initial`.
    `callback` is called about ten times a second, and ends the search by returning True. Ctrl-C
    returns the best solution so far. `options` go to the method; docs/methods.md lists them.

    >>> result = solve(nx.wheel_graph(7), roots=[1], max_size=5)
    >>> result.objective, result.status
    (5, 'optimal')
    """
    check_settings(time_limit, max_iterations, seed, threads)
    request = Request(time.monotonic(), time_limit, max_iterations, int(seed), threads or usable_cores())
    given = {"survive": survive, "spurs": spurs, "parts": parts, "candidates": candidates}
    rules = {name: value for name, value in given.items() if value is not None}
    options |= {name: rules.pop(name) for name in list(rules) if takes_option(method, name)}
    solver = find_solver(method, options)
    instance = as_instance(graph, roots, max_size, weights, capacities, rules)
    solver.require_fit(instance)
    start = None if initial is None else as_solution(initial)
    if start:
        require_valid(instance, start, "the initial solution")

    attempt = Attempt(solver, instance, request, start)
    solution = attempt.search(callback)
    attempt.check(solution)
    result = attempt.result(solution)
    if callback:
        callback(Progress(result.objective, result.upper_bound, result.seconds))
    return result
