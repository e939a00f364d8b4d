"""Runs the paper's methods."""

from dataclasses import replace

from biconpart.core.run import Run
from biconpart.heuristics.paper.local_search import LocalSearch
from biconpart.heuristics.paper.parameters import GrowthParameters

WORK_SLICE = 1_000_000  # arcs between looks at the clock


def grow(run: Run, method: str, parameters: GrowthParameters) -> None:
    """Run "grow", "grow-r" or "grow-n" on one thread. Every node must weigh 1."""
    parameters = replace(parameters, iterations=run.limits.max_iterations or parameters.iterations)
    search = LocalSearch(run.problem, run.owner, method, parameters, run.seed)
    while not run.finished and not search.ended:
        search.advance(WORK_SLICE)
        run.count(search.iterations - run.iterations)
        if search.value > run.value:
            run.offer(search.solution())
    if run.iterations == 0:
        run.offer(search.solution())  # the first construction was cut short
