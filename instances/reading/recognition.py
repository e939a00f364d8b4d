"""The formats that are read, and how a file shows that it is one of them."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from biconpart.instances.formats.grids import epanet, matpower, matpower_binary, pandapower, psse
from biconpart.instances.formats.network import Network
from biconpart.instances.formats.networks import (
    adjacency_list,
    cytoscape,
    dimacs,
    gexf,
    gml,
    graphml,
    instance_file,
    matrix,
    matrix_market,
    meshes,
    metis,
    node_link,
    pajek,
    sif,
    sndlib,
    tntp,
)
from biconpart.instances.formats.source import Source
from biconpart.instances.reading.foreign import refuse_foreign_text


@dataclass(frozen=True)
class Format:
    """A file is read as this if it shows the `sign`; failing any sign, if it has one of the `endings`."""

    read: Callable[[Source], Network]
    sign: Callable[[Source], object] = lambda source: False
    endings: tuple[str, ...] = ()
    names: str | None = None  # the attribute that names the nodes, unless --labels says otherwise
    declares_nodes: bool = True  # and does not merely name them in links
    mark: bytes | None = None  # the opening bytes, of a format that is not text


def _line(pattern: str) -> Callable[[Source], object]:
    return lambda source: re.search(pattern, source.head, re.MULTILINE)


def _json(source: Source) -> Network:
    is_ours = "format" in source.json or not node_link.is_node_link(source)
    return instance_file.read(source) if is_ours else node_link.read(source)


FORMATS = {
    "mat": Format(matpower_binary.read, mark=matpower_binary.MARK),
    "pandapower": Format(pandapower.read, pandapower.is_its_json),
    "cytoscape": Format(cytoscape.read, lambda source: "elements" in source.json_keys),
    "netjson": Format(meshes.read_netjson, meshes.is_netjson),
    "meshviewer": Format(meshes.read_meshviewer, meshes.is_meshviewer),
    "json": Format(_json, lambda source: source.json_keys, (".json",)),
    "graphml": Format(graphml.read, lambda source: source.xml_root == "graphml", (".graphml", ".xml")),
    "gexf": Format(gexf.read, lambda source: source.xml_root == "gexf"),
    "sndlib": Format(sndlib.read, sndlib.is_sndlib),
    "gml": Format(gml.read, _line(r'^[ \t]*(\w+ "[^"]*"\s+)*graph\s*\['), (".gml",), names="label"),
    "pajek": Format(pajek.read, _line(r"(?i)^[ \t]*\*vertices[ \t]+\d+"), names="label"),
    "mtx": Format(matrix_market.read, _line(r"(?i)\A\s*%+ ?MatrixMarket")),
    "matpower": Format(matpower.read, _line(r"^[ \t]*mpc\.(version|bus)\s*="), (".m",)),
    "psse": Format(psse.read, _line(psse.SIGN), (".raw",)),
    "epanet": Format(epanet.read, _line(r"(?i)^[ \t]*\[(title|junctions|reservoirs|pipes)\]")),
    "dimacs": Format(dimacs.read, _line(r"^p [a-z]+ \d+ \d+"), (".dimacs", ".col", ".clq", ".gr")),
    "tntp": Format(tntp.read, _line(tntp.SIGN)),
    "metis": Format(metis.read, endings=(".graph", ".metis")),
    "sif": Format(sif.read, sif.is_sif, declares_nodes=False),
    "adjlist": Format(
        adjacency_list.read, adjacency_list.is_adjacency_list, (".adjlist",), declares_nodes=False
    ),
    "matrix": Format(matrix.read),
}
TABLE = "edges"  # all else is a table of links, which tables/ reads


def recognise(source: Source) -> str:
    """The format's name, by the content where that tells, else by the ending. What is left is a table."""
    for name, format in FORMATS.items():
        if format.mark and re.match(format.mark, source.data):
            return name
    if source.book:
        return "pandapower" if pandapower.is_its_workbook(source) else TABLE
    if source.is_geojson:
        return TABLE
    if not source.xml_root and "format" not in source.json_keys:
        refuse_foreign_text(source)
    for name, format in FORMATS.items():
        if format.sign(source):
            return name
    if source.xml_root:
        refuse_foreign_text(source)
    return next((name for name, format in FORMATS.items() if source.ending in format.endings), TABLE)
