"""Lists every valid part of one root.

A valid part inside a larger one always has a shortest ear there, and that ear has no chord.
So growing each part found by each chordless ear that fits reaches them all, and visits nothing else.
"""

import cython
import numpy as np

from biconpart.core.conditions import NO_BUS
from biconpart.core.problem import Ints, Longs, Problem, ints, longs

ENTRIES_PER_PART = 16
WORK_PER_PART = 300  # arcs; hunting for long ears can cost much and find little


class PartListing:
    """`problem` has one root. Part 0 is the root alone. `full` means that it outgrew `most_parts`.

    Under conditions, a part is listed only with all its second circuits and free new links. Those cost
    nothing, and each would double the list, which is there the only way to a proof.
    """

    def __init__(self, problem: Problem, most_parts: int) -> None:
        size = problem.size
        is_spare = np.zeros(size, bool)
        if problem.conditions is not None:
            is_spare = (
                (problem.conditions.first_bus == NO_BUS) & (problem.values == 0) & (problem.degrees == 2)
            )
        self.is_spare = is_spare.astype(np.uint8)
        self.has_spares = is_spare.any()
        self.start = problem.start
        self.adjacent = problem.adjacent
        self.weights = problem.weights
        self.root = problem.roots[0]
        self.limit = problem.limits[0]
        self.most_parts = most_parts
        # Part p is nodes[first[p]:first[p + 1]]. Untouched pages of these arrays take no memory.
        self.nodes = ints(ENTRIES_PER_PART * most_parts + size)
        self.first = ints(most_parts + 2)
        self.loads = longs(most_parts + 1)
        self.hashes = np.zeros(most_parts + 1, np.uint64)
        self.table = ints(4 * most_parts + 1024)
        self.mask = 1023
        self.keys = np.random.PCG64(0).random_raw(size)
        self.links = ints(size)
        self.anchor = ints(size)
        self.chords = ints(size)
        self.border = ints(size)
        self.path = ints(size)
        self.cursor = ints(size)
        self.inside = ints(size)
        self.nodes[0] = self.root
        self.first[1] = 1
        self.loads[0] = self.weights[self.root]
        self.lightest = int(np.delete(problem.weights, self.root).min(initial=self.limit + 1))
        self.work_cap = WORK_PER_PART * most_parts + 100_000
        self.count = 1
        self.current = 0
        self.work = 0
        self.border_size = 0
        self.full = False
        self.closed_ears = problem.rule.closed_ears

    def parts(self) -> tuple[Ints, Ints, Longs]:
        """All nodes, where each part starts among them (and the last ends), and each part's weight."""
        end = self.first[self.count]
        return (
            np.array(self.nodes[:end]),
            np.array(self.first[: self.count + 1]),
            np.array(self.loads[: self.count]),
        )

    def advance(self, work: int) -> bool:
        """Scan about `work` more arcs. True while there is more to do."""
        work += self.work
        with cython.nogil:
            while self.current < self.count and self.work < work and not self.full:
                if self.loads[self.current] + self.lightest <= self.limit:
                    self.extend()
                self.current += 1
        return self.current < self.count and not self.full

    def extend(self) -> None:
        """Record the current part with each ear added."""
        room = self.limit - self.loads[self.current]
        for position in range(self.first[self.current], self.first[self.current + 1]):
            self.inside[self.nodes[position]] = 1
        self.border_size = 0
        for position in range(self.first[self.current], self.first[self.current + 1]):
            node = self.nodes[position]
            self.work += self.start[node + 1] - self.start[node]
            for arc in range(self.start[node], self.start[node + 1]):
                other = self.adjacent[arc]
                if not self.inside[other]:
                    if self.links[other] == 0:
                        self.border[self.border_size] = other
                        self.border_size += 1
                    self.links[other] += 1
                    self.anchor[other] = node
        for position in range(self.border_size):
            node = self.border[position]
            self.path[0] = node
            if self.links[node] >= 2 and self.weights[node] <= room:
                self.record(1, self.weights[node])
            elif self.weights[node] + self.lightest <= room:
                self.follow(node, room)
        for position in range(self.border_size):
            self.links[self.border[position]] = 0
        for position in range(self.first[self.current], self.first[self.current + 1]):
            self.inside[self.nodes[position]] = 0

    def follow(self, end: int, room: int) -> None:
        """Record each chordless ear that starts at `end` and finishes at a higher node."""
        depth = 0
        weight = self.weights[end]
        self.cursor[0] = self.start[end]
        self.step(end, 1)
        while depth >= 0:
            node = self.path[depth]
            if self.cursor[depth] == self.start[node + 1] or self.full:
                self.step(node, -1)
                weight -= self.weights[node]
                depth -= 1
                continue
            other = self.adjacent[self.cursor[depth]]
            self.cursor[depth] += 1
            if self.inside[other] or self.chords[other] != 1 or weight + self.weights[other] > room:
                continue
            self.path[depth + 1] = other
            if self.links[other] == 1:
                if other > end and (
                    self.current == 0 or self.closed_ears or self.anchor[other] != self.anchor[end]
                ):
                    self.record(depth + 2, weight + self.weights[other])
            elif self.links[other] == 0 and weight + self.weights[other] + self.lightest <= room:
                depth += 1
                weight += self.weights[other]
                self.cursor[depth] = self.start[other]
                self.step(other, 1)

    def step(self, node: int, sign: int) -> None:
        """Put `node` on the path or take it off. `chords` is 1 only beside the path's last node alone."""
        self.chords[node] += 2 * sign
        for arc in range(self.start[node], self.start[node + 1]):
            self.chords[self.adjacent[arc]] += sign
        self.work += self.start[node + 1] - self.start[node]
        if self.work > self.work_cap:
            self.full = True

    def record(self, length: int, weight: int) -> None:
        """Store the current part plus `path[:length]`, unless it is known."""
        for position in range(length):
            self.inside[self.path[position]] = 1
        if self.has_spares:
            length = self.take_spares(length)
        code = self.hashes[self.current]
        size = self.first[self.current + 1] - self.first[self.current] + length
        for position in range(length):
            code ^= self.keys[self.path[position]]
        slot = code & self.mask
        while self.table[slot] and not (
            self.hashes[self.table[slot]] == code and self.matches(self.table[slot], size)
        ):
            slot = (slot + 1) & self.mask
        for position in range(length):
            self.inside[self.path[position]] = 0
        self.work += size
        end = self.first[self.count]
        if self.table[slot]:
            return
        if self.count > self.most_parts or end + size > len(self.nodes):
            self.full = True
            return
        for position in range(size - length):
            self.nodes[end + position] = self.nodes[self.first[self.current] + position]
        for position in range(length):
            self.nodes[end + size - length + position] = self.path[position]
        self.table[slot] = self.count
        self.hashes[self.count] = code
        self.loads[self.count] = self.loads[self.current] + weight
        self.count += 1
        self.first[self.count] = end + size
        if 2 * self.count > self.mask + 2:
            self.enlarge_table()

    def take_spares(self, length: int) -> int:
        """Add to the path each spare node that it brings between two members. Returns its new length."""
        end = length
        for position in range(length):
            for arc in range(self.start[self.path[position]], self.start[self.path[position] + 1]):
                node = self.adjacent[arc]
                if not self.is_spare[node] or self.inside[node]:
                    continue
                if (
                    self.inside[self.adjacent[self.start[node]]]
                    and self.inside[self.adjacent[self.start[node] + 1]]
                ):
                    self.inside[node] = 1
                    self.path[end] = node
                    end += 1
        return end

    def matches(self, part: int, size: int) -> bool:
        """Equal hashes are not proof: compare with the nodes marked `inside`."""
        for position in range(self.first[part], self.first[part + 1]):
            if not self.inside[self.nodes[position]]:
                return False
        return self.first[part + 1] - self.first[part] == size

    def enlarge_table(self) -> None:
        for position in range(self.mask + 1):
            self.table[position] = 0
        self.mask = 2 * self.mask + 1
        for part in range(1, self.count):
            slot = self.hashes[part] & self.mask
            while self.table[slot]:
                slot = (slot + 1) & self.mask
            self.table[slot] = part
