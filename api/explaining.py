"""Answers in the user's terms: why nodes are left out, and solution files that say so."""

import numpy as np

from biconpart.core.problem import FREE
from biconpart.exact.preprocessing.reasons import find_reasons
from biconpart.instances.checker import require_valid
from biconpart.instances.formats.stored.solutions import SUFFIXES, write_solution_file
from biconpart.instances.formats.text.files import PathLike, require_writable, suffix
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Result, SolutionLike, as_solution
from biconpart.instances.units import Units

WORK = 300_000_000  # arcs, a few seconds
WORK_AFTER_CTRL_C = 10_000_000
TOO_HEAVY = "too heavy for the root that feeds it"


def explain(instance: Instance, solution: SolutionLike) -> dict[Label, str]:
    """For each uncovered node: "on no cycle with a root", "too far for the limit" or "crowded out".

    On very large graphs the last two may stay unsettled, as "too far or crowded out". A spur has the
    reason of the node that it hangs from, or is "too heavy for the root that feeds it".

    >>> kite = Instance("rabc", ["ra", "ab", "br", "bc"], roots=["r"], max_size=4)
    >>> explain(kite, {"r": "rab"})
    {'c': 'on no cycle with a root'}
    """
    solution = as_solution(solution)
    if not isinstance(solution, Result):
        require_valid(instance, solution, "the solution")
    units = Units(instance)
    uncovered = units.owner(solution) == FREE
    left_out = np.flatnonzero(units.for_each_node(uncovered, True))
    if not len(left_out):
        return {}
    work = WORK_AFTER_CTRL_C if isinstance(solution, Result) and solution.interrupted else WORK
    reasons = find_reasons(units.problem(), uncovered, work) | {FREE: TOO_HEAVY}
    places = zip(left_out.tolist(), units.folding.image[left_out].tolist(), strict=True)
    return {instance.nodes[node]: reasons[place] for node, place in places}


def write_solution(instance: Instance, solution: SolutionLike, path: PathLike) -> None:
    """Write a valid solution as .json, .csv or .graphml, gzipped if the name ends in .gz."""
    require_writable(path, SUFFIXES)
    solution = as_solution(solution)
    require_valid(instance, solution, "the solution")
    write_solution_file(
        instance, solution, path, {} if suffix(path) == ".json" else explain(instance, solution)
    )
