"""GML as it is published. networkx refuses repeated links, missing or repeated labels, and accents."""

import html
import re
from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.formats.networks.network import Network
from biconpart.instances.instance import Label, indexed_edges

Record = list[tuple[str, Any]]

TOKEN = re.compile(r'#[^\n]*|(\])|([^\s\[\]"]+)\s*(?:(\[)|"([^"]*)"|(?<=\s)([^\s\[\]"]+))|(\S)')
MOST_DEPTH = 50


def read_gml(text: str) -> Network:
    graph = next((value for key, value in _parse(text) if key == "graph" and isinstance(value, list)), None)
    if graph is None:
        raise InputError("the file holds no GML graph")
    nodes = [dict(value) for key, value in graph if key == "node" and isinstance(value, list)]
    links = (dict(value) for key, value in graph if key == "edge" and isinstance(value, list))
    ids = [node.get("id") for node in nodes]
    if not all(isinstance(node_id, str) for node_id in ids):
        raise InputError("a node has no id")
    index: dict[Label, int] = {node_id: place for place, node_id in enumerate(ids)}
    if len(index) < len(ids):
        raise InputError("two nodes have the same id")
    edges = indexed_edges(
        ((link.get("source"), link.get("target")) for link in links), index, ("directed", "1") in graph
    )
    network = Network(list(index), edges)
    for place, node in enumerate(nodes):
        graphics = node.get("graphics")
        for key, value in [*(graphics if isinstance(graphics, list) else []), *node.items()]:
            if isinstance(value, str):
                network.set(key, place, value)
    return network


def _parse(text: str) -> Record:
    stack: list[Record] = [[]]
    for token in TOKEN.finditer(text):
        close, key, opening, quoted, bare, stray = token.groups()
        if opening:
            record: Record = []
            stack[-1].append((key.lower(), record))
            stack.append(record)
        elif key:
            stack[-1].append((key.lower(), bare or html.unescape(quoted)))
        elif close:
            stack.pop()
        if stray or not 0 < len(stack) < MOST_DEPTH:
            raise InputError(f"it is not valid GML at line {text.count(chr(10), 0, token.start()) + 1}")
    if len(stack) > 1:
        raise InputError("the GML is cut short: a bracket is left open")
    return stack[0]
