"""Finds the block that a root lies in: its largest valid part, but for the limit."""

import cython
import numpy as np

from biconpart.core.problem import Ints, Longs, ints, longs
from biconpart.core.rules import Rule


class BlockSearch:
    """Hopcroft and Tarjan's search, kept to nodes with the root's label. `label` is read afresh each time."""

    def __init__(
        self, start: Ints, adjacent: Ints, weights: Longs, label: Ints, rule: Rule = Rule.NODE
    ) -> None:
        size = len(label)
        self.closed_ears = rule.closed_ears
        self.start = start
        self.adjacent = adjacent
        self.weights = weights
        self.label = label
        self.discovery = longs(size)
        self.low = longs(size)
        self.kept = longs(size)
        self.path = ints(size)
        self.cursor = ints(size)
        self.stack = ints(size)
        self.members = ints(size)
        self.clock = 0
        self.search = 0
        self.work = 0
        self.size = 0

    def heaviest(self, root: int) -> Ints:
        """The nodes of the heaviest block through `root`; the root alone if it is on no cycle."""
        count = self.through(root)
        return np.array(self.members[:count])

    def through(self, root: int) -> int:
        """As `heaviest`, into `members`. Returns their number."""
        self.clock += 1
        self.search = self.clock
        self.discovery[root] = self.clock
        self.members[0] = root
        self.size = 1
        if self.closed_ears:
            self.up_to_bridges(root)
        else:
            self.up_to_cut_vertices(root)
        for position in range(self.size):
            self.kept[self.members[position]] = self.search
        return self.size

    def up_to_bridges(self, root: int) -> None:
        depth = 0
        self.path[0] = root
        self.cursor[0] = self.start[root]
        self.low[0] = self.clock
        while depth or self.cursor[0] < self.start[root + 1]:
            node = self.path[depth]
            if self.cursor[depth] == self.start[node + 1]:
                depth -= 1
                self.low[depth] = min(self.low[depth], self.low[depth + 1])
                if self.low[depth + 1] == self.discovery[node]:
                    self.size -= 1
                    while self.members[self.size] != node:
                        self.size -= 1
                continue
            other = self.adjacent[self.cursor[depth]]
            self.cursor[depth] += 1
            self.work += 1
            if self.label[other] != self.label[root] or (depth and other == self.path[depth - 1]):
                continue
            if self.discovery[other] >= self.search:
                self.low[depth] = min(self.low[depth], self.discovery[other])
                continue
            depth += 1
            self.clock += 1
            self.discovery[other] = self.clock
            self.low[depth] = self.clock
            self.path[depth] = other
            self.cursor[depth] = self.start[other]
            self.members[self.size] = other
            self.size += 1

    def up_to_cut_vertices(self, root: int) -> None:
        best = -1
        for arc in range(self.start[root], self.start[root + 1]):
            child = self.adjacent[arc]
            if self.label[child] != self.label[root] or self.discovery[child] >= self.search:
                continue
            count = self.descend(root, child)
            weight = 0
            for position in range(count):
                weight += self.weights[self.stack[position]]
            if count >= 2 and weight > best:
                best = weight
                self.size = count + 1
                for position in range(count):
                    self.members[position + 1] = self.stack[position]
        self.work += self.start[root + 1] - self.start[root]

    def descend(self, root: int, child: int) -> int:
        """Search below `child`, leaving on the stack the nodes that share a block with it and the root."""
        label = self.label[root]
        search = self.search
        clock = self.clock + 1
        depth = 0
        node = child
        arc = self.start[node]
        low = clock
        self.discovery[node] = clock
        self.stack[0] = node
        top = 1
        while True:
            end = self.start[node + 1]
            fresh = -1
            while arc < end:
                other = self.adjacent[arc]
                arc += 1
                # A node with another label looks visited and late: arithmetic is cheaper than a branch.
                found = self.discovery[other] | (
                    cython.cast(cython.longlong, self.label[other] != label) << 62
                )
                if found < search:
                    fresh = other
                    break
                low = min(low, found)
            if fresh >= 0:
                self.path[depth] = node
                self.cursor[depth] = arc
                self.low[depth] = low
                depth += 1
                clock += 1
                node = fresh
                arc = self.start[fresh]
                low = clock
                self.discovery[node] = clock
                self.stack[top] = node
                top += 1
                continue
            self.work += end - self.start[node]
            if depth == 0:
                self.clock = clock
                return top
            depth -= 1
            if low >= self.discovery[self.path[depth]]:
                top -= 1
                while self.stack[top] != node:
                    top -= 1
            node = self.path[depth]
            arc = self.cursor[depth]
            low = min(low, self.low[depth])

    def holds(self, node: int) -> bool:
        """Whether the last block found holds `node`."""
        return self.kept[node] == self.search
