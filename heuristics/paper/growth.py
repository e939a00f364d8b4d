"""Parts that grow side by side, one ear at a time: the paper's Algorithms 1 and 3."""

import numpy as np

from biconpart.core.index_set import IndexSet
from biconpart.core.problem import Problem, ints
from biconpart.core.rng import Rng
from biconpart.heuristics.paper.forest import Forest
from biconpart.heuristics.paper.parameters import GrowthParameters


class Growth:
    """Holds the solution: `owner`, and each part's members as a list from its root through `following`."""

    def __init__(self, problem: Problem, parameters: GrowthParameters, rng: Rng) -> None:
        size = problem.size
        parts = len(problem.roots)
        self.start = problem.start
        self.adjacent = problem.adjacent
        self.roots = problem.roots
        self.limits = problem.limits.astype(np.int32)
        self.owner = problem.roots_alone()
        self.following = ints(size, -1)
        self.count = ints(parts, 1)
        self.forest = Forest(size, parts)
        self.growing = IndexSet(parts)
        self.planted = ints(parts)
        self.ear = ints(size)
        self.rng = rng
        self.p0 = parameters.p0
        self.expansion = min(parameters.expansion, 1 << 30)
        self.work = 0

    def empty(self, part: int) -> None:
        node = self.following[self.roots[part]]
        while node >= 0:
            self.owner[node] = -1
            node = self.following[node]
        self.following[self.roots[part]] = -1
        self.count[part] = 1

    def join(self, node: int, part: int) -> None:
        self.owner[node] = part
        self.following[node] = self.following[self.roots[part]]
        self.following[self.roots[part]] = node
        self.count[part] += 1

    def begin(self, parts: IndexSet) -> None:
        """Start `parts` again from their roots. They are done when `turn` has emptied `growing`."""
        for position in range(parts.size):
            self.empty(parts.items[position])
            self.growing.add(parts.items[position])
        self.uproot()

    def turn(self) -> None:
        """A random part takes ears up to a random length."""
        part = self.growing.items[self.rng.below(self.growing.size)]
        # One turn can add an entry for every node. Where trees overlap too much, they start afresh.
        if self.forest.size + len(self.owner) > self.forest.capacity:
            self.uproot()
        if not self.planted[part]:
            self.plant(part)
        wanted = 2 + self.rng.below(self.expansion - 1)
        while wanted > 0:
            added = self.add_ear(part)
            if added == 0 or self.count[part] == self.limits[part]:
                self.growing.put(part, False)
                self.planted[part] = False
                return
            wanted -= added

    def uproot(self) -> None:
        self.forest.clear()
        for position in range(self.growing.size):
            self.planted[self.growing.items[position]] = False

    def plant(self, part: int) -> None:
        self.planted[part] = True
        root = node = self.roots[part]
        while node >= 0:
            entry = self.forest.entry(node, part)
            self.forest.entries[entry].anchor = entry
            self.forest.entries[entry].distance = 0
            self.forest.entries[entry].pending = False
            if self.count[part] > 1:
                self.forest.enqueue(entry)
            node = self.following[node]
        if self.count[part] > 1:
            return
        # Until the first cycle closes, each neighbour of the root anchors its own branch.
        top = self.forest.entry(root, part)
        self.work += 10 + self.start[root + 1] - self.start[root]
        for arc in range(self.start[root], self.start[root + 1]):
            if self.owner[self.adjacent[arc]] < 0:
                entry = self.forest.entry(self.adjacent[arc], part)
                self.forest.attach(entry, top)
                self.forest.entries[entry].anchor = entry

    def add_ear(self, part: int) -> int:
        """Go on with the search of Algorithm 1 until it accepts an ear. Returns the nodes added."""
        room = self.limits[part] - self.count[part]
        while self.forest.head[part] >= 0:
            current = self.forest.head[part]
            distance = self.forest.entries[current].distance
            if distance <= room and self.forest.entries[current].pending:
                node = self.forest.entries[current].node
                anchor, parent = self.forest.entries[current].anchor, self.forest.entries[current].parent
                self.work += self.start[node + 1] - self.start[node]
                for arc in range(self.start[node], self.start[node + 1]):
                    owner = self.owner[self.adjacent[arc]]
                    if (owner >= 0) & ((owner != part) | (distance == 0)):
                        continue
                    other = self.forest.at_node[self.adjacent[arc]]  # usually ours, which spares a call
                    if other < 0 or self.forest.entries[other].part != part:
                        other = self.forest.entry(self.adjacent[arc], part)
                    if self.forest.entries[other].distance == self.forest.far:
                        self.forest.attach(other, current)
                    elif (
                        self.forest.entries[other].anchor != anchor
                        and other != parent
                        and self.forest.entries[other].parent != current
                        and distance + self.forest.entries[other].distance <= room
                        and self.rng.unit() < self.p0
                    ):
                        return self.close_ear(part, other, current)
                self.forest.entries[current].pending = False
            self.forest.dequeue(part)
        return 0

    def close_ear(self, part: int, one: int, other: int) -> int:
        """Add the ear through the edge between two entries, and repair every tree that it touches."""
        length = 0
        for end in range(2):
            entry = other if end else one
            while self.forest.entries[entry].distance:
                self.ear[length] = entry
                length += 1
                self.forest.entries[entry].anchor = entry
                self.forest.entries[entry].distance = 0
                self.join(self.forest.entries[entry].node, part)
                entry = self.forest.entries[entry].parent
        for position in range(length):
            self.forest.rehang(self.ear[position])
            entry = self.forest.at_node[self.forest.entries[self.ear[position]].node]
            while entry >= 0:
                rival = self.forest.entries[entry].part
                if (
                    rival != part
                    and self.planted[rival]
                    and self.forest.entries[entry].distance != self.forest.far
                ):
                    self.forest.cut(entry)
                entry = self.forest.entries[entry].same_node
        if self.count[part] == length + 1:
            self.forest.rehang(self.forest.entry(self.roots[part], part))
        self.work += 20 * length
        return length
