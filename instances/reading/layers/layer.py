"""Finds the column of WKT in a table, and tells its lines from its points."""

import re
from dataclasses import dataclass, replace
from functools import partial
from itertools import compress
from typing import Any

from biconpart.instances.coordinates import LONLAT, named_by, reprojected
from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.names import X_NAMES, Y_NAMES, plain_name
from biconpart.instances.formats.text.rows import HEADER_ROWS, Row, Rows

WKT = re.compile(
    r"(?i)(SRID=\d+;)?\s*(MULTI|COMPOUND|GEOMETRY)?(POINT|(LINE|CIRCULAR)STRING|POLYGON|CURVE|COLLECTION)\s*(Z?M?\s*\(|EMPTY)"
)
CURVE = re.compile(r"(?i)CURVE|CIRCULARSTRING|SURFACE")
SYSTEM = re.compile(r"(?i)^SRID=\d+;")
HEADINGS = re.compile(r".*(wkt|geom|shape).*")
SAMPLE = 200  # rows


class UnreadableGeometryError(InputError):
    """It matters only where no columns say what the geometry would."""


@dataclass(frozen=True)
class Layer:
    """`rows` begin with the header, and `shapes` has the shape of each other row, or None."""

    rows: Rows
    shapes: Any
    column: int  # of the WKT

    @property
    def header(self) -> Row:
        return self.rows.cells[0]

    @property
    def dimensions(self) -> Any:
        """0 for a point, 1 for a line and 2 for an area. Without a shape it is -1."""
        import shapely

        return shapely.get_dimensions(self.shapes)

    def only(self, is_kept: Any) -> "Layer":
        kept = [True, *is_kept]
        cells, lines = list(compress(self.rows.cells, kept)), list(compress(self.rows.lines, kept))
        return replace(self, rows=replace(self.rows, cells=cells, lines=lines), shapes=self.shapes[is_kept])

    def in_system(self, system: str | None) -> "Layer":
        import shapely

        if not system or self.rows.system in (None, system):
            return self
        shapes = shapely.transform(self.shapes, partial(reprojected, system=self.rows.system, wanted=system))
        return replace(self, rows=replace(self.rows, system=system), shapes=shapes)

    def as_node_rows(self) -> Rows:
        """Its points, or the centres of its areas, replace any columns of positions. Lines are left out."""
        import shapely

        layer = self.only(self.dimensions != 1)
        kept = [
            place
            for place, name in enumerate(self.header)
            if place != self.column and plain_name(name) not in X_NAMES + Y_NAMES
        ]
        centres = shapely.centroid(layer.shapes)
        names = ["lon", "lat"] if named_by(self.rows.system) == LONLAT else ["x", "y"]
        axes = [shapely.get_x(centres), shapely.get_y(centres)]
        if shapely.has_z(layer.shapes).any() and "z" not in map(plain_name, self.header):
            names, axes = [*names, "z"], [*axes, shapely.get_z(layer.shapes)]
        added = [names, *zip(*(map(_as_cell, axis.tolist()) for axis in axes), strict=True)]
        cells = [
            (*(row[place] for place in kept), *more)
            for row, more in zip(layer.rows.cells, added, strict=True)
        ]
        return replace(layer.rows, cells=cells, uncomputed=[])


def layer_of(rows: Rows) -> Layer | None:
    """None for a table without geometry."""
    places = (
        (number, column)
        for number, row in enumerate(rows.cells[:SAMPLE])
        for column, cell in enumerate(row)
        if WKT.match(cell)
    )
    first, column = next(places, (None, 0))
    if first is None:
        return None
    # Rows with no geometry, or a wrong one, may stand between the header and the first sound one.
    above = [
        n for n in range(min(first, HEADER_ROWS)) if column < len(rows.cells[n]) and rows.cells[n][column]
    ]
    above = [n for n in above if HEADINGS.fullmatch(plain_name(rows.cells[n][column]))] or above
    start = above[-1] + 1 if above else 0
    header = rows.cells[above[-1]] if above else ("",) * len(rows.cells[first])
    kept = [
        n
        for n in range(start, len(rows.cells))
        if rows.cells[n] != header and not rows.is_comment(rows.cells[n])
    ]
    body = [rows.cells[number] + ("",) * (len(header) - len(rows.cells[number])) for number in kept]
    lines = [rows.lines[number] for number in kept]
    shapes = _shapes([row[column] for row in body], lines)
    system = rows.system or rows.cells[first][column].rpartition(";")[0] or None
    return Layer(replace(rows, cells=[header, *body], lines=[0, *lines], system=system), shapes, column)


def points_as_columns(rows: Rows, system: str | None = None) -> Rows:
    """A layer of points is a node table. Its positions are brought into `system`."""
    try:
        layer = layer_of(rows)
    except UnreadableGeometryError:
        return rows
    return rows if layer is None else layer.in_system(system).as_node_rows()


def _shapes(cells: list[str], lines: list[int]) -> Any:
    import shapely

    texts = [" ".join(SYSTEM.sub("", cell).split()) or None for cell in cells]
    for line, text in zip(lines, texts, strict=True):
        if text and (curve := CURVE.search(text)) and WKT.match(text):
            raise UnreadableGeometryError(
                f"the geometry in line {line} has a {curve[0].upper()}; "
                "export the layer with curves as straight pieces"
            )
    shapes = shapely.from_wkt(texts, on_invalid="ignore")
    for line, text, shape in zip(lines, texts, shapes, strict=True):
        if text and shape is None:
            raise UnreadableGeometryError(
                f"the geometry in line {line} is no WKT: {text[:40]!r}; "
                "it may be cut short, or lack its quotes"
            )
    shapes[shapely.is_empty(shapes)] = None
    return shapes


def _as_cell(number: float) -> str:
    """With a fourth decimal at the least, so that its point cannot be taken for a mark of thousands."""
    text = "" if number != number else repr(number)
    return text + "0" if re.search(r"\.\d{3}$", text) else text
