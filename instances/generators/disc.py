"""The paper's generator: biconnected pieces of a unit disc graph, laid so that they touch."""

import math

import numpy as np

from biconpart.core.blocks import BlockSearch
from biconpart.core.problem import Doubles, Ints, ints
from biconpart.instances.errors import InputError, require_whole
from biconpart.instances.generators.plane import Plane, disc_graph
from biconpart.instances.generators.planting import MOST_NODES, seeded
from biconpart.instances.instance import Instance
from biconpart.instances.links import IndexedEdges
from biconpart.instances.solution import Solution

SPARE_POINTS = 1.1  # the paper's delta
CONTACT = 0.2  # the paper's gamma
POSITIONS = 1000
MOST_EDGES = 50_000_000
MOST_DRAWS = 20_000
MOST_POINTS_DRAWN = 3_000_000


def planted_discs(parts: int, max_size: int, alpha: float = 2.0, seed: int = 0) -> tuple[Instance, Solution]:
    """A graph of `parts` × `max_size` nodes and a solution that covers them all.

    A larger `alpha` gives a sparser graph (Jovanovic, Nishi and Voß, 2017, section 6.1).

    >>> instance, planted = planted_discs(parts=5, max_size=10, seed=1)
    >>> instance.optimum, len(planted.covered)
    (50, 50)
    """
    require_whole("the number of parts", parts, 1)
    require_whole("the maximum size of a planted part", max_size, 3)
    size = parts * max_size
    reach = disc_reach(size, alpha)
    random = seeded(seed, parts, max_size)
    plane = Plane(size, reach)
    pieces: list[Doubles] = []
    for _ in range(parts):
        piece = _place(plane if pieces else None, parts, max_size, reach, random)
        plane.add(piece[0], piece[1])
        pieces.append(piece)
    numbers = random.permutation(size)
    positions = np.empty((size, 2))
    positions[numbers] = np.hstack(pieces).T
    members = numbers.reshape(parts, max_size)
    roots = members[np.arange(parts), random.randint(max_size, size=parts)].tolist()
    name = f"disc-a{alpha:g}-{parts}x{max_size}-s{seed}"
    edges = disc_edges(positions, reach)
    instance = Instance(range(size), edges, roots, max_size, positions=positions, name=name, optimum=size)
    return instance, Solution(dict(zip(roots, map(tuple, np.sort(members).tolist()), strict=True)))


def weighted_discs(parts: int, max_size: int, alpha: float = 2.0, seed: int = 0) -> tuple[Instance, Solution]:
    """`planted_discs` with demands from 0 to 9, and for each root exactly the supply that its piece needs."""
    instance, planted = planted_discs(parts, max_size, alpha, seed)
    weights = seeded(seed, parts, max_size, 1).randint(10, size=len(instance.nodes)).tolist()
    capacities = [sum(weights[instance.index[node]] for node in nodes) for nodes in planted.parts.values()]
    name = instance.name.replace("disc", "weighted")
    return instance.replace(weights=weights, capacities=capacities, name=name, optimum=sum(weights)), planted


def disc_reach(size: int, alpha: float) -> float:
    """The distance up to which points are joined: discs of the paper's radius d touch at 2d."""
    if isinstance(alpha, bool) or not isinstance(alpha, int | float) or not 0 < alpha < 1e6:
        raise InputError(f"alpha must be a positive number below a million, not {alpha!r}")
    if size > MOST_NODES or size * min(size / 2, 2 * math.pi / alpha) > MOST_EDGES:
        raise InputError(f"the graph would pass {MOST_NODES:,} nodes or {MOST_EDGES:,} edges")
    return 2 / math.sqrt(alpha * size)


def disc_edges(positions: Doubles, reach: float) -> IndexedEdges:
    from scipy.spatial import KDTree

    # The margin keeps an edge of a piece that moving the piece would round away.
    return IndexedEdges(KDTree(positions).query_pairs(reach * (1 + 1e-9), output_type="ndarray"))


def _place(
    plane: Plane | None, parts: int, size: int, reach: float, random: np.random.RandomState
) -> Doubles:
    """A new piece, at the position where it has the fewest edges to `plane` that still tie it in."""
    for _ in range(20):
        piece, edges = _draw_piece(parts, size, reach, random)
        piece -= piece.min(axis=1, keepdims=True)
        slack = 1 - piece.max(axis=1, keepdims=True)
        least = max(3, math.ceil(CONTACT * edges))
        for _ in range(20 + parts // 10):
            shifts = random.rand(2, POSITIONS) * slack
            best = 0 if plane is None else plane.best_shift(piece[0], piece[1], shifts[0], shifts[1], least)
            if best >= 0:
                return piece + shifts[:, [best]]
    raise InputError("no position joins a piece to the others; lower alpha for a denser graph")


def _draw_piece(parts: int, size: int, reach: float, random: np.random.RandomState) -> tuple[Doubles, int]:
    """The x and y rows of a biconnected disc graph of `size` nodes, and its number of edges."""
    count = math.ceil(round(SPARE_POINTS * size, 6))
    start, adjacent, weights = ints(count + 1), ints(16 * count), np.ones(count, np.int64)
    shape = random.uniform(0.5, 1)
    box = np.minimum(random.permutation([shape, 1 / shape]) / math.sqrt(parts), 1)[:, None]
    draws = min(MOST_DRAWS, MOST_POINTS_DRAWN // count + 1)
    for _ in range(draws):
        points = random.rand(2, count)
        points[0, :2] = points[1, 2:4] = (0, 1)
        points = np.ascontiguousarray(points[:, np.argsort(points[0])] * box)
        while (needed := disc_graph(points[0], points[1], reach, start, adjacent)) > len(adjacent):
            adjacent = ints(2 * needed)
        dropped = ints(count)
        blocks = BlockSearch(start, adjacent, weights, dropped)
        # A block of `size` nodes holds most points, so a few tries find it.
        for node in random.permutation(count)[: min(count - size + 1, 20)]:
            block = blocks.heaviest(node)
            if len(block) >= size:
                break
        else:
            continue
        dropped[:] = 1
        dropped[block] = 0
        if _thin(blocks, dropped, size, random):
            kept = dropped == 0
            edges = np.count_nonzero(np.repeat(kept, np.diff(start)) & kept[adjacent[:needed]]) // 2
            return np.ascontiguousarray(points[:, kept]), int(edges)
    raise InputError(
        f"{draws:,} draws gave no biconnected piece of {size} nodes; lower alpha for a denser graph"
    )


def _thin(blocks: BlockSearch, dropped: Ints, size: int, random: np.random.RandomState) -> bool:
    """Drop nodes of a block, keeping it a block, until `size` are left. False if that gets stuck."""
    order = random.permutation(np.flatnonzero(dropped == 0))
    left = len(order)
    for node in order:
        if left == size:
            break
        dropped[node] = 1
        if len(blocks.heaviest(int(dropped.argmin()))) == left - 1:
            left -= 1
        else:
            dropped[node] = 0
    return left == size
