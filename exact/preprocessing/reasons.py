"""Why a node is in no part. A cycle counts only if it holds exactly one root, as a part must."""

from collections.abc import Iterable

import numpy as np

from biconpart.core.blocks import BlockSearch
from biconpart.core.problem import Longs, Mask, Problem, ints
from biconpart.exact.preprocessing.any_roots import within_reach
from biconpart.exact.preprocessing.conditioned import lightest_allowed_parts
from biconpart.exact.preprocessing.reach import meshed_with, near_a_root, on_a_cycle_with_a_root

NO_CYCLE = "on no cycle with a root"
TOO_FAR = "too far for the limit"
CROWDED_OUT = "crowded out"
UNSETTLED = "too far or crowded out"


def within_the_limits(problem: Problem, wanted: Mask, work_limit: int) -> tuple[Mask, Mask]:
    """The wanted nodes that surely lie on a cycle that fits, and those that may."""
    if problem.candidates is not None:
        meshed = meshed_with(problem, problem.candidates)
        near = within_reach(problem, problem.candidates, meshed, work_limit)
        return (np.zeros_like(wanted), wanted & meshed) if near is None else (wanted & near, wanted & near)
    near = wanted & on_a_cycle_with_a_root(problem) & near_a_root(problem)
    # Short cycles are far cheaper to find, and usually explain most nodes.
    found, is_whole = _sweep(problem, near, (problem.limits // share for share in (4, 2, 1)), work_limit)
    return found, found if is_whole else near


def under_any_limit(problem: Problem, wanted: Mask, work_limit: int) -> Mask:
    """The wanted nodes that may lie on a cycle, for a problem whose limits never bind."""
    if problem.candidates is not None:
        return wanted & meshed_with(problem, problem.candidates)
    meshed = wanted & on_a_cycle_with_a_root(problem)
    if problem.rule.closed_ears:
        return meshed & _in_a_block_of_one_root(problem, work_limit)
    found, is_whole = _sweep(problem, meshed, [2 * problem.limits], work_limit)
    return found if is_whole else meshed


def _sweep(problem: Problem, wanted: Mask, rounds: Iterable[Longs], work_limit: int) -> tuple[Mask, bool]:
    """The wanted nodes on a cycle within the limits of some round, and whether the work sufficed."""
    search = lightest_allowed_parts(problem)
    waiting = wanted.copy()
    count = np.count_nonzero(wanted)
    for limits in rounds:
        for root, limit in zip(problem.roots.tolist(), limits.tolist(), strict=True):
            if not count:
                break
            if (found := search.within(root, limit, work_limit)) is None:
                return wanted & ~waiting, False
            count -= np.count_nonzero(waiting[found[0]])
            waiting[found[0]] = False
    return wanted & ~waiting, True


def _in_a_block_of_one_root(problem: Problem, work_limit: int) -> Mask:
    """With closed ears a root has one block, which is far cheaper to find than its chains of cycles."""
    if len(problem.roots) * len(problem.adjacent) > work_limit:
        return np.ones(problem.size, bool)
    label = ints(problem.size)
    reached = np.zeros(problem.size, bool)
    label[problem.roots] = 1
    blocks = BlockSearch(problem.start, problem.adjacent, problem.weights, label, problem.rule)
    for root in problem.roots.tolist():
        label[root] = 0
        reached[blocks.heaviest(root)] = True
        label[root] = 1
    return reached
