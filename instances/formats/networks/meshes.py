"""The maps of wireless meshes: NetJSON, and Freifunk's meshviewer. Both are nested node-link data."""

from dataclasses import replace
from typing import Any

from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.network import Network
from biconpart.instances.formats.networks.node_link import ENDS, flattened, node_link_network
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.json_documents import listed

INFINITE_COST = 2**22  # as OLSR marks a broken link


def is_netjson(source: Source) -> bool:
    return "type" in source.json_keys and source.json["type"] in ("NetworkGraph", "NetworkCollection")


def is_meshviewer(source: Source) -> bool:
    nodes = source.json["nodes"] if "nodes" in source.json_keys else None
    first = nodes[0] if isinstance(nodes, list) and nodes else None
    return isinstance(first, dict) and "node_id" in first and "id" not in first


def read_netjson(source: Source) -> Network:
    document = source.json
    if document.get("type") == "NetworkCollection":
        graphs = [
            item for item in flattened(listed(document, "collection")) if item.get("type") == "NetworkGraph"
        ]
        if len(graphs) != 1:
            raise InputError(
                f"it holds {len(graphs)} graphs; save the one that you want in a file of its own"
            )
        document = graphs[0]
    nodes = flattened(listed(document, "nodes"), "properties", "location")
    links = [
        link | {"link_quality": 0} if _number(link.get("cost")) >= INFINITE_COST else link
        for link in flattened(listed(document, "links"))
    ]
    return _mesh(nodes, links)


def read_meshviewer(source: Source) -> Network:
    """Gateways that are online are the roots."""
    nodes = flattened(listed(source.json, "nodes"), "location")
    if not all(isinstance(node.get("node_id"), str | int) for node in nodes):
        raise InputError("every node of a meshviewer file needs a 'node_id'")
    if "links" not in source.json:
        raise InputError("it lists nodes and no links; give the map's meshviewer.json")
    known = {str(node["node_id"]) for node in nodes}
    listed_links = flattened(listed(source.json, "links"))
    links = [link for link in listed_links if all(end not in link or str(link[end]) in known for end in ENDS)]
    if len(links) < len(listed_links):
        warn(f"left out {len(listed_links) - len(links)} link(s) to nodes that the map does not list")
    for link in links:  # a quality of 0 on one side means only that this side has not reported
        if qualities := [_number(link.pop(side)) for side in ("source_tq", "target_tq") if side in link]:
            link["link_quality"] = max(qualities)
    network = _mesh([node | {"id": node["node_id"]} for node in nodes], links)
    gateways = [node["node_id"] for node in nodes if node.get("is_gateway") and node.get("is_online", True)]
    return replace(network, terms={"roots": gateways}) if gateways else network


def _mesh(nodes: list[dict[str, Any]], links: list[dict[str, Any]]) -> Network:
    """Both ends of a link may report it."""
    network = node_link_network({"nodes": nodes, "links": links})
    return replace(network, edges=replace(network.edges, reverse="same"))


def _number(value: object) -> float:
    return value if isinstance(value, int | float) else 1.0
