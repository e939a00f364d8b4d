"""Finds the ears that a draft could take, and ranks them by their tolls for each unit of weight."""

import cython

from biconpart.core.problem import ints, longs
from biconpart.core.shaping.buckets import Buckets
from biconpart.core.shaping.draft import Draft

GRAIN = 4.0  # an ear's key is this many times its tolls for each typical node
FARTHEST = 2**30  # distances stop here, so that they never overflow


class Ears:
    """One forest of cheapest paths grows from all members. A link between two of its trees closes an ear.

    A node that is `seen` in this `search` has a path along `parent`. Its `distance` is the sum of the tolls,
    and its `entry` the same without its own. The path's `anchor` is the member that it leaves from or, where
    ears may be closed, its first node after that.

    The forest grows in waves, as in delta-stepping (Meyer and Sanders, 2003). Unlike Dijkstra's search, that
    needs a queue only for the nodes that must wait, and hardly a branch that the processor cannot predict.
    """

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        size = len(self.draft.inside)
        arcs = len(self.draft.adjacent) + 1
        self.seen = longs(size)
        self.scanned = longs(size)
        self.weight = longs(size)
        self.parent = ints(size)
        self.anchor = ints(size)
        self.distance = ints(size)
        self.entry = ints(size)
        self.wave = ints(2 * size + arcs)
        self.tails, self.heads = ints(arcs), ints(arcs)  # of the arcs that may give a cheaper path
        self.ones, self.others = ints(arcs), ints(arcs)  # the ends of the links that close an ear
        self.waiting = Buckets(2 * size)
        self.ranked = Buckets(4 * size)
        self.search = 0

    def clear(self) -> None:
        self.search += 1
        self.wave_size = 0
        self.waiting.clear()
        self.ranked.clear()

    def plant(self, first: int) -> None:
        """Let paths leave from `members[first:]` too."""
        for position in range(first, self.draft.count):
            member = self.draft.members[position]
            self.label(member, -1, 0, 0, 0)
            self.anchor[member] = member
            self.wave[self.wave_size] = member
            self.wave_size += 1

    def label(self, node: int, parent: int, entry: int, toll: int, weight: int) -> None:
        self.seen[node] = self.search
        self.scanned[node] = 0
        self.parent[node] = parent
        self.entry[node] = entry
        self.distance[node] = entry + toll
        self.weight[node] = weight

    def horizon(self) -> int:
        """A path with more tolls is unlikely to be part of a better ear than the best."""
        return cython.cast(cython.int, self.draft.parameters.foresight * self.ranked.least / GRAIN)

    def explore(self, visits: float) -> float:
        """Grow the forest up to the horizon, in about so many visits. Returns those that are left."""
        while True:
            horizon = self.horizon()
            while visits > 0 and self.waiting.summary and self.waiting.least <= horizon:
                node = self.waiting.pop()
                self.wave[self.wave_size] = node
                self.wave_size += self.waiting.tag == self.distance[node]
            if not self.wave_size:
                return visits
            visits -= self.wave_size
            self.scan_wave()
            self.rank_closings()
            self.take_steps(self.horizon() if visits > 0 else 0)

    def scan_wave(self) -> None:
        """List the `steps` and `closings` at the wave. Each arc is written down, and counted if it is one."""
        search = self.search
        steps = closings = work = 0
        for position in range(self.wave_size):
            node = self.wave[position]
            if self.scanned[node] == search:
                continue
            self.scanned[node] = search
            distance = self.distance[node]
            anchor = self.anchor[node]
            room = self.draft.room - self.weight[node]
            work += 2 + self.draft.start[node + 1] - self.draft.start[node]
            for arc in range(self.draft.start[node], self.draft.start[node + 1]):
                other = self.draft.adjacent[arc]
                is_cheaper = (self.seen[other] != search) | (self.entry[other] > distance)
                self.tails[steps] = node
                self.heads[steps] = other
                steps += is_cheaper & (self.draft.weights[other] <= room)
                joins_trees = (self.scanned[other] == search) & (self.anchor[other] != anchor)
                is_an_ear = (self.distance[other] + distance > 0) & (self.weight[other] <= room)
                self.ones[closings] = node
                self.others[closings] = other
                closings += joins_trees & is_an_ear & (1 - is_cheaper)
        self.steps = steps
        self.closings = closings
        self.draft.work += work

    def rank_closings(self) -> None:
        for position in range(self.closings):
            one = self.ones[position]
            other = self.others[position]
            tolls = self.distance[one] + self.distance[other]
            self.ranked.put(self.key(tolls, self.weight[one] + self.weight[other]), one, other)

    def take_steps(self, horizon: int) -> None:
        """The nodes that they reach are the next wave, or wait if they are beyond the `horizon`."""
        near = far = 0
        for position in range(self.steps):
            tail = self.tails[position]
            head = self.heads[position]
            entry = self.distance[tail]
            toll = self.draft.toll(head)
            is_no_cheaper = (self.seen[head] == self.search) & (self.entry[head] <= entry)
            if is_no_cheaper | (toll == 0) | (entry >= FARTHEST):
                continue
            self.label(head, tail, entry, toll, self.weight[tail] + self.draft.weights[head])
            self.anchor[head] = head if self.draft.closed_ears and not entry else self.anchor[tail]
            is_near = entry + toll <= horizon
            self.wave[near] = head
            near += is_near
            self.heads[far] = head
            far += 1 - is_near
        self.wave_size = near
        for position in range(far):
            head = self.heads[position]
            self.waiting.put(self.distance[head], head, self.distance[head])

    def key(self, tolls: int, load: int) -> int:
        return cython.cast(cython.int, min(GRAIN * tolls / (0.5 + load * self.draft.market.scale), 1e6))

    def take_best(self) -> None:
        """Take the best ear, if it is still one and as good. Its paths may have changed since it was met."""
        promised = self.ranked.least
        one = self.ranked.pop()
        other = self.ranked.tag
        if self.parent[one] == other or self.parent[other] == one:
            return
        self.tolls = 0
        self.load = 0
        if self.trace(one) == self.trace(other) or not self.tolls or self.load > self.draft.room:
            return
        key = self.key(self.tolls, self.load)
        if key > promised and self.ranked.is_exact(key):
            self.ranked.put(key, one, other)
            return
        self.draft.add_path(cython.address(self.parent[0]), one)
        self.draft.add_path(cython.address(self.parent[0]), other)

    def trace(self, node: int) -> int:
        """Add the node's path to `tolls` and `load`, and return its anchor as it is now."""
        first = node
        self.tolls += self.distance[node]
        while not self.draft.inside[node]:
            self.load += self.draft.weights[node]
            self.draft.work += 1
            first = node
            node = self.parent[node]
        return first if self.draft.closed_ears else node
