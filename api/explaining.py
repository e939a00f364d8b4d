"""Answers in the user's terms: why nodes are left out, and solution files that say so."""

from itertools import compress

import numpy as np

from biconpart.core.problem import FREE, Mask
from biconpart.exact.preprocessing.reasons import (
    CROWDED_OUT,
    NO_CYCLE,
    TOO_FAR,
    UNSETTLED,
    under_any_limit,
    within_the_limits,
)
from biconpart.instances.checker import require_valid
from biconpart.instances.formats.text.files import PathLike, require_writable, suffix
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Result, Solution, SolutionLike, as_solution
from biconpart.instances.units import Units
from biconpart.planning.writing import SUFFIXES, write_plan

WORK = 300_000_000  # arcs, a few seconds
WORK_AFTER_CTRL_C = 10_000_000
TOO_HEAVY = "too heavy for the root that feeds it"
UNBUILT = "in need of new links that were not built"


def explain(instance: Instance, solution: SolutionLike) -> dict[Label, str]:
    """For each uncovered node: "on no cycle with a root", "too far for the limit" or "crowded out".

    On very large graphs the last two may stay unsettled, as "too far or crowded out". A spur has the
    reason of the node that it hangs from, or is "too heavy for the root that feeds it". A node that would fit
    on a cycle if more were built is "in need of new links that were not built".

    >>> kite = Instance("rabc", ["ra", "ab", "br", "bc"], roots=["r"], max_size=4)
    >>> explain(kite, {"r": "rab"})
    {'c': 'on no cycle with a root'}
    """
    solution = as_solution(solution)
    if not isinstance(solution, Result):
        require_valid(instance, solution, "the solution")
    work = WORK_AFTER_CTRL_C if isinstance(solution, Result) and solution.interrupted else WORK
    if not instance.new_links:
        return _reasons(instance, solution, work)
    part = {node: root for root, nodes in solution.parts.items() for node in nodes}
    inner = [(one, other) for one, other in solution.built if one in part and part[one] == part.get(other)]
    reasons = _reasons(instance.with_links(inner), Solution(solution.parts), work)
    with_all = _reasons(instance, solution, work)
    for node, reason in reasons.items():
        if reason in (NO_CYCLE, TOO_FAR) and with_all[node] == CROWDED_OUT:
            reasons[node] = UNBUILT
    return reasons


def _reasons(instance: Instance, solution: Solution, work: int) -> dict[Label, str]:
    units = Units(instance)
    uncovered = units.owner(solution) == FREE
    left_out = units.for_each_node(uncovered, True)
    if not left_out.any():
        return {}
    # With weights that must be rounded, the first problem tells what surely fits, and the last what may.
    verdicts = [within_the_limits(problem, uncovered, work) for problem in units.finest_problems()]
    fits, may_fit = units.for_each_node(verdicts[0][0], False), units.for_each_node(verdicts[-1][1], False)
    causes = {TOO_HEAVY: units.folding.image == FREE, CROWDED_OUT: fits, UNSETTLED: may_fit}
    causes[TOO_FAR] = _on_a_cycle(instance, left_out & ~may_fit, work)
    reasons = np.select(list(causes.values()), list(causes), NO_CYCLE)[left_out].tolist()
    return dict(zip(compress(instance.nodes, left_out), reasons, strict=True))


def _on_a_cycle(instance: Instance, wanted: Mask, work: int) -> Mask:
    """Asked without limits, since a root that cannot carry its spurs has no links in the problem."""
    if not wanted.any():
        return wanted
    units = Units(instance.replace(weights=None, max_size=len(instance.nodes), positions=None))
    problem = units.problem()
    asked = np.zeros(problem.size, bool)
    asked[units.folding.image[wanted]] = True
    return units.for_each_node(under_any_limit(problem, asked, work), False)


def write_solution(instance: Instance, solution: SolutionLike, path: PathLike) -> None:
    """Write a valid solution as .json, .csv, .graphml or .geojson, gzipped if the name ends in .gz."""
    require_writable(path, SUFFIXES)
    solution = as_solution(solution)
    require_valid(instance, solution, "the solution")
    write_plan(instance, solution, path, {} if suffix(path) == ".json" else explain(instance, solution))
