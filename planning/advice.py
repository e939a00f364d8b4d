"""What keeps a plan small, and which option would help."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import compress

import numpy as np

from biconpart.core.blocks import BlockSearch
from biconpart.core.problem import FREE, grouped
from biconpart.exact.preprocessing.reach import components, meshed_with, on_a_cycle_with_a_root
from biconpart.exact.preprocessing.reasons import CROWDED_OUT, NO_CYCLE, TOO_FAR
from biconpart.instances.equipment import IDLE_TIE
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Solution
from biconpart.instances.spurs import hubs, protected
from biconpart.instances.units import Units
from biconpart.instances.variants import CONDITIONS, NO_CONDITIONS
from biconpart.planning.explaining import TOO_HEAVY

MUCH = 0.05  # of the weight
WORK = 100_000_000  # links, over all roots
PASS_A_ROOT = (
    "have no cycle that avoids the other roots. Fewer roots can serve more, since no part may pass one."
)


def advice(instance: Instance, solution: Solution, reasons: Mapping[Label, str]) -> Iterator[str]:
    on_ties = _advice_on_ties(instance) if reasons else None
    if on_ties:
        yield on_ties
    if instance.new_links:  # what is built is now part of the network
        instance = instance.with_links(solution.built)
    if other_rings := _on_other_rings_of_a_root(instance, solution, reasons):
        yield (
            f"{_amount(instance, other_rings)} crowded out though there is room, on rings that meet a "
            "part only at its root. A part must stay whole without that node too. "
            "--survive link lets a part hold all its root's rings."
        )
    unmeshed = [node for node, reason in reasons.items() if reason == NO_CYCLE]
    safe = protected(instance, solution)
    alone = [root for root, nodes in solution.parts.items() if reasons and safe.isdisjoint(nodes)]
    if not alone and _share(instance, unmeshed) < MUCH:
        return
    hub = hubs(instance)
    on_spurs = {node for place, node in enumerate(instance.nodes) if hub[place] != place}
    by_links = _meshed_by_links(instance, unmeshed)
    is_hopeless = len(alone) == len(solution.parts) and len(unmeshed) == len(reasons)
    between_roots, rootless = _on_other_cycles(instance, unmeshed)
    if is_hopeless and not between_roots:
        network = "As it is switched now, the network" if on_ties else "The network"
        cause = (
            f"{network} is radial: it has no cycles at all"
            if _is_radial(instance)
            else "No root is on a cycle"
        )
        yield f"{cause}, so no node has a second path to a root."
    hanging = [] if instance.spurs else [root for root in alone if root in on_spurs]
    unserved = [] if instance.spurs else [node for node in unmeshed if node in on_spurs]
    if hanging:
        yield f"{len(hanging)} of {len(solution.parts)} roots hang on a single link and cannot grow."
    if _share(instance, unserved) >= MUCH:
        yield f"{_amount(instance, unserved)} on spurs."
    if hanging or _share(instance, unserved) >= MUCH:
        yield "--spurs lets each spur, and any root on it, go with the node that it hangs from."
    if _share(instance, by_links) >= MUCH:
        yield f"{_amount(instance, by_links)} behind one node but two links. --survive link can cover that."
    if not is_hopeless and instance.roots:
        yield from _on_idle_roots(instance, [root for root in alone if root not in hanging], reasons)
    apart = set(unmeshed).difference(unserved, by_links)
    if _share(instance, shared := list(apart & between_roots)) >= MUCH:
        yield (
            f"{_amount(instance, shared)} only on rings that hold two roots or more, and a part may hold "
            "one. Fewer roots can serve more, since no part may pass a root."
        )
    if _share(instance, own_rings := list(apart & rootless)) >= MUCH:
        remedy = "root" if instance.roots else "candidate"
        yield f"{_amount(instance, own_rings)} on rings without a root: add links, or a {remedy} there."
    if not is_hopeless and _share(instance, trees := list(apart - between_roots - rootless)) >= MUCH:
        yield f"{_amount(instance, trees)} on no cycle at all: add links."
    if not on_ties and (is_hopeless or _share(instance, list(apart)) >= MUCH):
        yield "biconpart reinforce chooses the links to build, from --new-links or within --reach."


def _without_limits(instance: Instance) -> Units:
    plain = instance.replace(weights=None, values=None, max_size=len(instance.nodes), **NO_CONDITIONS)
    return Units(plain)


def _on_other_cycles(instance: Instance, nodes: list[Label]) -> tuple[set[Label], set[Label]]:
    """Of nodes that are on no cycle with just one root: those on one with several, and on one with none."""
    units = _without_limits(instance)
    problem = units.problem()
    roots = problem.is_root() if problem.candidates is None else problem.candidates
    rooted, meshed = (
        units.for_each_node(meshed_with(problem, among), False) for among in (roots, np.ones_like(roots))
    )
    between = {node for node in nodes if rooted[instance.index[node]]}
    return between, {node for node in nodes if meshed[instance.index[node]]} - between


def _on_idle_roots(instance: Instance, idle: list[Label], reasons: Mapping[Label, str]) -> Iterator[str]:
    """Why each has no cycle, by the reasons of the nodes that it could reach without passing another root."""
    if not idle or len(idle) * len(instance.links) > WORK:
        return
    units = _without_limits(instance)
    problem = units.problem()
    label = problem.is_root().astype(np.int32)
    blocks = BlockSearch(problem.start, problem.adjacent, problem.weights, label, problem.rule)
    is_meshed = meshed_with(problem, problem.is_root())
    members = grouped(units.folding.image, problem.size)
    causes: Counter[str] = Counter()
    for place in map(units.folding.place, idle):
        label[place] = 0
        block = blocks.heaviest(place).tolist()
        label[place] = 1
        own = {reasons.get(instance.nodes[node]) for group in block for node in members[group].tolist()}
        if len(block) == 1:
            causes[PASS_A_ROOT if is_meshed[place] else "are on no cycle: add links."] += 1
        elif own & {TOO_FAR, TOO_HEAVY}:
            causes["found no free cycle that fits. Raise the limit, or choose roots by --parts."] += 1
        elif own & {condition.ruled_out for condition in CONDITIONS}:
            causes["found no free cycle that meets the conditions. Ease those."] += 1
        else:
            causes["have no cycle that this plan leaves free."] += 1
    for cause, count in causes.items():
        yield f"{count} root(s) {cause}"


def _on_other_rings_of_a_root(
    instance: Instance, solution: Solution, reasons: Mapping[Label, str]
) -> list[Label]:
    """The nodes of the uncovered blocks through a root that has a part elsewhere, as far as it has room."""
    if instance.survive == "link" or CROWDED_OUT not in reasons.values():
        return []
    units = Units(instance)
    problem, owner = units.problem(), units.owner(solution)
    problem = problem.rooted_in(owner)
    label = np.where(owner == FREE, 0, 1).astype(np.int32)
    blocks = BlockSearch(problem.start, problem.adjacent, problem.weights, label, problem.rule)
    sizes = np.bincount(owner[owner != FREE])
    is_left = np.zeros(problem.size, bool)
    for root, room in zip(problem.roots, problem.limits - problem.loads(owner), strict=True):
        label[root] = 0
        while len(ring := np.setdiff1d(blocks.heaviest(root), [root])):
            label[ring] = 1
            is_left[ring] = room >= problem.weights[ring].sum() / 2 and sizes[owner[root]] > 1
            room -= problem.weights[ring].sum()
        label[root] = 1
    nodes = list(compress(instance.nodes, units.for_each_node(is_left, False)))
    return nodes if _share(instance, nodes) >= MUCH else []


def _advice_on_ties(instance: Instance) -> str | None:
    """Ties help if they put more links on a cycle with a root, perhaps only with the spurs that feed it."""
    if instance.equipment is None or not (is_idle := instance.equipment.state == IDLE_TIE).any():
        return None
    ties = [(instance.nodes[u], instance.nodes[v]) for u, v in instance.equipment.ends[is_idle].tolist()]
    for spurs in dict.fromkeys([instance.spurs, True]):
        unlimited = instance.replace(
            weights=None, max_size=len(instance.nodes), spurs=spurs, new_links=None, **NO_CONDITIONS
        )
        if _meshed_links(unlimited.with_links(ties)) > _meshed_links(unlimited):
            flags = "--ties" if spurs == instance.spurs else "--ties --spurs"
            return f"{len(ties)} open switch(es) would close cycles. {flags} lets a plan close them."
    return None


def _meshed_links(instance: Instance) -> int:
    problem = Units(instance).problem()
    meshed = meshed_with(problem, problem.is_root() if problem.candidates is None else problem.candidates)
    return int(meshed[problem.links()].all(axis=1).sum())


def _share(instance: Instance, nodes: list[Label]) -> float:
    return instance.total_weight(nodes) / (instance.total_weight(instance.nodes) or 1)


def _amount(instance: Instance, nodes: list[Label]) -> str:
    return f"{_share(instance, nodes):.0%} of the {'nodes are' if instance.weights is None else 'weight is'}"


def _is_radial(instance: Instance) -> bool:
    problem = Units(instance).problem()
    return len(problem.adjacent) == 2 * (problem.size - components(problem, np.ones(problem.size, bool))[1])


def _meshed_by_links(instance: Instance, nodes: list[Label]) -> list[Label]:
    """Those of `nodes` that only the link rule puts in a mesh with a root."""
    if instance.survive == "link" or not instance.roots or not nodes:
        return []
    both = (Units(instance.replace(survive=rule, **NO_CONDITIONS)) for rule in ("node", "link"))
    now, then = (units.for_each_node(on_a_cycle_with_a_root(units.problem()), False) for units in both)
    return [node for node in nodes if then[instance.index[node]] > now[instance.index[node]]]
