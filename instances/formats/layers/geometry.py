"""Finds the column of WKT in a table, and turns a table of points into one with two columns of positions."""

import re
from dataclasses import dataclass, replace
from typing import Any

from biconpart.instances.coordinates import LONLAT, named_by
from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.names import X_NAMES, Y_NAMES, plain_name
from biconpart.instances.formats.text.rows import HEADER_ROWS, Row, Rows

WKT = re.compile(r"(?i)(SRID=\d+;)?\s*(MULTI)?(POINT|LINESTRING|POLYGON)\s*(Z?M?\s*\(|EMPTY)")
SYSTEM = re.compile(r"(?i)^SRID=\d+;")
HEADINGS = re.compile(r".*(wkt|geom|shape).*")
SAMPLE = 200  # rows


@dataclass(frozen=True)
class Geometry:
    """Of a table: its header, and for each row below that its line and its shape, or None."""

    column: int
    header: Row
    rows: list[Row]
    lines: list[int]
    shapes: Any
    coordinates: str | None


def has_geometry(rows: Rows) -> bool:
    return any(WKT.match(cell) for row in rows.cells[:SAMPLE] for cell in row)


def geometry_of(rows: Rows) -> Geometry | None:
    places = (
        (number, column)
        for number, row in enumerate(rows.cells[:SAMPLE])
        for column, cell in enumerate(row)
        if WKT.match(cell)
    )
    first, column = next(places, (None, 0))
    if first is None:
        return None
    import shapely

    # Rows with no geometry, or a wrong one, may stand between the header and the first sound one.
    above = [
        n for n in range(min(first, HEADER_ROWS)) if column < len(rows.cells[n]) and rows.cells[n][column]
    ]
    above = [n for n in above if HEADINGS.fullmatch(plain_name(rows.cells[n][column]))] or above
    start = above[-1] + 1 if above else 0
    header = rows.cells[above[-1]] if above else ("",) * len(rows.cells[first])
    kept = [number for number in range(start, len(rows.cells)) if rows.cells[number] != header]
    body = [rows.cells[number] + ("",) * (len(header) - len(rows.cells[number])) for number in kept]
    lines = [rows.lines[number] for number in kept]
    texts = [" ".join(SYSTEM.sub("", row[column]).split()) or None for row in body]
    shapes = shapely.force_2d(shapely.from_wkt(texts, on_invalid="ignore"))
    for line, text, shape in zip(lines, texts, shapes, strict=True):
        if text and shape is None:
            raise UnreadableGeometryError(
                f"the geometry in line {line} is no WKT: {text[:40]!r}; "
                "it may be cut short, or lack its quotes"
            )
    shapes[shapely.is_empty(shapes)] = None
    system = rows.cells[first][column].rpartition(";")[0]
    return Geometry(column, header, body, lines, shapes, rows.coordinates or named_by(system))


class UnreadableGeometryError(InputError):
    """It matters only where no columns say what the geometry would."""


def with_position_columns(rows: Rows) -> Rows:
    """A layer of points is a node table.

    Its geometry replaces any columns of positions. Lines are left out.
    """
    try:
        geometry = geometry_of(rows)
    except UnreadableGeometryError:
        return rows
    if geometry is None:
        return rows
    import shapely

    kept = [
        column
        for column, name in enumerate(geometry.header)
        if column != geometry.column and plain_name(name) not in X_NAMES + Y_NAMES
    ]
    axes = ("lon", "lat") if geometry.coordinates == LONLAT else ("x", "y")
    cells, lines = [(*(geometry.header[column] for column in kept), *axes)], [0]
    for row, line, shape in zip(geometry.rows, geometry.lines, geometry.shapes, strict=True):
        if shapely.get_dimensions(shape) != 1:
            point = ("", "") if shape is None else (str(shape.centroid.x), str(shape.centroid.y))
            cells.append((*(row[column] for column in kept), *point))
            lines.append(line)
    return replace(rows, cells=cells, lines=lines, coordinates=geometry.coordinates, uncomputed=[])
