"""Picks the reader for a file, and does what is the same for every format."""

import os
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from biconpart.instances.coordinates import require_coordinates
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.grids.pandapower import from_object, is_pandapower
from biconpart.instances.formats.layers.geometry import has_geometry, with_position_columns
from biconpart.instances.formats.layers.points import add_points
from biconpart.instances.formats.layers.snapping import snap
from biconpart.instances.formats.network import Labels, Network, ReadOptions
from biconpart.instances.formats.ratings import add_ratings
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.states import cut_off_dead_nodes, leave_out_dead_links
from biconpart.instances.formats.tables import points
from biconpart.instances.formats.tables.matrix import is_matrix
from biconpart.instances.formats.tables.node_table import add_node_table, node_rows
from biconpart.instances.formats.tables.point_signs import position_columns
from biconpart.instances.formats.text.files import PathLike, blaming, require_size
from biconpart.instances.formats.text.names import plain_name
from biconpart.instances.formats.text.rows import Rows
from biconpart.instances.formats.text.workbook import NODE_SHEETS
from biconpart.instances.garbage import collection_paused
from biconpart.instances.library.catalogue import locate
from biconpart.instances.reading.columns import ColumnChoice
from biconpart.instances.reading.foreign import refuse_foreign_bytes
from biconpart.instances.reading.joining import REVERSES, join, settle_circuits
from biconpart.instances.reading.recognition import FORMATS, recognise


def title_of(path: Any) -> PathLike:
    return "pandapower" if is_pandapower(path) else path


@collection_paused()
def read_network(
    path: Any,
    node_tables: PathLike | Iterable[PathLike] | None,
    options: ReadOptions,
    more_links: Iterable[PathLike] = (),
) -> Network:
    if options.format not in (None, *FORMATS):
        raise InputError(f"there is no format {options.format!r}; choose from {', '.join(sorted(FORMATS))}")
    if options.reverse not in (None, *REVERSES):
        raise InputError(f"--reverse takes same or parallel, not {options.reverse!r}")
    if not isinstance(options.ties, bool):
        raise InputError(f"ties must be true or false, not {options.ties!r}")
    require_coordinates(options.coordinates)
    if isinstance(options.dead, str):
        options = replace(options, dead=options.dead.split(","))
    tables = [node_tables] if isinstance(node_tables, str | os.PathLike) else list(node_tables or ())
    own = [] if is_pandapower(path) else _sources(path, options)
    others = _further_sources(title_of(path), more_links, options)
    networks = [from_object(path, options)] if is_pandapower(path) else []
    networks += _read_all(own + others, options)
    network, path = networks[0], title_of(path)
    # A node table uses the names that the file gives, unless it gives them itself.
    renamed = _rename(network, options.labels or network.named_by)
    with blaming(path):
        _join_all(networks, options)
        network.coordinates = options.coordinates or network.coordinates
        if network.lines:
            snap(network, options.snap)
        elif options.snap is not None:
            raise InputError("--snap is for a layer of lines whose ends no columns name")
        if not tables and own and network.is_table and (rows := _own_node_table(network, own[0])):
            _add_nodes(network, rows, options)
    for table in tables:
        with blaming(table):
            source = Source(table, replace(options, sheet=None))
            refuse_foreign_bytes(source)
            before = dict(network.attributes)
            _add_nodes(network, node_rows(source), options)
            new = [name for name, values in network.attributes.items() if values is not before.get(name)]
            if repeated := [name for name in new if name in network.files]:
                warn(f"the column {repeated[0]!r} of {table} replaces that of {network.files[repeated[0]]}")
            network.files |= dict.fromkeys(new, table)
    with blaming(path):
        if options.labels and not renamed and not _rename(network, options.labels):
            known = ", ".join(network.attributes) or "none"
            raise InputError(f"no node has the attribute {options.labels!r}; there are: {known}")
        cut_off_dead_nodes(network, options)
    return network


