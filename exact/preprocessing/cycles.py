"""The lightest cycle through a root and each other node, for all nodes at once.

This is the method of Suurballe and Tarjan (Networks 14, 1984) for pairs of disjoint paths, with
weights on nodes and with pieces renamed by a plain walk.
"""

import cython
import numpy as np

from biconpart.core.heap import Heap
from biconpart.core.problem import Ints, Longs, Problem, ints, longs


class CycleSearch:
    """Cycles never pass through another root. `work` counts the arcs scanned."""

    def __init__(self, problem: Problem) -> None:
        size = problem.size
        self.start = problem.start
        self.adjacent = problem.adjacent
        self.weights = problem.weights
        self.barred = problem.is_root().astype(np.int32)
        self.ball = ints(size)
        self.parent = ints(size)
        self.piece = ints(size)
        self.stack = ints(size)
        self.first_child = ints(size)
        self.sibling = ints(size)
        self.distance = longs(size)
        self.detour = longs(size)
        self.reached = longs(size)
        self.heap = Heap(self.detour)
        self.search = 0
        self.work = 0
        self.size = 0

    def within(self, root: int, limit: int, work_limit: int) -> tuple[Ints, Longs] | None:
        """The nodes on a cycle of weight at most `limit` with `root`, and the weight of that cycle for each.

        None if `work` would pass `work_limit`.
        """
        with cython.nogil:
            self.grow_ball(root, limit)
            self.find_detours(root, work_limit)
        if self.work > work_limit:
            return None
        nodes = np.asarray(self.ball)[1 : self.size]
        detours = np.asarray(self.detour)[nodes]
        cycles = (
            2 * np.asarray(self.distance)[nodes]
            + detours
            - np.asarray(self.weights)[nodes]
            + self.weights[root]
        )
        kept = (detours >= 0) & (cycles <= limit)
        return nodes[kept], cycles[kept]

    def grow_ball(self, root: int, limit: int) -> None:
        """Dijkstra's tree over the nodes near enough to come back from. `detour` serves as its key."""
        self.search += 1
        self.size = 0
        self.reached[root] = self.search
        self.detour[root] = 0
        self.heap.lower(root)
        while self.heap.size:
            node = self.heap.pop()
            self.distance[node] = self.detour[node]
            self.ball[self.size] = node
            self.size += 1
            self.first_child[node] = -1
            if node != root:
                self.sibling[node] = self.first_child[self.parent[node]]
                self.first_child[self.parent[node]] = node
            self.work += 10 + self.start[node + 1] - self.start[node]
            for arc in range(self.start[node], self.start[node + 1]):
                other = self.adjacent[arc]
                # With weights on nodes, the first path to reach a node is a lightest one.
                if self.reached[other] == self.search or self.barred[other]:
                    continue
                if self.weights[root] + 2 * self.distance[node] + self.weights[other] <= limit:
                    self.reached[other] = self.search
                    self.parent[other] = node
                    self.detour[other] = self.distance[node] + self.weights[other]
                    self.heap.lower(other)

    def find_detours(self, root: int, work_limit: int) -> None:
        """For each node, by how much its lightest pair of paths exceeds twice its distance; -1 if none."""
        for position in range(self.size):
            self.detour[self.ball[position]] = -1
            self.piece[self.ball[position]] = root
        child = self.first_child[root]
        while child >= 0:
            self.split_off(child, -1 - child)
            child = self.sibling[child]
        for position in range(self.size):
            node = self.ball[position]
            for arc in range(self.start[node], self.start[node + 1]):
                other = self.adjacent[arc]
                if self.reached[other] != self.search or other == root or self.parent[other] == node:
                    continue
                if self.piece[other] != self.piece[node]:
                    self.relax(node, other, 0)
        while self.heap.size:
            top = self.heap.pop()
            if self.work > work_limit:
                continue
            old = self.piece[top]
            for position in range(self.split_off(top, top)):
                node = self.stack[position]
                for arc in range(self.start[node], self.start[node + 1]):
                    other = self.adjacent[arc]
                    if self.reached[other] == self.search and self.piece[other] == old:
                        self.relax(node, other, self.detour[top])
                        self.relax(other, node, self.detour[top])

    def split_off(self, top: int, name: int) -> int:
        """Rename what lies below `top` in its piece of the tree, listing it in `stack`."""
        old = self.piece[top]
        self.stack[0] = top
        position, count = 0, 1
        while position < count:
            node = self.stack[position]
            position += 1
            self.piece[node] = name
            self.work += 2 + self.start[node + 1] - self.start[node]
            child = self.first_child[node]
            while child >= 0:
                if self.piece[child] == old:
                    self.stack[count] = child
                    count += 1
                child = self.sibling[child]
        return count

    def relax(self, tail: int, head: int, base: int) -> None:
        detour = base + self.distance[tail] + self.weights[head] - self.distance[head]
        if self.detour[head] < 0 or detour < self.detour[head]:
            self.detour[head] = detour
            self.heap.lower(head)
