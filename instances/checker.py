"""The independent checker. It reads the instance as given and leaves graph theory to networkx."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import networkx as nx
import numpy as np

from biconpart.instances.amounts import Number, as_written, plain
from biconpart.instances.errors import InputError, InvalidSolutionError
from biconpart.instances.garbage import collection_paused
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Solution, SolutionLike, as_solution
from biconpart.instances.variants import conditions_in
from biconpart.instances.violation import Violation as Violation

_OUT = object()  # the owner of an uncovered node


def check(instance: Instance, solution: SolutionLike) -> list[Violation]:
    """Every rule that `solution` breaks. An empty list means that it is valid."""
    solution = as_solution(solution)
    # Shape and weight mean little until every node is known and in one part.
    groups = _SpurGroups(instance)
    return (
        [
            *_roots(instance, solution),
            *_membership(instance, solution, groups),
            *_built(instance, solution, groups),
        ]
        or list(groups.violations(solution))
        or [*_limits(instance, solution), *_shapes(instance, solution, groups)]
        or list(_broken_conditions(instance, solution.parts))
    )


def require_valid(
    instance: Instance, solution: Solution, what: str, error: type[Exception] = InputError
) -> None:
    if violations := check(instance, solution):
        message = f"{what} is not valid: {violations[0]}"
        raise (
            InvalidSolutionError(message, solution, violations)
            if error is InvalidSolutionError
            else error(message)
        )


def check_claims(
    instance: Instance,
    solution: Solution,
    objective: Number | None,
    bound: Number | None,
    status: str | None,
    budget: Number | None = None,
) -> list[Violation]:
    """Hold the figures stored with a valid solution against it. The proof of a bound is not redone.

    Under a `budget`, costs count against that and not against the objective.
    """
    if budget is not None and (cost := instance.exact_cost(solution.built)) > as_written(budget):
        return [Violation("budget", f"the new links cost {plain(cost)}, over the budget of {budget}")]
    covered = plain(instance.exact_objective(solution.covered, solution.built if budget is None else []))
    if objective is not None and objective != covered:
        return [Violation("objective", f"the file claims {objective} covered, but its parts cover {covered}")]
    if bound is not None and bound < covered:
        return [Violation("bound", f"the upper bound {bound} is below the {covered} covered")]
    if status == "optimal" and bound is not None and bound != covered:
        return [Violation("status", f"the file says optimal, but {covered} does not meet its bound {bound}")]
    return []


class _SpurGroups:
    """Each node with the spurs that hang from it. Unless spurs are served, each node is a group alone."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._members: dict[Label, list[Label]] = {}
        self._centre: dict[Label, Label] = {}
        self.on_spurs: set[Label] = set()
        if not instance.spurs:
            return
        with collection_paused():
            graph = nx.empty_graph(len(instance.nodes))
            graph.add_edges_from(instance.links.tolist())
            # networkx takes no parallel links here, so a double circuit becomes a triangle.
            graph.add_edges_from((end, (u, v)) for u, v in instance.doubles.tolist() for end in (u, v))
            core = {node for node, depth in nx.core_number(graph).items() if depth >= 2}
            graph.remove_edges_from([(u, v) for u, v in graph.edges if u in core and v in core])
        for tree in nx.connected_components(graph):
            if len(tree) > 1:
                centre = instance.nodes[min(tree & core or tree)]
                self._members[centre] = [instance.nodes[node] for node in sorted(tree)]
                self.on_spurs |= {instance.nodes[node] for node in tree - core}
                self._centre |= dict.fromkeys(self._members[centre], centre)

    def centre(self, node: Label) -> Label:
        return self._centre.get(node, node)

    def _failures_of_fed_groups(self) -> dict[Label, Violation]:
        """By its centre, a condition that a root's own group breaks before any other node has joined."""
        heads = {self.centre(root): root for root in reversed(self._instance.roots)}
        groups = {root: self._members[centre] for centre, root in heads.items() if centre in self._members}
        broken = _broken_conditions(self._instance, groups)
        return {self.centre(violation.root): violation for violation in broken}

    def violations(self, solution: Solution) -> Iterator[Violation]:
        instance, roots = self._instance, set(self._instance.roots)
        owner = (
            {node: root for root, nodes in solution.parts.items() for node in nodes} if self._members else {}
        )
        failures = self._failures_of_fed_groups()
        for centre, members in self._members.items():
            feeders = [node for node in members if node in roots]
            is_too_heavy = feeders and instance.exact_weight(members) > instance.limit_of(feeders)
            if is_too_heavy or centre in failures:
                for node in members:
                    if node in owner and tuple(solution.parts[owner[node]]) != (node,):
                        message = f"root {feeders[0]!r} cannot carry {centre!r} and its spurs"
                        cause = f": {failures[centre]}" if centre in failures else ""
                        yield Violation(
                            "spur",
                            f"{message}, so it stays alone and they stay out{cause}",
                            owner[node],
                            node,
                        )
                        break
            elif apart := [node for node in members if owner.get(node, _OUT) != owner.get(centre, _OUT)]:
                message = (
                    f"node {apart[0]!r} is on a spur of {centre!r}, and must be in the same part or also out"
                )
                yield Violation("spur", message, owner.get(centre, owner.get(apart[0])), apart[0])


