"""A table of points beside a layer of lines. Each point describes, and names, the node that it lies on."""

from collections import Counter, defaultdict

import numpy as np

from biconpart.instances.coordinates import WGS84, reprojected
from biconpart.instances.errors import InputError
from biconpart.instances.formats.columns import Column
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.formats.text.names import DEGREE_NAMES, plain_name
from biconpart.instances.formats.text.rows import Rows
from biconpart.instances.instance import Label
from biconpart.instances.reading.layers.drawing import Drawing
from biconpart.instances.reading.layers.layer import Layer
from biconpart.instances.reading.tables.layout import Ends
from biconpart.instances.reading.tables.links import LinkTable
from biconpart.instances.reading.tables.nodes import NodeTable, described_by, key_columns
from biconpart.instances.reading.tables.table import Table, table_below


def points_on(
    drawing: Drawing, rows: Rows, axes: Ends, options: ReadOptions
) -> tuple[NodeTable, dict[Label, Label]]:
    """What the points say of the drawing's nodes, and the names that they give them."""
    table = table_below(rows, rows.cells[0], 1, axes)
    points = np.array(
        [table.columns[axis].numbers(options.decimal, (), table.line_of) for axis in axes], float
    ).T
    if rows.system is None and plain_name(table.header[axes[0]]) in DEGREE_NAMES:
        points = reprojected(points, WGS84, drawing.system)
    row_of: dict[Label, int] = {}
    for row, node in enumerate(drawing.nodes_at(points, table.lines)):
        if node is not None and row_of.setdefault(node, row) != row:
            raise InputError(
                f"the points {table.lines[row_of[node]]} and {table.lines[row]} both lie on the node at "
                f"{node!r}; merge them in your GIS"
            )
    table = table.only(list(row_of.values()))
    key = _name_column(table, options.node_column)
    names = {} if key is None else dict(zip(row_of, table.columns[key].cells, strict=True))
    columns = described_by(table, [*axes, *([] if key is None else [key])])
    return NodeTable(list(row_of), columns), {node: name for node, name in names.items() if name}


def places_of_named_ends(layer: Layer, links: LinkTable) -> NodeTable:
    """A node lies where most of its lines end. Lines may be drawn against the direction of their link."""
    shape_in = dict(zip(layer.rows.lines[1:], layer.shapes, strict=True))
    votes: dict[Label, Counter[tuple[float, ...]]] = defaultdict(Counter)
    for line, one, other in zip(links.table.lines, *(end.cells for end in links.end_columns), strict=True):
        if (shape := shape_in[line]) is not None and shape.geom_type == "LineString":
            start, end = shape.coords[0][:2], shape.coords[-1][:2]
            votes[one].update((start, end))
            votes[other].update((end, start))
    return NodeTable(list(votes), [Column("pos", [own.most_common(1)[0][0] for own in votes.values()])])


def _name_column(table: Table, asked: str | None) -> int | None:
    """A column of names that tells the points apart. One of words comes before one of numbers."""
    columns = [
        column for column in key_columns(table.header, asked) if asked or table.header[column] != "fid"
    ]
    if asked is not None and not columns:
        raise InputError(f"the table has no column {asked!r}, which --node-column names")
    names = {column: list(filter(None, table.columns[column].cells)) for column in columns}
    distinct = [
        column for column in columns if names[column] and len(set(names[column])) == len(names[column])
    ]
    if asked is not None and not distinct:
        raise InputError(f"the column {asked!r} gives two points the same name")
    return min(distinct, key=lambda column: all(map(str.isdecimal, names[column])), default=None)
