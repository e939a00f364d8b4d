"""A state of the dynamic program: a part's block-cut forest in a subgraph, as the middle set sees it.

That is all that the rest of the graph needs to know. docs/exact.md says why each simplification loses no
part.
"""

from typing import Any

import numpy as np

from biconpart.core.problem import longs
from biconpart.exact.pricing.parameters import MASK_BITS


class BlockForest:
    """A forest of `blocks[:count]`. Each is a mask: `bits` for its nodes in the middle set, and then one for
    each of its cut vertices within the subgraph. While two states merge, the second's cut vertices follow.

    Under the link rule bridges take the place of cut vertices, and blocks that share a node are one. A block
    of two may stand for a link or a path, unless it is the only one and `is_biconnected`.
    """

    def __init__(self, closed_ears: bool, bits: int, most_cut_vertices: int) -> None:
        self.closed_ears = closed_ears
        self.bits = bits
        self.node_mask = 2**bits - 1
        self.most_cut_vertices = most_cut_vertices
        self.blocks = longs(MASK_BITS + 2)
        self.cut_vertices = longs(MASK_BITS)
        self.ranks = np.zeros(MASK_BITS, np.uint64)
        self.mixer = 0x9E3779B97F4A7C15

    def set_link(self, one: int, other: int) -> None:
        """The link between the nodes with these masks, or no link if either is 0."""
        self.count = 0
        self.is_biconnected = False
        if one and other and self.closed_ears:
            bridge = self.node_mask + 1
            self.blocks[0] = min(one, other) | bridge
            self.blocks[1] = max(one, other) | bridge
            self.count = 2
        elif one and other:
            self.blocks[0] = one | other
            self.count = 1

    def load(self, blocks: Any, count: int, is_biconnected: bool) -> None:
        self.count = count
        self.is_biconnected = is_biconnected
        for number in range(count):
            self.blocks[number] = blocks[number]

    def add(self, blocks: Any, count: int, is_biconnected: bool) -> None:
        """The other child's. Each merges with the blocks with which it closes a cycle."""
        self.is_biconnected |= is_biconnected
        for position in range(count):
            block = (
                blocks[position] & self.node_mask
                | (blocks[position] & ~self.node_mask) << self.most_cut_vertices
            )
            merged = self.on_cycles_with(block)
            kept = 0
            grown = block
            for number in range(self.count):
                if merged >> number & 1 or (
                    self.closed_ears and self.blocks[number] & block & self.node_mask
                ):
                    grown |= self.blocks[number]
                    self.is_biconnected = True
                else:
                    self.blocks[kept] = self.blocks[number]
                    kept += 1
            self.blocks[kept] = grown
            self.count = kept + 1

    def on_cycles_with(self, block: int) -> int:
        """A bit for each block that is left when the forest with `block` has lost all its leaves."""
        before = 0
        left = 1  # apart from the shift, which then has 64 bits
        left = (left << self.count) - 1
        while left != before and left:
            before, once, twice = left, block, 0
            for number in range(self.count):
                mask = self.blocks[number] & -(before >> number & 1)
                twice |= once & mask
                once |= mask
            left = 0
            for number in range(self.count - 1, -1, -1):
                mask = self.blocks[number] & twice
                left = 2 * left + (1 if mask & (mask - 1) else 0)
            left &= before
        return left

    def settle(self, chosen: int, leaving: int, has_root: bool) -> bool:
        """Take the `leaving` nodes out of the middle set, and bring the rest into its one plainest form.

        False if no part can come of it. Otherwise it `is_a_part`, `is_too_intricate` to store, or is a state.
        """
        self.middle = chosen & ~leaving
        self.is_too_intricate = False
        once = 0  # these have the bits that are in at least so many blocks
        self.twice = 0
        self.thrice = 0
        for number in range(self.count):
            self.thrice |= self.twice & self.blocks[number]
            self.twice |= once & self.blocks[number]
            once |= self.blocks[number]
        self.is_biconnected = self.count == 1 and (self.is_biconnected or not self.is_pair(self.blocks[0]))
        self.is_a_part = has_root and self.is_complete(chosen)
        if self.is_a_part:
            return True
        if chosen & leaving & ~once:  # a node leaves without any link
            return False
        for number in range(self.count - 1, -1, -1):
            block = self.blocks[number] & (self.middle | self.twice)
            self.blocks[number] = block
            if not block & (block - 1):  # a leaf, which nothing outside can reach a second time
                if not (self.closed_ears and block & self.middle):
                    return False
                self.drop(number)
        if self.closed_ears or not has_root or not self.is_pair(self.blocks[0]):
            self.is_biconnected = False
        if self.twice & ~self.middle:
            self.is_too_intricate = not self.name_cut_vertices(self.shorten(self.twice & ~self.middle))
        self.sort()
        return True

    def is_complete(self, chosen: int) -> bool:
        """Whether it is one block that nothing more can join."""
        if self.count == 0:
            return self.closed_ears and not self.middle and not chosen & (chosen - 1)
        if self.count > 1 or chosen & ~self.blocks[0]:
            return False
        return (
            not self.middle
            if self.closed_ears
            else self.is_biconnected and not self.middle & (self.middle - 1)
        )

    def is_pair(self, mask: int) -> bool:
        mask &= mask - 1
        return mask != 0 and not mask & (mask - 1)

    def drop(self, number: int) -> None:
        self.count -= 1
        self.blocks[number] = self.blocks[self.count]

    def shorten(self, cut_vertices: int) -> int:
        """Contract each block of two whose cut vertex asks for nothing that its other end does not.

        Returns the cut vertices that are left.
        """
        for number in range(self.count - 1, -1, -1):
            cut_vertex = self.blocks[number] & cut_vertices & ~self.thrice
            if not cut_vertex or not self.is_pair(self.blocks[number]):
                continue
            cut_vertex &= -cut_vertex
            end = self.blocks[number] ^ cut_vertex
            beside = 0
            while beside == number or not self.blocks[beside] & cut_vertex:
                beside += 1
            if end & self.twice or (not self.closed_ears and self.is_pair(self.blocks[beside])):
                self.blocks[beside] ^= cut_vertex | end
                cut_vertices ^= cut_vertex
                self.drop(number)
        return cut_vertices

    def name_cut_vertices(self, cut_vertices: int) -> bool:
        """In an order that follows from the bits around them. A tie only makes two states of one."""
        count = 0
        while cut_vertices:
            cut_vertex = cut_vertices & -cut_vertices
            rank = 0
            place = count
            for number in range(self.count):
                if self.blocks[number] & cut_vertex:
                    mixed = ((self.blocks[number] & self.middle) + 1) * self.mixer
                    rank += mixed ^ mixed >> 29
            while place and self.ranks[place - 1] > rank:
                self.ranks[place] = self.ranks[place - 1]
                self.cut_vertices[place] = self.cut_vertices[place - 1]
                place -= 1
            self.ranks[place] = rank
            self.cut_vertices[place] = cut_vertex
            cut_vertices ^= cut_vertex
            count += 1
        if count > self.most_cut_vertices:
            return False
        for number in range(self.count):
            named = 0
            for place in range(count):
                named = 2 * named + (1 if self.blocks[number] & self.cut_vertices[place] else 0)
            self.blocks[number] = self.blocks[number] & self.middle | named << self.bits
        return True

    def sort(self) -> None:
        for number in range(1, self.count):
            block = self.blocks[number]
            place = number
            while place and self.blocks[place - 1] > block:
                self.blocks[place] = self.blocks[place - 1]
                place -= 1
            self.blocks[place] = block
