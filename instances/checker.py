"""The independent checker. It reads the instance as given and leaves graph theory to networkx."""

from collections.abc import Iterator
from dataclasses import dataclass

import networkx as nx
import numpy as np

from biconpart.instances.errors import InputError
from biconpart.instances.garbage import collection_paused
from biconpart.instances.instance import Instance, Label, Number, as_written, plain
from biconpart.instances.solution import Solution, SolutionLike, as_solution


@dataclass(frozen=True)
class Violation:
    """A broken rule: its short name, the root of the part, and the node at fault if there is one."""

    rule: str
    message: str
    root: Label = None
    node: Label = None

    def __str__(self) -> str:
        return self.message


def check(instance: Instance, solution: SolutionLike) -> list[Violation]:
    """Every rule that `solution` breaks. An empty list means that it is valid.

    >>> bowtie = Instance("rabcd", ["ra", "ab", "br", "rc", "cd", "dr"], roots=["r"], max_size=5)
    >>> check(bowtie, {"r": "rab"})
    []
    >>> print(*check(bowtie, {"r": "rabcd"}))
    the part of root 'r' falls apart without the cut vertex 'r'
    """
    solution = as_solution(solution)
    # Shape and weight mean little until every node is known and in one part.
    return list(_membership(instance, solution)) or [
        *_limits(instance, solution),
        *_shapes(instance, solution),
    ]


def require_valid(
    instance: Instance, solution: Solution, what: str, error: type[Exception] = InputError
) -> None:
    if violations := check(instance, solution):
        raise error(f"{what} is not valid: {violations[0]}")


def check_claims(
    instance: Instance, solution: Solution, objective: Number | None, bound: Number | None, status: str | None
) -> list[Violation]:
    """Hold the figures stored with a valid solution against it. The proof of a bound is not redone."""
    covered = instance.total_weight(solution.covered)
    if objective is not None and objective != covered:
        return [Violation("objective", f"the file claims {objective} covered, but its parts cover {covered}")]
    if bound is not None and bound < covered:
        return [Violation("bound", f"the upper bound {bound} is below the {covered} covered")]
    if status == "optimal" and bound is not None and bound != covered:
        return [Violation("status", f"the file says optimal, but {covered} does not meet its bound {bound}")]
    return []


def _membership(instance: Instance, solution: Solution) -> Iterator[Violation]:
    roots = set(instance.roots)
    for root in instance.roots:
        if root not in solution.parts:
            yield Violation("missing part", f"root {root!r} has no part", root)
    owner: dict[Label, Label] = {}
    for root, nodes in solution.parts.items():
        part = f"the part of root {root!r}"
        if root not in roots:
            yield Violation("unknown root", f"{root!r} has a part but is not a root", root)
        elif root not in nodes:
            yield Violation("missing root", f"{part} does not hold its root", root, root)
        for node in nodes:
            if node not in instance.index:
                yield Violation(
                    "unknown node", f"{part} holds {node!r}, which is not in the graph", root, node
                )
            elif node in roots and node != root:
                yield Violation("second root", f"{part} also holds the root {node!r}", root, node)
            elif node in owner and owner[node] == root:
                yield Violation("repeated node", f"{part} lists node {node!r} twice", root, node)
            elif node in owner:
                message = f"node {node!r} is shared by the parts of roots {owner[node]!r} and {root!r}"
                yield Violation("shared node", message, root, node)
            owner[node] = root


def _limits(instance: Instance, solution: Solution) -> Iterator[Violation]:
    for root, limit in zip(instance.roots, instance.limits, strict=True):
        weight = instance.exact_weight(solution.parts[root])
        if weight > as_written(limit):
            message = f"the part of root {root!r} has size {plain(weight)}, over its limit of {limit}"
            yield Violation("limit", message, root)


def _shapes(instance: Instance, solution: Solution) -> Iterator[Violation]:
    members = [[instance.index[node] for node in nodes] for nodes in solution.parts.values()]
    owner = np.full(len(instance.nodes), -1, dtype=np.int32)
    for number, nodes in enumerate(members):
        owner[nodes] = number
    ends = owner[instance.links]
    inner = instance.links[(ends[:, 0] == ends[:, 1]) & (ends[:, 0] >= 0)]
    inner = inner[np.argsort(owner[inner[:, 0]], kind="stable")]
    starts = np.searchsorted(owner[inner[:, 0]], np.arange(len(members) + 1))
    for number, (root, nodes) in enumerate(zip(solution.parts, members, strict=True)):
        part = f"the part of root {root!r}"
        if len(nodes) == 2:
            yield Violation("two nodes", f"{part} has two nodes, and one link survives no failure", root)
        elif len(nodes) > 2:
            with collection_paused():
                graph = nx.empty_graph(nodes)
                graph.add_edges_from(inner[starts[number] : starts[number + 1]].tolist())
            reached = nx.node_connected_component(graph, instance.index[root])
            if len(reached) < len(nodes):
                node = instance.nodes[min(set(nodes) - reached)]
                yield Violation("disconnected", f"{part} has no path to its node {node!r}", root, node)
            elif (cut := next(nx.articulation_points(graph), None)) is not None:
                node = instance.nodes[cut]
                yield Violation(
                    "cut vertex", f"{part} falls apart without the cut vertex {node!r}", root, node
                )
