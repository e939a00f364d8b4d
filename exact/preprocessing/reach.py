"""Linear-time graph tests, which stay cheap where finding each root's domain does not."""

import numpy as np
from numpy.typing import NDArray

from biconpart.core.heap import Heap
from biconpart.core.problem import Ints, Longs, Mask, Problem, ints, longs

Indices = NDArray[np.integer]


def components(problem: Problem, inside: Mask) -> tuple[Ints, int]:
    """The number of each node's component among `inside` (-1 outside), and how many there are."""
    label = np.where(inside, -2, -1).astype(np.int32)
    return label, _label_components(problem.start, problem.adjacent, label, ints(problem.size))


def breadth_first_order(problem: Problem) -> Ints:
    order = ints(problem.size)
    _label_components(problem.start, problem.adjacent, ints(problem.size, -2), order)
    return order


def near_a_root(problem: Problem) -> Mask:
    """The nodes to which some root can afford as many separate ways as the rule asks for."""
    shortfall = longs(problem.size)
    near = ints(problem.size)
    shortfall[problem.roots] = problem.weights[problem.roots] - problem.limits
    near[problem.roots] = 1
    _walk_out(problem.start, problem.adjacent, problem.weights, shortfall, near, problem.rule.ways)
    return near > 0


def meshes(problem: Problem) -> tuple[Indices, Indices]:
    """Nodes, and for each the mesh that it is in. A part that is more than its root lies within one mesh.

    A mesh is a block of three or more nodes. With closed ears, those that touch are one.
    """
    block, above = ints(problem.size, -1), ints(problem.size)
    _label_blocks(problem.start, problem.adjacent, block, above)
    is_mesh = np.bincount(block[block >= 0], minlength=problem.size + 1) >= 2
    nodes, names = np.flatnonzero(is_mesh[block]), np.flatnonzero(is_mesh)
    if not problem.rule.closed_ears:
        return np.append(nodes, above[names]), np.append(block[nodes], names)
    joined = problem.with_links(np.column_stack([nodes, above[block[nodes]]]))
    mesh = components(joined, joined.degrees > 0)[0]
    return np.flatnonzero(mesh >= 0), mesh[mesh >= 0]


def meshed_with(problem: Problem, marked: Mask) -> Mask:
    """The nodes that share a mesh with a marked one."""
    nodes, mesh = meshes(problem)
    is_marked, kept = np.zeros(problem.size, bool), np.zeros(problem.size, bool)
    is_marked[mesh[marked[nodes]]] = True
    kept[nodes[is_marked[mesh]]] = True
    return kept


def on_a_cycle_with_a_root(problem: Problem) -> Mask:
    """The nodes that share a mesh with a root, and the roots."""
    return meshed_with(problem, problem.is_root()) | problem.is_root()


def _label_components(start: Ints, adjacent: Ints, label: Ints, queue: Ints) -> int:
    count = head = tail = 0
    for seed in range(len(label)):
        if label[seed] != -2:
            continue
        label[seed] = count
        queue[tail] = seed
        tail += 1
        while head < tail:
            node = queue[head]
            head += 1
            for arc in range(start[node], start[node + 1]):
                if label[adjacent[arc]] == -2:
                    label[adjacent[arc]] = count
                    queue[tail] = adjacent[arc]
                    tail += 1
        count += 1
    return count


def _walk_out(start: Ints, adjacent: Ints, weights: Longs, shortfall: Longs, near: Ints, ways: int) -> None:
    heap = Heap(shortfall)
    for root in range(len(near)):
        if near[root]:
            heap.lower(root)
    while heap.size:
        node = heap.pop()
        for arc in range(start[node], start[node + 1]):
            other = adjacent[arc]
            if not near[other] and shortfall[node] + weights[other] <= 0:
                near[other] = 1
                shortfall[other] = shortfall[node] + ways * weights[other]
                heap.lower(other)


def _label_blocks(start: Ints, adjacent: Ints, block: Ints, above: Ints) -> None:
    """A block is named after its second node in the search. `above` has its first, and `block` the others."""
    size = len(block)
    discovery = ints(size)
    low = ints(size)
    path = ints(size)
    stack = ints(size)
    cursor = np.array(start)
    clock = 0
    for seed in range(len(block)):
        if discovery[seed]:
            continue
        clock += 1
        discovery[seed] = clock
        low[seed] = clock
        path[0] = seed
        depth = top = 0
        while depth >= 0:
            node = path[depth]
            if cursor[node] < start[node + 1]:
                other = adjacent[cursor[node]]
                cursor[node] += 1
                if discovery[other]:
                    low[node] = min(low[node], discovery[other])
                    continue
                clock += 1
                discovery[other] = clock
                low[other] = clock
                depth += 1
                path[depth] = other
                stack[top] = other
                top += 1
                continue
            depth -= 1
            if depth < 0:
                break
            parent = path[depth]
            low[parent] = min(low[parent], low[node])
            if low[node] >= discovery[parent]:
                above[node] = parent
                while block[node] < 0:
                    top -= 1
                    block[stack[top]] = node
