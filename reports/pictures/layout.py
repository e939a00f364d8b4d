"""Positions for a graph that has none, in a few seconds for 10,000 nodes.

Pivot MDS (Brandes and Pich, 2007) gives the outline, and stress majorisation over near pairs and
pivots untangles the detail. On large graphs, springs and repulsion then open up crowded places.
networkx's layouts need time or memory that grows as nodes squared.
"""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, signal, sparse, spatial
from scipy.sparse import csgraph, linalg

Doubles = NDArray[np.float64]
Ints = NDArray[np.int32]

PIVOTS = 60
WORK = 1e8  # pair updates
GRID = 128  # cells across, for the repulsion of distant nodes
WIDEST_HUB = 30  # the neighbours of a node with more are not held apart pair by pair


def compute_layout(size: int, links: Ints) -> Doubles:
    """Components are laid out apart and set in rows, largest first."""
    graph = sparse.csr_array((np.ones(len(links)), (links[:, 0], links[:, 1])), (size, size))
    graph = (graph + graph.T).tocsr()
    component = csgraph.connected_components(graph)[1]
    groups = np.split(np.argsort(component, kind="stable"), np.cumsum(np.bincount(component))[:-1])
    groups.sort(key=len, reverse=True)
    pieces = [_connected(graph[nodes][:, nodes]) if len(nodes) > 1 else np.zeros((1, 2)) for nodes in groups]
    boxes = [np.ptp(piece, axis=0) + 1 for piece in pieces]
    width = max(boxes[0][0], 1.2 * math.sqrt(sum(box.prod() for box in boxes)))
    positions = np.zeros((size, 2))
    x = top = height = 0.0
    for nodes, piece, box in zip(groups, pieces, boxes, strict=True):
        if x + box[0] > width:
            x, top, height = 0, top - height, 0
        positions[nodes] = piece + np.array([x - piece[:, 0].min(), top - piece[:, 1].max()])
        x, height = x + box[0], max(height, box[1])
    return positions


def complete_layout(positions: Doubles, links: Ints) -> Doubles:
    """A node without a position goes to the mean of its neighbours, and a component without any below all."""
    size, is_known = len(positions), ~np.isnan(positions[:, 0])
    if is_known.all():
        return positions
    graph = sparse.csr_array((np.ones(len(links)), (links[:, 0], links[:, 1])), (size, size))
    graph = (graph + graph.T).tocsr()
    component = csgraph.connected_components(graph)[1]
    is_adrift = ~np.isin(component, component[is_known])
    points, low = positions.copy(), positions[is_known].min(axis=0)
    extent = float(np.ptp(positions[is_known], axis=0).max()) or 1.0
    if len(free := np.flatnonzero(~is_known & ~is_adrift)):
        pull = graph[free][:, np.flatnonzero(is_known)] @ positions[is_known]
        means = linalg.splu(csgraph.laplacian(graph).tocsr()[free][:, free].tocsc()).solve(pull)
        # What hangs from one node would lie right on it.
        points[free] = means + np.random.RandomState(0).normal(
            0, 0.15 * extent / math.sqrt(size), means.shape
        )
    if is_adrift.any():
        place = np.cumsum(is_adrift, dtype=np.int32) - 1
        apart = compute_layout(int(is_adrift.sum()), place[links[is_adrift[links[:, 0]]]])
        points[is_adrift] = low + (apart - [0, apart[:, 1].max() + 1]) * extent / math.sqrt(size)
    return points


def _connected(graph: sparse.csr_array) -> Doubles:
    size = graph.shape[0]
    pivots, rows = [0], []
    nearest = np.full(size, np.inf)
    for _ in range(size if size <= 5 * PIVOTS else PIVOTS):
        rows.append(csgraph.dijkstra(graph, indices=pivots[-1], unweighted=True))
        nearest = np.minimum(nearest, rows[-1])
        pivots.append(int(nearest.argmax()))
    distances = np.array(rows).T
    squares = distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    points = centred @ np.linalg.eigh(centred.T @ centred)[1][:, [-1, -2]]
    points *= distances.max() / np.ptp(points[:, 0])
    points = _reduce_stress(
        graph, points + np.random.RandomState(0).normal(0, 0.1, (size, 2)), pivots[:-1], distances
    )
    return _spread(graph, points) if size > 5 * PIVOTS else points


def _reduce_stress(
    graph: sparse.csr_array, points: Doubles, pivots: list[int], distances: Doubles
) -> Doubles:
    size = len(points)
    no_hubs = sparse.diags_array((np.diff(graph.indptr) <= WIDEST_HUB).astype(float))
    near = (graph * size + graph @ no_hubs @ graph).tocoo()
    tails = np.concatenate([near.row, np.repeat(np.arange(size), len(pivots))])
    heads = np.concatenate([near.col, np.tile(pivots, size)])
    lengths = np.concatenate([np.where(near.data >= size, 1, 2), distances.ravel()])
    # A pivot stands for the many nodes around it, though less so for those near by.
    shares = np.concatenate(
        [np.ones(near.nnz), np.minimum(size / len(pivots), 1 + distances.ravel() ** 2 / 4)]
    )
    weights = np.where(tails == heads, 0, shares / np.maximum(lengths, 1) ** 2)
    pull = sparse.csr_array((weights / np.bincount(tails, weights)[tails], (tails, np.arange(len(tails)))))
    places = points[:, 0] + 1j * points[:, 1]
    for _ in range(int(min(200, WORK / len(tails)))):
        apart = places[tails] - places[heads]
        places = 0.2 * places + 0.8 * (pull @ (places[heads] + apart * (lengths / (np.abs(apart) + 1e-9))))
    return np.column_stack([places.real, places.imag])


def _spread(graph: sparse.csr_array, points: Doubles) -> Doubles:
    """Fruchterman and Reingold's forces, with far repulsion summed on a grid and damped by distance."""
    size = len(points)
    tails, heads = graph.nonzero()
    places = points[:, 0] + 1j * points[:, 1]
    places *= max(1, 0.4 * math.sqrt(size) / places.std())
    offsets = np.arange(1 - GRID, GRID)[:, None] + 1j * np.arange(1 - GRID, GRID)
    stiffness = np.diff(graph.indptr) + 2.0
    steps = int(min(300, 3e6 / size))
    velocity = np.zeros(size, complex)
    for step in range(steps):
        corner = complex(places.real.min(), places.imag.min())
        cell = max(np.ptp(places.real), np.ptp(places.imag)) / (GRID - 1)
        xy = np.array([(places - corner).real, (places - corner).imag]) / cell
        density = np.histogram2d(xy[0], xy[1], GRID, [(-0.5, GRID - 0.5)] * 2)[0]
        field = signal.fftconvolve(density, offsets * cell / (np.abs(offsets * cell) + 1) ** 3, "same")
        force = 0.5 * ndimage.map_coordinates(field, xy, order=1, mode="nearest")
        if step % 10 == 0:
            nearest = spatial.KDTree(xy.T).query(xy.T, 7)[1][:, 1:]
        apart = places[:, None] - places[nearest]
        force += 0.3 * (apart / (np.abs(apart) ** 2 + 0.1)).sum(axis=1)
        pull = places[heads] - places[tails]
        force += np.bincount(tails, pull.real, size) + 1j * np.bincount(tails, pull.imag, size)
        velocity = 0.9 * (1 - step / steps) ** 0.2 * velocity + 0.5 * force / stiffness
        places += velocity
    return np.column_stack([places.real, places.imag])