def _roots(instance: Instance, solution: Solution) -> Iterator[Violation]:
    if instance.parts is not None and len(solution.parts) > instance.parts:
        yield Violation(
            "parts", f"there are {len(solution.parts)} parts, and at most {instance.parts} may be"
        )
    # Roots that feed one node share a part.
    sharing = {node for nodes in solution.parts.values() for node in nodes} if instance.spurs else ()
    for root in instance.roots:
        if root not in solution.parts and root not in sharing:
            yield Violation("missing part", f"root {root!r} has no part", root)


def _membership(instance: Instance, solution: Solution, groups: _SpurGroups) -> Iterator[Violation]:
    roots = set(instance.roots)
    allowed = roots or set(instance.candidates or instance.nodes)
    owner: dict[Label, Label] = {}
    for root, nodes in solution.parts.items():
        part = f"the part of root {root!r}"
        if root not in allowed:
            kind = "root" if roots else "candidate"
            yield Violation("unknown root", f"{root!r} has a part but is not a {kind}", root)
        elif root not in nodes:
            yield Violation("missing root", f"{part} does not hold its root", root, root)
        for node in nodes:
            if node not in instance.index:
                yield Violation(
                    "unknown node", f"{part} holds {node!r}, which is not in the graph", root, node
                )
            elif node in roots and groups.centre(node) != groups.centre(root):
                yield Violation("second root", f"{part} also holds the root {node!r}", root, node)
            elif node in owner and owner[node] == root:
                yield Violation("repeated node", f"{part} lists node {node!r} twice", root, node)
            elif node in owner:
                message = f"node {node!r} is shared by the parts of roots {owner[node]!r} and {root!r}"
                yield Violation("shared node", message, root, node)
            owner[node] = root


def _built(instance: Instance, solution: Solution, groups: _SpurGroups) -> Iterator[Violation]:
    for (one, other), cost in zip(solution.built, instance.costs(solution.built), strict=True):
        link = f"the new link from {one!r} to {other!r}"
        if cost is None:
            yield Violation("new link", f"{link} is not on offer, or not so often", node=one)
        elif groups.on_spurs & {one, other}:
            yield Violation("new link", f"{link} ends on a spur", node=one)


def _broken_conditions(instance: Instance, parts: Mapping[Label, Sequence[Label]]) -> Iterator[Violation]:
    """Of parts that are connected and disjoint. A root alone always passes."""
    grown = {root: nodes for root, nodes in parts.items() if len(nodes) > 1}
    for condition in reversed(conditions_in(instance)):
        yield from condition.violations(instance, grown)


def _limits(instance: Instance, solution: Solution) -> Iterator[Violation]:
    for root, nodes in solution.parts.items():
        weight, limit = instance.exact_weight(nodes), instance.limit_of(nodes)
        if weight > limit:
            message = f"the part of root {root!r} has size {plain(weight)}, over its limit of {plain(limit)}"
            yield Violation("limit", message, root)


def _shapes(instance: Instance, solution: Solution, groups: _SpurGroups) -> Iterator[Violation]:
    """Spurs are known by now to go with their nodes, and are left out."""
    members = [
        [instance.index[node] for node in nodes if groups.centre(node) == node]
        for nodes in solution.parts.values()
    ]
    owner = np.full(len(instance.nodes), -1, dtype=np.int32)
    for number, nodes in enumerate(members):
        owner[nodes] = number
    built = np.array([[instance.index[end] for end in pair] for pair in solution.built], np.int32)
    links = np.concatenate([instance.links, built]) if len(built) else instance.links
    ends = owner[links]
    inner = links[(ends[:, 0] == ends[:, 1]) & (ends[:, 0] >= 0)]
    inner = inner[np.argsort(owner[inner[:, 0]], kind="stable")]
    starts = np.searchsorted(owner[inner[:, 0]], np.arange(len(members) + 1))
    doubles = set(map(frozenset, instance.doubles.tolist()))
    if len(built) and instance.survive == "link":
        doubles |= {pair for pair, count in Counter(map(frozenset, links.tolist())).items() if count > 1}
    for number, (root, nodes) in enumerate(zip(solution.parts, members, strict=True)):
        part = f"the part of root {root!r}"
        if len(nodes) == 2 and frozenset(nodes) not in doubles:
            yield Violation("two nodes", f"{part} has two nodes, and one link survives no failure", root)
        elif len(nodes) > 2:
            with collection_paused():
                graph = nx.empty_graph(nodes)
                graph.add_edges_from(inner[starts[number] : starts[number + 1]].tolist())
            reached = nx.node_connected_component(graph, instance.index[groups.centre(root)])
            if len(reached) < len(nodes):
                node = instance.nodes[min(set(nodes) - reached)]
                yield Violation("disconnected", f"{part} has no path to its node {node!r}", root, node)
            elif instance.survive == "link":
                blocks = map(frozenset, nx.biconnected_components(graph))
                if bridge := next(
                    (block for block in blocks if len(block) == 2 and block not in doubles), None
                ):
                    one, other = (instance.nodes[end] for end in sorted(bridge))
                    message = f"{part} falls apart without the link from {one!r} to {other!r}"
                    yield Violation("bridge", message, root, one)
            elif (cut := next(nx.articulation_points(graph), None)) is not None:
                node = instance.nodes[cut]
                yield Violation(
                    "cut vertex", f"{part} falls apart without the cut vertex {node!r}", root, node
                )
