"""Picks the reader for a file, and does what is the same for every format."""

from collections import Counter

from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.networks.foreign import refuse_foreign_bytes, refuse_foreign_text
from biconpart.instances.formats.networks.matrix import is_matrix
from biconpart.instances.formats.networks.network import Network, ReadOptions
from biconpart.instances.formats.networks.node_table import add_node_table
from biconpart.instances.formats.networks.service import leave_out_dead_links
from biconpart.instances.formats.networks.source import Source
from biconpart.instances.formats.networks.table import FORMATS, Format
from biconpart.instances.formats.text.files import PathLike, blaming, require_size
from biconpart.instances.formats.text.names import plain_name
from biconpart.instances.formats.text.workbook import NODE_SHEETS
from biconpart.instances.garbage import collection_paused


@collection_paused()
def read_network(path: PathLike, node_table: PathLike | None, options: ReadOptions) -> Network:
    if options.format not in (None, *FORMATS):
        raise InputError(f"there is no format {options.format!r}; choose from {', '.join(sorted(FORMATS))}")
    with blaming(path):
        source = Source(path, options)
        refuse_foreign_bytes(source)
        format = FORMATS[options.format] if options.format else _recognise(source)
        network = format.read(source)
        require_size(len(network.nodes), len(network.edges.pairs))
        # A node table uses the names that the file gives, unless it gives them itself.
        renamed = _rename(network, options.labels or format.names)
        if node_table is None and source.book and (sheet := source.book.named(NODE_SHEETS)):
            add_node_table(network, source.book.rows(sheet))
    if node_table is not None:
        with blaming(node_table):
            table = Source(node_table, options)
            refuse_foreign_bytes(table)
            book = table.book
            add_node_table(
                network, book.rows(book.named(NODE_SHEETS) or book.names[0]) if book else table.rows
            )
    with blaming(path):
        if options.labels and not renamed and not _rename(network, options.labels):
            known = ", ".join(network.attributes) or "none"
            raise InputError(f"no node has the attribute {options.labels!r}; there are: {known}")
        leave_out_dead_links(network, options.status)
    return network


def _recognise(source: Source) -> Format:
    """By its content where that tells, else by its ending. What is left is a table."""
    if not source.book:
        if not source.xml_root and "format" not in source.json_keys:
            refuse_foreign_text(source)
        for format in FORMATS.values():
            if format.sign(source):
                return format
        if source.xml_root:
            refuse_foreign_text(source)
        for format in FORMATS.values():
            if source.ending in format.endings:
                return format
    return FORMATS["matrix" if source.options.columns is None and is_matrix(source.rows) else "edges"]


def _rename(network: Network, attribute: str | None) -> bool:
    """Name nodes by an attribute. A node without it keeps its id, and a repeated name gets "#id" added."""
    alike = (name for name in network.attributes if attribute and plain_name(name) == plain_name(attribute))
    values = network.attributes.get(attribute or "") or network.attributes.get(next(alike, ""))
    if not values:
        return False
    names = [str(values.get(place, node)) for place, node in enumerate(network.nodes)]
    uses = Counter(names)
    renamed = {
        node: name if uses[name] == 1 else f"{name}#{node}"
        for name, node in zip(names, network.nodes, strict=True)
    }
    network.nodes = [renamed[node] for node in network.nodes]
    network.roots = network.roots and [renamed.get(root, root) for root in network.roots]
    if repeats := [node for node, name in zip(network.nodes, names, strict=True) if uses[name] > 1]:
        warn(f"{len(repeats)} nodes share a label, so their ids were added, as in {repeats[0]!r}")
    return True
