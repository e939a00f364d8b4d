"""Makes a new shape of an old one: it loses a member, and what that tears off grows again."""

from biconpart.core.problem import ints
from biconpart.core.shaping.cycles import FirstCycleSearch
from biconpart.core.shaping.draft import Draft
from biconpart.core.shaping.filler import Filler
from biconpart.core.shaping.shapes import Shapes

DISCOUNT = 0.25  # the least share of their tolls that the old members cost
RETURN = 0.7  # the share of roots left bare whose new cycle goes through an old member


class Reshaper:
    def __init__(self, draft: Draft, shapes: Shapes) -> None:
        self.draft = draft
        self.shapes = shapes
        self.rng = self.draft.rng
        self.cycles = FirstCycleSearch(draft)
        self.filler = Filler(draft)
        self.shared = ints(len(self.draft.inside))

    def reshape(self, part: int, slot: int, price_share: float) -> None:
        """Leave in the draft a valid part that is like the one in `slot`."""
        self.draft.begin(part)
        first = self.shapes.first[slot]
        count = self.shapes.count[slot]
        target = -1
        if count and self.rng.unit() >= self.draft.parameters.afresh:
            lost = self.loser(first, count)
            for entry in range(first, first + count):
                if self.shapes.nodes[entry] != lost:
                    self.draft.add(self.shapes.nodes[entry])
            if self.rng.unit() < RETURN:
                target = self.draft.members[1 + self.rng.below(count - 1)]
            self.draft.cut_back()
            self.draft.banned = lost
            self.draft.discount = DISCOUNT + (1 - DISCOUNT) * self.rng.unit() * self.rng.unit()
        self.grow(target, price_share)

    def grow(self, target: int, price_share: float) -> None:
        if self.draft.count < self.draft.bare:
            self.draft.take_root()
        if self.draft.count == self.draft.bare:
            self.cycles.begin_part(target)
        self.filler.fill(price_share)

    def loser(self, first: int, count: int) -> int:
        shared = 0
        if self.rng.unit() < self.draft.parameters.focus:
            for entry in range(first, first + count):
                self.shared[shared] = self.shapes.nodes[entry]
                shared += 1 if self.draft.market.users[self.shapes.nodes[entry]] > 0 else 0
        return (
            self.shared[self.rng.below(shared)]
            if shared
            else self.shapes.nodes[first + self.rng.below(count)]
        )
