"""Branch and bound, highest bound first, so that the run's bound falls as time passes."""

import heapq
import itertools
from collections.abc import Callable, Sequence
from typing import TypeVar

from biconpart.core.run import Run

T = TypeVar("T")


def explore(run: Run, top: T, expand: Callable[[T, int], tuple[int, Sequence[T]] | None]) -> None:
    """`expand` takes a subproblem and its bound so far, and gives a new bound and branches, or None to stop.

    A subproblem with no branches keeps its bound for good. Among equals, the deepest goes first.
    """
    unresolved = 0
    tickets = itertools.count()
    queue = [(-run.bound, 0, next(tickets), top)]
    while queue and run.may_go_on and -queue[0][0] > run.value:
        negative_bound, negative_depth, _, subproblem = heapq.heappop(queue)
        if (outcome := expand(subproblem, -negative_bound)) is None:
            return
        bound, branches = min(outcome[0], -negative_bound), outcome[1]
        for branch in branches:
            heapq.heappush(queue, (-bound, negative_depth - 1, next(tickets), branch))
        if not branches:
            unresolved = max(unresolved, bound)
        run.tighten(max(run.value, unresolved, -queue[0][0] if queue else 0))
    if not queue or -queue[0][0] <= run.value:
        run.tighten(max(run.value, unresolved))
