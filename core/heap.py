"""A priority queue for the kernels, which cannot call heapq without the interpreter lock."""

from biconpart.core.problem import Longs, ints


class Heap:
    """A binary heap of indices into `key`, least key first."""

    def __init__(self, key: Longs) -> None:
        self.key = key
        self.items = ints(len(key))
        self.position = ints(len(key), -1)
        self.size = 0

    def lower(self, item: int) -> None:
        """Insert `item`, or move it up after its key has fallen."""
        position = self.position[item]
        if position < 0:
            position = self.size
            self.size += 1
        while position and self.key[self.items[(position - 1) // 2]] > self.key[item]:
            self.place(self.items[(position - 1) // 2], position)
            position = (position - 1) // 2
        self.place(item, position)

    def pop(self) -> int:
        least = self.items[0]
        self.size -= 1
        item = self.items[self.size]
        position = 0
        while 2 * position + 1 < self.size:
            child = 2 * position + 1
            if child + 1 < self.size and self.key[self.items[child + 1]] < self.key[self.items[child]]:
                child += 1
            if self.key[self.items[child]] >= self.key[item]:
                break
            self.place(self.items[child], position)
            position = child
        self.place(item, position)
        self.position[least] = -1
        return least

    def clear(self) -> None:
        for position in range(self.size):
            self.position[self.items[position]] = -1
        self.size = 0

    def place(self, item: int, position: int) -> None:
        self.items[position] = item
        self.position[item] = position
