"""One biconnected part, changed in steps that can be undone."""

import cython
import numpy as np
from cython.cimports.libc.math import fabs

from biconpart.core.index_set import IndexSet
from biconpart.core.problem import Doubles, Problem, ints, longs

LEAST_GAP = 1e-9


class Part:
    """`rank` is an st-numbering: the root is lowest, `last` is highest and beside the root, and every other
    member has a lower and a higher neighbour. That proves the part biconnected, and a loss is mended where
    the proof breaks, at a cost that does not grow with the part.

    `inside`, `load`, `count` and `profit` follow each change; `members` describes the last commit.
    """

    def __init__(self, problem: Problem, value: Doubles) -> None:
        size = problem.size
        self.start, self.adjacent, self.weights, self.value = (
            problem.start,
            problem.adjacent,
            problem.weights,
            value,
        )
        self.inside, self.rank, self.settled_rank = np.zeros(size, np.uint8), np.zeros(size), np.zeros(size)
        self.members, self.moved = IndexSet(size), IndexSet(size)
        self.path, self.parent, self.queue, self.fallen = ints(size), ints(size), ints(size), ints(size)
        self.stack = ints(2 * len(problem.adjacent) + 2 * size + 2)
        self.seen, self.loose = longs(size), longs(size)
        self.search = self.round = self.top = self.fallen_count = self.length = 0

    def begin(self, root: int) -> None:
        """Become `root` alone."""
        for position in range(self.members.size):
            self.inside[self.members.items[position]] = 0
        self.members.size = self.count = self.load = 0
        self.root, self.last, self.profit = root, -1, 0
        self.put(root, 0)
        self.commit()

    def put(self, node: int, rank: float) -> None:
        """Add a node at a rank that fits. Call `commit` once the part is whole."""
        self.flip(node, 1)
        self.rank[node] = rank
        if node != self.root and (self.last < 0 or rank > self.rank[self.last]):
            self.last = node

    def adopt(self, count: int) -> None:
        """Grow by as many of `fallen[:count]` as can join."""
        self.round += 1
        self.fallen_count = count
        for position in range(count):
            self.loose[self.fallen[position]] = self.round
        self.regrow()

    def flip(self, node: int, inside: int) -> None:
        sign = 2 * inside - 1
        self.moved.add(node)
        self.inside[node] = inside
        self.count += sign
        self.load += sign * self.weights[node]
        self.profit += sign * self.value[node]

    def commit(self) -> None:
        for position in range(self.moved.size):
            node = self.moved.items[position]
            self.settled_rank[node] = self.rank[node]
            self.members.put(node, self.inside[node])
        self.moved.size = 0
        self.settled_load, self.settled_last, self.settled_profit = self.load, self.last, self.profit

    def roll_back(self) -> None:
        for position in range(self.moved.size):
            node = self.moved.items[position]
            self.inside[node], self.rank[node] = self.members.has(node), self.settled_rank[node]
        self.moved.size, self.count = 0, self.members.size
        self.load, self.last, self.profit = self.settled_load, self.settled_last, self.settled_profit

    def touches(self, node: int, apart_from: int) -> int:
        """A member beside `node`, or -1."""
        for arc in range(self.start[node], self.start[node + 1]):
            if self.inside[self.adjacent[arc]] & (self.adjacent[arc] != apart_from):
                return self.adjacent[arc]
        return -1

    def trace(self, node: int) -> None:
        """Append to `path` the way back from `node` along `parent`."""
        while node >= 0:
            self.path[self.length] = node
            self.length += 1
            node = self.parent[node]

    def add_path(self, head: int, tail: int) -> None:
        """Add `path` as an ear: its first node is beside the member `head`, and its last beside `tail`."""
        if self.count == 1:
            for position in range(self.length):
                self.put(self.path[position], position + 1)
            return
        if fabs(self.rank[tail] - self.rank[head]) < LEAST_GAP * (1 + self.rank[head]):
            self.spread_ranks()
        step = (self.rank[tail] - self.rank[head]) / (self.length + 1)
        for position in range(self.length):
            self.put(self.path[position], self.rank[head] + step * (position + 1))

    def spread_ranks(self) -> None:
        """Number the members 0, 1, 2 and so on, each after all its lower neighbours."""
        self.search += 1
        self.queue[0], self.seen[self.root] = self.root, self.search
        done, reached = 0, 1
        while done < reached:
            node = self.queue[done]
            done += 1
            for arc in range(self.start[node], self.start[node + 1]):
                other = self.adjacent[arc]
                if self.inside[other] and self.rank[other] > self.rank[node]:
                    if self.seen[other] != self.search:
                        self.seen[other], self.parent[other] = self.search, self.lower_neighbours(other)
                    self.parent[other] -= 1
                    if self.parent[other] == 0:
                        self.queue[reached] = other
                        reached += 1
        for position in range(reached):
            self.moved.add(self.queue[position])
            self.rank[self.queue[position]] = position

    def lower_neighbours(self, node: int) -> int:
        count = 0
        for arc in range(self.start[node], self.start[node + 1]):
            count += (
                1
                if self.inside[self.adjacent[arc]] and self.rank[self.adjacent[arc]] < self.rank[node]
                else 0
            )
        return count

    def remove(self, node: int, most: int) -> bool:
        """Remove `node`, and what then lies outside the root's block. That is among `fallen`.

        False if the proof breaks for over `most` members; the caller must then roll back.
        """
        self.round += 1
        self.top = self.fallen_count = 0
        self.take_out(node)
        while self.top:
            self.top -= 1
            node = self.stack[self.top]
            if self.inside[node] and not self.is_held(node):
                if self.fallen_count == most:
                    return False
                self.take_out(node)
                self.loose[node], self.fallen[self.fallen_count] = self.round, node
                self.fallen_count += 1
        self.regrow()
        return True

    def take_out(self, node: int) -> None:
        self.flip(node, 0)
        for arc in range(self.start[node], self.start[node + 1]):
            self.stack[self.top] = self.adjacent[arc]
            self.top += self.inside[self.adjacent[arc]]
        if node != self.last:
            return
        self.last = -1
        for arc in range(self.start[self.root], self.start[self.root + 1]):
            other = self.adjacent[arc]
            if self.inside[other] and (self.last < 0 or self.rank[other] > self.rank[self.last]):
                self.last = other
        self.stack[self.top] = self.last
        self.top += self.last >= 0

    def is_held(self, node: int) -> bool:
        rank, lower, higher = self.rank[node], 0, 0
        for arc in range(self.start[node], self.start[node + 1]):
            other = self.adjacent[arc]
            lower += self.inside[other] & cython.cast(cython.int, self.rank[other] < rank)
            higher += self.inside[other] & cython.cast(cython.int, self.rank[other] > rank)
        if node == self.last:
            return lower >= 2
        return node == self.root or (lower > 0 and higher > 0)

    def regrow(self) -> None:
        """Add ears of loose nodes until there are none."""
        for position in range(self.fallen_count):
            self.stack[position] = self.fallen[position]
        self.top = self.fallen_count
        while self.top:
            self.top -= 1
            node = self.stack[self.top]
            if self.inside[node] or self.loose[node] != self.round or not self.add_loose_ear(node):
                continue
            for position in range(self.length):
                joined = self.path[position]
                for arc in range(self.start[joined], self.start[joined + 1]):
                    other = self.adjacent[arc]
                    self.stack[self.top] = other
                    self.top += (self.loose[other] == self.round) & (self.inside[other] == 0)

    def add_loose_ear(self, first: int) -> bool:
        anchor = self.touches(first, -1)
        if anchor < 0:
            return False
        self.search += 1
        self.queue[0], self.parent[first], self.seen[first] = first, -1, self.search
        done, reached = 0, 1
        while done < reached:
            node = self.queue[done]
            # The first ear is a cycle: both its ends join the root.
            end = self.touches(node, -1 if self.count == 1 and done else anchor)
            done += 1
            if end >= 0:
                self.length = 0
                self.trace(node)
                self.add_path(end, anchor)
                return True
            for arc in range(self.start[node], self.start[node + 1]):
                other = self.adjacent[arc]
                if (
                    (self.loose[other] == self.round)
                    & (self.seen[other] != self.search)
                    & (self.inside[other] == 0)
                ):
                    self.queue[reached], self.parent[other], self.seen[other] = other, node, self.search
                    reached += 1
        for position in range(reached):  # they hang from one member, so they can never join
            self.loose[self.queue[position]] = 0
        return False
