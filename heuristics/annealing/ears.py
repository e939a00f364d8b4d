"""Finds an ear: a path outside a part whose two ends join it, at different nodes unless ears may close."""

from biconpart.core.problem import ints, longs
from biconpart.core.rng import Rng
from biconpart.heuristics.annealing.assignment import Assignment

EXPANDED = -1  # in `wait`, of a node that has left the queue


class EarSearch:
    """A randomised breadth-first search. The ear is left in `path[:length]` and its weight in `weight`.

    Where weights differ, the first path to a node may not be the lightest, so an ear that fits may be lost.
    If it `is_exhaustive`, a lighter path reopens the node. `weight` may then be too high, but the ear fits.
    """

    def __init__(self, state: Assignment, rng: Rng) -> None:
        size = len(state.owner)
        self.state = state
        self.rng = rng
        self.ring = size + 1
        self.closed_ears = state.rule.closed_ears
        self.path = ints(size)
        self.parent = ints(size)
        self.wait = ints(size)
        self.queue = ints(self.ring)
        self.seen = longs(size)
        self.carried = longs(size)
        self.search = 0
        self.weight = 0
        self.length = 0
        self.is_exhaustive = False
        self.was_cut_short = False

    def find(self, node: int, part: int, heaviest: int, toll: int, visits: int) -> bool:
        """Look for an ear of `part` that starts at `node`, expanding at most `visits` nodes.

        A node of another part costs up to `toll` extra steps, at random; a negative toll bars such nodes.
        Roots are barred, as are nodes pinned to others and those that a part has gained in this move.
        """
        anchor = -1
        self.was_cut_short = False
        if not self.state.may_hold(part, node):
            return False
        self.parent[node] = -1
        self.carried[node] = self.state.weights[node]
        self.state.work += self.state.start[node + 1] - self.state.start[node]
        for arc in range(self.state.start[node], self.state.start[node + 1]):
            if self.state.owner[self.state.adjacent[arc]] == part:
                if anchor >= 0:
                    return self.trace(node)
                anchor = self.state.adjacent[arc]
        if anchor < 0:
            return False
        if self.closed_ears or self.state.count[part] == 1:  # the first ear is always a cycle
            anchor = -1
        self.search += 1
        self.seen[node] = self.search
        self.wait[node] = 0
        self.queue[0] = node
        head, tail = 0, 1
        while head != tail and visits > 0:
            current = self.queue[head]
            head = head + 1 if head + 1 < self.ring else 0
            if self.wait[current] > 0:
                self.wait[current] -= 1
                if self.wait[current] == 0 and self.closes(current, part, anchor):
                    return self.trace(current)
                self.queue[tail] = current
                tail = tail + 1 if tail + 1 < self.ring else 0
                continue
            visits -= 1
            self.wait[current] = EXPANDED
            first, end = self.state.start[current], self.state.start[current + 1]
            self.state.work += end - first
            arc = first + self.rng.below(end - first)
            for _ in range(end - first):
                arc = arc + 1 if arc + 1 < end else first
                other = self.state.adjacent[arc]
                owner = self.state.owner[other]
                if (self.seen[other] == self.search) | (owner == part) | ((owner >= 0) & (toll < 0)):
                    if self.is_exhaustive and self.reopens(other, current):
                        self.queue[tail] = other
                        tail = tail + 1 if tail + 1 < self.ring else 0
                    continue
                if self.state.is_root[other] | ((owner >= 0) & (owner != self.state.settled[other])):
                    continue
                if not self.state.may_hold(part, other):
                    continue
                self.carried[other] = self.carried[current] + self.state.weights[other]
                if self.carried[other] > heaviest:
                    continue
                self.seen[other] = self.search
                self.parent[other] = current
                self.wait[other] = self.rng.below(toll + 1) if owner >= 0 and toll > 0 else 0
                if self.wait[other] == 0 and self.closes(other, part, anchor):
                    return self.trace(other)
                self.queue[tail] = other
                tail = tail + 1 if tail + 1 < self.ring else 0
        self.was_cut_short = head != tail
        return False

    def reopens(self, node: int, parent: int) -> bool:
        """Takes the path through `parent` if it is lighter. True if `node` must then be queued again."""
        carried = self.carried[parent] + self.state.weights[node]
        if self.seen[node] != self.search or carried >= self.carried[node]:
            return False
        self.carried[node] = carried
        self.parent[node] = parent
        if self.wait[node] != EXPANDED:
            return False
        self.wait[node] = 0
        return True

    def closes(self, node: int, part: int, anchor: int) -> bool:
        self.state.work += self.state.start[node + 1] - self.state.start[node]
        for arc in range(self.state.start[node], self.state.start[node + 1]):
            other = self.state.adjacent[arc]
            if (self.state.owner[other] == part) & (other != anchor):
                return True
        return False

    def trace(self, node: int) -> bool:
        self.weight = self.carried[node]
        self.length = 0
        while node >= 0:
            self.path[self.length] = node
            self.length += 1
            node = self.parent[node]
        return True
