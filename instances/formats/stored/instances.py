"""Writes instance files. They are read as one network format among the others."""

import json
from collections import Counter

from biconpart.instances.equipment import LIVE, TIE
from biconpart.instances.formats.stored.circuits import circuits_for_json
from biconpart.instances.formats.stored.versions import INSTANCE_FORMAT, heading, terms_for_json
from biconpart.instances.formats.text.files import PathLike, write_file
from biconpart.instances.formats.text.json_documents import json_label
from biconpart.instances.instance import Instance
from biconpart.instances.variants.term import Stored


def write_instance(instance: Instance, path: PathLike) -> None:
    """Write an instance file: JSON, gzipped if the name ends in .gz."""
    write_file(path, instance_json(instance))


def instance_json(instance: Instance, named: bool = True) -> str:
    nodes = [json_label(node) for node in instance.nodes]
    known = instance.known_positions()
    # Releases that want a position for each node pass over the other key.
    positions = "positions" if len(known) == len(nodes) else "some_positions"
    document = heading(INSTANCE_FORMAT, instance) | {
        "name": instance.name if named else None,
        "max_size": instance.max_size,
        "capacities": instance.capacities,
        "optimum": instance.optimum,
        "roots": [json_label(root) for root in instance.roots] or None,
        "nodes": nodes,
        "edges": [(nodes[u], nodes[v]) for u, v in zip(*instance.circuits.T.tolist(), strict=True)],
        "weights": instance.weights,
        "unit": instance.unit,
        **terms_for_json(instance, Stored.WITH_THE_INSTANCE),
        "ties": [(nodes[u], nodes[v]) for u, v in _ties(instance)] or None,
        "circuits": circuits_for_json(instance) if instance.ratings else None,
        positions: [known.get(node) for node in instance.nodes] if known else None,
        "coordinates": instance.coordinates,
        "unlimited": [json_label(root) for root in instance.roots if root in instance.unlimited] or None,
    }
    return json.dumps({key: value for key, value in document.items() if value is not None}) + "\n"


def _ties(instance: Instance) -> list[list[int]]:
    """Those of the edges that are open now."""
    equipment = instance.equipment
    if equipment is None or not (equipment.state == TIE).any():
        return []
    live = Counter(map(frozenset, equipment.ends[equipment.state == LIVE].tolist()))
    listed = Counter(map(frozenset, instance.circuits.tolist()))
    return [sorted(ends) for ends in (listed - live).elements()]
