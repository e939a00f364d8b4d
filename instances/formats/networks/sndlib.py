"""SNDlib's networks, as XML and in its native text."""

import re

from biconpart.instances.coordinates import LONLAT
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.columns import columns_of
from biconpart.instances.formats.network import Network, declared
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.xml_documents import parse_xml, required
from biconpart.instances.links import indexed_edges

Place = tuple[str, str | None, str | None]  # a node, and its x and y
Content = tuple[list[Place], list[tuple[str, str]], int]  # nodes, links, and the number of demands

NODE = re.compile(r"([^\s()]+)(?:\s*\(\s*(?:(\S+)\s+([^\s)]+)\s*)?\))?")
LINK = re.compile(r"[^\s()]+\s*\(\s*(\S+)\s+([^\s)]+)\s*\).*")


def is_sndlib(source: Source) -> bool:
    if source.xml_root:
        return source.xml_root == "network" and "networkStructure" in source.head
    return bool(re.search(r"(?m)\A\s*\?SNDlib native|^NODES\s*\($", source.head))


def read(source: Source) -> Network:
    source.require_xml_root("network", "an SNDlib network")
    places, links, demands = _from_xml(source.text) if source.xml_root else _from_native(source.text)
    if not places:
        raise InputError("it holds no SNDlib nodes; a model or a solution is not a network")
    if demands:
        warn(f"the {demands} demand(s) between pairs of nodes are not used; give node weights with --nodes")
    index = declared(node for node, _, _ in places)
    is_a_map = re.search(r'coordinatesType="geographical"|<longitude>', source.head)
    return Network(
        list(index),
        indexed_edges(links, index, multigraph=True),
        columns_of([{"x": x, "y": y} for _, x, y in places]),
        coordinates=LONLAT if is_a_map else None,
    )


def _from_xml(text: str) -> Content:
    root = parse_xml(text)
    places = [
        (required(node, "id"), node.findtext("coordinates/x"), node.findtext("coordinates/y"))
        for node in root.findall("networkStructure/nodes/node")
    ]
    links = [
        (link.findtext("source", "").strip(), link.findtext("target", "").strip())
        for link in root.findall("networkStructure/links/link")
    ]
    return places, links, len(root.findall("demands/demand"))


def _from_native(text: str) -> Content:
    sections: dict[str, list[tuple[int, str]]] = {"NODES": [], "LINKS": [], "DEMANDS": []}
    section, depth = "", 0
    for number, line in enumerate(text.split("\n"), 1):
        line = line.partition("#")[0].strip()
        if not depth and line and not line.startswith("?"):
            if not re.fullmatch(r"\w+\s*\(\s*\)?", line):
                raise InputError(f"line {number} opens no SNDlib section: {line[:60]!r}")
            section = line.partition("(")[0].strip()
        elif depth and line not in ("", ")"):
            sections.get(section, []).append((number, line))
        depth += line.count("(") - line.count(")")
    if depth:
        raise InputError(f"the section {section} is cut short")
    places = [(node[1], node[2], node[3]) for node in _matches(NODE, sections["NODES"], "node")]
    links = [(link[1], link[2]) for link in _matches(LINK, sections["LINKS"], "link")]
    return places, links, len(sections["DEMANDS"])


def _matches(pattern: re.Pattern[str], lines: list[tuple[int, str]], kind: str) -> list[re.Match[str]]:
    matches = []
    for number, line in lines:
        if not (found := pattern.fullmatch(line)):
            raise InputError(f"line {number} is not an SNDlib {kind}: {line[:60]!r}")
        matches.append(found)
    return matches
