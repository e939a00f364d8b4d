"""Formats that are known and not read. Naming them beats a misreading, or a misleading message."""

import re
from dataclasses import dataclass
from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.formats.source import Source

GEPHI = "open it in Gephi and export it as GraphML"
CYTOSCAPE = "open it in Cytoscape and export it as GraphML"
LINKS = "export its links as a CSV with the columns source and target"
OPENDSS = "load it with OpenDSSDirect.py, and save the two buses of each line and transformer as a CSV"
GNPY = "save the pairs of ROADMs that its fibres join as a CSV with the columns source and target"
UNPACK = "unpack it first; of packed files only gzip is read"


def _networkx(reader: str) -> str:
    return f"load it with networkx's {reader} and save it with write_graphml"


def _igraph(reader: str) -> str:
    return f"load it with igraph's Graph.{reader} and save it with write_graphml"


@dataclass(frozen=True)
class Foreign:
    """`sign` matches the opening bytes, or text. With `endings`, it counts only in a file that has one."""

    title: str
    advice: str
    sign: str | bytes
    endings: tuple[str, ...] = ()


BINARY = [
    Foreign("an old .xls workbook, or one with a password", "save it as .xlsx or CSV", rb"\xd0\xcf\x11\xe0"),
    Foreign(
        "an OpenDocument file",
        "save it as .xlsx or CSV",
        rb"(?s)PK\x03\x04.{26}mimetypeapplication/vnd.oasis",
    ),
    Foreign(
        "an EPANET project",
        "open it in EPANET and save it as .inp, with File > Export > Network",
        rb"(?s).{0,4}<EPANET\d>",
    ),
    Foreign("a Gephi project", GEPHI, rb"PK\x03\x04", (".gephi",)),
    Foreign("a Cytoscape session", CYTOSCAPE, rb"PK\x03\x04", (".cys",)),
    Foreign("a NumPy array", "save it with scipy.io.mmwrite", rb"(?s)\x93NUMPY|PK\x03\x04.{26}\w+\.npy"),
    Foreign("a zip archive", UNPACK, rb"PK\x03\x04", (".zip",)),
    Foreign("a bzip2, xz or 7z archive", UNPACK, rb"BZh\d1AY&SY|\xfd7zXZ|7z\xbc\xaf"),
    Foreign(
        "a Python pickle, which could run code",
        "load it yourself and save it as GraphML",
        rb"\x80[\x02-\x05]",
    ),
    Foreign(
        "an R data file", "load it in R and save it with igraph's write_graph", rb"RD[AXB]\d\n|X\n\0\0\0"
    ),
    Foreign(
        "a database or data frame",
        LINKS,
        rb"(?s)SQLite format(?! 3\0.{52}GP)|PAR1\x15|\x89HDF|CDF[\1\2]",
    ),
    Foreign(
        "a picture or a PDF", "export the network itself as GraphML", rb"\x89PNG|\xff\xd8\xff|%PDF-|%!PS"
    ),
]
TEXT = [
    Foreign(
        "a Graphviz DOT file",
        _networkx("nx_pydot.read_dot"),
        r'(?i)^[ \t]*(strict\s+)?(di)?graph(\s+("[^"]*"|[\w.]+))?\s*\{(?![\'}])',
    ),
    Foreign(
        "an OpenDSS script",
        OPENDSS,
        r"(?i)^[ \t]*(new|edit)[ \t]+(object[ \t]*=[ \t]*)?\"?"
        r"(circuit|line(code|geometry)?|load(shape)?|transformer|vsource|capacitor|reactor)\.\S",
    ),
    Foreign("an OpenDSS script", OPENDSS, r"\S", (".dss",)),
    Foreign("a GUESS GDF file", GEPHI, r"(?i)^(node|edge)def>"),
    Foreign("a UCINET DL file", GEPHI, r"(?i)\A\s*dl\b[\s,]+(n[rcm]?|format)\b[\s\S]*\bdata\s*:"),
    Foreign("a Netdraw VNA file", GEPHI, r"(?i)^\*(node|tie) (data|properties)"),
    Foreign("a Tulip file", GEPHI, r"\A\s*\(tlp\b"),
    Foreign("a LEDA file", _networkx("read_leda"), r"^LEDA\.GRAPH"),
    Foreign("an LGL file", _igraph("Read_Lgl"), r"\A# \S+\n", (".lgl",)),
    Foreign("an LGL file", _igraph("Read_Lgl"), r"\A# \S+\n(?:(?:# \S+|[^\s,;|]+(?: \d+\.\d+)?)\n){2,}+.*\Z"),
    Foreign(
        "an LGL file",
        _igraph("Read_Lgl"),
        r"\A# \S+\n(\S+ \S+\n){0,50}?([^\s#]+) [\d.]+\n(\S+ \S+\n){0,200}?# \2$",
    ),
    Foreign(
        "a graph6 or sparse6 file", _networkx("read_graph6 or read_sparse6"), r"\A>>(di)?(graph|sparse)6<<"
    ),
    Foreign(
        "a graph6 or sparse6 file",
        _networkx("read_graph6 or read_sparse6"),
        r"\A[:&]?[?-~]+$",
        (".g6", ".s6", ".d6", ".graph6", ".sparse6"),
    ),
    Foreign(
        "a multi-line adjacency list",
        _networkx("read_multiline_adjlist"),
        r"\A(#.*\n)*(.+[ ,\t]0\n)*.+[ ,\t]\d+\n[^#\n]+[ ,\t]\{.*\}$",
    ),
    Foreign(
        "a Trivial Graph Format file",
        "open it in yEd and save it as GraphML",
        r"\A(\d+( [^\d\s].*)?\n)++#\n\d+ \d+",
    ),
    Foreign("a Trivial Graph Format file", "open it in yEd and save it as GraphML", r"^#$", (".tgf",)),
    Foreign("a Cytoscape nested network file", CYTOSCAPE, r"^\S+\s+\S+\s+\S+\s+\S+$", (".nnf",)),
    Foreign("a Cytoscape CX file", CYTOSCAPE, r'\A\s*\[\s*\{\s*"(CXVersion|numberVerification|metaData)"'),
    Foreign(
        "TopoJSON, or GeoJSON that is no FeatureCollection",
        "open it in a GIS and export it as GeoJSON",
        r'\A\s*\{[\s\S]*"type"\s*:\s*"(Feature|Topology)"',
    ),
    Foreign("a networkx tree in JSON", _networkx("tree_graph"), r'\A\s*\{[^{}\[]*"children"\s*:\s*\['),
    Foreign("a JSON list", LINKS, r'\A\s*\[\s*(\{\s*"|\[\s*["\d])'),
    Foreign(
        "a YAML file",
        "load it in Python and save it as GraphML",
        r"\A\s*(%YAML|!!python/|(---\n)?(nodes|edges|links):\n\s*- )",
    ),
    Foreign(
        "a TSPLIB or SteinLib file",
        LINKS,
        r"(?i)^(NODE_COORD|EDGE_(DATA|WEIGHT))_SECTION|\A33D32945|^SECTION Graph",
    ),
    Foreign(
        "a LaTeX drawing", "save the graph itself with networkx's write_graphml", r"\\begin\{tikzpicture\}"
    ),
    Foreign(
        "a drawing in text", "save the graph itself with networkx's write_graphml", r"\A(╙──|╟──|\+--) \S"
    ),
]
XML_ROOTS = {
    "graph": ("an XGMML file", CYTOSCAPE),
    "sbml": ("an SBML file", CYTOSCAPE),
    "entryset": ("a PSI-MI file", CYTOSCAPE),
    "rdf": ("an RDF file, such as BioPAX or CIM", LINKS),
    "kml": ("a KML file", "open it in a GIS and export it as GeoJSON"),
    "osm": ("an OpenStreetMap file", LINKS),
    "svg": ("a picture", "export the network itself as GraphML"),
    "html": ("a web page", "download the file itself, and not the page that shows it"),
    "workbook": ("an Excel 2003 XML workbook", "save it as .xlsx or CSV"),
}


def refuse_foreign_bytes(source: Source) -> None:
    _refuse(BINARY, source, source.data[:100])


def refuse_foreign_text(source: Source) -> None:
    if source.xml_root:
        unknown = (f"XML of an unknown kind, <{source.xml_root}>", "convert it to GraphML or GEXF")
        raise _refusal(*XML_ROOTS.get(source.xml_root, unknown))
    if {"elements", "connections"} <= source.json_keys:
        raise _refusal("a GNPy network", GNPY)
    if {"options", "nodes", "links", "controls"} <= source.json_keys:
        raise _refusal("a WNTR model", "load it with wntr.network.read_json and save it with write_inpfile")
    _refuse(TEXT, source, source.head)


def _refuse(formats: list[Foreign], source: Source, opening: Any) -> None:
    for foreign in formats:
        find = re.match if isinstance(opening, bytes) else re.search
        if source.ending in (foreign.endings or (source.ending,)) and find(
            foreign.sign, opening, re.MULTILINE
        ):
            raise _refusal(foreign.title, foreign.advice)


def _refusal(title: str, advice: str) -> InputError:
    return InputError(f"it is {title}, and that is not read; {advice}")
