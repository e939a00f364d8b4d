"""What the families with a planted full cover share."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.errors import InputError, require_whole
from biconpart.instances.instance import Instance
from biconpart.instances.links import IndexedEdges
from biconpart.instances.solution import Solution

MOST_NODES = 5_000_000


def seeded(seed: int, *context: int) -> np.random.RandomState:
    """numpy promises never to change the stream of RandomState, so a seed names one graph for good."""
    require_whole("the seed", seed, 0)
    return np.random.RandomState(np.random.MT19937(np.random.SeedSequence([seed, *context])))


def require_sparse_recipe(parts: int, max_size: int, degree: float, weighted: bool, densest: float) -> None:
    require_whole("the number of parts", parts, 1)
    require_whole("the maximum size of a planted part", max_size, 3)
    if isinstance(degree, bool) or not isinstance(degree, int | float) or not 2 < degree <= densest:
        raise InputError(f"the mean degree must be above 2 and at most {densest:g}, not {degree!r}")
    if not isinstance(weighted, bool):
        raise InputError(f"weighted must be true or false, not {weighted!r}")
    if parts * max_size > MOST_NODES:
        raise InputError(f"the graph would pass {MOST_NODES:,} nodes")


def plant(
    name: str,
    pieces: Sequence[NDArray[np.integer]],
    links: NDArray[np.integer],
    random: np.random.RandomState,
    weighted: bool,
    positions: NDArray[np.float64] | None = None,
) -> tuple[Instance, Solution]:
    """Each biconnected piece gets a root whose limit it fills. New numbers hide the pieces."""
    kept = np.concatenate(pieces)
    number = np.full(kept.max() + 1, -1)
    number[kept] = random.permutation(len(kept))
    members = [np.sort(number[piece]) for piece in pieces]
    roots = [int(nodes[random.randint(len(nodes))]) for nodes in members]
    weights = random.randint(10, size=len(kept)) if weighted else np.ones(len(kept), int)
    limits = [int(weights[nodes].sum()) for nodes in members]
    uniform = not weighted and len(set(limits)) == 1
    instance = Instance(
        range(len(kept)),
        IndexedEdges(number[links]),
        roots,
        limits[0] if uniform else None,
        weights=weights.tolist() if weighted else None,
        capacities=None if uniform else limits,
        positions=None if positions is None else positions[kept[np.argsort(number[kept])]],
        name=name,
        optimum=sum(limits),
    )
    return instance, Solution(
        {root: tuple(nodes.tolist()) for root, nodes in zip(roots, members, strict=True)}
    )
