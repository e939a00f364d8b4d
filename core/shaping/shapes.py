"""Stores shapes: the parts that a root has had or could have."""

from biconpart.core.problem import ints, longs
from biconpart.core.shaping.draft import Draft
from biconpart.core.shaping.market import Market


class Shapes:
    """Slot s holds `nodes[first[s]:first[s] + count[s]]`, without the root. An empty slot is a root alone."""

    def __init__(self, slots: int, size: int) -> None:
        self.first = ints(slots)
        self.count = ints(slots)
        self.space = ints(slots)
        self.value = longs(slots)
        self.nodes = ints(0)
        self.end = 0
        self.margin = 4 * size

    def is_full(self) -> bool:
        """Whether two more shapes might not fit."""
        return self.end + self.margin > len(self.nodes)

    def make_room(self) -> None:
        if self.is_full():
            longer = ints(len(self.nodes) + self.end // 2 + 3 * self.margin)
            longer[: self.end] = self.nodes[: self.end]  # the rest takes no memory until it is used
            self.nodes = longer

    def open(self, slot: int, count: int) -> int:
        """Give the slot `count` entries, and return the first."""
        if count > self.space[slot]:
            self.first[slot] = self.end
            self.space[slot] = count + count // 2
            self.end += self.space[slot]
        self.count[slot] = count
        return self.first[slot]

    def store(self, slot: int, draft: Draft) -> None:
        first = self.open(slot, draft.count - 1)
        for position in range(1, draft.count):
            self.nodes[first + position - 1] = draft.members[position]
        self.value[slot] = draft.value

    def holds(self, slot: int, draft: Draft) -> bool:
        if self.count[slot] != draft.count - 1:
            return False
        for entry in range(self.first[slot], self.first[slot] + self.count[slot]):
            if not draft.inside[self.nodes[entry]]:
                return False
        return True

    def cost(self, slot: int, market: Market) -> float:
        total = 0.0
        for entry in range(self.first[slot], self.first[slot] + self.count[slot]):
            total += market.cost[self.nodes[entry]]
        return total
