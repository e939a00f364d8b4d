"""Makes one node of line ends that lie together, and warns where a drawing looks joined and is not."""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from biconpart.instances.coordinates import LONLAT, settled_by
from biconpart.instances.errors import warn
from biconpart.instances.formats.network import Network
from biconpart.instances.instance import Label
from biconpart.instances.reach import EARTH_RADIUS, in_space, pairs_within, require_distance

NEAR = 0.02  # of the median line: a loose end this near to another was likely meant to meet it
METRES_IN_A_DEGREE = EARTH_RADIUS * np.pi / 180


def snap(network: Network, distance: float | None) -> None:
    """Ends within `distance` of each other, also by way of others, become the first of them."""
    points = _points(network)
    if distance is not None and distance != 0:
        distance = require_distance("--snap", distance)
        network.coordinates = settled_by("--snap", distance, points, network.coordinates)
        pairs = pairs_within(points, distance, network.coordinates)
        graph = sparse.coo_array((np.ones(len(pairs)), tuple(pairs.T)), (len(points), len(points)))
        _, first, place = np.unique(
            csgraph.connected_components(graph)[1], return_index=True, return_inverse=True
        )
        network.nodes = [network.nodes[node] for node in first.tolist()]
        network.edges = replace(network.edges, pairs=place[network.edges.pairs])
        if network.equipment:
            network.equipment = replace(network.equipment, ends=place[network.equipment.ends])
    _warn_of_gaps(network, distance or 0)


def nodes_at(network: Network, points: np.ndarray, distance: float | None) -> list[Label | None]:
    """The node that each point lies on, or within the --snap `distance` of."""
    from scipy.spatial import KDTree

    own = _points(network)
    placed = np.flatnonzero(~np.isnan(own[:, 0]))
    is_known = ~np.isnan(points[:, 0])
    together = np.concatenate([own[placed], points[is_known]])
    spots, farthest = in_space(together, distance or 0, network.coordinates)
    gaps, nearest = KDTree(spots[: len(placed)]).query(spots[len(placed) :])
    found: list[Label | None] = [None] * len(points)
    for number, gap, place in zip(np.flatnonzero(is_known), gaps, nearest, strict=True):
        if gap <= farthest:
            found[number] = network.nodes[placed[place]]
    return found


def _points(network: Network) -> np.ndarray:
    return np.array([network.places.get(node, (np.nan, np.nan)) for node in network.nodes], float)


def _warn_of_gaps(network: Network, snapped: float) -> None:
    import shapely

    points, lines = _points(network), np.array(network.lines, object)
    unit, name = (METRES_IN_A_DEGREE, " m") if network.coordinates == LONLAT else (1, "")
    near = max(NEAR * float(np.median(shapely.length(lines))), 2 * snapped / unit)
    pairs = network.edges.pairs
    is_loose = np.bincount(pairs.ravel(), minlength=len(points)) == 1
    close = pairs_within(points, near, None)
    is_linked = np.isin(np.sort(close, axis=1) @ [2**32, 1], np.sort(pairs, axis=1) @ [2**32, 1])
    close = close[is_loose[close].any(axis=1) & ~is_linked]
    if len(close):
        widest = unit * np.hypot(*(points[close[:, 0]] - points[close[:, 1]]).T).max()
        warn(
            f"{len(close)} pair(s) of line ends nearly meet, such as at {network.nodes[close[0, 0]]!r}, "
            f"and stay apart; the widest gap is about {widest:.2g}{name}, and --snap D joins ends within D"
        )
    spots = shapely.points(points)
    node, line = shapely.STRtree(lines).query(spots, predicate="dwithin", distance=near)
    gap = shapely.distance(spots[node], lines[line])
    is_inside = shapely.distance(spots[node], shapely.boundary(lines[line])) > near
    is_inside |= shapely.is_closed(lines[line]) & ~shapely.dwithin(
        spots[node], shapely.get_point(lines[line], 0), near
    )
    touching = np.unique(node[is_inside & (is_loose[node] | (gap <= near / 1000))])
    if len(touching):
        warn(
            f"{len(touching)} line end(s) lie in the middle of another line, such as at "
            f"{network.nodes[touching[0]]!r}, and are not joined to it; split that line there in your GIS"
        )
