"""GML as it is published. networkx refuses repeated links, missing or repeated labels, and accents."""

import html
import html.entities
import re
from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.formats.columns import columns_of
from biconpart.instances.formats.network import Network, declared
from biconpart.instances.formats.source import Source
from biconpart.instances.links import indexed_edges

Record = list[tuple[str, Any]]

TOKEN = re.compile(r'#[^\n]*|(\])|([^\s\[\]"]+)\s*(?:(\[)|"([^"]*)"|(?<=\s)([^\s\[\]"]+))|(\S)')
ENTITY = re.compile(r"&(#\d{1,7};|#[xX][\da-fA-F]{1,6};|\w+;)")
MOST_DEPTH = 50


def read(source: Source) -> Network:
    graphs = [value for key, value in _parse(source.text) if key == "graph" and isinstance(value, list)]
    if not graphs:
        raise InputError("the file holds no GML graph; if it is a list of links, set --format edges")
    if len(graphs) > 1:
        raise InputError("it holds more than one graph; save the one that you want in a file of its own")
    (graph,) = graphs
    nodes = [dict(value) for key, value in graph if key == "node" and isinstance(value, list)]
    links = [dict(value) for key, value in graph if key == "edge" and isinstance(value, list)]
    if not all(isinstance(node.get("id"), str) for node in nodes):
        raise InputError("a node has no id")
    index = declared(node["id"] for node in nodes)
    ends = ((link.get("source"), link.get("target")) for link in links)
    edges = indexed_edges(ends, index, ("directed", "1") in graph, ("multigraph", "1") in graph)
    return Network(
        list(index), edges, columns_of(list(map(_texts, nodes))), columns_of(list(map(_texts, links)))
    )


def _texts(record: dict[str, Any]) -> dict[str, str]:
    """With those of its graphics, which hold a node's position."""
    graphics = record.get("graphics")
    entries = [*(graphics if isinstance(graphics, list) else []), *record.items()]
    return {key: value for key, value in entries if isinstance(value, str)}


def _character(entity: re.Match[str]) -> str:
    """Only whole entities: html.unescape alone finds "&not" in "B&notes"."""
    return html.unescape(entity[0]) if entity[1][0] == "#" else html.entities.html5.get(entity[1], entity[0])


def _parse(text: str) -> Record:
    stack: list[Record] = [[]]
    for token in TOKEN.finditer(text):
        close, key, opening, quoted, bare, stray = token.groups()
        if opening:
            record: Record = []
            stack[-1].append((key.lower(), record))
            stack.append(record)
        elif key:
            stack[-1].append((key.lower(), bare or ENTITY.sub(_character, quoted)))
        elif close:
            stack.pop()
        if stray or not 0 < len(stack) < MOST_DEPTH:
            raise InputError(f"it is not valid GML at line {text.count(chr(10), 0, token.start()) + 1}")
    if len(stack) > 1:
        raise InputError("the GML is cut short: a bracket is left open")
    return stack[0]
