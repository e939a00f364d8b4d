"""Linear-time graph tests, which stay cheap where finding each root's domain does not."""

import numpy as np

from biconpart.core.heap import Heap
from biconpart.core.problem import Ints, Longs, Mask, Problem, ints, longs


def components(problem: Problem, inside: Mask) -> tuple[Ints, int]:
    """The number of each node's component among `inside` (-1 outside), and how many there are."""
    label = np.where(inside, -2, -1).astype(np.int32)
    return label, _label_components(problem.start, problem.adjacent, label, ints(problem.size))


def breadth_first_order(problem: Problem) -> Ints:
    order = ints(problem.size)
    _label_components(problem.start, problem.adjacent, ints(problem.size, -2), order)
    return order


def near_a_root(problem: Problem) -> Mask:
    """The nodes that some root can walk to and back from within its limit."""
    shortfall, near = longs(problem.size), ints(problem.size)
    shortfall[problem.roots] = problem.weights[problem.roots] - problem.limits
    near[problem.roots] = 1
    _walk_out(problem.start, problem.adjacent, problem.weights, shortfall, near, Heap(shortfall))
    return near > 0


def on_a_cycle_with_a_root(problem: Problem) -> Mask:
    """The nodes that share a block of three or more nodes with a root, and the roots."""
    is_root = problem.is_root().astype(np.int32)
    kept = is_root.copy()
    _mark_blocks(problem.start, problem.adjacent, is_root, kept)
    return kept > 0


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


def _walk_out(start: Ints, adjacent: Ints, weights: Longs, shortfall: Longs, near: Ints, heap: Heap) -> None:
    for root in range(len(near)):
        if near[root]:
            heap.lower(root)
    while heap.size:
        node = heap.pop()
        for arc in range(start[node], start[node + 1]):
            other = adjacent[arc]
            if not near[other] and shortfall[node] + weights[other] <= 0:
                near[other] = 1
                shortfall[other] = shortfall[node] + 2 * weights[other]
                heap.lower(other)


def _mark_blocks(start: Ints, adjacent: Ints, is_root: Ints, kept: Ints) -> None:
    size = len(kept)
    discovery, low, path, stack, cursor = ints(size), ints(size), ints(size), ints(size), np.array(start)
    clock = 0
    for seed in range(len(kept)):
        if discovery[seed] or not is_root[seed]:
            continue
        clock += 1
        discovery[seed] = low[seed] = clock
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
                discovery[other] = low[other] = clock
                depth += 1
                path[depth] = stack[top] = other
                top += 1
                continue
            depth -= 1
            if depth < 0:
                break
            parent = path[depth]
            low[parent] = min(low[parent], low[node])
            if low[node] >= discovery[parent]:
                end = top
                roots = is_root[parent]
                while top == end or stack[top] != node:
                    top -= 1
                    roots += is_root[stack[top]]
                if roots and end - top >= 2:
                    kept[parent] = 1
                    for position in range(top, end):
                        kept[stack[position]] = 1
