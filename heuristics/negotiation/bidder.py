"""One part's turn: it takes the most profitable shape that it remembers, and looks for a better one."""

import numpy as np
from cython.cimports.libc.math import log

from biconpart.core.problem import ints
from biconpart.core.shaping.draft import Draft
from biconpart.core.shaping.reshaping import Reshaper
from biconpart.core.shaping.shapes import Shapes

MOST_REMEMBERED = 10_000_000  # nodes, over all shapes
BARE, FIRST_KEPT = 0, 1  # a part's slots


class Bidder:
    """Part p has the `depth` slots of `shapes` from p × `depth` on, and holds the shape in `held[p]`.

    Value counts for it as many times as its `priority` says.
    """

    def __init__(self, draft: Draft, memory: int) -> None:
        self.draft = draft
        self.market = self.draft.market
        self.rng = self.draft.rng
        parts, size = len(self.draft.roots), len(self.draft.inside)
        self.memory = max(2, min(memory, MOST_REMEMBERED // size))
        self.depth = FIRST_KEPT + self.memory
        self.shapes = Shapes(parts * self.depth, size)
        self.reshaper = Reshaper(draft, self.shapes)
        self.held = np.arange(parts, dtype=np.int32) * self.depth
        self.largest = ints(parts)
        self.priority = np.ones(parts)
        self.profit = np.zeros(self.depth)
        self.temperature = 0.0

    def kept_slot(self, part: int, number: int) -> int:
        """The number must be under `memory`."""
        return part * self.depth + FIRST_KEPT + number

    def adopt(self, part: int, slot: int) -> None:
        """Keep what is valid of the draft, which was made outside the part's turn."""
        self.draft.cut_back()
        self.draft.keep_if_passing()
        self.shapes.make_room()
        self.shapes.store(slot, self.draft)
        self.largest[part] = max(self.largest[part], self.draft.count)

    def withdraw(self, part: int) -> None:
        """Begin the part's turn: give up its claims, and go back to its best shape at today's costs."""
        self.part = part
        self.base = part * self.depth
        self.claim(part, -1)
        for slot in range(self.base, self.base + self.depth):
            self.profit[slot - self.base] = (
                self.priority[part] * self.shapes.value[slot] * self.market.value_scale
            )
            self.profit[slot - self.base] -= self.shapes.cost(slot, self.market)
            self.draft.work += 1 + self.shapes.count[slot] // 10
        for slot in range(self.base, self.base + self.depth):
            if self.profit[slot - self.base] > self.profit[self.held[part] - self.base]:
                self.held[part] = slot

    def is_at_peace(self) -> bool:
        """Whether the part that has withdrawn has a shape, and no rival on it."""
        slot = self.held[self.part]
        rivals = 0
        for entry in range(self.shapes.first[slot], self.shapes.first[slot] + self.shapes.count[slot]):
            rivals += self.market.users[self.shapes.nodes[entry]]
        return self.shapes.count[slot] > 0 and rivals == 0

    def claim(self, part: int, change: int) -> None:
        slot = self.held[part]
        for entry in range(self.shapes.first[slot], self.shapes.first[slot] + self.shapes.count[slot]):
            self.market.use(self.shapes.nodes[entry], change)

    def move(self) -> None:
        """Reshape the part, by the Metropolis rule."""
        held = self.held[self.part]
        priority = self.priority[self.part]
        self.reshaper.reshape(self.part, held, 1 / priority)
        self.draft.work += 20 + self.draft.count
        self.largest[self.part] = max(self.largest[self.part], self.draft.count)
        if self.draft.excess(0) > 0:
            return
        profit = priority * self.draft.value * self.market.value_scale
        for position in range(1, self.draft.count):
            profit -= self.market.cost[self.draft.members[position]]
        accepted = profit - self.temperature * log(self.rng.unit()) > self.profit[held - self.base]
        slot = self.remember(profit, accepted)
        if accepted:
            self.held[self.part] = slot

    def remember(self, profit: float, surely: bool) -> int:
        """Keep the draft in place of the worst shape or of any, and return its slot."""
        if self.draft.count == 1:
            return self.base + BARE
        held = self.held[self.part]
        worst = -1
        least = 1e300
        for slot in range(self.base + FIRST_KEPT, self.base + self.depth):
            known = self.profit[slot - self.base] if self.shapes.count[slot] else -1e300
            if abs(known - profit) < 1e-9 and self.shapes.holds(slot, self.draft):
                return slot
            if known < least and slot != held:
                worst, least = slot, known
        other = self.base + FIRST_KEPT + self.rng.below(self.memory)
        if self.shapes.count[worst] and other != held and self.rng.below(2):
            worst = other
            least = self.profit[other - self.base]
        if surely or profit > least:
            self.shapes.store(worst, self.draft)
            self.profit[worst - self.base] = profit
        return worst
