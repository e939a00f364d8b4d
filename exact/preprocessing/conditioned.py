"""What the conditions rule out before any search: nodes for each root, and load for each part."""

from dataclasses import replace

import numpy as np

from biconpart.core.conditions import ANYONE, NOBODY, Circuits, Conditions
from biconpart.core.excess.hops import HopCount
from biconpart.core.problem import Doubles, Ints, Longs, Mask, Problem, Subproblem
from biconpart.exact.preprocessing.chains import CALL, ChainSearch, lightest_parts
from biconpart.exact.preprocessing.cycles import CycleSearch

MARGIN = 1 + 1e-9  # for the rounding of a sum of ratings


def within_ratings(problem: Problem) -> Problem:
    """A part's load leaves over its root's circuits, and a bus's load comes in over its own.

    So those ratings lower a limit, or bar a bus. The problem's chains must not be joined yet.
    Where roots may move, any bus might feed itself, and nothing is ruled out.
    """
    conditions = problem.conditions
    if conditions is None or conditions.circuits is None or problem.candidates is not None:
        return problem
    is_bus = conditions.first_bus >= 0
    is_held = np.zeros(len(conditions.loads), bool)
    is_held[conditions.first_bus[is_bus & is_for_some_root(problem)]] = True
    throughput = _throughput(conditions.circuits, is_held)[conditions.first_bus]
    room = np.minimum(problem.limits - problem.weights[problem.roots], throughput[problem.roots])
    pins = np.where(is_bus & (problem.weights > throughput), NOBODY, conditions.pins).astype(np.int32)
    limits = np.minimum(problem.limits, problem.weights[problem.roots] + room.astype(np.int64))
    return replace(problem, limits=limits, conditions=replace(conditions, pins=pins))


def _throughput(circuits: Circuits, is_held: Mask) -> Doubles:
    """The ratings at each bus, less the highest if that circuit may be lost."""
    tails = np.repeat(np.arange(len(is_held)), np.diff(circuits.start))
    is_usable = is_held[tails] & is_held[circuits.head]
    ends = np.concatenate([tails[is_usable], circuits.head[is_usable]])
    ratings = np.tile(circuits.rating[is_usable], 2)
    if circuits.outages:
        order = np.lexsort((-ratings, ends))
        others = order[np.diff(ends[order], prepend=-1) == 0]
        ends, ratings = ends[others], ratings[others]
    return np.bincount(ends, MARGIN * ratings, len(is_held)).astype(np.float64)


def is_for_some_root(problem: Problem) -> Mask:
    assert problem.conditions is not None
    return (problem.conditions.pins != NOBODY) | problem.is_root()


def lightest_allowed_parts(problem: Problem) -> "CycleSearch | ChainSearch | _AllowedSearch":
    """As `lightest_parts`, among the nodes that hops and pins leave to each root."""
    conditions = problem.conditions
    if conditions is None or (conditions.hops is None and (conditions.pins == ANYONE).all()):
        return lightest_parts(problem)
    return _AllowedSearch(problem, conditions)


class _AllowedSearch:
    def __init__(self, problem: Problem, conditions: Conditions) -> None:
        self._problem = replace(problem, conditions=None)
        self._conditions = conditions
        self._node_of_bus = conditions.node_of_bus()
        self._bus_counts = np.bincount(self._node_of_bus + 1, minlength=problem.size + 1)[1:]
        self._is_root = problem.is_root()
        self._hops = HopCount(conditions.hops) if conditions.hops else None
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
        if self._hops is not None:
            # The extra last entry is the one that a bus without a node picks.
            is_open = np.append(is_allowed, False)[self._node_of_bus].astype(np.int32)
            near = self._node_of_bus[self._hops.within_the_limit(root_bus, is_open)]
            is_allowed &= np.bincount(near, minlength=len(pins)) == self._bus_counts
        return np.flatnonzero(is_allowed).astype(np.int32)
