"""The ways in which an instance can be made smaller: by nodes, by roots and by links."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any

import networkx as nx
import numpy as np

from biconpart.instances.amounts import as_written, plain
from biconpart.instances.instance import Instance, Label
from biconpart.instances.links import IndexedEdges, fold


@dataclass(frozen=True)
class Reduction:
    """`without` raises InputError if what is left is no instance, as when it has no root."""

    items: Callable[[Instance], Sequence[Any]]
    without: Callable[[Instance, Collection[Any]], Instance]


def _nodes_by_nearness(instance: Instance) -> list[Label]:
    """Each root's nearest nodes in a row, so that a run of the list is a region."""
    roots = instance.roots or instance.nodes[:1]
    paths = _paths_from(instance, roots)
    reached = sorted(
        paths, key=lambda node: (instance.index[paths[node][0]], len(paths[node]), instance.index[node])
    )
    return [*reached, *(node for node in instance.nodes if node not in paths)]


def _without_nodes(instance: Instance, gone: Collection[Label], **changes: Any) -> Instance:
    is_kept = np.array([node not in gone for node in instance.nodes])

    def kept(by_node: Sequence[Any] | None) -> list[Any] | None:
        return None if by_node is None else list(compress(by_node, is_kept))

    circuits = instance.circuits[is_kept[instance.circuits].all(axis=1)]
    new_place = np.cumsum(is_kept) - 1
    smaller = {
        "nodes": kept(instance.nodes),
        "edges": fold(IndexedEdges(new_place[circuits], reverse="parallel"), int(is_kept.sum())),
        "weights": kept(instance.weights),
        "values": kept(instance.values),
        "positions": None if instance.positions is None else instance.positions[is_kept],
        "coordinates": instance.coordinates,
        "new_links": [offer for offer in instance.new_links if offer[0] not in gone and offer[1] not in gone],
    }
    if instance.roots:
        smaller["roots"] = [root for root in instance.roots if root not in gone]
    if instance.candidates:
        smaller["candidates"] = [node for node in instance.candidates if node not in gone]
    return instance.replace(**smaller | changes)


def _without_nodes_or_their_room(instance: Instance, gone: Collection[Label]) -> Instance:
    """The limits fall by the weight that goes, so that a part which was full stays full."""
    weight = instance.exact_weight(gone)
    if instance.max_size is not None:
        return _without_nodes(instance, gone, max_size=plain(as_written(instance.max_size) - weight))
    lower = [plain(as_written(limit) - weight) for limit in instance.limits]
    return _without_nodes(instance, gone, capacities=dict(zip(instance.roots, lower, strict=True)))


def _bypassed(instance: Instance, gone: Collection[Label]) -> Instance:
    """The links of each node that goes pass to the nearest that stays, which shortens rings."""
    staying = [node for node in instance.nodes if node not in gone]
    paths = _paths_from(instance, staying) if staying else {}
    heir = np.array([instance.index[paths.get(node, [node])[0]] for node in instance.nodes])
    edges = IndexedEdges(heir[instance.circuits], reverse="parallel")
    return instance.replace(edges=fold(edges, len(instance.nodes)))


def _paths_from(instance: Instance, sources: Sequence[Label]) -> dict[Label, list[Label]]:
    return nx.multi_source_dijkstra_path(instance.to_networkx(), sources, weight=lambda *_: 1)


def _without_roots(instance: Instance, gone: Collection[Label]) -> Instance:
    """They stay as plain nodes."""
    return instance.replace(roots=[root for root in instance.roots if root not in gone])


def _without_circuits(instance: Instance, gone: Collection[int]) -> Instance:
    circuits = np.delete(instance.circuits, list(gone), axis=0)
    return instance.replace(edges=fold(IndexedEdges(circuits, reverse="parallel"), len(instance.nodes)))


def _without_offers(instance: Instance, gone: Collection[int]) -> Instance:
    return instance.replace(
        new_links=[offer for place, offer in enumerate(instance.new_links) if place not in gone]
    )


REDUCTIONS = (
    Reduction(_nodes_by_nearness, _without_nodes),
    Reduction(lambda instance: instance.roots, _without_roots),
    Reduction(lambda instance: range(len(instance.new_links)), _without_offers),
    Reduction(_nodes_by_nearness, _without_nodes_or_their_room),
    Reduction(lambda instance: range(len(instance.circuits)), _without_circuits),
)
# These leave a graph that is no piece of the given one, so they are a last resort.
CONTRACTIONS = (
    Reduction(_nodes_by_nearness, lambda instance, gone: _without_nodes(_bypassed(instance, gone), gone)),
    Reduction(
        _nodes_by_nearness,
        lambda instance, gone: _without_nodes_or_their_room(_bypassed(instance, gone), gone),
    ),
)
