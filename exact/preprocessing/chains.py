"""The lightest part that holds a root and each other node."""

import heapq

import numpy as np

from biconpart.core.problem import Ints, Longs, Problem
from biconpart.core.rules import Rule
from biconpart.exact.preprocessing.cycles import CycleSearch

FAR = 2**62
CALL = 2_000  # arcs that take as long as one step here does


class ChainSearch:
    """With closed ears that part is a chain of cycles, each meeting the next in one node.

    So this is Dijkstra's search with a cycle for a step. It has the interface of `CycleSearch`.
    """

    def __init__(self, problem: Problem) -> None:
        self._cycles = CycleSearch(problem)
        self._weights = problem.weights
        self._is_joint = Rule.LINK.may_be_shared(problem.degrees)  # only there can two cycles meet
        self._lightest = np.full(problem.size, FAR)
        self._steps = 0

    @property
    def work(self) -> int:
        return self._cycles.work + CALL * self._steps

    def within(self, root: int, limit: int, work_limit: int) -> tuple[Ints, Longs] | None:
        lightest, weights = self._lightest, self._weights
        queue, reached = [(int(weights[root]), root)], []
        lightest[root] = weights[root]
        while queue:
            weight, joint = heapq.heappop(queue)
            if weight > lightest[joint]:
                continue
            self._steps += 1
            before = weight - int(weights[joint])
            if (found := self._cycles.within(joint, limit - before, work_limit - CALL * self._steps)) is None:
                break
            is_lighter = found[1] + before < lightest[found[0]]
            nodes = found[0][is_lighter]
            lightest[nodes] = found[1][is_lighter] + before
            reached.append(nodes)
            joints = nodes[self._is_joint[nodes]]
            for entry in zip(lightest[joints].tolist(), joints.tolist(), strict=True):
                heapq.heappush(queue, entry)
        nodes = np.unique(np.concatenate([np.zeros(0, np.int32), *reached]))
        chains = lightest[nodes]
        lightest[nodes] = FAR
        lightest[root] = FAR
        return None if found is None else (nodes, chains)


def lightest_parts(problem: Problem) -> CycleSearch | ChainSearch:
    return ChainSearch(problem) if problem.rule.closed_ears else CycleSearch(problem)
