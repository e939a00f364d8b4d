"""Our own instance format, and networkx's node-link JSON."""

import json
import numbers
from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.formats.files import PathLike, parse_json, write_file
from biconpart.instances.formats.network import Labels, Network
from biconpart.instances.instance import Instance, Label, as_points, indexed_edges

INSTANCE_FORMAT = "biconpart-instance"
VERSION = 1


def write_instance(instance: Instance, path: PathLike) -> None:
    """Write an instance file: JSON, gzipped if the name ends in .gz."""
    write_file(path, instance_json(instance))


def instance_json(instance: Instance) -> str:
    nodes = [json_label(node) for node in instance.nodes]
    document = {
        "format": INSTANCE_FORMAT,
        "version": VERSION,
        "name": instance.name,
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


def json_label(node: Label) -> int | str:
    if isinstance(node, str):
        return node
    if isinstance(node, numbers.Integral) and not isinstance(node, bool):
        return int(node)
    raise InputError(f"files hold labels that are integers or strings, which {node!r} is not")


def require_format(document: dict[str, Any], expected: str) -> None:
    if document.get("format") != expected:
        raise InputError(f"its format is {document.get('format')!r}, not {expected!r}")
    if document.get("version") != VERSION:
        raise InputError(
            f"its version is {document.get('version')!r}, and this release reads version {VERSION}"
        )


def listed(document: object, key: str) -> list[Any]:
    value = document.get(key) if isinstance(document, dict) else None
    if not isinstance(value, list):
        raise InputError(f"{key!r} is missing or is not a list")
    return value


def read_json_graph(text: str) -> Network:
    document = parse_json(text)
    nodes = document.get("nodes")
    if "format" not in document and isinstance(nodes, list) and nodes and isinstance(nodes[0], dict):
        return node_link_network(document)
    require_format(document, INSTANCE_FORMAT)
    labels: list[Label] = [json_label(node) for node in listed(document, "nodes")]
    index = {node: place for place, node in enumerate(labels)}
    edges = listed(document, "edges")
    if not all(isinstance(edge, list) for edge in edges):
        raise InputError("every edge must be a pair of nodes")
    network = Network(labels, indexed_edges(edges, index), max_size=document.get("max_size"))
    network.name, network.optimum = document.get("name"), document.get("optimum")
    network.roots = [json_label(root) for root in listed(document, "roots")] if "roots" in document else None
    for key, name, owners in (("weights", "weight", labels), ("capacities", "capacity", network.roots or [])):
        if document.get(key) is not None:
            if len(values := listed(document, key)) != len(owners):
                raise InputError(f"{key!r} has {len(values)} entries, where {len(owners)} are needed")
            network.attributes[name] = {
                index[node]: value for node, value in zip(owners, values, strict=True) if node in index
            }
    if document.get("positions") is not None:
        points = as_points(document["positions"])
        if points is None or len(points) != len(labels):
            raise InputError("'positions' must hold one pair of finite numbers for each node")
        network.attributes["pos"] = dict(enumerate(document["positions"]))
    return network


def node_link_network(document: dict[str, Any]) -> Network:
    nodes, links = listed(document, "nodes"), listed(document, "links" if "links" in document else "edges")
    if not all(isinstance(item, dict) for item in (*nodes, *links)):
        raise InputError("every node and link must be an object")
    labels = [_node_link_label(node.get("id", place)) for place, node in enumerate(nodes)]
    known = Labels(labels)
    ends = ([known.find(_node_link_label(link.get(end))) for end in ("source", "target")] for link in links)
    network = Network(labels, indexed_edges(ends, known.index, bool(document.get("directed"))))
    for place, node in enumerate(nodes):
        for key, value in node.items():
            network.set(key, place, value)
    return network


def _node_link_label(value: object) -> Label:
    """networkx writes a tuple as a list. Anything but an integer or a string becomes its text."""
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value if type(value) in (int, str) else str(tuple(value) if isinstance(value, list) else value)
