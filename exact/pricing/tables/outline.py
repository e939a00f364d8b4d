"""All that the rest of the graph needs to know of a part within a piece: how its blocks hang together."""

from typing import Any

import numpy as np

from biconpart.core.problem import longs

SEATS, JOINTS = 18, 22  # bits of a mask: the seats of `Choices`, then the joints of each half
SEATED = 2**SEATS - 1
DEAD, OPEN, COMPLETE, TOO_INTRICATE = 0, 1, 2, 3


class Outline:
    """A forest of `blocks[:count]`, each a mask of its nodes on the rim and its joints.

    A joint is a cut vertex within the piece. Under the link rule it is a bridge, and blocks that share a node
    are one. A block of two may stand for a link or a path, unless it is the only one and `is_sound`.
    """

    def __init__(self, closed_ears: bool) -> None:
        self.closed_ears, self.blocks = closed_ears, longs(SEATS + 2 * JOINTS + 2)
        self.joints, self.ranks = longs(SEATS + 2 * JOINTS), np.zeros(SEATS + 2 * JOINTS, np.uint64)
        self.mixer = 0x9E3779B97F4A7C15

    def set_link(self, one: int, other: int) -> None:
        """The link between these seats, or no link if either is 0."""
        self.count, self.is_sound = 0, False
        if one and other and self.closed_ears:
            self.blocks[0], self.blocks[1] = min(one, other) | 1 << SEATS, max(one, other) | 1 << SEATS
            self.count = 2
        elif one and other:
            self.blocks[0], self.count = one | other, 1

    def load(self, blocks: Any, count: int, is_sound: bool) -> None:
        self.count, self.is_sound = count, is_sound
        for number in range(count):
            self.blocks[number] = blocks[number]

    def add(self, blocks: Any, count: int, is_sound: bool) -> None:
        """The other half's. Each swallows the blocks with which it closes a cycle."""
        self.is_sound |= is_sound
        for position in range(count):
            block = blocks[position] & SEATED | (blocks[position] & ~SEATED) << JOINTS
            swallowed, kept, grown = self.on_cycles_with(block), 0, block
            for number in range(self.count):
                if swallowed >> number & 1 or (self.closed_ears and self.blocks[number] & block & SEATED):
                    grown |= self.blocks[number]
                    self.is_sound = True
                else:
                    self.blocks[kept] = self.blocks[number]
                    kept += 1
            self.blocks[kept], self.count = grown, kept + 1

    def on_cycles_with(self, block: int) -> int:
        """A bit for each block that is left when the forest with `block` has lost all its leaves."""
        left, before = 1, 0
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

    def settle(self, chosen: int, leaving: int, has_root: bool) -> int:
        """Take the `leaving` seats off the rim, and bring the rest into its one plainest form."""
        self.rim, once = chosen & ~leaving, 0
        self.twice = self.thrice = 0
        for number in range(self.count):
            self.thrice |= self.twice & self.blocks[number]
            self.twice |= once & self.blocks[number]
            once |= self.blocks[number]
        self.is_sound = self.count == 1 and (self.is_sound or not self.is_pair(self.blocks[0]))
        if has_root and self.is_complete(chosen):
            return COMPLETE
        if chosen & leaving & ~once:
            return DEAD
        for number in range(self.count - 1, -1, -1):
            block = self.blocks[number] = self.blocks[number] & (self.rim | self.twice)
            if not block & (block - 1):
                if not (self.closed_ears and block & self.rim):
                    return DEAD
                self.drop(number)
        if self.closed_ears or not has_root or not self.is_pair(self.blocks[0]):
            self.is_sound = False
        if self.twice & ~self.rim and not self.name_joints(self.shorten(self.twice & ~self.rim)):
            return TOO_INTRICATE
        self.sort()
        return OPEN

    def is_complete(self, chosen: int) -> bool:
        """Whether it is one block that nothing more can join."""
        if self.count == 0:
            return self.closed_ears and not self.rim and not chosen & (chosen - 1)
        if self.count > 1 or chosen & ~self.blocks[0]:
            return False
        return not self.rim if self.closed_ears else self.is_sound and not self.rim & (self.rim - 1)

    def is_pair(self, mask: int) -> bool:
        mask &= mask - 1
        return mask != 0 and not mask & (mask - 1)

    def drop(self, number: int) -> None:
        self.count -= 1
        self.blocks[number] = self.blocks[self.count]

    def shorten(self, joints: int) -> int:
        """Contract each block of two whose joint asks for nothing that its other end does not.

        Returns the joints that are left.
        """
        for number in range(self.count - 1, -1, -1):
            joint = self.blocks[number] & joints & ~self.thrice
            if not joint or not self.is_pair(self.blocks[number]):
                continue
            joint &= -joint
            end, beside = self.blocks[number] ^ joint, 0
            while beside == number or not self.blocks[beside] & joint:
                beside += 1
            if end & self.twice or (not self.closed_ears and self.is_pair(self.blocks[beside])):
                self.blocks[beside] ^= joint | end
                joints ^= joint
                self.drop(number)
        return joints

    def name_joints(self, joints: int) -> bool:
        """In an order that follows from the seats around them. A tie only makes two outlines of one."""
        count = 0
        while joints:
            joint, rank, place = joints & -joints, 0, count
            for number in range(self.count):
                if self.blocks[number] & joint:
                    mixed = ((self.blocks[number] & self.rim) + 1) * self.mixer
                    rank += mixed ^ mixed >> 29
            while place and self.ranks[place - 1] > rank:
                self.ranks[place], self.joints[place] = self.ranks[place - 1], self.joints[place - 1]
                place -= 1
            self.ranks[place], self.joints[place] = rank, joint
            joints ^= joint
            count += 1
        if count > JOINTS:
            return False
        for number in range(self.count):
            named = 0
            for place in range(count):
                named = 2 * named + (1 if self.blocks[number] & self.joints[place] else 0)
            self.blocks[number] = self.blocks[number] & self.rim | named << SEATS
        return True

    def sort(self) -> None:
        for number in range(1, self.count):
            block, place = self.blocks[number], number
            while place and self.blocks[place - 1] > block:
                self.blocks[place] = self.blocks[place - 1]
                place -= 1
            self.blocks[place] = block
