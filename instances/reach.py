"""Pairs of nodes that lie near each other. With longitudes and latitudes, distances are metres."""

import math
import numbers

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.coordinates import LONLAT, NOT_DEGREES, could_be_degrees, settled_by
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.text.files import MOST_LINKS
from biconpart.instances.instance import Instance

EARTH_RADIUS = 6_371_008.8  # metres, the mean one
ROUNDING = 4 * np.finfo(float).eps  # 0.4 - 0.1 is above 0.3 in binary
FARTHEST = 1e10  # times the distance, which keeps the tolerance below a hundred-thousandth of it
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
    """Points and a distance for straight lines."""
    if coordinates == LONLAT:
        if not could_be_degrees(points):
            raise InputError(NOT_DEGREES)
        longitude, latitude = np.radians(points).T
        ring = np.cos(latitude)
        points = EARTH_RADIUS * np.column_stack(
            [ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)]
        )
        distance = 2 * EARTH_RADIUS * math.sin(min(distance / EARTH_RADIUS, math.pi) / 2)
    # One far-off point must not widen the tolerance for all.
    largest = min(np.abs(points).max(initial=0), FARTHEST * distance)
    return points, distance + ROUNDING * (distance + largest)
