"""A priority queue for small whole keys, in which every step takes constant time."""

import cython
import numpy as np

from biconpart.core.problem import ints

EXACT = 2048  # keys from here on share a bucket with fifteen others
EMPTY = 4096  # the least key of an empty queue, and the number of buckets

# The 64 powers of two all differ modulo 67, which finds a word's lowest bit in portable C.
_LOWEST_BIT = ints(67)
_LOWEST_BIT[(np.uint64(1) << np.arange(64, dtype=np.uint64)) % np.uint64(67)] = np.arange(64)


class Buckets:
    """Entries are pairs of an item and a tag. Two levels of bits mark the buckets that hold any.

    Only heuristics use it, so very large keys are sorted roughly, and a full queue drops what it is given.
    """

    def __init__(self, capacity: int) -> None:
        self.items = ints(capacity)
        self.tags = ints(capacity)
        self.below = ints(capacity)
        self.top = ints(EMPTY)
        self.groups = np.zeros(64, np.uint64)
        self.lowest_bit = _LOWEST_BIT
        self.summary = 0
        self.tag = 0
        self.clear()

    def clear(self) -> None:
        while self.summary:
            self.groups[self.lowest(self.summary)] = 0
            self.summary &= self.summary - 1
        self.least = EMPTY
        self.used = 0
        self.spare = -1

    def put(self, key: int, item: int, tag: int) -> None:
        entry = self.spare
        if entry >= 0:
            self.spare = self.below[entry]
        elif self.used < len(self.items):
            entry = self.used
            self.used += 1
        else:
            return
        if key > EXACT:
            key = min(EXACT + ((key - EXACT) >> 4), EMPTY - 1)
        group = key >> 6
        one = cython.cast(cython.ulonglong, 1)
        self.items[entry] = item
        self.tags[entry] = tag
        self.below[entry] = self.top[key] if self.groups[group] >> (key & 63) & 1 else -1
        self.top[key] = entry
        self.groups[group] |= one << (key & 63)
        self.summary |= one << group
        self.least = min(self.least, key)

    def pop(self) -> int:
        """An item with the least key. Its tag is left in `tag`."""
        entry = self.top[self.least]
        self.top[self.least] = self.below[entry]
        if self.below[entry] < 0:
            group = self.least >> 6
            self.groups[group] &= self.groups[group] - 1
            if not self.groups[group]:
                self.summary &= self.summary - 1
                group = self.lowest(self.summary)
            self.least = 64 * group + self.lowest(self.groups[group]) if self.summary else EMPTY
        self.below[entry] = self.spare
        self.spare = entry
        self.tag = self.tags[entry]
        return self.items[entry]

    def is_exact(self, key: int) -> bool:
        return key < EXACT

    def lowest(self, word: int) -> int:
        return self.lowest_bit[(word & (~word + 1)) % 67]
