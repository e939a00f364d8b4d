"""Makes a part valid again after it has lost nodes."""

import cython

from biconpart.core.blocks import BlockSearch
from biconpart.core.index_set import IndexSet
from biconpart.core.problem import ints, longs
from biconpart.heuristics.annealing.assignment import Assignment

CORE_LIMIT = 24  # nodes that the local test may look at beyond the rim


class DonorRepair:
    """Call `begin`, `note_loss` for each lost node, then `shrink`. What falls off is added to `dropped`.

    The rim is the set of members next to a lost node.
    """

    def __init__(self, state: Assignment) -> None:
        size = len(state.owner)
        self.state = state
        self.blocks = BlockSearch(state.start, state.adjacent, state.weights, state.owner, state.rule)
        self.dropped = IndexSet(size)
        self.rim = ints(size + 1)
        self.core = ints(2 * size + 2)
        self.on_rim = longs(size)
        self.hits = longs(size)
        self.round = 0
        self.rim_size = 0

    def begin(self) -> None:
        self.round += 2
        self.rim_size = 0

    def note_loss(self, node: int, part: int) -> None:
        self.state.work += self.state.start[node + 1] - self.state.start[node]
        for arc in range(self.state.start[node], self.state.start[node + 1]):
            other = self.state.adjacent[arc]
            # Branch-free, since no processor can predict this test.
            new = cython.cast(
                cython.int, (self.state.owner[other] == part) & (self.on_rim[other] != self.round)
            )
            self.on_rim[other] += new * (self.round - self.on_rim[other])
            self.rim[self.rim_size] = other
            self.rim_size += new

    def shrink(self, part: int) -> None:
        """Keep only the block of the root."""
        if self.state.count[part] >= 3 and self.rim_holds_together(part):
            return
        self.blocks.work = 0
        kept = self.blocks.through(self.state.roots[part])
        self.state.work += self.blocks.work
        # Whatever lies outside the block hangs together with the rim, which grows as nodes drop.
        position = 0
        while self.state.count[part] > kept:
            if not self.blocks.holds(self.rim[position]):
                self.drop(self.rim[position], part)
            position += 1

    def drop(self, node: int, part: int) -> None:
        self.state.assign(node, -1)
        self.dropped.add(node)
        self.note_loss(node, part)

    def rim_holds_together(self, part: int) -> bool:
        """A quick proof that the part is intact: the whole rim lies in one biconnected core.

        The core starts as an edge, and a node joins it once it has two neighbours there.
        `hits` is `round` after one such neighbour and `round + 1` inside the core.
        """
        first = self.rim[0]
        second = -1
        for arc in range(self.state.start[first], self.state.start[first + 1]):
            if self.on_rim[self.state.adjacent[arc]] == self.round:
                second = self.state.adjacent[arc]
                break
        # With closed ears, the one edge of a rim of two may have become a bridge.
        if second < 0 or (self.rim_size == 2 and self.blocks.closed_ears):
            return False
        inside = self.round + 1
        self.hits[first] = inside
        self.hits[second] = inside
        missing = self.rim_size - 2
        # A double-ended queue: rim nodes go to the front, as they are likeliest to bring in the rest.
        head = self.rim_size
        self.core[head] = first
        self.core[head + 1] = second
        tail = head + 2
        for _ in range(self.rim_size + CORE_LIMIT):
            if missing == 0 or head == tail:
                break
            node = self.core[head]
            head += 1
            self.state.work += self.state.start[node + 1] - self.state.start[node]
            for arc in range(self.state.start[node], self.state.start[node + 1]):
                other = self.state.adjacent[arc]
                if (self.state.owner[other] != part) | (self.hits[other] == inside):
                    continue
                if self.hits[other] != self.round:
                    self.hits[other] = self.round
                    continue
                self.hits[other] = inside
                if self.on_rim[other] == self.round:
                    missing -= 1
                    head -= 1
                    self.core[head] = other
                else:
                    self.core[tail] = other
                    tail += 1
        return missing == 0
