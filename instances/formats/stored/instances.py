"""Writes instance files. They are read as one network format among the others."""

import json

from biconpart.instances.formats.stored.versions import INSTANCE_FORMAT, VERSION, json_label
from biconpart.instances.formats.text.files import PathLike, write_file
from biconpart.instances.instance import Instance


def write_instance(instance: Instance, path: PathLike) -> None:
    """Write an instance file: JSON, gzipped if the name ends in .gz."""
    write_file(path, instance_json(instance))


def instance_json(instance: Instance, named: bool = True) -> str:
    nodes = [json_label(node) for node in instance.nodes]
    document = {
        "format": INSTANCE_FORMAT,
        "version": VERSION,
        "name": instance.name if named else None,
        "max_size": instance.max_size,
        "capacities": instance.capacities,
        "optimum": instance.optimum,
        "roots": [json_label(root) for root in instance.roots],
        "nodes": nodes,
        "edges": [(nodes[u], nodes[v]) for u, v in zip(*instance.links.T.tolist(), strict=True)],
        "weights": instance.weights,
        "positions": None if instance.positions is None else instance.positions.tolist(),
    }
    return json.dumps({key: value for key, value in document.items() if value is not None}) + "\n"
