"""JSON with a list of nodes and a list of links, as networkx, D3 and Gephi write it."""

from dataclasses import replace
from typing import Any

from biconpart.instances.coordinates import named_by
from biconpart.instances.equipment import Equipment
from biconpart.instances.errors import InputError
from biconpart.instances.formats.columns import columns_of
from biconpart.instances.formats.labels import Labels
from biconpart.instances.formats.network import Network
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.json_documents import listed
from biconpart.instances.instance import Label
from biconpart.instances.links import indexed_edges

ENDS = ("source", "target")


def is_node_link(source: Source) -> bool:
    nodes = source.json.get("nodes")
    return isinstance(nodes, list) and bool(nodes) and isinstance(nodes[0], dict)


def read(source: Source) -> Network:
    return node_link_network(source.json)


def node_link_network(document: dict[str, Any]) -> Network:
    nodes = flattened(listed(document, "nodes"), "attributes")  # as Gephi keeps them
    labels = [_node_link_label(node.get("id", node.get("key", place))) for place, node in enumerate(nodes)]
    keys = [key for key in ("links", "edges", "adjacency") if document.get(key)]
    if len(keys) > 1:
        raise InputError(f"it has both {keys[0]!r} and {keys[1]!r}; put all links in one list")
    if keys == ["adjacency"]:
        links = _from_adjacency(labels, listed(document, "adjacency"), bool(document.get("directed")))
    else:
        key = keys[0] if keys else "links" if "links" in document else "edges"
        links = flattened(listed(document, key), "attributes", "properties", "data")
    if not all(end in link for link in links for end in ENDS):
        raise InputError("every link needs a 'source' and a 'target'")
    if any(isinstance(link[end], dict) for link in links for end in ENDS):
        labels, links = _with_plain_ends(nodes, links)
    known = Labels(labels)
    ends = ([known.find(_node_link_label(link[end])) for end in ENDS] for link in links)
    directed, multigraph = bool(document.get("directed")), document.get("multigraph") is True
    edges = indexed_edges(ends, known.index, directed, multigraph)
    if document.get("multigraph") is False:
        edges = replace(edges, reverse="same")
    settings = document.get("graph")
    return Network(
        labels,
        edges,
        columns_of(nodes),
        {name: column for name, column in columns_of(links).items() if name not in ENDS},
        Equipment.of(edges.pairs, key=[str(link.get("id", link.get("name", ""))) for link in links]),
        named_by(settings.get("crs")) if isinstance(settings, dict) else None,
    )


def _with_plain_ends(
    nodes: list[dict[str, Any]], links: list[dict[str, Any]]
) -> tuple[list[Label], list[dict[str, Any]]]:
    """Where the ends are objects, nodes are named by a key that tells them apart and that all ends have."""
    ends = [link[end] for link in links for end in ENDS]
    for key in dict.fromkeys(["id", *(nodes[0] if nodes else ())]):
        if all(isinstance(item, dict) and key in item for item in [*nodes, *ends]):
            labels = [_node_link_label(node[key]) for node in nodes]
            if len(set(labels)) == len(labels):
                return labels, [link | {end: link[end][key] for end in ENDS} for link in links]
    raise InputError(
        "the ends of its links are objects, and share no key with the nodes; give each its node's id"
    )


def flattened(items: list[Any], *nests: str) -> list[dict[str, Any]]:
    """Each object, with what it keeps under any of `nests` brought up beside its own keys."""
    if not all(isinstance(item, dict) for item in items):
        raise InputError("every node and link must be an object")
    for nest in nests:
        items = [item[nest] | item if isinstance(item.get(nest), dict) else item for item in items]
    return items


def _from_adjacency(labels: list[Label], lists: list[Any], directed: bool) -> list[dict[str, Any]]:
    """An undirected link stands in the lists of both its ends, and is taken from the first."""
    if len(lists) != len(labels) or not all(isinstance(neighbours, list) for neighbours in lists):
        raise InputError("'adjacency' must hold a list for each node")
    links, arcs = [], set()
    for node, neighbours in zip(labels, lists, strict=True):
        for other in flattened(neighbours, "attributes"):
            head = _node_link_label(other.get("id"))
            if directed or (head, node) not in arcs:
                links.append(other | {"source": node, "target": head, "id": ""})
                arcs.add((node, head))
    return links


def _node_link_label(value: object) -> Label:
    """networkx writes a tuple as a list. Anything but an integer or a string becomes its text."""
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value if type(value) in (int, str) else str(tuple(value) if isinstance(value, list) else value)
