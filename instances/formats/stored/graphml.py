"""Writes a graph as GraphML."""

import math
import re
from xml.sax.saxutils import escape, quoteattr

from biconpart.instances.coordinates import LONLAT, WGS84
from biconpart.instances.errors import InputError
from biconpart.instances.instance import Instance, Label

NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def graphml_text(instance: Instance, attributes: dict[str, dict[Label, object]]) -> str:
    """The graph with the given node attributes, each typed by its first value."""
    ids = [quoteattr(str(node)) for node in instance.nodes]
    if NOT_IN_XML.search("".join(ids)):
        raise InputError("a node's name holds a control character, which GraphML cannot store")
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    ]
    for name, values in attributes.items():
        kind = {bool: "boolean", str: "string"}.get(type(next(iter(values.values()), "")), "double")
        lines.append(f'<key id="{name}" for="node" attr.name="{name}" attr.type="{kind}"/>')
    is_on_earth = instance.coordinates == LONLAT
    if is_on_earth:
        lines.append('<key id="crs" for="graph" attr.name="crs" attr.type="string"/>')
    lines.append('<graph edgedefault="undirected">')
    if is_on_earth:
        lines.append(f'<data key="crs">{WGS84}</data>')
    for node, node_id in zip(instance.nodes, ids, strict=True):
        data = (
            f'<data key="{name}">{_value(values[node])}</data>'
            for name, values in attributes.items()
            if node in values
        )
        lines.append(f"<node id={node_id}>{''.join(data)}</node>")
    lines += [f"<edge source={ids[u]} target={ids[v]}/>" for u, v in instance.circuits.tolist()]
    return "\n".join([*lines, "</graph>", "</graphml>", ""])


def _value(value: object) -> str:
    if value == math.inf:
        return "Infinity"  # which both Java and Python read
    return str(value).lower() if isinstance(value, bool) else escape(str(value))
