"""Our own instance files."""

import math
from collections import Counter
from typing import Any

from biconpart.instances.conditions.terms import CONDITION_TERMS
from biconpart.instances.coordinates import require_coordinates
from biconpart.instances.equipment import LIVE, TIE, Equipment
from biconpart.instances.errors import InputError, nearest_names, warn
from biconpart.instances.formats.network import Network
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.stored.circuits import circuits_from_json
from biconpart.instances.formats.stored.versions import (
    INSTANCE_FORMAT,
    RULE_KEYS,
    json_label,
    require_format,
    stored_rules,
)
from biconpart.instances.formats.text.json_documents import listed
from biconpart.instances.instance import VALUED, Label, as_points
from biconpart.instances.links import IndexedEdges, indexed_edges

KEYS = frozenset(
    "format version name max_size capacities optimum roots nodes edges weights positions "
    "some_positions coordinates ties unlimited".split()
)
NEW_KEYS = {2: (*RULE_KEYS.values(),), 3: VALUED, 4: (*CONDITION_TERMS, "circuits")}  # by version


def read(source: Source) -> Network:
    document = source.json
    if "format" not in document:
        raise InputError(
            "the JSON is neither an instance file, which has a 'format', nor node-link data, "
            "whose 'nodes' are objects; save the graph as GraphML, or its links as a CSV"
        )
    require_format(document, INSTANCE_FORMAT)
    later = [key for version, keys in NEW_KEYS.items() if version <= document["version"] for key in keys]
    if unknown := sorted(document.keys() - KEYS - set(later)):
        warn(f"the instance file's {unknown[0]!r} is not used{nearest_names(unknown[0], KEYS)}")
    labels: list[Label] = [json_label(node) for node in listed(document, "nodes")]
    index = {node: place for place, node in enumerate(labels)}
    edges = listed(document, "edges")
    if not all(isinstance(edge, list) for edge in edges):
        raise InputError("every edge must be a pair of nodes")
    network = Network(labels, indexed_edges(edges, index), max_size=document.get("max_size"))
    network.is_multigraph = True
    network.rules = stored_rules(document)
    network.name, network.optimum = document.get("name"), document.get("optimum")
    network.roots = [json_label(root) for root in listed(document, "roots")] if "roots" in document else None
    for key, name, owners in (("weights", "weight", labels), ("capacities", "capacity", network.roots or [])):
        if document.get(key) is not None:
            if len(values := listed(document, key)) != len(owners):
                raise InputError(f"{key!r} has {len(values)} entries, where {len(owners)} are needed")
            network.attributes[name] = {
                index[node]: value for node, value in zip(owners, values, strict=True) if node in index
            }
    if document.get("unlimited") is not None:
        unlimited = (index[root] for root in map(json_label, listed(document, "unlimited")) if root in index)
        network.attributes.setdefault("capacity", {}).update(dict.fromkeys(unlimited, math.inf))
    network.coordinates = document.get("coordinates")
    require_coordinates(network.coordinates)
    if "values" in later and document.get("values") is not None:
        network.values = listed(document, "values")
    if "new_links" in later and document.get("new_links") is not None:
        network.new_links = listed(document, "new_links")
    if document.get("ties") is not None:
        network.equipment = Equipment.of(
            network.edges.pairs, state=_states(network, listed(document, "ties"), index)
        )
    if "circuits" in later and document.get("circuits") is not None:
        network.equipment = circuits_from_json(listed(document, "circuits"), index)
        if not network.equipment.in_use().covers(network.edges.pairs):
            raise InputError("'circuits' and 'edges' must join the same pairs of nodes")
        network.edges = IndexedEdges(network.equipment.ends, reverse="parallel")
    if (positions := document.get("positions", document.get("some_positions"))) is not None:
        points = as_points(positions)
        if points is None or len(points) != len(labels):
            raise InputError("'positions' must hold one pair of finite numbers for each node")
        network.attributes["pos"] = dict(enumerate(positions))
    return network


def _states(network: Network, ties: list[Any], index: dict[Label, int]) -> list[int]:
    left, states = Counter(map(frozenset, indexed_edges(ties, index).pairs.tolist())), []
    for ends in map(frozenset, network.edges.pairs.tolist()):
        left[ends] -= 1
        states.append(TIE if left[ends] >= 0 else LIVE)
    return states
