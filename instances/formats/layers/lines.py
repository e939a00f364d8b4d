"""A layer of lines as a table of links. Unless columns name the ends, a node is a place where lines end."""

from collections import Counter
from dataclasses import replace
from typing import Any

from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.layers.geometry import Geometry, UnreadableGeometryError, geometry_of
from biconpart.instances.formats.network import Network, ReadOptions
from biconpart.instances.formats.tables.link_layout import familiar_ends
from biconpart.instances.formats.text.rows import HEADER_ROWS, Rows

END_COLUMNS = ("the start of its line", "the end of its line")

Point = tuple[float, float]


def name_of(point: Point) -> str:
    """
    >>> name_of((6.1, 51.0))
    '6.1 51'
    """
    return " ".join(repr(axis + 0.0).removesuffix(".0") for axis in point)


class Layer:
    """`lines` are the rows that are no points. Any points are the layer's node table."""

    def __init__(self, rows: Rows, geometry: Geometry) -> None:
        import shapely

        self._rows, self._geometry = rows, geometry
        self._dimensions = shapely.get_dimensions(geometry.shapes).tolist()
        self._drawn: list[Any] = []
        self._point_rows = self._only([0]) if 0 in self._dimensions else None
        self.lines = self._only([-1, 1, 2]) if self._point_rows else rows

    def names_its_ends(self, options: ReadOptions) -> bool:
        return options.columns is not None or any(familiar_ends(self._geometry.header))

    def with_ends(self) -> Rows:
        """A row for each line, or each piece of one that is not joined up, with the names of its two ends."""
        import shapely

        geometry, width = self._geometry, len(self._geometry.header)
        cells, lines = [(*geometry.header, *END_COLUMNS)], [0]
        for row, line, shape in zip(geometry.rows, geometry.lines, geometry.shapes, strict=True):
            if shapely.get_dimensions(shape) == 1:
                whole = shape if shape.geom_type == "LineString" else shapely.line_merge(shape)
                for piece in shapely.get_parts(whole):
                    self._drawn.append(piece)
                    cells.append((*row[:width], name_of(piece.coords[0]), name_of(piece.coords[-1])))
                    lines.append(line)
        if others := sum(dimension in (-1, 2) for dimension in self._dimensions):
            warn(f"left out {others} feature(s) that have no geometry, or are areas")
        return replace(self._rows, cells=cells, lines=lines, dictionaries={})

    def draw(self, network: Network) -> None:
        """For the network that was read from `with_ends`."""
        network.lines = self._drawn
        network.places = {
            name_of(line.coords[end]): line.coords[end] for line in self._drawn for end in (0, -1)
        }
        network.edges = replace(network.edges, reverse="parallel")
        network.ends = ("the ends of its lines",)
        self._describe(network)

    def place_named_ends(self, network: Network) -> None:
        """A node lies where most of its lines end. Lines may be drawn against the direction of their link."""
        geometry = self._geometry
        if all(name in geometry.header for name in network.ends):
            one, other = (geometry.header.index(name) for name in network.ends)
            votes: dict[str, Counter[Point]] = {}
            for row, shape in zip(geometry.rows, geometry.shapes, strict=True):
                if shape is not None and shape.geom_type == "LineString":
                    start, end = shape.coords[0], shape.coords[-1]
                    votes.setdefault(row[one], Counter()).update((start, end))
                    votes.setdefault(row[other], Counter()).update((end, start))
            network.places = {node: own.most_common(1)[0][0] for node, own in votes.items()}
        self._describe(network)

    def _describe(self, network: Network) -> None:
        network.coordinates = self._geometry.coordinates
        network.point_rows = self._point_rows

    def _only(self, dimensions: list[int]) -> Rows:
        geometry = self._geometry
        kept = [number for number, dimension in enumerate(self._dimensions) if dimension in dimensions]
        cells = [geometry.header, *(geometry.rows[number] for number in kept)]
        return replace(self._rows, cells=cells, lines=[0, *(geometry.lines[number] for number in kept)])


def split_layer(rows: Rows) -> Layer | None:
    """None for a table without lines, or whose ends are named and whose geometry is of no use."""
    has_named_ends = any(any(familiar_ends(row)) for row in rows.cells[:HEADER_ROWS])
    try:
        geometry = geometry_of(rows)
    except UnreadableGeometryError:
        if has_named_ends:
            return None
        raise
    if geometry is None:
        return None
    if any(shape is not None and "Line" in shape.geom_type for shape in geometry.shapes):
        return Layer(rows, geometry)
    if has_named_ends:
        return None
    raise InputError(
        "it is a layer without lines; link its points within a distance R with --radius R, "
        "or give it with --nodes beside a file of links"
    )
