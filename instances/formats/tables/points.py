"""A table of positions, in which nodes within a radius of each other are linked."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.coordinates import LONLAT, looks_like_a_map, settled_by, without_placeholders
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.network import Network, ReadOptions, declared
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.tables.link_layout import Ends, are_positions, find_columns, no_such_columns
from biconpart.instances.formats.tables.node_table import add_columns, key_columns, node_rows
from biconpart.instances.formats.tables.point_signs import FRACTION, position_columns
from biconpart.instances.formats.text.names import DEGREE_NAMES, X_NAMES, Y_NAMES, as_seen, plain_name
from biconpart.instances.formats.text.numbers import looks_numeric, read_numbers
from biconpart.instances.formats.text.rows import HEADER_ROWS, CommentTest, Row, Rows
from biconpart.instances.instance import Label
from biconpart.instances.links import IndexedEdges
from biconpart.instances.reach import pairs_within, require_distance

HEIGHTS = ("z", "alt", "altitude", "elevation", "height")


def read(source: Source) -> Network:
    radius = require_distance("--radius", source.options.radius)
    rows = node_rows(source)
    header, first, axes = _find_layout(rows, source.options)
    is_comment = CommentTest(rows.cells)
    kept = [
        n for n in range(first, len(rows.cells)) if rows.cells[n] != header and not is_comment(rows.cells[n])
    ]
    body = replace(rows, cells=[rows.cells[n] for n in kept], lines=[rows.lines[n] for n in kept])
    if not kept:
        raise InputError("the file holds no positions")
    keys = [column for column in key_columns(header, source.options.node_column) if column not in axes]
    if source.options.node_column is not None and not keys:
        raise InputError(f"the table has no column {source.options.node_column!r}, which --node-column names")
    key = keys[0] if keys else _first_names(body, axes)
    if plain_name(header[axes[0]]) in Y_NAMES and plain_name(header[axes[1]]) in X_NAMES:
        axes = axes[1], axes[0]
    network = Network(_names(body, key), IndexedEdges(np.empty((0, 2), np.int32)))
    network.ends = (header[axes[0]], header[axes[1]])
    add_columns(network, body, header, key, range(len(kept)))
    points = np.column_stack([_axis(network, name, source.options) for name in network.ends])
    by_heading = LONLAT if plain_name(network.ends[0]) in DEGREE_NAMES else None
    coordinates = source.options.coordinates or rows.coordinates or by_heading
    network.positions = without_placeholders(points, coordinates)
    network.coordinates = settled_by("--radius", radius, network.positions, coordinates)
    if heights := [name for name in header if plain_name(name) in HEIGHTS]:
        warn(f"distances are measured in the plane, and the column {heights[0]!r} is not used")
    network.edges = IndexedEdges(pairs_within(network.positions, radius, network.coordinates))
    is_complete = len(points) > 3 and 2 * len(network.edges.pairs) == len(points) * (len(points) - 1)
    if is_complete and network.coordinates is None and not looks_like_a_map(network.positions):
        warn("every pair of nodes is linked; for a radius in metres, say --coordinates lonlat")
    return network


def _find_layout(rows: Rows, options: ReadOptions) -> tuple[Row, int, Ends]:
    """The header, the first row of nodes, and the columns of x and y."""
    asked = [str(column).strip() for column in options.columns or ()]
    if asked and not are_positions(asked):
        if (found := find_columns(rows.cells, asked)) is None:
            raise no_such_columns(asked)
        return rows.cells[found[0]], found[0] + 1, found[1]
    chosen = (int(asked[0]) - 1, int(asked[1]) - 1) if asked else None
    is_comment = CommentTest(rows.cells)
    for number, row in enumerate(rows.cells[:HEADER_ROWS]):
        names = row[1:] if row[0] == "#" and len(row) > len(rows.cells[-1]) else row
        if (axes := position_columns(names)) and max(chosen or axes) < len(names):
            return names, number + 1, chosen or axes
        axes = chosen or (len(row) - 2, len(row) - 1)
        if (
            not is_comment(row)
            and 0 <= min(axes) <= max(axes) < len(row)
            and all(looks_numeric(row[axis]) for axis in axes)
        ):
            return _made_up_header(rows.cells[number:], axes, chosen is None), number, axes
    raise InputError(
        "--radius needs positions: columns x and y, or lon and lat, or those that --columns names"
    )


def _made_up_header(body: list[Row], axes: Ends, is_guess: bool) -> Row:
    """Without a header, a row is "x y" or "name x y"."""
    width = len(body[0])
    if is_guess and (width > 3 or (width == 3 and any(FRACTION.fullmatch(row[0]) for row in body[:200]))):
        raise InputError("which columns are x and y? Give the table a header, or name them with --columns")
    return tuple({axes[0]: "x", axes[1]: "y"}.get(place, "") for place in range(width))


def _first_names(body: Rows, axes: Ends) -> int | None:
    """A first column under an unfamiliar heading names the nodes, if it holds no name twice."""
    return 0 if 0 not in axes and len({row[0] for row in body.cells}) == len(body.cells) else None


def _names(body: Rows, key: int | None) -> list[Label]:
    if key is None:
        warn("the table names no nodes, so they are numbered from 1; --node-column names their column")
        return list(range(1, len(body.cells) + 1))
    for row, line in zip(body.cells, body.lines, strict=True):
        if key >= len(row) or not row[key]:
            raise InputError(f"line {line} names no node")
    return list(declared(as_seen(row[key]) for row in body.cells))


def _axis(network: Network, name: str, options: ReadOptions) -> NDArray[np.float64]:
    name = name.lstrip("#% ")
    if name in network.unusable:
        raise InputError(network.unusable[name])
    cells = network.attributes.pop(name)
    if len(cells) < len(network.nodes):
        lost = next(node for place, node in enumerate(network.nodes) if place not in cells)
        raise InputError(f"node {lost!r} has no {name}, so --radius cannot link it")
    values = read_numbers(
        name, dict(zip(network.nodes, cells.values(), strict=True)), options.decimal, network.semicolons
    )
    axis = np.array(list(values.values()), np.float64)
    if not np.isfinite(axis).all():
        raise InputError(f"some values of {name} are too large to measure distances")
    return axis
