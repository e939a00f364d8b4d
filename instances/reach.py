"""Pairs of nodes that lie near each other. With longitudes and latitudes, distances are metres."""

import math
import numbers

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.coordinates import LONLAT, NOT_DEGREES, PLANE, could_be_degrees, looks_like_a_map
from biconpart.instances.doubts import doubt
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.text.files import MOST_LINKS
from biconpart.instances.instance import Instance

EARTH_RADIUS = 6_371_008.8  # metres, the mean one
ROUNDING = 4 * np.finfo(float).eps  # 0.4 - 0.1 is above 0.3 in binary
FARTHEST = 1e10  # times the distance, which keeps the tolerance below a hundred-thousandth of it
FAR = 10  # times the extent of a map: no distance in its own units is so long
SAMPLE = 200  # points
NEAREST = 5  # new links for each node
MOST_OFFERS = 200_000
DIGITS = 6  # of a length, as a cost


def require_distance(flag: str, distance: object) -> float:
    if (
        isinstance(distance, bool)
        or not isinstance(distance, numbers.Real)
        or not 0 < float(distance) < math.inf
    ):
        raise InputError(f"{flag} must be a positive number, not {distance!r}")
    return float(distance)


def settled_by(
    flag: str, distance: float, points: NDArray[np.float64], coordinates: str | None
) -> str | None:
    """The coordinates to measure `distance` in. Positions of no stated kind are plane, unless in doubt."""
    if coordinates is not None or not looks_like_a_map(points):
        return coordinates
    from scipy.spatial import KDTree

    points = np.unique(points[~np.isnan(points[:, 0])], axis=0)
    extent = float(np.hypot(*np.ptp(points, axis=0)))
    if distance <= extent and np.abs(points).max(axis=1).min() < extent / 2:  # a plan about its origin
        return None
    on_earth, metres = in_space(points, distance, LONLAT)
    if distance > FAR * extent and KDTree(on_earth).query(on_earth, 2)[0][:, 1].min() <= metres:
        return LONLAT  # it links some in metres, and in degrees it would span the map many times over
    doubt(
        f"the positions could be longitude and latitude, such as ({points[0, 0]:g}, {points[0, 1]:g})",
        {
            f"if they are, and {flag} is in metres": {"coordinates": LONLAT},
            f"if {flag} is in the units of the positions": {"coordinates": PLANE},
        },
    )
    return None


def pairs_within(points: NDArray[np.float64], radius: float, coordinates: str | None) -> NDArray[np.int32]:
    """A point that is unknown is in no pair."""
    from scipy.spatial import KDTree

    placed = np.flatnonzero(~np.isnan(points[:, 0])).astype(np.int32)
    points, radius = in_space(points[placed], radius, coordinates)
    tree = KDTree(points, balanced_tree=False)
    # Counting all pairs takes long just where they are far too many, so a sample is asked first.
    sample = points[:: len(points) // SAMPLE + 1]
    count = (tree.query_ball_point(sample, radius, return_length=True).sum() - len(sample)) * len(points)
    count //= 2 * max(len(sample), 1)
    if count <= 2 * MOST_LINKS:
        count = (tree.count_neighbors(tree, radius) - len(points)) // 2
    if count > MOST_LINKS:
        raise InputError(f"that radius gives about {count:,} links, over the limit of {MOST_LINKS:,}")
    return placed[tree.query_pairs(radius, output_type="ndarray")]


def with_offers_within(instance: Instance, reach: object) -> Instance:
    """New links from each node to its few nearest within `reach` that it has no link to, at their length.

    Under the link rule a second circuit is offered too.
    """
    from scipy.spatial import KDTree

    if instance.positions is None:
        raise InputError("--reach needs positions; give them with --nodes, in columns x and y or lon and lat")
    placed = np.flatnonzero(~np.isnan(instance.positions[:, 0]))
    if len(placed) < len(instance.nodes):
        warn(f"{len(instance.nodes) - len(placed)} node(s) have no position, and get no new links")
    distance = require_distance("--reach", reach)
    coordinates = settled_by("--reach", distance, instance.positions, instance.coordinates)
    points, farthest = in_space(instance.positions[placed], distance, coordinates)
    lengths, nearest = KDTree(points).query(points, 3 * NEAREST, distance_upper_bound=farthest)
    tails, heads = placed[:, None], np.append(placed, 0)[nearest]
    keys = np.minimum(tails, heads) * 2**32 + np.maximum(tails, heads)
    is_near = np.isfinite(lengths) & (tails != heads)
    is_new = is_near & ~np.isin(keys, instance.links @ [2**32, 1])
    kept = is_new & (np.cumsum(is_new, axis=1) <= NEAREST)
    if instance.survive == "link":
        kept |= is_near & ~is_new & ~np.isin(keys, instance.doubles @ [2**32, 1])
    keys, first = np.unique(keys[kept], return_index=True)
    if len(keys) > MOST_OFFERS:
        raise InputError(f"--reach gives {len(keys):,} pairs, over the limit of {MOST_OFFERS:,}; shorten it")
    if not len(keys):
        warn("no two nodes that lack a link are within --reach of each other, so it offers no new link")
        return instance.replace(coordinates=coordinates)
    lengths = lengths[kept][first]
    if coordinates == LONLAT:
        lengths = 2 * EARTH_RADIUS * np.arcsin(np.minimum(lengths / (2 * EARTH_RADIUS), 1))
    decimals = DIGITS - 1 - math.floor(math.log10(lengths.max() or 1))
    offers = zip(*np.divmod(keys, 2**32), lengths.tolist(), strict=True)
    new = [
        (instance.nodes[one], instance.nodes[other], round(length, decimals)) for one, other, length in offers
    ]
    return instance.replace(new_links=[*instance.new_links, *new], coordinates=coordinates)


def in_space(
    points: NDArray[np.float64], distance: float, coordinates: str | None
) -> tuple[NDArray[np.float64], float]:
    """Points and a distance for straight lines. A third column is a height, in the distance's unit."""
    if coordinates == LONLAT:
        if not could_be_degrees(points[:, :2]):
            raise InputError(NOT_DEGREES)
        longitude, latitude = np.radians(points[:, :2]).T
        ring = np.cos(latitude)
        points = (EARTH_RADIUS + points[:, 2:].sum(axis=1, keepdims=True)) * np.column_stack(
            [ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)]
        )
        distance = 2 * EARTH_RADIUS * math.sin(min(distance / EARTH_RADIUS, math.pi) / 2)
    # One far-off point must not widen the tolerance for all.
    largest = min(np.abs(points).max(initial=0), FARTHEST * distance)
    return points, distance + ROUNDING * (distance + largest)
