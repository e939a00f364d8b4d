"""GEXF, Gephi's own format. networkx's reader expands entities and knows only some versions."""

from xml.etree.ElementTree import Element

from biconpart.instances.doubts import doubt
from biconpart.instances.equipment import Equipment
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.columns import columns_of
from biconpart.instances.formats.network import Network, declared
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.numbers import looks_numeric
from biconpart.instances.formats.text.xml_documents import parse_xml, required
from biconpart.instances.links import indexed_edges

STARTS = ("start", "startopen", "timestamp", "timestamps", "intervals")
ENDS = ("end", "endopen", "timestamp", "timestamps", "intervals")


def read(source: Source) -> Network:
    source.require_xml_root("gexf", "GEXF")
    graphs = parse_xml(source.text).findall("graph")
    if len(graphs) != 1:
        raise InputError(f"it holds {len(graphs)} graphs; save the one that you want in a file of its own")
    (graph,) = graphs
    nodes, links = list(graph.iter("node")), list(graph.iter("edge"))
    if not source.options.keeps_all:
        _doubt_times(nodes + links)
    if any("pid" in node.attrib or node.find("nodes") is not None for node in nodes):
        warn("some nodes lie inside others; all are read as plain nodes")
    index = declared(required(node, "id") for node in nodes)
    directed = any(link.get("type", graph.get("defaultedgetype")) == "directed" for link in links)
    ends = [(required(link, "source"), required(link, "target")) for link in links]
    edges = indexed_edges(ends, index, directed, multigraph=True)
    described = [
        _drawn(node) | values for node, values in zip(nodes, _attributes(graph, "node", nodes), strict=True)
    ]
    return Network(
        list(index),
        edges,
        columns_of(described),
        columns_of(_attributes(graph, "edge", links)),
        Equipment.of(edges.pairs, key=[link.get("id", "") for link in links]),
    )


def _drawn(node: Element) -> dict[str, str | None]:
    position = node.find("position")
    axes = {} if position is None else {"x": position.get("x"), "y": position.get("y")}
    return axes | {"label": node.get("label")}


def _doubt_times(elements: list[Element]) -> None:
    """A graph that only grows is read as it stands at last, and so is one whose elements all end at once."""
    endings = {element: _times(element, ENDS) for element in elements}
    ending = [element for element in elements if endings[element]]
    changing = [
        element for element in elements if len({value.get("value") for value in _timed_states(element)}) > 1
    ]
    if (ending and len(set(endings.values())) > 1) or changing:
        element = (ending or changing)[0]
        doubt(
            f"the graph changes over time, as its {element.tag} {element.get('id')!r} does",
            {
                "for one moment, filter the graph by time in Gephi and export that": {},
                "for every node and link that it ever has": {"status": "none"},
            },
        )


def _times(element: Element, names: tuple[str, ...]) -> tuple[str, ...]:
    """The last of its own, or of its spells."""
    last = [element, *element.findall("spells/spell")][-1]
    return tuple(last.attrib[name] for name in names if name in last.attrib)


def _timed_states(element: Element) -> list[Element]:
    """Its values that hold for a time and are words or truth values, as states are."""
    values = element.findall("attvalues/attvalue")
    timed = (value for value in values if _times(value, STARTS + ENDS))
    return [
        value
        for value in timed
        if value.get("value") in ("0", "1") or not looks_numeric(value.get("value", ""))
    ]


def _attributes(graph: Element, kind: str, owners: list[Element]) -> list[dict[str, str]]:
    titles, defaults = {}, {}
    for attribute in graph.findall(f"attributes[@class='{kind}']/attribute"):
        title = titles[required(attribute, "id")] = attribute.get("title") or required(attribute, "id")
        if (default := attribute.findtext("default")) is not None:
            defaults[title] = default.strip()

    def named(value: Element) -> tuple[str, str]:
        key = value.get("for") or required(value, "id")
        return titles.get(key, key), value.get("value", "")

    return [defaults | dict(map(named, owner.findall("attvalues/attvalue"))) for owner in owners]
