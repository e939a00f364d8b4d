"""Why a node is in no part."""

import numpy as np

from biconpart.core.blocks import BlockSearch
from biconpart.core.problem import Mask, Problem, ints
from biconpart.exact.preprocessing.any_roots import within_reach
from biconpart.exact.preprocessing.chains import lightest_parts
from biconpart.exact.preprocessing.reach import meshed_with, near_a_root, on_a_cycle_with_a_root

NO_CYCLE = "on no cycle with a root"
TOO_FAR = "too far for the limit"
CROWDED_OUT = "crowded out"
UNSETTLED = "too far or crowded out"


def find_reasons(problem: Problem, uncovered: Mask, work_limit: int) -> dict[int, str]:
    """A cycle counts only if it holds exactly one root, as a part must."""
    if problem.candidates is not None:
        return _for_any_roots(problem, problem.candidates, uncovered, work_limit)
    search = lightest_parts(problem)
    reasons = dict.fromkeys(np.flatnonzero(uncovered).tolist(), NO_CYCLE)
    left = uncovered & on_a_cycle_with_a_root(problem)

    def mark(nodes: Mask, reason: str) -> None:
        reasons.update(dict.fromkeys(np.flatnonzero(nodes).tolist(), reason))

    def sweep(wanted: Mask, limits: list[int], reason: str) -> bool:
        """Give `reason` to the wanted nodes on a cycle within the limits. False if the work ran out."""
        waiting = np.count_nonzero(wanted)
        for root, limit in zip(problem.roots.tolist(), limits, strict=True):
            if not waiting:
                break
            if (found := search.within(root, limit, work_limit)) is None:
                return False
            nodes = found[0][wanted[found[0]]]
            reasons.update(dict.fromkeys(nodes.tolist(), reason))
            wanted[nodes] = left[nodes] = False
            waiting -= len(nodes)
        return True

    near = left & near_a_root(problem)
    # Short cycles are far cheaper to find, and usually explain most nodes.
    if not all(sweep(near, (problem.limits // share).tolist(), CROWDED_OUT) for share in (4, 2, 1)):
        mark(left, TOO_FAR)
        mark(near, UNSETTLED)
    elif problem.rule.closed_ears:
        mark(left & _in_a_block_of_one_root(problem, work_limit), TOO_FAR)
    elif not sweep(left, [int(2 * problem.weights.sum())] * len(problem.roots), TOO_FAR):
        mark(left, TOO_FAR)
    return reasons


def _in_a_block_of_one_root(problem: Problem, work_limit: int) -> Mask:
    """With closed ears a root has one block, which is far cheaper to find than its chains of cycles."""
    if len(problem.roots) * len(problem.adjacent) > work_limit:
        return np.ones(problem.size, bool)
    label, reached = ints(problem.size), np.zeros(problem.size, bool)
    label[problem.roots] = 1
    blocks = BlockSearch(problem.start, problem.adjacent, problem.weights, label, problem.rule)
    for root in problem.roots.tolist():
        label[root] = 0
        reached[blocks.heaviest(root)] = True
        label[root] = 1
    return reached


def _for_any_roots(problem: Problem, candidates: Mask, uncovered: Mask, work_limit: int) -> dict[int, str]:
    meshed = meshed_with(problem, candidates)
    near = within_reach(problem, candidates, meshed, work_limit)
    in_a_mesh = UNSETTLED if near is None else np.where(near, CROWDED_OUT, TOO_FAR)
    reasons = np.where(meshed, in_a_mesh, NO_CYCLE)
    return dict(zip(np.flatnonzero(uncovered).tolist(), reasons[uncovered].tolist(), strict=True))