def _sources(path: PathLike, options: ReadOptions) -> list[Source]:
    """The file, or each of its sheets that --sheet names."""
    with blaming(path):
        source = Source(locate(path), options)
        refuse_foreign_bytes(source)
        book = source.book
        if not (book and options.sheet and "," in options.sheet) or book.named([plain_name(options.sheet)]):
            return [source]
        sheets = dict.fromkeys(book.link_sheet(name) for name in options.sheet.split(","))
        return [source.with_options(sheet=sheet) for sheet in sheets]


def _further_sources(first: PathLike, paths: Iterable[PathLike], options: ReadOptions) -> list[Source]:
    seen, sources = {os.path.realpath(first)}, []
    for path in [paths] if isinstance(paths, str | os.PathLike) else paths:
        if os.path.realpath(path) in seen:
            raise InputError(f"{path}: it is given twice, which would double each of its links")
        seen.add(os.path.realpath(path))
        # The format, the sheet and the radius are those of the main file.
        sources += _sources(path, replace(options, format=None, sheet=None, radius=None))
    return sources


def _read_all(sources: list[Source], options: ReadOptions) -> list[Network]:
    choice, networks = ColumnChoice(options.columns, len(sources)), []
    for number, source in enumerate(sources):
        source.stands_alone = len(sources) == 1
        with blaming(source.path):
            name = source.options.format or recognise(source)
            if name == "edges":
                source.options = replace(source.options, columns=choice.pair_for(source, number))
            networks.append(_read(source, name))
    choice.require_all_used()
    return networks


def _read(source: Source, name: str) -> Network:
    options = source.options
    if options.radius is not None:
        if name != "edges" or options.format:
            raise InputError(
                f"--radius needs a table of positions, and this is read as {name}, which has its own links"
            )
        name, network = "positions", points.read(source)
    else:
        if (
            name == "edges"
            and not (options.format or options.columns)
            and not has_geometry(source.rows)
            and is_matrix(source.rows)
        ):
            name = "matrix"
        network = FORMATS[name].read(source)
        network.named_by = FORMATS[name].names
    require_size(len(network.nodes), len(network.edges.pairs))
    sheet = f", sheet {source.sheet}" if name in ("edges", "matrix") and source.book else ""
    columns = f" ({', '.join(network.ends)})" if network.ends else ""
    network.origins = [f"{Path(source.path).name}{sheet} as {name}{columns}"]
    network.is_table = name in ("edges", "matrix")
    return network


def _join_all(networks: list[Network], options: ReadOptions) -> None:
    for network in networks:
        add_ratings(network, options)
    leave_out_dead_links(networks, options)
    for network in networks:
        settle_circuits(network, options.reverse)
    for other in networks[1:]:
        _rename(other, other.named_by)
        known = Labels(networks[0].nodes)
        if (
            other.nodes
            and not (other.lines and options.snap)
            and not any(known.find(node) in known.index for node in other.nodes)
        ):
            warn(f"{other.origins[0]} has no node in common with the other links")
        join(networks[0], other)


def _own_node_table(network: Network, source: Source) -> Rows | None:
    """The points among a layer's lines, or the sheet of nodes in a workbook."""
    if network.point_rows:
        return with_position_columns(network.point_rows)
    sheet = source.book.named(NODE_SHEETS) if source.book else None
    return with_position_columns(source.book.rows(sheet)) if source.book and sheet else None


def _add_nodes(network: Network, rows: Rows, options: ReadOptions) -> None:
    if network.lines and (axes := position_columns(rows.cells[0] if rows.cells else ())):
        add_points(network, rows, axes, options)
    else:
        add_node_table(network, rows, options.node_column)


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
    network.places = {renamed[node]: point for node, point in network.places.items() if node in renamed}
    network.roots = network.roots and [renamed.get(root, root) for root in network.roots]
    if repeats := [node for node, name in zip(network.nodes, names, strict=True) if uses[name] > 1]:
        warn(f"{len(repeats)} nodes share a label, so their ids were added, as in {repeats[0]!r}")
    return True
