"""Planted parts in a sparse planar graph: a triangulation, cut into cells and thinned."""

import math

import numpy as np
from numpy.typing import NDArray

from biconpart.core.blocks import BlockSearch
from biconpart.core.problem import Doubles, Ints, Mask, Problem, grouped, ints
from biconpart.instances.errors import InputError
from biconpart.instances.generators.planting import plant, require_sparse_recipe, seeded
from biconpart.instances.instance import Instance
from biconpart.instances.solution import Solution

DENSEST = 5.5  # a triangulation has a mean degree just under 6
LARGEST_PART = 10_000  # thinning takes time that grows as its square
MOST_DRAWS = 200


def planted_planar(
    parts: int, max_size: int, degree: float = 3.0, seed: int = 0, weighted: bool = False
) -> tuple[Instance, Solution]:
    """A planar graph of about `parts` × `max_size` nodes and mean `degree`, and a solution that covers it.

    Each root's limit is what its planted part weighs. With `weighted`, demands are from 0 to 9.

    >>> instance, planted = planted_planar(parts=4, max_size=50, degree=3.2, seed=1)
    >>> instance.optimum, len(planted.covered), len(instance.edges)
    (200, 200, 320)
    """
    require_sparse_recipe(parts, max_size, degree, weighted, DENSEST)
    if max_size > LARGEST_PART:
        raise InputError(f"a planted planar part can have at most {LARGEST_PART:,} nodes")
    random = seeded(seed, parts, max_size, 5)
    points, links, cell = _triangulated_cells(parts, max_size, random)
    ends = cell[links]
    links, ends = links[(ends >= 0).all(axis=1)], ends[(ends >= 0).all(axis=1)]
    pieces = grouped(cell, parts)
    wanted = round(degree * sum(map(len, pieces)) / 2)
    share = min(1.0, wanted / len(links))
    inner = [
        _thinned(nodes, links[own], share, random)
        for nodes, own in zip(
            pieces, grouped(np.where(ends[:, 0] == ends[:, 1], ends[:, 0], -1), parts), strict=True
        )
    ]
    between = links[ends[:, 0] != ends[:, 1]]
    # Cells cannot always be thinned as far as asked. The links between them make up for that, within reason.
    count = max(wanted - sum(map(len, inner)), math.ceil(share * len(between) / 2))
    kept = np.concatenate([*inner, between[random.permutation(len(between))[:count]]])
    family = "planar-weighted" if weighted else "planar"
    name = f"{family}-d{degree:g}-{parts}x{max_size}-s{seed}"
    return plant(name, pieces, kept, random, weighted, points)


def _triangulated_cells(parts: int, size: int, random: np.random.RandomState) -> tuple[Doubles, Ints, Ints]:
    """Points, their Delaunay links, and each point's cell: -1 outside the cell's largest block."""
    from scipy.spatial import Delaunay

    points = random.rand(parts * size, 2)
    cells = _split(points, np.arange(len(points)), size, random)
    cell = ints(len(points))
    for number, nodes in enumerate(cells):
        cell[nodes] = number
    for _ in range(MOST_DRAWS):
        triangles = Delaunay(points).simplices
        links = np.unique(np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), axis=0)
        graph = Problem.from_links(links, np.ones(len(points), np.int64), [], [])
        search = BlockSearch(graph.start, graph.adjacent, graph.weights, cell)
        blocks = [max((search.heaviest(node) for node in nodes[:5]), key=len) for nodes in cells]
        cycleless = [nodes for nodes, block in zip(cells, blocks, strict=True) if len(block) < 3]
        if not cycleless:
            return points, links, np.where(np.isin(np.arange(len(points)), np.concatenate(blocks)), cell, -1)
        for nodes in cycleless:  # points that huddle together are joined to each other
            points[nodes] = (
                points[nodes].mean(axis=0) + (random.rand(size, 2) - 0.5) * np.ptp(points[nodes], axis=0) / 2
            )
    raise InputError("some cells hold no cycle; choose a larger maximum size")


def _split(
    points: Doubles, nodes: NDArray[np.integer], size: int, random: np.random.RandomState
) -> list[NDArray[np.integer]]:
    """Cut across the longer side, at a slant, until each cell has `size` points."""
    cells = len(nodes) // size
    if cells == 1:
        return [nodes]
    along = int(np.ptp(points[nodes], axis=0).argmax())
    key = points[nodes, along] + random.uniform(-0.6, 0.6) * points[nodes, 1 - along]
    nodes = nodes[np.argsort(key, kind="stable")]
    first = size * int(np.clip(round(cells * random.uniform(0.35, 0.65)), 1, cells - 1))
    return _split(points, nodes[:first], size, random) + _split(points, nodes[first:], size, random)


def _thinned(nodes: NDArray[np.integer], links: Ints, share: float, random: np.random.RandomState) -> Ints:
    """Drop links at random, while the rest is biconnected, until `share` of them are left."""
    size = len(nodes)
    local = np.searchsorted(nodes, links)
    # A dropped link leads to one extra node, which has another label.
    graph = Problem.from_links(local, np.ones(size + 1, np.int64), [], [])
    search = BlockSearch(graph.start, graph.adjacent, graph.weights, np.append(ints(size), np.int32(1)))
    keys = np.repeat(np.arange(size + 1), graph.degrees) * size + graph.adjacent
    arcs = np.searchsorted(keys, local * size + local[:, ::-1])
    kept: Mask = np.ones(len(links), bool)
    surplus = len(links) - round(share * len(links))
    for link in random.permutation(len(links)):
        if not surplus:
            break
        graph.adjacent[arcs[link]] = size
        if len(search.heaviest(0)) == size:
            kept[link], surplus = False, surplus - 1
        else:
            graph.adjacent[arcs[link]] = local[link, ::-1]
    return links[kept]
