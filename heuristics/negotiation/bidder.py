"""One part's turn: it takes the most profitable shape that it remembers, and looks for a better one."""

import numpy as np
from cython.cimports.libc.math import log

from biconpart.core.problem import ints
from biconpart.core.shaping.draft import Draft
from biconpart.core.shaping.reshaping import Reshaper
from biconpart.core.shaping.shelf import Shelf

MEMORY = 30  # shapes kept for each part
MOST_REMEMBERED = 10_000_000  # nodes, over all shapes
DREAMS = 0.3  # the share of an empty part's moves that go to its dream
AMBITION = 5.0  # what weight is worth in a dream
DREAM_TEMPERATURE = 0.5
BARE, DREAM, FIRST_KEPT = 0, 1, 2  # a part's slots


class Bidder:
    """Part p has the `depth` slots of the shelf from p × `depth` on, and holds the shape in `held[p]`.

    A part that is priced out would never see the large shapes that could win. So each also works on a
    dream: a shape that is judged as if prices mattered little.
    """

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.market = self.draft.market
        self.rng = self.draft.rng
        parts, size = len(self.draft.roots), len(self.draft.inside)
        self.memory = max(2, min(MEMORY, MOST_REMEMBERED // size))
        self.depth = FIRST_KEPT + self.memory
        self.shelf = Shelf(parts * self.depth, size)
        self.reshaper = Reshaper(draft, self.shelf)
        self.held = np.arange(parts, dtype=np.int32) * self.depth
        self.largest = ints(parts)
        self.eagerness = np.ones(parts)
        self.profit = np.zeros(self.depth)
        self.temperature = 0.0

    def dream_slot(self, part: int) -> int:
        return part * self.depth + DREAM

    def kept_slot(self, part: int, number: int) -> int:
        """The number must be under `memory`."""
        return part * self.depth + FIRST_KEPT + number

    def adopt(self, part: int, slot: int) -> None:
        """Keep what is valid of the draft, which was made outside the part's turn."""
        self.draft.cut_back()
        self.draft.keep_if_passing()
        self.shelf.make_room()
        self.shelf.store(slot, self.draft)
        self.largest[part] = max(self.largest[part], self.draft.count)

    def withdraw(self, part: int) -> None:
        """Begin the part's turn: give up its claims, and go back to its best shape at today's costs."""
        self.part = part
        self.base = part * self.depth
        self.claim(part, -1)
        for slot in range(self.base, self.base + self.depth):
            self.profit[slot - self.base] = self.worth(slot, self.eagerness[part])
            self.draft.work += 1 + self.shelf.count[slot] // 10
        for slot in range(self.base, self.base + self.depth):
            if (
                slot != self.base + DREAM
                and self.profit[slot - self.base] > self.profit[self.held[part] - self.base]
            ):
                self.held[part] = slot

    def is_at_peace(self) -> bool:
        """Whether the part that has withdrawn has a shape, and no rival on it."""
        slot = self.held[self.part]
        rivals = 0
        for entry in range(self.shelf.first[slot], self.shelf.first[slot] + self.shelf.count[slot]):
            rivals += self.market.users[self.shelf.nodes[entry]]
        return self.shelf.count[slot] > 0 and rivals == 0

    def claim(self, part: int, change: int) -> None:
        slot = self.held[part]
        for entry in range(self.shelf.first[slot], self.shelf.first[slot] + self.shelf.count[slot]):
            self.market.use(self.shelf.nodes[entry], change)

    def worth(self, slot: int, eagerness: float) -> float:
        cost = self.shelf.cost(slot, self.market)
        return eagerness * self.shelf.value[slot] * self.market.value_scale - cost

    def move(self) -> None:
        """Reshape the part or its dream, by the Metropolis rule."""
        held = self.held[self.part]
        eagerness = self.eagerness[self.part]
        room = self.draft.limits[self.part] - self.draft.weights[self.draft.roots[self.part]]
        dreams = self.rng.unit() * room < DREAMS * (room - self.shelf.load[held])
        if dreams:
            self.reshaper.reshape(self.part, self.base + DREAM, 1 / AMBITION)
        else:
            self.reshaper.reshape(self.part, held, 1 / eagerness)
        self.draft.work += 20 + self.draft.count
        self.largest[self.part] = max(self.largest[self.part], self.draft.count)
        if self.draft.excess(0) > 0:
            return
        value = self.draft.value * self.market.value_scale
        cost = 0.0
        for position in range(1, self.draft.count):
            cost += self.market.cost[self.draft.members[position]]
        slack = -log(self.rng.unit())
        if dreams and AMBITION * value - cost + DREAM_TEMPERATURE * slack > self.worth(
            self.base + DREAM, AMBITION
        ):
            self.shelf.store(self.base + DREAM, self.draft)
        profit = eagerness * value - cost
        accepted = profit + (0.0 if dreams else self.temperature * slack) > self.profit[held - self.base]
        slot = self.remember(profit, room - self.draft.room, accepted)
        if accepted:
            self.held[self.part] = slot

    def remember(self, profit: float, load: int, surely: bool) -> int:
        """Keep the draft in place of the worst shape or of any, and return its slot."""
        if self.draft.count == 1:
            return self.base + BARE
        held = self.held[self.part]
        worst = -1
        least = 1e300
        for slot in range(self.base + FIRST_KEPT, self.base + self.depth):
            known = self.profit[slot - self.base] if self.shelf.count[slot] else -1e300
            if (
                abs(known - profit) < 1e-9
                and self.shelf.load[slot] == load
                and self.shelf.holds(slot, self.draft)
            ):
                return slot
            if known < least and slot != held:
                worst, least = slot, known
        other = self.base + FIRST_KEPT + self.rng.below(self.memory)
        if self.shelf.count[worst] and other != held and self.rng.below(2):
            worst = other
            least = self.profit[other - self.base]
        if surely or profit > least:
            self.shelf.store(worst, self.draft)
            self.profit[worst - self.base] = profit
        return worst
