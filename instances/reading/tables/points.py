"""A table of positions, in which nodes within a radius of each other are linked."""

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.coordinates import LONLAT, named_by, without_placeholders
from biconpart.instances.doubts import doubt
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.columns import Column, by_heading, find_column
from biconpart.instances.formats.network import Network, ReadOptions, declared
from biconpart.instances.formats.text.names import (
    DEGREE_NAMES,
    HEIGHT_NAMES,
    X_NAMES,
    Y_NAMES,
    as_seen,
    plain_name,
    position_columns,
)
from biconpart.instances.formats.text.numbers import looks_numeric
from biconpart.instances.formats.text.rows import HEADER_ROWS, Row, Rows
from biconpart.instances.instance import Label
from biconpart.instances.links import IndexedEdges
from biconpart.instances.reach import pairs_within, require_distance, settled_by
from biconpart.instances.reading.schema.links import without_ignored
from biconpart.instances.reading.tables.layout import Ends, are_positions, require_columns
from biconpart.instances.reading.tables.nodes import TOTALS, described_by, key_columns, require_no_spills
from biconpart.instances.reading.tables.shapes import FRACTION
from biconpart.instances.reading.tables.table import Table, table_below


def read_points(rows: Rows, options: ReadOptions) -> Network:
    radius = require_distance("--radius", options.radius)
    header, first, axes = _find_layout(rows, options)
    if plain_name(header[axes[0]]) in Y_NAMES and plain_name(header[axes[1]]) in X_NAMES:
        axes = axes[1], axes[0]
    table = table_below(rows, header, first, axes)
    if not table.rows:
        raise InputError("the file holds no positions")
    require_no_spills(table, rows.delimiter)
    key = _key(table, axes, options.node_column)
    if key is not None and plain_name(table.columns[key].cells[-1]) in TOTALS:
        table = table.only(range(len(table.rows) - 1))
    nodes = _names(table, key)
    points = np.column_stack([_numbers(table.columns[axis], nodes, options) for axis in axes])
    stated = named_by(rows.system) or (LONLAT if plain_name(header[axes[0]]) in DEGREE_NAMES else None)
    points = without_placeholders(points, options.coordinates or stated)
    coordinates = settled_by("--radius", radius, points, options.coordinates or stated)
    if coordinates == LONLAT and radius < 1 and not options.coordinates:
        readings = {"in metres": {"coordinates": LONLAT}, "in degrees": {"coordinates": "plane"}}
        doubt(f"the positions are longitude and latitude; is --radius {radius:g} in metres?", readings)
    columns = by_heading(described_by(table, [*axes, *([] if key is None else [key])]))
    pairs = pairs_within(points, radius, coordinates)
    for height in _heights(columns, options):
        in_space = pairs_within(
            np.column_stack([points, _numbers(height, nodes, options)]), radius, coordinates
        )
        if options.height:
            pairs = in_space
        elif len(in_space) != len(pairs):
            doubt(
                f"some nodes are within --radius on the map, and not once their {height.heading!r} counts",
                {
                    "if it is a height, in the radius's unit": {"height": height.heading},
                    "to measure on the map": {"ignore": [height.heading]},
                },
            )
    others = [column for column in columns.values() if plain_name(column.heading) not in X_NAMES + Y_NAMES]
    placed = by_heading([*others, Column("pos", points.tolist())])
    return Network(nodes, IndexedEdges(pairs), placed, coordinates=coordinates)


def _find_layout(rows: Rows, options: ReadOptions) -> tuple[Row, int, Ends]:
    """The header, the first row of nodes, and the columns of x and y. A bare row is "x y" or "name x y"."""
    asked = [str(column).strip() for column in options.columns or ()]
    if asked and not are_positions(asked):
        number, named = require_columns(rows.cells, asked)
        return rows.cells[number], number + 1, named
    chosen = (int(asked[0]) - 1, int(asked[1]) - 1) if asked else None
    for number, row in enumerate(rows.cells[:HEADER_ROWS]):
        names = row[1:] if row[0] == "#" and len(row) > len(rows.cells[-1]) else row
        if (axes := position_columns(names)) and max(chosen or axes) < len(names):
            return names, number + 1, chosen or axes
        axes = chosen or (len(row) - 2, len(row) - 1)
        if rows.is_comment(row) or not all(
            0 <= axis < len(row) and looks_numeric(row[axis]) for axis in axes
        ):
            continue
        has_three_axes = any(FRACTION.fullmatch(other[0]) for other in rows.cells[number : number + 200])
        if chosen is None and (len(row) > 3 or (len(row) == 3 and has_three_axes)):
            raise InputError(
                "which columns are x and y? Give the table a header, or name them with --columns"
            )
        return tuple({axes[0]: "x", axes[1]: "y"}.get(place, "") for place in range(len(row))), number, axes
    raise InputError(
        "--radius needs positions: columns x and y, or lon and lat, or those that --columns names"
    )


def _key(table: Table, axes: Ends, asked: str | None) -> int | None:
    """A first column under an unfamiliar heading names the nodes, if it holds no name twice."""
    keys = [column for column in key_columns(table.header, asked) if column not in axes]
    if asked is not None and not keys:
        raise InputError(f"the table has no column {asked!r}, which --node-column names")
    is_distinct = 0 not in axes and len(set(table.columns[0].cells)) == len(table.rows)
    return keys[0] if keys else 0 if is_distinct else None


def _names(table: Table, key: int | None) -> list[Label]:
    if key is None:
        warn("the table names no nodes, so they are numbered from 1; --node-column names their column")
        return list(range(1, len(table.rows) + 1))
    table.columns[key].require_usable()
    if "" in (names := table.columns[key].cells):
        raise InputError(f"{table.line_of(names.index(''))} names no node")
    return list(declared(map(as_seen, names)))


def _heights(columns: dict[str, Column], options: ReadOptions) -> list[Column]:
    if options.height is None:
        kept = without_ignored(columns, options).values()
        return [
            column
            for column in kept
            if plain_name(column.heading) in HEIGHT_NAMES and all(map(looks_numeric, column.cells))
        ]
    if (column := find_column(columns, options.height)) is None:
        raise InputError(f"the table has no column {options.height!r}, which --height names")
    return [column]


def _numbers(column: Column, nodes: list[Label], options: ReadOptions) -> NDArray[np.float64]:
    numbers = column.numbers(options.decimal, (), lambda row: f"node {nodes[row]!r}")
    if None in numbers:
        raise InputError(
            f"node {nodes[numbers.index(None)]!r} has no {column.heading}, so --radius cannot link it"
        )
    axis = np.array(numbers, np.float64)
    if not np.isfinite(axis).all():
        raise InputError(f"some values of {column.heading} are too large to measure distances")
    return axis
