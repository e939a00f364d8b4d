"""The best solution that takes each part whole from one of two others."""

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

from biconpart.core.problem import FREE, Ints, Problem


def crossover(problem: Problem, old: Ints, new: Ints) -> Ints:
    """A part can change to its new form only if all whose old nodes it takes do so too.

    The most valuable such set of parts is a closure, which a minimum cut finds. Ties go to the new form.
    """
    parts = len(problem.roots)
    before, after = (np.bincount(owner + 1, problem.values, parts + 1)[1:] for owner in (old, new))
    gains = (after - before).astype(np.int64)
    is_taken = (old != new) & (old != FREE) & (new != FREE)
    source = parts
    sink = parts + 1
    flow = SimpleMaxFlow()
    flow.add_arcs_with_capacity(new[is_taken], old[is_taken], np.full(is_taken.sum(), abs(gains).sum() + 1))
    flow.add_arcs_with_capacity(np.full(parts, source), np.arange(parts), np.maximum(gains, 0))
    flow.add_arcs_with_capacity(np.arange(parts), np.full(parts, sink), np.maximum(-gains, 0))
    flow.solve(source, sink)
    stays = np.zeros(parts + 2, bool)
    stays[flow.get_sink_side_min_cut()] = True
    stays[sink] = False  # the last entry is the one that FREE, being -1, picks
    return np.where(stays[old], old, np.where(stays[new], FREE, new)).astype(np.int32)


def better(problem: Problem, old: Ints, new: Ints) -> Ints:
    """What stands in for a crossover where that is left out."""
    return max(new, old, key=problem.value)
