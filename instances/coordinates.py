"""Whether positions are longitude and latitude, or lie in a plane.

Distances, maps and pictures all ask here.
"""

import re

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.errors import InputError, warn

Points = NDArray[np.float64]

LONLAT, PLANE = "lonlat", "plane"
WGS84 = "EPSG:4326"
# WGS 84, ETRS89, NAD83, NAD27, GDA94, GDA2020 and SIRGAS by number, and the words of PROJ and WKT.
GEOGRAPHIC = re.compile(
    r"(?i)^\s*geog(cs|crs)\b|longlat|crs:*84|^\s*wgs ?_?84\s*$|"
    r"(^|epsg[:/0]*|srid=)(4326|4258|4269|4267|4283|7844|4674)\s*$"
)
PROJECTED = re.compile(r"(?i)^\s*(projcs|projcrs)\b|\+proj=|^plane$|(epsg[:/0]*|srid=)(?!4\d{3}\b)\d{4,}\s*$")
NOT_DEGREES = "some longitudes or latitudes are not degrees; for plain distances, say --coordinates plane"
NO_DATA = 1e30  # GIS programs write the largest number that they have for a missing one
NO_DATA_MARKS = (-9999, -99999)


def require_coordinates(coordinates: object) -> None:
    if coordinates not in (None, LONLAT, PLANE):
        raise InputError(f"--coordinates takes {LONLAT} or {PLANE}, not {coordinates!r}")


def named_by(system: object) -> str | None:
    """What the name of a coordinate reference system says, if it is one that we know.

    >>> named_by("epsg:4326"), named_by("urn:ogc:def:crs:EPSG::25832"), named_by("local")
    ('lonlat', 'plane', None)
    """
    text = str(system or "")
    if re.match(r"(?i)\s*proj(cs|crs)\b", text):  # its text also names the system that it is projected from
        return PLANE
    return LONLAT if GEOGRAPHIC.search(text) else PLANE if PROJECTED.search(text) else None


def could_be_degrees(points: Points) -> bool:
    return not (np.abs(points) > (360, 90)).any()


def looks_like_a_map(points: Points) -> bool:
    """Drawings have round numbers, or lie about the origin, which on a map is in the Gulf of Guinea."""
    points = points[~np.isnan(points[:, 0]) & points.any(axis=1)]
    if not len(points) or not could_be_degrees(points):
        return False
    return bool(np.abs(points).max(axis=1).min() >= 1 and (2 * points != (2 * points).round()).any())


def settled_by(flag: str, distance: float, points: Points, coordinates: str | None) -> str | None:
    """The coordinates to measure in. A distance that makes no sense in them gets a warning.

    Where the file does not say, they are plane, unless they look like a map that the distance would span.
    """
    if coordinates == LONLAT and distance < 1:
        warn(f"the positions are longitude and latitude, so {flag} is in metres; see --coordinates")
    if coordinates is not None or not looks_like_a_map(points):
        return coordinates
    extent = float(np.hypot(*(np.nanmax(points, axis=0) - np.nanmin(points, axis=0))))
    is_far_from_the_origin = extent < np.nanmin(np.abs(points).max(axis=1)) / 2
    if distance > extent and is_far_from_the_origin:
        warn(
            f"the positions look like longitude and latitude, so {flag} was taken in metres; "
            "--coordinates lonlat or plane says which they are"
        )
        return LONLAT
    if distance > extent or is_far_from_the_origin:
        warn(
            f"{flag} was measured in the units of x and y; "
            "if those are longitude and latitude, --coordinates lonlat makes it metres"
        )
    return None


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
