"""Spurs: the trees that go when nodes with one link are stripped until none is left."""

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import SolutionLike, as_solution


def hubs(instance: Instance) -> NDArray[np.int32]:
    """For each node, the remaining node that it hangs from, or itself. Of a whole tree any one remains."""
    hub = np.arange(len(instance.nodes), dtype=np.int32)
    for leaf, stem in reversed(stripped_spurs(instance)):
        hub[leaf] = hub[stem]
    return hub


def stripped_spurs(instance: Instance) -> list[tuple[int, int]]:
    """Each node of a spur with the neighbour that it hangs from. A node comes after all that hang from it."""
    ends, size = instance.circuits, len(instance.nodes)
    degrees = np.bincount(ends.ravel(), minlength=size)
    # Once a node has one neighbour left, the sum of its neighbours names it.
    sums = np.bincount(ends.ravel(), ends[:, ::-1].ravel(), size).astype(np.int64).tolist()
    leaves, degree = np.flatnonzero(degrees == 1).tolist(), degrees.tolist()
    stripped = []
    for leaf in leaves:
        if degree[leaf] == 1:
            stem = sums[leaf]
            stripped.append((leaf, stem))
            sums[stem] -= leaf
            degree[stem] -= 1
            if degree[stem] == 1:
                leaves.append(stem)
    return stripped


def protected(instance: Instance, solution: SolutionLike) -> set[Label]:
    """The nodes on the cycles of a valid solution's parts. Any other covered node is merely served.

    >>> kite = Instance("rabc", ["ra", "ab", "br", "bc"], roots=["r"], max_size=4, spurs=True)
    >>> sorted(protected(kite, {"r": "rabc"}))
    ['a', 'b', 'r']
    """
    places = np.arange(len(instance.nodes))
    is_hub = (hubs(instance) if instance.spurs else places) == places
    meshes = (
        [node for node in part if is_hub[instance.index[node]]]
        for part in as_solution(solution).parts.values()
    )
    return {node for mesh in meshes if len(mesh) > 1 for node in mesh}
