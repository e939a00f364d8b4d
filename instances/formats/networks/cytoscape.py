"""Cytoscape's JSON: node-link data, with each node and link wrapped in an element."""

from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.formats.network import Network
from biconpart.instances.formats.networks.node_link import node_link_network
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.json_documents import listed


def read(source: Source) -> Network:
    elements = source.json.get("elements")
    if isinstance(elements, list):  # Cytoscape.js also takes one list of both
        both = _unwrapped(elements)
        links = [item for item in both if "source" in item and "target" in item]
        nodes = [item for item in both if "source" not in item or "target" not in item]
    else:
        nodes, links = _unwrapped(listed(elements, "nodes")), _unwrapped(listed(elements, "edges"))
    document = {"nodes": nodes, "edges": links} | {
        key: source.json.get(key) for key in ("directed", "multigraph")
    }
    return node_link_network(document)


def _unwrapped(elements: list[Any]) -> list[dict[str, Any]]:
    if not all(isinstance(element, dict) and isinstance(element.get("data"), dict) for element in elements):
        raise InputError("every Cytoscape element must be an object with 'data'")
    return [
        (element["position"] if isinstance(element.get("position"), dict) else {}) | element["data"]
        for element in elements
    ]
