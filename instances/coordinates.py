"""Whether positions are longitude and latitude, or lie in a plane.

Distances, maps and pictures all ask here.
"""

import re
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.errors import InputError, warn

Points = NDArray[np.float64]

LONLAT, PLANE = "lonlat", "plane"
WGS84 = "EPSG:4326"
NOT_DEGREES = "some longitudes or latitudes are not degrees; for plain distances, say --coordinates plane"
NO_DATA = 1e30  # GIS programs write the largest number that they have for a missing one
NO_DATA_MARKS = (-9999, -99999)


def require_coordinates(coordinates: object) -> None:
    if coordinates not in (None, LONLAT, PLANE):
        raise InputError(f"--coordinates takes {LONLAT} or {PLANE}, not {coordinates!r}")


def named_by(system: object) -> str | None:
    """What the name or definition of a coordinate reference system says, if pyproj knows it.

    >>> named_by("epsg:4326"), named_by("urn:ogc:def:crs:EPSG::25832"), named_by("?")
    ('lonlat', 'plane', None)
    """
    if system in (LONLAT, PLANE):
        return str(system)
    known = _reference_system(str(system)) if system else None
    return None if known is None else LONLAT if known.is_geographic else PLANE


def reprojected(points: Points, system: str | None, wanted: str | None) -> Points:
    """As they are, unless both systems are known."""
    if not system or not wanted or system == wanted:
        return points
    source, target = _reference_system(system), _reference_system(wanted)
    if source is None or target is None:
        return points
    import pyproj

    try:
        transformer = pyproj.Transformer.from_crs(source, target, always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError("the layers are in coordinate systems that cannot be converted") from None
    moved = np.column_stack(transformer.transform(*points.T))
    if np.isinf(moved).any():
        raise InputError(f"some positions lie outside their coordinate system, {source.name}")
    return moved


@cache
def _reference_system(text: str) -> Any:
    import pyproj

    try:
        return pyproj.CRS.from_user_input(re.sub(r"(?i)^\s*srid=", "EPSG:", text))
    except pyproj.exceptions.CRSError:
        return None


def could_be_degrees(points: Points) -> bool:
    return not (np.abs(points) > (360, 90)).any()


def looks_like_a_map(points: Points) -> bool:
    """Drawings have round numbers, or lie about the origin, which on a map is in the Gulf of Guinea."""
    points = points[~np.isnan(points[:, 0]) & points.any(axis=1)]
    if not len(points) or not could_be_degrees(points):
        return False
    return bool(np.abs(points).max(axis=1).min() >= 1 and (2 * points != (2 * points).round()).any())


def without_placeholders(points: Points, coordinates: str | None) -> Points:
    """A position that stands for "unknown" becomes one, with a warning."""
    is_unknown = np.abs(points).max(axis=1) >= NO_DATA
    for mark in NO_DATA_MARKS:
        is_unknown |= (points == mark).all(axis=1)
    is_at_the_origin = (points == 0).all(axis=1)
    if coordinates == LONLAT and looks_like_a_map(points[~is_unknown]):
        is_unknown |= is_at_the_origin  # a radio without a fix
    if is_unknown.any():
        x, y = points[is_unknown][0]
        warn(f"{is_unknown.sum()} position(s) such as ({x:g}, {y:g}) stand for no data, and count as unknown")
    return np.where(is_unknown[:, None], np.nan, points)


def flattened(points: Points, coordinates: str | None) -> Points:
    """For a picture: longitudes shrink with the latitude, and a map across the antimeridian stays whole."""
    if coordinates != LONLAT or np.isnan(points).all():
        return points
    longitude, latitude = points.T
    wrapped = longitude % 360
    if np.nanmax(wrapped) - np.nanmin(wrapped) < np.nanmax(longitude) - np.nanmin(longitude) - 1:
        longitude = wrapped
    return np.column_stack([longitude * max(np.cos(np.radians(np.nanmean(latitude))), 0.05), latitude])
