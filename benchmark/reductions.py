"""The ways in which an instance can be made smaller: by nodes, by roots and by links."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from biconpart.instances.amounts import as_written, plain
from biconpart.instances.equipment import Equipment
from biconpart.instances.instance import Instance, Label
from biconpart.instances.links import IndexedEdges, fold
from biconpart.instances.variants import relabelled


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

    circuits = _circuits(instance)
    circuits = circuits.only(is_kept[circuits.ends].all(axis=1))
    smaller = _wired(instance, circuits, np.cumsum(is_kept) - 1) | {
        "nodes": kept(instance.nodes),
        "weights": kept(instance.weights),
        "positions": None if instance.positions is None else instance.positions[is_kept],
        "coordinates": instance.coordinates,
    }
    if instance.roots:
        smaller["roots"] = [root for root in instance.roots if root not in gone]
    smaller |= relabelled(instance, {node: node for node in instance.nodes if node not in gone})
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
    return instance.replace(**_wired(instance, _circuits(instance), heir))


def _circuits(instance: Instance) -> Equipment:
    return instance.rated_circuits if instance.ratings else Equipment.of(instance.circuits)


def _wired(instance: Instance, circuits: Equipment, place: NDArray[np.integer]) -> dict[str, Any]:
    """The arguments that give it these circuits, with each end moved to its `place`."""
    circuits = replace(circuits, ends=place[circuits.ends])
    edges = fold(IndexedEdges(circuits.ends, reverse="parallel"), len(instance.nodes))
    return {"edges": edges, "equipment": circuits if instance.ratings else None}


def _paths_from(instance: Instance, sources: Sequence[Label]) -> dict[Label, list[Label]]:
    return nx.multi_source_dijkstra_path(instance.to_networkx(), sources, weight=lambda *_: 1)


def _without_roots(instance: Instance, gone: Collection[Label]) -> Instance:
    """They stay as plain nodes."""
    roots = [root for root in instance.roots if root not in gone]
    pins = {node: root for node, root in (instance.pins or {}).items() if root not in gone}
    return instance.replace(roots=roots, pins=pins)


def _without_circuits(instance: Instance, gone: Collection[int]) -> Instance:
    circuits = _circuits(instance)
    circuits = circuits.only(np.delete(np.arange(len(circuits.ends)), list(gone)))
    return instance.replace(**_wired(instance, circuits, np.arange(len(instance.nodes))))


def _without_offers(instance: Instance, gone: Collection[int]) -> Instance:
    return instance.replace(
        new_links=[offer for place, offer in enumerate(instance.new_links) if place not in gone]
    )


REDUCTIONS = (
    Reduction(_nodes_by_nearness, _without_nodes),
    Reduction(lambda instance: instance.roots, _without_roots),
    Reduction(lambda instance: range(len(instance.new_links)), _without_offers),
    Reduction(_nodes_by_nearness, _without_nodes_or_their_room),
    Reduction(lambda instance: range(len(_circuits(instance).ends)), _without_circuits),
)
# These leave a graph that is no piece of the given one, so they are a last resort.
CONTRACTIONS = (
    Reduction(_nodes_by_nearness, lambda instance, gone: _without_nodes(_bypassed(instance, gone), gone)),
    Reduction(
        _nodes_by_nearness,
        lambda instance, gone: _without_nodes_or_their_room(_bypassed(instance, gone), gone),
    ),
)
