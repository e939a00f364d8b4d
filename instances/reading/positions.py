"""The positions of nodes, from their columns."""

import re
from typing import Any

from biconpart.instances.coordinates import LONLAT, could_be_degrees, without_placeholders
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.columns import Column
from biconpart.instances.formats.network import Network, ReadOptions
from biconpart.instances.instance import as_points
from biconpart.instances.reading.amounts import numbers_of_nodes
from biconpart.instances.reading.schema.nodes import column_for


def located(network: Network, options: ReadOptions) -> tuple[Any, str | None]:
    """The positions, and what they are: by the flag, else by the file's word, else by their headings."""
    lon, lat, x, y, both = (
        column_for(role, network.node_columns) for role in ("lon", "lat", "x", "y", "pos")
    )
    axes = [lon, lat] if lon and lat else [x, y] if x and y else []
    try:
        points = _points(network, axes, both, options)
    except InputError as error:  # without a distance to measure, they matter only to pictures
        warn(f"the positions are left out: {error}")
        points = None
    if points is None:
        return None, None
    coordinates = options.coordinates or network.coordinates or (LONLAT if lon and lat else None)
    points = without_placeholders(points, coordinates)
    if coordinates == LONLAT and not options.coordinates and not could_be_degrees(points):
        if could_be_degrees(points[:, ::-1]):
            warn("the positions are left out: their longitudes and latitudes seem to be swapped")
            return None, None
        warn("the longitudes and latitudes are not degrees, so they are taken for plain positions")
        coordinates = None
    return as_points(points), coordinates


def _points(network: Network, axes: list[Column], both: Column | None, options: ReadOptions) -> Any:
    if axes:
        pairs: Any = list(zip(*(numbers_of_nodes(axis, network, options) for axis in axes), strict=True))
    elif both:
        pairs = list(map(_as_point, both.cells))
    else:
        return None
    if (points := as_points(pairs)) is None and any(
        cell is not None for pair in pairs if pair is not None for cell in pair
    ):
        raise InputError("they are not pairs of numbers")
    return points


def _as_point(value: Any) -> Any:
    """In a table a point is text, such as "(1.5, 2)" or the GeoJSON that pandapower writes."""
    if isinstance(value, str):
        return re.findall(r"-?\d+\.?\d*(?:e[-+]?\d+)?", value) or None
    return value if value is None or isinstance(value, list | tuple) else [value]
