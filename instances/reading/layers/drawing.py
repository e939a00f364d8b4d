"""Layers of lines whose ends no columns name. A node is then a place where lines end."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.coordinates import LONLAT, named_by
from biconpart.instances.doubts import doubt
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.formats.text.rows import Rows
from biconpart.instances.links import component_of_each
from biconpart.instances.reach import EARTH_RADIUS, in_space, pairs_within, require_distance, settled_by
from biconpart.instances.reading.layers.layer import Layer

Points = NDArray[np.float64]

END_COLUMNS = ("the start of its line", "the end of its line")
NEAR = 0.02  # of the median line: a loose end this near to another was likely meant to meet it
METRES_IN_A_DEGREE = EARTH_RADIUS * np.pi / 180


def name_of(point: Sequence[float]) -> str:
    """
    >>> name_of((6.1, 51.0))
    '6.1 51'
    """
    return " ".join(repr(float(axis) + 0.0).removesuffix(".0") for axis in point)


class Drawing:
    """The lines of some layers, which are in one coordinate system. `points` has the place of each node."""

    def __init__(self, layers: Sequence[Layer], options: ReadOptions) -> None:
        self._layers, self._options = layers, options
        self._firsts = np.cumsum([0, *(len(layer.shapes) for layer in layers)])
        self._lines, self._features = _pieces(np.concatenate([layer.shapes for layer in layers]))
        self.system = next(filter(None, (layer.rows.system for layer in layers)), None)
        self.coordinates = options.coordinates or named_by(self.system)
        self._snap = 0.0 if options.snap in (None, 0) else require_distance("--snap", options.snap)
        if self._snap:
            self.coordinates = settled_by("--snap", self._snap, self._line_ends(), self.coordinates)
        self._join_ends()
        if options.join != "ends":
            self._join_where_lines_touch()
        self._doubt_gaps()
        self.names = list(map(name_of, self.points.tolist()))

    def rows_of(self, number: int) -> Rows:
        """A row for each piece of that layer's lines, with the names of its two ends."""
        layer, first = self._layers[number], self._firsts[number]
        own = np.flatnonzero((first <= self._features) & (self._features < self._firsts[number + 1]))
        cells, lines, width = [(*layer.header, *END_COLUMNS)], [0], len(layer.header)
        for feature, (one, other) in zip(self._features[own].tolist(), self._ends[own].tolist(), strict=True):
            cells.append((*layer.rows.cells[feature - first + 1][:width], self.names[one], self.names[other]))
            lines.append(layer.rows.lines[feature - first + 1])
        if others := len(layer.shapes) - len(set(lines[1:])):
            warn(f"left out {others} feature(s) that have no geometry, or are areas")
        return replace(layer.rows, cells=cells, lines=lines, dictionaries={})

    def nodes_at(self, points: Points, lines: Sequence[int]) -> list[str | None]:
        """The node that each point lies on, or within --snap of. `lines` are those of the points' rows."""
        import shapely
        from scipy.spatial import KDTree

        known = np.flatnonzero(~np.isnan(points[:, 0]))
        spots, farthest = in_space(np.concatenate([self.points, points[known]]), self._snap, self.coordinates)
        gaps, nearest = KDTree(spots[: len(self.points)]).query(spots[len(self.points) :])
        found: list[str | None] = [None] * len(points)
        for row, node in zip(known[gaps <= farthest], nearest[gaps <= farthest], strict=True):
            found[row] = self.names[node]
        lost = known[gaps > farthest]
        beside = shapely.STRtree(self._lines).query(shapely.points(points[lost]), "dwithin", self._near)[0]
        if len(beside) and self._options.snap is None:
            self._doubt_snap(
                f"the point in row {lines[lost[beside[0]]]} lies by a line, but on none of its ends",
                gaps[gaps > farthest][beside].max(),
            )
        elif not any(found):
            raise InputError(
                "no point lies on the end of a line; use one coordinate system for both, or --snap D"
            )
        elif None in found:
            warn(
                f"left out {found.count(None)} point(s) on no end of a line, "
                f"as in row {lines[found.index(None)]}; see --snap"
            )
        return found

    @property
    def _unit(self) -> float:
        """Distances are metres on a map, where shapely measures in degrees."""
        return METRES_IN_A_DEGREE if self.coordinates == LONLAT else 1.0

    @property
    def _near(self) -> float:
        import shapely

        return NEAR * float(np.median(shapely.length(self._lines)))

    def _line_ends(self) -> Points:
        """The start and the end of each line in turn."""
        import shapely

        ends = np.column_stack([shapely.get_point(self._lines, end) for end in (0, -1)])
        return shapely.get_coordinates(ends.ravel())

    def _join_ends(self) -> None:
        """Ends within --snap of each other, also by way of others, become the first of them."""
        ends = self._line_ends() + 0.0  # which makes 0 of -0
        spots, group = np.unique(ends, axis=0, return_inverse=True)
        if self._snap:
            pairs = pairs_within(spots, self._snap, self.coordinates)
            group = component_of_each(len(spots), pairs)[group]
        _, first, node = np.unique(group.ravel(), return_index=True, return_inverse=True)
        self.points, self._ends = ends[first], node.reshape(-1, 2)

    def _join_where_lines_touch(self) -> None:
        """At a vertex that two lines share, and where one ends on another. A mere crossing joins nothing."""
        import shapely

        vertices, owner = shapely.get_coordinates(self._lines, return_index=True)
        loose = np.flatnonzero(np.bincount(self._ends.ravel()) == 1)
        reach = max(self._snap / self._unit, self._near / 1000)
        # Each vertex against the vertices of other lines, and each loose end against their whole length.
        spots = shapely.points(np.concatenate([vertices, self.points[loose]]))
        vertex, other = shapely.STRtree(spots[: len(vertices)]).query(spots[: len(vertices)])
        is_shared = owner[vertex] != owner[other]
        tree = shapely.STRtree(self._lines)
        end, beside = tree.query(spots[len(vertices) :], "dwithin", reach)
        spot = np.concatenate([vertex[is_shared], len(vertices) + end])
        line = np.concatenate([owner[vertex[is_shared]], beside])
        # A loose end near another end is a gap, and no junction.
        margin = np.where(spot < len(vertices), 2 * self._snap / self._unit, max(2 * reach, self._near))
        ends = shapely.points(self._line_ends()).reshape(-1, 2)[line]
        is_inside = (shapely.distance(spots[spot, None], ends) > margin[:, None]).all(axis=1)
        spot, line = spot[is_inside], line[is_inside]
        if not len(spot):
            self._doubt_ends_beside_lines(tree, loose)
        elif self._options.join is None:
            doubt(
                f"lines touch between their ends, as at {name_of(spots[spot[0]].coords[0])!r}",
                {
                    "if they are joined there": {"join": "touching"},
                    "if lines are joined only at their ends": {"join": "ends"},
                },
            )
        else:
            cuts: dict[int, list[tuple[float, Any]]] = {}
            for point, cut in zip(spots[spot], line.tolist(), strict=True):
                cuts.setdefault(cut, []).append((self._lines[cut].project(point), point.coords[0]))
            pieces = [
                _cut(whole, sorted(set(cuts.get(number, ())))) for number, whole in enumerate(self._lines)
            ]
            self._features = np.repeat(self._features, list(map(len, pieces)))
            self._lines = np.array([piece for own in pieces for piece in own], object)
            self._join_ends()

    def _doubt_ends_beside_lines(self, tree: Any, loose: NDArray[np.integer]) -> None:
        """A loose end that falls just short of another line's middle."""
        import shapely

        spots = shapely.points(self.points)
        end, line = tree.query(spots[loose], "dwithin", self._near)
        is_inside = (shapely.distance(spots[loose[end], None], spots[self._ends[line]]) > self._near).all(
            axis=1
        )
        if is_inside.any() and self._options.snap is None:
            gap = self._unit * shapely.distance(spots[loose[end]], self._lines[line])[is_inside].max()
            where = name_of(self.points[loose[end[is_inside][0]]])
            doubt(
                f"a line ends just beside the middle of another, at {where!r}",
                {
                    "to join them": {"snap": _rounded_up(gap), "join": "touching"},
                    "to keep them apart": {"snap": 0},
                },
            )

    def _doubt_gaps(self) -> None:
        is_loose = np.bincount(self._ends.ravel()) == 1
        close = pairs_within(self.points, self._near, None) if self._near else self._ends[:0]
        is_linked = np.isin(np.sort(close, axis=1) @ [2**32, 1], np.sort(self._ends, axis=1) @ [2**32, 1])
        close = close[is_loose[close].any(axis=1) & ~is_linked]
        if len(close) and self._options.snap is None:
            gap = self._unit * np.hypot(*(self.points[close[:, 0]] - self.points[close[:, 1]]).T).max()
            where = name_of(self.points[close[0, 0]])
            self._doubt_snap(f"{len(close)} pair(s) of line ends nearly meet, such as at {where!r}", gap)

    def _doubt_snap(self, question: str, gap: float) -> None:
        unit = {} if self.coordinates else {"coordinates": "plane"}
        doubt(question, {"to join all such": {"snap": _rounded_up(gap)} | unit, "to join none": {"snap": 0}})


