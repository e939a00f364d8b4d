"""Preprocessing that holds for every choice of roots among the candidates."""

import numpy as np

from biconpart.core.knapsack import most_value
from biconpart.core.problem import Mask, Problem
from biconpart.exact.preprocessing.chains import CALL, lightest_parts
from biconpart.exact.preprocessing.cycles import CycleSearch
from biconpart.exact.preprocessing.reach import meshes


def within_reach(problem: Problem, candidates: Mask, meshed: Mask, work_limit: int) -> Mask | None:
    """Those of `meshed` that lie in some valid part of more than one node. None if the work ran out."""
    limit = int(problem.limits[0])
    # If any node can be the root, one cycle settles all its nodes.
    any_node = candidates[meshed & (problem.weights <= limit)].all()
    search = CycleSearch(problem) if any_node else lightest_parts(problem)
    reached = np.zeros(problem.size, bool)
    for root in np.flatnonzero(candidates & meshed).tolist():
        if any_node and reached[root]:
            continue
        work_limit -= CALL
        if (found := search.within(root, limit, work_limit)) is None:
            return None
        reached[found[0]] = True
        reached[root] |= len(found[0]) > 0
    return reached


def bound_for_any_roots(problem: Problem, candidates: Mask) -> int:
    """The best that the parts could do if each mesh could be cut up at will.

    A mesh yields full parts and then its remainder, but no more parts than it has candidates. A candidate
    outside all meshes yields itself. The bound is the sum of the largest yields, one for each part. With
    values of their own, the nodes are held to that weight.
    """
    limit = int(problem.limits[0])
    parts = len(problem.roots)
    nodes, mesh = meshes(problem)
    alone = candidates.copy()
    alone[nodes] = False
    roots = np.bincount(mesh, candidates[nodes]).astype(np.int64)
    full, rest = np.divmod(np.bincount(mesh, problem.weights[nodes]).astype(np.int64), max(limit, 1))
    filled = min(parts, int(np.minimum(full, roots).sum()))
    others = np.sort(np.append(rest[full < roots], problem.weights[alone]))[::-1]
    # Meshes may share a node, which would count twice.
    coverable = (problem.degrees > 0) | candidates
    weight = min(filled * limit + int(others[: parts - filled].sum()), int(problem.weights[coverable].sum()))
    if problem.own_values is None:
        return weight
    return most_value(problem.values[coverable], problem.weights[coverable], weight)
