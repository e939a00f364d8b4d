"""Makes a plan valid again after an edit, by dropping as little of it as it can."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from biconpart.core.blocks import BlockSearch
from biconpart.core.excess.meter import ExcessMeter
from biconpart.core.problem import FREE, Ints, Problem
from biconpart.instances.checker import check, require_valid
from biconpart.instances.errors import InputError, InvalidSolutionError, warn
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Solution, SolutionLike, as_solution
from biconpart.instances.units import Units

MOST_UNKNOWN = 0.5  # of its nodes; with more, it is a plan for another network
TRIED = 200  # members, of which an overweight part drops the one that costs least
NAMED = 10


def repair(instance: Instance, solution: SolutionLike) -> Solution:
    """The plan if it is valid, and else what is valid of it, with a warning that says what was dropped.

    >>> kite = Instance("rabc", ["ra", "ab", "br", "bc"], roots=["r"], max_size=4)
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore"):
    ...     repair(kite, {"r": "rabc"}).parts
    {'r': ('r', 'a', 'b')}
    """
    solution = as_solution(solution)
    violations = check(instance, solution)
    if not violations:
        return solution
    unknown = [node for node in solution.covered if node not in instance.index]
    roots = set(instance.roots or instance.candidates or instance.nodes)
    if len(unknown) > MOST_UNKNOWN * len(solution.covered) or roots.isdisjoint(solution.parts):
        raise InputError(
            f"the initial solution is not valid, and seems to be for another network: {violations[0]}"
        )
    units = Units(instance)
    problem = units.problem()
    claims = _claims(instance, solution, units)
    owner = units.owner(claims)
    anchors = {int(owner[place]): place for place in map(units.folding.place, claims.parts)}
    blocks = BlockSearch(problem.start, problem.adjacent, problem.weights, owner, problem.rule)
    meter = ExcessMeter(problem) if problem.conditions else None
    for root in anchors.values():
        _cut_back(problem, blocks, owner, root)
        if meter:
            _meet_conditions(problem, blocks, meter, owner, root)
    repaired = units.solution(owner)
    require_valid(instance, repaired, "the repaired solution", InvalidSolutionError)
    kept = set(repaired.covered)
    dropped = [repr(node) for node in dict.fromkeys(solution.covered) if node not in kept]
    named = ", ".join(dropped[:NAMED]) + (f" and {len(dropped) - NAMED} more" if len(dropped) > NAMED else "")
    what = f"dropped {len(dropped)} node(s): {named}" if dropped else "dropped no node"
    unbuilt = len(solution.built) - len(repaired.built)
    links = f", and {unbuilt} new link(s)" if unbuilt else ""
    warn(f"the initial solution is not valid: {violations[0]}; the repair {what}{links}")
    return repaired


def _claims(instance: Instance, solution: Solution, units: Units) -> Solution:
    """A part for each root, with no node twice.

    A node and its spurs go to the part that lists most of them.
    """
    folding = units.folding
    places = folding.image.tolist()
    heads = folding.heads or list(_chosen_roots(instance, solution, units))
    head_at = {folding.place(head): head for head in heads}
    votes: dict[int, Counter[Label]] = {}
    for root, nodes in solution.parts.items():
        if root in instance.index and (head := head_at.get(places[instance.index[root]])) is not None:
            for node in nodes:
                if node in instance.index:
                    votes.setdefault(places[instance.index[node]], Counter())[head] += 1
    owner = {place: own.most_common(1)[0][0] for place, own in votes.items() if place != FREE} | head_at
    parts: dict[Label, list[Label]] = {head: [] for head in heads}
    for node, place in zip(instance.nodes, places, strict=True):
        if place in owner:
            parts[owner[place]].append(node)
    built = [pair for pair in solution.built if all(end in instance.index for end in pair)]
    return Solution({head: tuple(nodes) for head, nodes in parts.items()}, built=built)


def _chosen_roots(instance: Instance, solution: Solution, units: Units) -> Iterator[Label]:
    """Those of the plan's that may be roots, as many as are allowed."""
    allowed, may_be_root = set(instance.candidates or instance.nodes), units.problem().candidates
    assert may_be_root is not None
    taken: set[int] = set()
    for root in solution.parts:
        if root in allowed and len(taken) < (instance.parts or 0):
            place = units.folding.place(root)
            if may_be_root[place] and place not in taken:
                taken.add(place)
                yield root


def _block_without(blocks: BlockSearch, owner: Ints, root: int, node: int) -> Ints:
    """`blocks` reads `owner`, which is left as it was."""
    owner[node] = FREE
    block = blocks.heaviest(root)
    owner[node] = owner[root]
    return block


def _cut_back(problem: Problem, blocks: BlockSearch, owner: Ints, root: int) -> None:
    """To the root's block, and then by single members until that fits."""
    part = owner[root]

    def merit(block: Ints) -> tuple[bool, int]:
        return problem.weights[block].sum() <= problem.limits[part], problem.values[block].sum()

    block = blocks.heaviest(root)
    while True:
        owner[owner == part] = FREE
        owner[block] = part
        if problem.weights[block].sum() <= problem.limits[part]:
            return
        others = block[block != root]
        tried = others[np.argsort(-problem.weights[others], kind="stable")[:TRIED]]
        block = max((_block_without(blocks, owner, root, node) for node in tried.tolist()), key=merit)


def _meet_conditions(
    problem: Problem, blocks: BlockSearch, meter: ExcessMeter, owner: Ints, root: int
) -> None:
    """Each time the member goes whose loss takes the most excess away for the value lost."""
    part = owner[root]
    block = blocks.heaviest(root)
    while excess := meter.excess_of(block):
        value, choices = problem.values[block].sum(), []
        for node in block[1 :: 1 + len(block) // TRIED].tolist():
            smaller = _block_without(blocks, owner, root, node)
            lost = value - problem.values[smaller].sum()
            choices.append(((excess - meter.excess_of(smaller)) / (lost + 1), smaller))
        block = max(choices, key=lambda choice: choice[0])[1]
        owner[owner == part] = FREE
        owner[block] = part
