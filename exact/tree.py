"""Branch and bound, highest bound first, so that the run's bound falls as time passes."""

import heapq
import itertools
from collections.abc import Callable, Sequence
from typing import TypeVar

from biconpart.core.run import Run

T = TypeVar("T")


def explore(run: Run, top: T, expand: Callable[[T, int], tuple[int, Sequence[T]] | None]) -> None:
    """`expand` takes a subproblem and its bound so far, and gives a new bound and branches, or None to stop.

    That bound must hold for all solutions of the subproblem, the incumbent too, and the branches must share
    them out. So every solution lies in a leaf or in the queue, and no bound needs raising to the incumbent.
    Among equal bounds, the deepest subproblem goes first.
    """
    highest_leaf = 0
    tickets = itertools.count()
    queue = [(-run.bound, 0, next(tickets), top)]
    while queue and run.may_go_on and -queue[0][0] > max(run.value, highest_leaf):
        negative_bound, negative_depth, _, subproblem = heapq.heappop(queue)
        run.monitor.add("nodes")
        if (outcome := expand(subproblem, -negative_bound)) is None:
            return
        bound = min(outcome[0], -negative_bound)
        branches = outcome[1]
        for branch in branches:
            heapq.heappush(queue, (-bound, negative_depth - 1, next(tickets), branch))
        if not branches:
            highest_leaf = max(highest_leaf, bound)
        run.tighten(max(highest_leaf, -queue[0][0] if queue else 0))
        run.leave_root_node()
