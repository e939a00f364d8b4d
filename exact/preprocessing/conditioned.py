"""What the conditions rule out before any search: nodes for each root, and load for each part."""

from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

import numpy as np

from biconpart.core.conditions import ANYONE, Conditions
from biconpart.core.problem import Ints, Longs, Problem, Subproblem
from biconpart.exact.preprocessing.chains import CALL, lightest_parts


def narrowed(problem: Problem) -> Problem:
    """With the limits lowered and the nodes barred that the conditions allow. Chains must not be joined yet.

    Where roots may move, any bus might feed itself, and nothing is ruled out.
    """
    for test in problem.conditions.tests if problem.conditions and problem.candidates is None else ():
        assert problem.conditions is not None
        problem = test.narrowed(problem, problem.conditions)
    return problem


class Search(Protocol):
    def within(self, root: int, limit: int, work_limit: int) -> tuple[Ints, Longs] | None:
        """As `CycleSearch.within`."""


def lightest_allowed_parts(problem: Problem) -> Search:
    """As `lightest_parts`, among the nodes that the conditions leave to each root."""
    conditions = problem.conditions
    if conditions is None:
        return lightest_parts(problem)
    reaches = [reach for test in conditions.tests if (reach := test.reach())]
    is_open = not reaches and (conditions.pins == ANYONE).all()
    search: Search = lightest_parts(problem) if is_open else _AllowedSearch(problem, conditions, reaches)
    for test in conditions.tests:
        if limited := test.as_weights():
            weighted = replace(problem, weights=conditions.by_node(limited[0]), conditions=None)
            search = _SecondLimit(search, weighted, limited[1])
    return search


class _SecondLimit:
    """Of the nodes that `search` finds, those that also fit in `most` under the weights of `problem`."""

    def __init__(self, search: Search, problem: Problem, most: int) -> None:
        self._search, self._problem, self._most = search, problem, most
        self._work = 0

    def within(self, root: int, limit: int, work_limit: int) -> tuple[Ints, Longs] | None:
        found = self._search.within(root, limit, work_limit)
        if found is None or self._work > work_limit:
            return found
        local = Subproblem(self._problem, np.append(root, found[0]))
        self._work += CALL + self._problem.size // 4 + len(local.problem.adjacent)
        search = lightest_parts(local.problem)
        most = max(self._most, int(self._problem.weights[root]))
        fitting = search.within(0, most, work_limit - self._work)
        self._work += search.work
        return found if fitting is None else (found[0][fitting[0] - 1], found[1][fitting[0] - 1])


class _AllowedSearch:
    def __init__(
        self, problem: Problem, conditions: Conditions, reaches: list[Callable[[int, Ints], Ints]]
    ) -> None:
        self._problem = replace(problem, conditions=None)
        self._conditions = conditions
        self._node_of_bus = conditions.node_of_bus()
        self._bus_counts = np.bincount(self._node_of_bus + 1, minlength=problem.size + 1)[1:]
        self._is_root = problem.is_root()
        self._reaches = reaches
        self._work = 0

    def within(self, root: int, limit: int, work_limit: int) -> tuple[Ints, Longs] | None:
        local = Subproblem(self._problem, np.append(root, self._allowed(root)))
        self._work += CALL + self._problem.size // 4 + len(local.problem.adjacent)
        search = lightest_parts(local.problem)
        found = search.within(0, limit, work_limit - self._work)
        self._work += search.work
        return None if found is None else (local.nodes[found[0]].astype(np.int32), found[1])

    def _allowed(self, root: int) -> Ints:
        pins, root_bus = self._conditions.pins, self._conditions.first_bus[root]
        is_allowed = ((pins == ANYONE) | (pins == root_bus)) & ~self._is_root
        for reach in self._reaches:
            # The extra last entry is the one that a bus without a node picks.
            is_open = np.append(is_allowed, False)[self._node_of_bus].astype(np.int32)
            near = self._node_of_bus[reach(root_bus, is_open)]
            is_allowed &= np.bincount(near, minlength=len(pins)) == self._bus_counts
        return np.flatnonzero(is_allowed).astype(np.int32)
