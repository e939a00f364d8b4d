"""Finds nodes that share a part in every full cover."""

import numpy as np

from biconpart.core.problem import Ints, Problem


def find_groups(problem: Problem) -> Ints:
    """Each node's group, numbered from 0. No group has two roots.

    A node needs two neighbours in its part. So if all but one of them lie in one group, it belongs there too.
    """
    leader = np.arange(problem.size, dtype=np.int32)
    has_root = problem.is_root().astype(np.int32)
    while _join(problem.start, problem.adjacent, leader, has_root):
        pass
    return np.unique(leader, return_inverse=True)[1].astype(np.int32)


def _join(start: Ints, adjacent: Ints, leader: Ints, has_root: Ints) -> int:
    joined = 0
    for node in range(len(leader)):
        # A group with all but one of the neighbours has one of the first two.
        for first in range(start[node], min(start[node] + 2, start[node + 1])):
            own, group = _find(leader, node), _find(leader, adjacent[first])
            if own == group or (has_root[own] and has_root[group]):
                continue
            elsewhere = 0
            for arc in range(start[node], start[node + 1]):
                other = _find(leader, adjacent[arc])
                if other != group and (other == own or not (has_root[own] and has_root[other])):
                    elsewhere += 1
            if elsewhere <= 1:
                leader[own], has_root[group] = group, has_root[own] | has_root[group]
                joined += 1
    for node in range(len(leader)):
        leader[node] = _find(leader, node)
    return joined


def _find(leader: Ints, node: int) -> int:
    while leader[node] != node:
        leader[node] = leader[leader[node]]
        node = leader[node]
    return node
