"""GEXF, Gephi's own format. networkx's reader expands entities and knows only some versions."""

from xml.etree.ElementTree import Element

from biconpart.instances.equipment import Equipment
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.network import Network, declared
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.states import by_attribute
from biconpart.instances.formats.text.xml_documents import parse_xml, required
from biconpart.instances.links import indexed_edges

TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


def read(source: Source) -> Network:
    source.require_xml_root("gexf", "GEXF")
    graphs = parse_xml(source.text).findall("graph")
    if len(graphs) != 1:
        raise InputError(f"it holds {len(graphs)} graphs; save the one that you want in a file of its own")
    (graph,) = graphs
    nodes, links = list(graph.iter("node")), list(graph.iter("edge"))
    if any(TIMES & element.attrib.keys() for element in graph.iter() if element is not graph):
        warn("the graph changes over time; it is read with every node and link that it ever has")
    if any("pid" in node.attrib or node.find("nodes") is not None for node in nodes):
        warn("some nodes lie inside others; all are read as plain nodes")
    index = declared(required(node, "id") for node in nodes)
    directed = any(link.get("type", graph.get("defaultedgetype")) == "directed" for link in links)
    ends = [(required(link, "source"), required(link, "target")) for link in links]
    network = Network(list(index), indexed_edges(ends, index, directed), is_multigraph=True)
    network.equipment = Equipment.of(network.edges.pairs, key=[link.get("id", "") for link in links])
    network.link_attributes = by_attribute(_attributes(graph, "edge", links))
    for place, (node, values) in enumerate(zip(nodes, _attributes(graph, "node", nodes), strict=True)):
        position = node.find("position")
        drawn = {} if position is None else {"x": position.get("x"), "y": position.get("y")}
        for name, value in (drawn | {"label": node.get("label")} | values).items():
            network.set(name, place, value)
    return network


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
