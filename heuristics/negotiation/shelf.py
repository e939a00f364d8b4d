"""Stores parts with their ranks, so that one is taken up again without a search."""

import numpy as np

from biconpart.core.parts.part import Part
from biconpart.core.problem import ints, longs


class Shelf:
    """Slot s holds `nodes[first[s]:first[s] + count[s]]`, without the root. An empty slot is a root alone."""

    def __init__(self, slots: int, size: int) -> None:
        self.first, self.count, self.space = ints(slots), ints(slots), ints(slots)
        self.load = longs(slots)
        self.nodes, self.ranks = ints(0), np.zeros(0)
        self.end, self.margin = 0, 6 * size

    def is_full(self) -> bool:
        """Whether one more turn of a part might not fit."""
        return self.end + self.margin > len(self.nodes)

    def enlarge(self) -> None:
        self.nodes = np.pad(self.nodes, (0, self.end // 2 + 2 * self.margin))
        self.ranks = np.pad(self.ranks, (0, self.end // 2 + 2 * self.margin))

    def take(self, slot: int, root: int, part: Part) -> None:
        part.begin(root)
        for entry in range(self.first[slot], self.first[slot] + self.count[slot]):
            part.put(self.nodes[entry], self.ranks[entry])
        part.commit()
        part.work += 3 * part.count

    def store(self, slot: int, part: Part) -> None:
        if part.count > self.space[slot]:
            self.first[slot], self.space[slot] = self.end, part.count + part.count // 2
            self.end += self.space[slot]
        entry = self.first[slot]
        for position in range(part.count):
            node = part.members.items[position]
            if node != part.root:
                self.nodes[entry], self.ranks[entry] = node, part.rank[node]
                entry += 1
        self.count[slot], self.load[slot] = part.count - 1, part.load - part.weights[part.root]

    def swap(self, one: int, other: int) -> None:
        self.first[one], self.first[other] = self.first[other], self.first[one]
        self.count[one], self.count[other] = self.count[other], self.count[one]
        self.space[one], self.space[other] = self.space[other], self.space[one]
        self.load[one], self.load[other] = self.load[other], self.load[one]

    def profit(self, slot: int, part: Part) -> float:
        total = 0.0
        for entry in range(self.first[slot], self.first[slot] + self.count[slot]):
            total += part.value[self.nodes[entry]]
        part.work += 2 + self.count[slot] // 4
        return total
