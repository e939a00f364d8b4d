"""Planted parts with no geometry: random ear graphs, joined by random links."""

from itertools import pairwise

import numpy as np

from biconpart.core.problem import Longs
from biconpart.instances.generators.planting import plant, require_sparse_recipe, seeded
from biconpart.instances.instance import Instance
from biconpart.instances.solution import Solution

DENSEST = 12
INNER_SHARE = 0.5  # of the links beyond one for each node


def planted_tangle(
    parts: int, max_size: int, degree: float = 3.0, seed: int = 0, weighted: bool = False
) -> tuple[Instance, Solution]:
    """A graph of `parts` × `max_size` nodes and about the mean `degree`, and a solution that covers it.

    Each root's limit is what its planted part weighs. With `weighted`, demands are from 0 to 9.

    >>> instance, planted = planted_tangle(parts=4, max_size=50, degree=3.2, seed=1)
    >>> instance.optimum, len(planted.covered), len(instance.edges)
    (200, 200, 320)
    """
    require_sparse_recipe(parts, max_size, degree, weighted, DENSEST)
    random = seeded(seed, parts, max_size, 6)
    size = parts * max_size
    ears = min(max_size - 3, round((INNER_SHARE if parts > 1 else 1) * (degree / 2 - 1) * max_size))
    inner = np.concatenate([part * max_size + _ear_graph(max_size, ears, random) for part in range(parts)])
    count = round(degree * size / 2) - len(inner) if parts > 1 else 0
    between = _links_between(parts, max_size, max(count, 0), random)
    family = "tangled-weighted" if weighted else "tangled"
    name = f"{family}-d{degree:g}-{parts}x{max_size}-s{seed}"
    pieces = list(np.arange(size).reshape(parts, max_size))
    return plant(name, pieces, np.concatenate([inner, between]), random, weighted)


def _ear_graph(size: int, ears: int, random: np.random.RandomState) -> Longs:
    """A cycle, then paths of new nodes, each between two earlier nodes."""
    ends = [*(3 + np.sort(random.permutation(size - 3)[:ears])).tolist(), size]
    links = list(pairwise([*range(ends[0]), 0]))
    for first, end in pairwise(ends):
        one = random.randint(first)
        other = (one + 1 + random.randint(first - 1)) % first
        links += pairwise([one, *range(first, end), other])
    return np.array(links, np.int64)


def _links_between(parts: int, part_size: int, count: int, random: np.random.RandomState) -> Longs:
    """Up to `count` distinct links, each between two parts."""
    size = parts * part_size
    if not count:
        return np.zeros((0, 2), np.int64)
    one = random.randint(size, size=2 * count + 10)
    other = (one - one % part_size + part_size + random.randint(size - part_size, size=len(one))) % size
    links = np.unique(np.sort(np.column_stack([one, other])), axis=0).astype(np.int64)
    return links[random.permutation(len(links))[:count]]
