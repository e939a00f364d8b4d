"""Why a node is in no part."""

import numpy as np

from biconpart.core.problem import Mask, Problem
from biconpart.exact.preprocessing.cycles import CycleSearch
from biconpart.exact.preprocessing.reach import near_a_root, on_a_cycle_with_a_root

NO_CYCLE = "on no cycle with a root"
TOO_FAR = "too far for the limit"
CROWDED_OUT = "crowded out"
UNSETTLED = "too far or crowded out"


def find_reasons(problem: Problem, uncovered: Mask, work_limit: int) -> dict[int, str]:
    """A cycle counts only if it holds exactly one root, as a part must."""
    search = CycleSearch(problem)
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
    elif not sweep(left, [int(2 * problem.weights.sum())] * len(problem.roots), TOO_FAR):
        mark(left, TOO_FAR)
    return reasons
