"""The checker's tests of line ratings, hops and pins."""

import math
from collections.abc import Iterator, Mapping, Sequence

import networkx as nx

from biconpart.instances.conditions.flows import islands
from biconpart.instances.errors import warn
from biconpart.instances.garbage import collection_paused
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import as_solution, owners
from biconpart.instances.violation import Violation

TOLERANCE = 2**-24  # of a rating. It is no decimal, so that no sum of loads meets it exactly.

Parts = Mapping[Label, Sequence[Label]]


def broken_conditions(instance: Instance, parts: Parts) -> Iterator[Violation]:
    """Of parts that are connected and disjoint. A root alone always passes."""
    parts = {root: nodes for root, nodes in parts.items() if len(nodes) > 1}
    if instance.pins:
        yield from _pins(instance.pins, parts)
    if instance.max_hops:
        yield from _hops(instance, instance.max_hops, parts)
    if instance.ratings:
        yield from _overloads(instance, parts)


def warn_of_unrated_circuits(instance: Instance) -> None:
    ratings = instance.rated_circuits.rating
    if unrated := sum(map(math.isinf, ratings)):
        warn(f"{unrated} of {len(ratings)} circuits have no rating, and may carry any flow")


def highest_loading(instance: Instance) -> float:
    """In percent."""
    return (instance.max_loading or 100) * (1 + TOLERANCE)


def _pins(pins: Mapping[Label, Label], parts: Parts) -> Iterator[Violation]:
    for root, nodes in parts.items():
        members = set(nodes)
        for node in nodes:
            if pins.get(node, root) not in members:
                message = (
                    f"node {node!r} is pinned to root {pins[node]!r}, but is in the part of root {root!r}"
                )
                yield Violation("pin", message, root, node)


def _hops(instance: Instance, most: int, parts: Parts) -> Iterator[Violation]:
    heads, owner = list(parts), owners(instance, as_solution(parts))
    one, other = owner[instance.links].T
    roots = [place for root in instance.roots or heads if owner[place := instance.index[root]] >= 0]
    with collection_paused():
        graph = nx.empty_graph(roots)
        graph.add_edges_from(instance.links[(one == other) & (one >= 0)].tolist())
    for hops, layer in enumerate(nx.bfs_layers(graph, roots) if roots else ()):
        for place in layer if hops > most else ():
            node, root = instance.nodes[place], heads[owner[place]]
            message = f"node {node!r} is {hops} hops from its root {root!r}, over the limit of {most}"
            yield Violation("hops", message, root, node)


def _overloads(instance: Instance, parts: Parts) -> Iterator[Violation]:
    allowed = f", where {instance.max_loading}% is allowed" if instance.max_loading else ""
    each = islands(instance, parts, instance.rated_circuits)
    for root, island in zip(parts, each, strict=True):
        for loading in island.loadings(instance.ratings == "outage", highest_loading(instance)):
            if loading.circuit is None:
                yield Violation("singular flow", f"the part of root {root!r} has {loading}", root)
            else:
                yield Violation("overload", f"the part of root {root!r} puts {loading}{allowed}", root)