def _pieces(shapes: Any) -> tuple[Any, NDArray[np.integer]]:
    """Each line, or each piece of one that is not joined up, and the number of its shape."""
    import shapely

    parts, owners = shapely.force_2d(shapes), np.arange(len(shapes))
    for _ in range(2):  # a collection may hold lines of several pieces
        is_multiline = shapely.get_type_id(parts) == shapely.GeometryType.MULTILINESTRING
        parts[is_multiline] = shapely.line_merge(parts[is_multiline])
        parts, whole = shapely.get_parts(parts, return_index=True)
        owners = owners[whole]
    is_line = shapely.get_dimensions(parts) == 1
    if (shapely.get_type_id(parts[is_line]) > shapely.GeometryType.LINEARRING).any():
        raise InputError(
            "a collection of geometries holds another; export its lines as features of their own"
        )
    return parts[is_line], owners[is_line]


def _cut(line: Any, cuts: list[tuple[float, Any]]) -> list[Any]:
    """At each distance along it. The pieces end at the very points that are given."""
    import shapely
    from shapely.ops import substring

    stops = [(0.0, line.coords[0]), *cuts, (line.length, line.coords[-1])]
    return [
        shapely.LineString([start, *substring(line, begin, stop).coords[1:-1], end])
        for (begin, start), (stop, end) in pairwise(stops)
    ]


def _rounded_up(gap: float) -> float:
    return float(f"{1.1 * gap:.2g}")
