"""Reads the files of links, each in its own format, and finds the schema of their columns."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from biconpart.instances.coordinates import named_by
from biconpart.instances.errors import InputError
from biconpart.instances.formats.network import Network, ReadOptions
from biconpart.instances.formats.networks.matrix import is_matrix
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.files import PathLike, blaming, require_size
from biconpart.instances.formats.text.names import plain_name
from biconpart.instances.formats.text.rows import HEADER_ROWS, Rows
from biconpart.instances.formats.text.workbook import NODE_SHEETS
from biconpart.instances.library.catalogue import locate
from biconpart.instances.reading.foreign import refuse_foreign_bytes
from biconpart.instances.reading.layers.drawing import END_COLUMNS, Drawing
from biconpart.instances.reading.layers.layer import (
    Layer,
    UnreadableGeometryError,
    layer_of,
    points_as_columns,
)
from biconpart.instances.reading.layers.points import places_of_named_ends
from biconpart.instances.reading.recognition import FORMATS, TABLE, recognise
from biconpart.instances.reading.schema.links import LinkSchema, link_schema
from biconpart.instances.reading.schema.presets import PANDAPOWER_SWITCHES
from biconpart.instances.reading.tables.column_choice import ColumnChoice
from biconpart.instances.reading.tables.layout import familiar_ends
from biconpart.instances.reading.tables.links import LinkTable, find_links, network_of
from biconpart.instances.reading.tables.nodes import NodeTable, node_rows
from biconpart.instances.reading.tables.points import read_points
from biconpart.instances.reading.tables.switches import Switches, bus_switches, with_switches


@dataclass(frozen=True)
class LinkFile:
    """`origin` says how it was read, in words."""

    path: PathLike
    network: Network
    schema: LinkSchema
    origin: str
    declares_nodes: bool = True  # and does not merely name them in its links
    named_by: str | None = None  # the column that names its nodes, unless --labels says otherwise
    places: NodeTable | None = None  # where its lines put the nodes
    own_nodes: Rows | None = field(
        default=None, repr=False
    )  # a sheet of nodes, or the points among its lines


def sources_of(path: PathLike, options: ReadOptions, has_loads: bool = True) -> list[Source]:
    """The file, or each of its sheets that --sheet names."""
    with blaming(path):
        source = Source(locate(path), options, has_loads)
        refuse_foreign_bytes(source)
        book = source.book
        if not (book and options.sheet and "," in options.sheet) or book.named([plain_name(options.sheet)]):
            return [source]
        sheets = dict.fromkeys(book.link_sheet(name) for name in options.sheet.split(","))
        return [source.with_options(sheet=sheet) for sheet in sheets]


def further_sources(first: PathLike, paths: Iterable[PathLike], options: ReadOptions) -> list[Source]:
    seen, sources = {os.path.realpath(first)}, []
    for path in [paths] if isinstance(paths, str | os.PathLike) else paths:
        if os.path.realpath(path) in seen:
            raise InputError(f"{path}: it is given twice, which would double each of its links")
        seen.add(os.path.realpath(path))
        # The format, the sheet and the radius are those of the main file.
        sources += sources_of(path, replace(options, format=None, sheet=None, radius=None))
    return sources


def read_link_files(
    sources: list[Source], options: ReadOptions, is_alone: bool
) -> tuple[list[LinkFile], Drawing | None]:
    """Tables are read together, since lines meet across layers and switches open the rows of other tables."""
    files: dict[Source, LinkFile] = {}
    layers: dict[Source, Layer | None] = {}
    choice = ColumnChoice(options.columns, len(sources))
    for number, source in enumerate(sources):
        source.stands_alone = is_alone
        with blaming(source.path):
            name = source.options.format or recognise(source)
            if name == TABLE:
                source.options = replace(source.options, columns=choice.pair_for(source, number))
            if file := _other_than_a_table(source, name):
                files[source] = file
            else:
                layers[source] = _layer_of_lines(source)
    choice.require_all_used()
    tables, drawing = _read_tables(layers, options)
    files |= tables
    for file in files.values():
        require_size(len(file.network.nodes), len(file.network.edges.pairs))
    return [files[source] for source in sources], drawing


def _other_than_a_table(source: Source, name: str) -> LinkFile | None:
    options = source.options
    if options.radius is not None:
        if name != TABLE or options.format:
            raise InputError(
                f"--radius needs a table of positions, and this is read as {name}, which has its own links"
            )
        network = read_points(points_as_columns(node_rows(source)), options)
        return LinkFile(source.path, network, link_schema({}, options, True), _origin(source, "positions"))
    if name == TABLE and (options.format or options.columns or not is_matrix(source.rows)):
        return None
    name = "matrix" if name == TABLE else name
    network = FORMATS[name].read(source)
    schema = link_schema(network.link_columns, options, source.stands_alone)
    own_nodes = _sheet_of_nodes(source) if name == "matrix" else None
    declares, named_by = FORMATS[name].declares_nodes, FORMATS[name].names
    return LinkFile(
        source.path, network, schema, _origin(source, name), declares, named_by, own_nodes=own_nodes
    )


def _layer_of_lines(source: Source) -> Layer | None:
    """None for a table without geometry, or whose ends are named and whose geometry is of no use."""
    try:
        layer = layer_of(source.rows)
    except UnreadableGeometryError:
        if _names_its_ends(source):
            return None
        raise
    if layer is None or (layer.dimensions == 1).any():
        return layer
    if _names_its_ends(source):
        return None
    raise InputError(
        "it is a layer without lines; link its points within a distance R with --radius R, "
        "or give it with --nodes beside a file of links"
    )


def _names_its_ends(source: Source) -> bool:
    return source.options.columns is not None or any(map(familiar_ends, source.rows.cells[:HEADER_ROWS]))


def _read_tables(
    layers: dict[Source, Layer | None], options: ReadOptions
) -> tuple[dict[Source, LinkFile], Drawing | None]:
    system = next(filter(None, (layer.rows.system for layer in layers.values() if layer)), None)
    whole = {source: layer.in_system(system) for source, layer in layers.items() if layer}
    lines = {source: layer.only(layer.dimensions != 0) for source, layer in whole.items()}
    drawn = [
        source
        for source, layer in lines.items()
        if source.options.columns is None and not familiar_ends(layer.header)
    ]
    if not drawn and (options.snap is not None or options.join):
        raise InputError("--snap and --join are for a layer of lines whose ends no columns name")
    with blaming(drawn[0].path if drawn else None):
        drawing = Drawing([lines[source] for source in drawn], options) if drawn else None
    tables: dict[Source, LinkTable] = {}
    switches: Switches = {}
    for source in layers:
        with blaming(source.path):
            if drawing and source in drawn:
                named = replace(source.options, columns=END_COLUMNS, header=None)
                tables[source] = find_links(source, drawing.rows_of(drawn.index(source)), named)
            else:
                tables[source] = find_links(
                    source, lines[source].rows if source in lines else source.rows, source.options
                )
            if tables[source].preset is PANDAPOWER_SWITCHES:
                tables[source], more = bus_switches(tables[source])
                switches = {**switches, **more}
    files = {}
    for source, links in tables.items():
        with blaming(source.path):
            files[source] = _table_file(source, links, switches, whole.get(source), source in drawn)
    return files, drawing


def _table_file(
    source: Source, links: LinkTable, switches: Switches, layer: Layer | None, is_drawn: bool
) -> LinkFile:
    network, schema, links = network_of(links, source.options, source.stands_alone)
    assert network.equipment is not None
    network = replace(network, equipment=with_switches(network.equipment, links, switches))
    ends = "the ends of its lines" if is_drawn else ", ".join(end.heading for end in links.end_columns)
    file = LinkFile(
        source.path, network, schema, f"{_origin(source, TABLE)} ({ends})", declares_nodes=is_drawn
    )
    if layer is None:
        return replace(file, own_nodes=_sheet_of_nodes(source))
    is_point = layer.dimensions == 0
    return replace(
        file,
        network=replace(network, coordinates=named_by(layer.rows.system)),
        schema=replace(schema, reverse=schema.reverse or "parallel") if is_drawn else schema,
        places=None if is_drawn else places_of_named_ends(layer, links),
        own_nodes=layer.only(is_point).rows if is_point.any() else _sheet_of_nodes(source),
    )


def _sheet_of_nodes(source: Source) -> Rows | None:
    sheet = source.book.named(NODE_SHEETS) if source.book else None
    return source.book.rows(sheet) if source.book and sheet else None


def _origin(source: Source, name: str) -> str:
    sheet = f", sheet {source.sheet}" if name in (TABLE, "matrix") and source.book else ""
    return f"{Path(source.path).name}{sheet} as {name}"
