"""A set of small integers with constant-time insertion, removal, clearing and random choice."""

from biconpart.core.problem import ints


class IndexSet:
    """The members are `items[:size]`. Setting `size` to 0 clears it."""

    def __init__(self, capacity: int) -> None:
        self.items = ints(capacity)
        self.position = ints(capacity)
        self.size = 0

    def has(self, item: int) -> bool:
        return self.position[item] < self.size and self.items[self.position[item]] == item

    def add(self, item: int) -> None:
        if not self.has(item):
            self.items[self.size] = item
            self.position[item] = self.size
            self.size += 1

    def put(self, item: int, present: bool) -> None:
        if present:
            self.add(item)
        elif self.has(item):
            self.size -= 1
            last = self.items[self.size]
            self.items[self.position[item]] = last
            self.position[last] = self.position[item]
