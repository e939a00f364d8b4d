"""A table of points beside a layer of lines. Each point describes, and names, the node that it lies on."""

from dataclasses import replace

import numpy as np

from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.layers.snapping import nodes_at
from biconpart.instances.formats.network import Network, ReadOptions
from biconpart.instances.formats.tables.node_table import add_columns, key_columns
from biconpart.instances.formats.text.numbers import read_numbers
from biconpart.instances.formats.text.rows import Rows
from biconpart.instances.instance import Label


def add_points(network: Network, rows: Rows, axes: tuple[int, int], options: ReadOptions) -> None:
    header, body, lines = rows.cells[0], rows.cells[1:], rows.lines[1:]
    points = np.column_stack([_axis(rows, axis, options) for axis in axes])
    nodes = nodes_at(network, points, options.snap)
    kept = [number for number, node in enumerate(nodes) if node is not None]
    if not kept:
        raise InputError(
            "no point lies on the end of a line; use one coordinate system for both, or --snap D"
        )
    if len(kept) < len(body):
        lost = next(line for line, node in zip(lines, nodes, strict=True) if node is None)
        warn(f"left out {len(body) - len(kept)} point(s) on no end of a line, as in row {lost}; see --snap")
    first_on: dict[Label, int] = {}
    for number in kept:
        if first_on.setdefault(nodes[number], number) != number:
            raise InputError(
                f"the points {lines[first_on[nodes[number]]]} and {lines[number]} both lie on the node at "
                f"{nodes[number]!r}; merge them in your GIS"
            )
    key = _name_column(rows, kept, options.node_column)
    index = {node: place for place, node in enumerate(network.nodes)}
    places = [index[nodes[number]] for number in kept]
    matched = replace(rows, cells=[body[number] for number in kept], lines=[lines[number] for number in kept])
    add_columns(
        network,
        matched,
        tuple("" if place in axes else name for place, name in enumerate(header)),
        key,
        places,
    )
    for place, row in zip(places, matched.cells, strict=True):
        if key is not None and row[key]:
            network.places[row[key]] = network.places[network.nodes[place]]
            network.nodes[place] = row[key]


def _axis(rows: Rows, axis: int, options: ReadOptions) -> list[float]:
    body = zip(rows.cells[1:], rows.lines[1:], strict=True)
    cells: dict[Label, str] = {line: row[axis] for row, line in body if axis < len(row) and row[axis]}
    numbers = read_numbers(rows.cells[0][axis], cells, options.decimal, rows.semicolons, owner="line")
    return [numbers.get(line, np.nan) for line in rows.lines[1:]]


def _name_column(rows: Rows, kept: list[int], asked: str | None) -> int | None:
    """A column of names that tells the points apart. One of words comes before one of numbers."""
    columns = key_columns(rows.cells[0], asked)
    if asked is not None and not columns:
        raise InputError(f"the table has no column {asked!r}, which --node-column names")
    names = {
        column: [name for number in kept if (name := rows.cells[number + 1][column])] for column in columns
    }
    distinct = [
        column for column in columns if names[column] and len(set(names[column])) == len(names[column])
    ]
    if asked is not None and not distinct:
        raise InputError(f"the column {asked!r} gives two points the same name")
    return min(distinct, key=lambda column: all(map(str.isdecimal, names[column])), default=None)
