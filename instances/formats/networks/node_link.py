"""networkx's node-link JSON."""

from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.formats.networks.network import Labels, Network
from biconpart.instances.formats.text.json_documents import listed
from biconpart.instances.instance import Label, indexed_edges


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
