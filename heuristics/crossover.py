"""The best solution that takes each part whole from one of two others."""

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

from biconpart.core.problem import Ints, Longs, Problem, ints, longs


def crossover(problem: Problem, old: Ints, new: Ints) -> Ints:
    """A part can change to its new form only if all whose old nodes it takes do so too.

    The most valuable such set of parts is a closure, which a minimum cut finds. Ties go to the new form.
    """
    parts = len(problem.roots)
    flow = SimpleMaxFlow()
    flow.add_arcs_with_capacity(*_arcs(parts, problem.values, old, new))
    flow.solve(parts, parts + 1)
    stays = ints(parts + 2)
    stays[flow.get_sink_side_min_cut()] = True
    return _mixed(old, new, stays)


def _arcs(parts: int, values: Longs, old: Ints, new: Ints) -> tuple[Ints, Ints, Longs]:
    """Their tails, heads and capacities. The source is number `parts`, and the sink the next."""
    gains = longs(parts)
    tails = ints(len(old) + parts + 1)
    heads = ints(len(tails))
    capacities = longs(len(tails))
    count = 0
    for node in range(len(old)):
        if old[node] >= 0:
            gains[old[node]] -= values[node]
        if new[node] >= 0:
            gains[new[node]] += values[node]
        if old[node] >= 0 and new[node] >= 0 and old[node] != new[node]:
            tails[count], heads[count] = new[node], old[node]
            count += 1
    taken = count
    unlimited = 1
    for part in range(parts):
        tails[count] = parts if gains[part] > 0 else part
        heads[count] = part if gains[part] > 0 else parts + 1
        capacities[count] = abs(gains[part])
        unlimited += capacities[count]
        count += 1
    capacities[:taken] = unlimited
    tails[count], heads[count] = parts, parts + 1  # with no capacity, so that both are always known
    return np.asarray(tails[: count + 1]), np.asarray(heads[: count + 1]), np.asarray(capacities[: count + 1])


def _mixed(old: Ints, new: Ints, stays: Ints) -> Ints:
    owner = ints(len(old))
    for node in range(len(old)):
        if old[node] >= 0 and stays[old[node]]:
            owner[node] = old[node]
        else:
            owner[node] = -1 if new[node] >= 0 and stays[new[node]] else new[node]
    return np.asarray(owner)


def better(problem: Problem, old: Ints, new: Ints) -> Ints:
    """What stands in for a crossover where that is left out."""
    return max(new, old, key=problem.value)
