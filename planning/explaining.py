"""Why a plan leaves nodes out, in the user's terms."""

from itertools import compress

import numpy as np

from biconpart.core.problem import FREE, Mask, Problem
from biconpart.exact.preprocessing.conditioned import narrowed
from biconpart.exact.preprocessing.reasons import (
    CROWDED_OUT,
    NO_CYCLE,
    TOO_FAR,
    UNSETTLED,
    under_any_limit,
    within_the_limits,
)
from biconpart.instances.checker import require_valid
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Result, Solution, SolutionLike, as_solution, owners
from biconpart.instances.units import Units
from biconpart.instances.variants import NO_CONDITIONS, conditions_in

WORK = 300_000_000  # arcs, a few seconds
WORK_AFTER_CTRL_C = 10_000_000
TOO_HEAVY = "too heavy for the root that feeds it"
UNBUILT = "in need of new links that were not built"


def explain(instance: Instance, solution: SolutionLike) -> dict[Label, str]:
    """For each uncovered node: "on no cycle with a root", "too far for the limit" or "crowded out".

    On very large graphs the last two may stay unsettled, as "too far or crowded out". A spur has the
    reason of the node that it hangs from, or is "too heavy for the root that feeds it". A node that would fit
    on a cycle if more were built is "in need of new links that were not built". Under conditions a node
    may be "cut off by pins", "beyond the hop limit" or "beyond the ratings". One that is not proved to be is
    "crowded out, or held back by" the ratings or the hop limit.

    >>> kite = Instance("rabc", ["ra", "ab", "br", "bc"], roots=["r"], max_size=4)
    >>> explain(kite, {"r": "rab"})
    {'c': 'on no cycle with a root'}
    """
    solution = as_solution(solution)
    if not isinstance(solution, Result):
        require_valid(instance, solution, "the solution")
    work = WORK_AFTER_CTRL_C if isinstance(solution, Result) and solution.interrupted else WORK
    if conditions_in(instance):
        return _reasons_under_conditions(instance, solution, work)
    return _reasons_without_conditions(instance, solution, work)


def _reasons_without_conditions(instance: Instance, solution: Solution, work: int) -> dict[Label, str]:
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


def _reasons_under_conditions(instance: Instance, solution: Solution, work: int) -> dict[Label, str]:
    """The conditions are added one by one, and a node has the reason of the first that rules it out."""
    growing = instance.replace(**NO_CONDITIONS)
    reasons = _reasons_without_conditions(growing, solution, work)
    is_open = np.array([reasons.get(node) in (CROWDED_OUT, UNSETTLED) for node in instance.nodes])
    conditions = conditions_in(instance)
    for condition in reversed(conditions):
        growing = growing.replace(
            **{term.keyword: getattr(instance, term.keyword) for term in condition.terms}
        )
        units = Units(growing)
        may_fit = _fitting(units, narrowed(units.relaxation()), is_open, work)[1]
        reasons |= dict.fromkeys(compress(instance.nodes, is_open & ~may_fit), condition.ruled_out)
        is_open &= may_fit
    if causes := [condition.holds_back for condition in conditions if condition.holds_back]:
        for node in compress(instance.nodes, is_open):
            reasons[node] += f", or held back by {' or '.join(causes)}"
    return reasons


def _fitting(units: Units, problem: Problem, wanted: Mask, work: int) -> tuple[Mask, Mask]:
    """Of the user's nodes that are wanted, those that surely fit in some part, and those that may."""
    asked = np.zeros(problem.size + 1, bool)  # the extra last entry is the one that FREE picks
    asked[units.folding.image[wanted]] = True
    is_root = problem.is_root()  # its spurs are out only where conditions strand it
    fits, may_fit = within_the_limits(problem, asked[:-1] & ~is_root, work)
    return units.for_each_node(fits | is_root, False), units.for_each_node(may_fit | is_root, False)


def _reasons(instance: Instance, solution: Solution, work: int) -> dict[Label, str]:
    left_out = owners(instance, solution) == FREE
    if not left_out.any():
        return {}
    units = Units(instance)
    # With weights that must be rounded, the first problem tells what surely fits, and the last what may.
    verdicts = [_fitting(units, problem, left_out, work) for problem in units.finest_problems()]
    fits, may_fit = verdicts[0][0], verdicts[-1][1]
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
