"""Picks the reader for a file."""

import re
import warnings
from collections import Counter
from collections.abc import Callable

from biconpart.instances.errors import InputError, InputWarning
from biconpart.instances.formats.networks.edge_list import read_edge_list
from biconpart.instances.formats.networks.gml import read_gml
from biconpart.instances.formats.networks.graphml import read_graphml
from biconpart.instances.formats.networks.json_graphs import read_json_graph
from biconpart.instances.formats.networks.matpower import read_matpower
from biconpart.instances.formats.networks.network import Network, ReadOptions
from biconpart.instances.formats.networks.node_table import add_node_table
from biconpart.instances.formats.numbered import read_dimacs, read_metis
from biconpart.instances.formats.text.files import PathLike, blaming, decode, read_bytes, require_size, suffix
from biconpart.instances.formats.text.rows import split_rows
from biconpart.instances.formats.text.workbook import NODE_SHEETS, Workbook
from biconpart.instances.garbage import collection_paused

ZIP_MARK, OLD_EXCEL_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

READERS: dict[str, Callable[[str], Network]] = {
    "json": read_json_graph,
    "graphml": read_graphml,
    "gml": read_gml,
    "metis": read_metis,
    "dimacs": read_dimacs,
    "matpower": read_matpower,
}
SUFFIXES = {
    "edges": (".csv", ".tsv", ".edges", ".edgelist"),
    "json": (".json",),
    "graphml": (".graphml", ".xml"),
    "gml": (".gml",),
    "metis": (".graph", ".metis"),
    "dimacs": (".dimacs", ".col", ".clq", ".gr"),
    "matpower": (".m",),
}
SIGNS = {
    "json": r'\A\s*\{\s*"',
    "graphml": r"\A\s*<(\?xml|graphml)",
    "gml": r"(?m)^[ \t]*graph\s*\[",
    "dimacs": r"(?m)^p [a-z]+ \d+ \d+",
    "matpower": r"mpc\.(version|bus)\s*=",
}


@collection_paused()
def read_network(path: PathLike, node_table: PathLike | None, options: ReadOptions) -> Network:
    if options.format not in (None, *SUFFIXES):
        raise InputError(f"there is no format {options.format!r}; choose from {', '.join(SUFFIXES)}")
    with blaming(path):
        network = _read_graph(path, options, own_node_sheet=node_table is None)
        require_size(len(network.nodes), len(network.edges.pairs))
    if node_table is not None:
        with blaming(node_table):
            data = read_bytes(node_table)
            if data.startswith(ZIP_MARK):
                book = Workbook(data)
                add_node_table(network, book.rows(book.named(NODE_SHEETS) or book.names[0]))
            else:
                add_node_table(network, split_rows(decode(data, options.encoding), options.delimiter))
    return network


def _read_graph(path: PathLike, options: ReadOptions, own_node_sheet: bool) -> Network:
    data = read_bytes(path)
    if data.startswith(OLD_EXCEL_MARK):
        raise InputError("old .xls workbooks and those with a password are not read; save it as .xlsx or CSV")
    if data.startswith(ZIP_MARK):
        book = Workbook(data)
        network = read_edge_list(book.rows(book.link_sheet(options.sheet)), options)
        if own_node_sheet and (sheet := book.named(NODE_SHEETS)):
            add_node_table(network, book.rows(sheet))
        return network
    text = decode(data, options.encoding)
    by_suffix = (name for name, suffixes in SUFFIXES.items() if suffix(path) in suffixes)
    by_content = (name for name, sign in SIGNS.items() if re.search(sign, text[:20_000]))
    kind = options.format or next(by_suffix, None) or next(by_content, "edges")
    network = (
        read_edge_list(split_rows(text, options.delimiter), options)
        if kind == "edges"
        else READERS[kind](text)
    )
    if options.labels or (kind == "gml" and "label" in network.attributes):
        _rename(network, options.labels or "label")
    return network


def _rename(network: Network, attribute: str) -> None:
    """Name nodes by an attribute. A node without it keeps its id, and a repeated name gets "#id" added."""
    if attribute not in network.attributes:
        raise InputError(
            f"no node has the attribute {attribute!r}; there are: {', '.join(network.attributes) or 'none'}"
        )
    names = [str(network.attributes[attribute].get(place, node)) for place, node in enumerate(network.nodes)]
    uses = Counter(names)
    network.nodes = [
        name if uses[name] == 1 else f"{name}#{node}" for name, node in zip(names, network.nodes, strict=True)
    ]
    if repeats := [node for node, name in zip(network.nodes, names, strict=True) if uses[name] > 1]:
        message = f"{len(repeats)} nodes share a label, so their ids were added, as in {repeats[0]!r}"
        warnings.warn(message, InputWarning, stacklevel=2)
