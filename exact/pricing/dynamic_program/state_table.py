"""A hash table of the states of the dynamic program. A row is a subset of one subgraph's middle set."""

import cython
import numpy as np

from biconpart.core.problem import ints, lengthened, longs
from biconpart.exact.pricing.dynamic_program.block_forest import BlockForest

FIRST_ROOM = 2**12


class StateTable:
    """State s is `blocks[first[s]:first[s + 1]]` with a `tag`: twice its row, and 1 if it is biconnected.

    A row's states are linked from `head[row]` by `following`. `amounts` is for the caller to fill. Only
    states from `newest` on are found again, by open addressing in `index`.
    """

    def __init__(self, rows: int, rates: int, most_blocks: int) -> None:
        self.most_blocks = most_blocks
        self.head = ints(rows, -1)
        self.following = ints(FIRST_ROOM)
        self.tag = ints(FIRST_ROOM)
        self.first = ints(FIRST_ROOM)
        self.blocks = longs(FIRST_ROOM)
        self.amounts = np.zeros((FIRST_ROOM, rates))
        self.index = ints(FIRST_ROOM, -1)
        self.count = 0
        self.newest = 0
        self.mixer = 0x9E3779B97F4A7C15

    def number(self, forest: BlockForest, row: int) -> int:
        """Of that block forest in that row. It is `count` - 1 if it is new."""
        state = self.count
        if self.is_full():
            with cython.gil:
                self.grow()
        self.tag[state] = 2 * row + forest.is_biconnected
        self.first[state + 1] = self.first[state] + forest.count
        for position in range(forest.count):
            self.blocks[self.first[state] + position] = forest.blocks[position]
        place = self.place(state)
        if self.index[place] >= self.newest:
            return self.index[place]
        self.index[place] = state
        self.following[state] = self.head[row]
        self.head[row] = state
        self.count += 1
        return state

    def place(self, state: int) -> int:
        """In `index`: that of an equal state, or a free one."""
        key = self.tag[state] * self.mixer
        for entry in range(self.first[state], self.first[state + 1]):
            key = (key ^ key >> 29 ^ self.blocks[entry]) * self.mixer
        place = key >> 33 & len(self.index) - 1
        while self.index[place] >= self.newest and not self.are_equal(state, self.index[place]):
            place = place + 1 & len(self.index) - 1
        return place

    def are_equal(self, one: int, other: int) -> bool:
        count = self.first[one + 1] - self.first[one]
        if self.tag[one] != self.tag[other] or count != self.first[other + 1] - self.first[other]:
            return False
        position = 0
        while position < count:
            if self.blocks[self.first[one] + position] != self.blocks[self.first[other] + position]:
                return False
            position += 1
        return True

    def is_full(self) -> bool:
        return (
            self.count + 2 > len(self.tag)
            or self.first[self.count] + self.most_blocks > len(self.blocks)
            or 2 * (self.count - self.newest) > len(self.index)
        )

    def grow(self) -> None:
        if self.count + 2 > len(self.tag):
            self.following = lengthened(self.following)
            self.tag = lengthened(self.tag)
            self.first = lengthened(self.first)
            self.amounts = lengthened(self.amounts)
        if self.first[self.count] + self.most_blocks > len(self.blocks):
            self.blocks = lengthened(self.blocks)
        if 2 * (self.count - self.newest) > len(self.index):
            self.index = ints(4 * len(self.index), -1)
            for state in range(self.newest, self.count):
                self.index[self.place(state)] = state
