"""Fills a part with ears, those first that cost least for their weight."""

import numpy as np

from biconpart.core.shaping.draft import Draft
from biconpart.core.shaping.ears import Ears

LEAST_PATIENCE = 50.0  # visits without an ear
REFUSALS = 16  # ears that may fail the conditions before a part counts as full


class Filler:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.market = self.draft.market
        self.ears = Ears(draft)
        is_free_gain = (np.asarray(self.market.weights) == 0) & (np.asarray(self.market.values) > 0)
        self.least_room = 0 if is_free_gain.any() else 1

    def fill(self, price_share: float) -> None:
        """Keep the ears up to the one at which value less `price_share` times cost is greatest.

        Under conditions that is among the parts that pass. If there is none, the draft stays as it was.
        """
        if self.draft.count <= self.draft.bare:
            return
        deepest_loss = self.draft.parameters.deepest_loss
        self.draft.vary(self.draft.parameters.ear_noise)
        self.ears.clear()
        sources, kept = 0, self.draft.count
        profit = most = patience = 0.0
        self.refusals = 0
        self.excess = self.draft.excess(1e300)
        if self.excess > 0:  # a cure is worth a loss
            most = -deepest_loss / 2
        while (
            self.draft.room >= self.least_room and profit > most - deepest_loss and self.refusals < REFUSALS
        ):
            if sources < self.draft.count:
                self.ears.plant(sources)
                patience = self.draft.parameters.patience * self.draft.count + LEAST_PATIENCE
                sources = self.draft.count
            patience = self.ears.explore(patience)
            if not self.ears.ranked.summary:
                break
            self.ears.take_best()
            if self.draft.tests_parts and self.draft.count > sources:
                self.test_ear(sources)
            for position in range(sources, self.draft.count):
                member = self.draft.members[position]
                profit += self.market.values[member] - price_share * self.market.cost[member]
            if profit > most and self.excess == 0:
                most, kept = profit, self.draft.count
        self.draft.truncate(kept)

    def test_ear(self, first: int) -> None:
        """Give `members[first:]` back, unless the part passes with them, or fails by less."""
        excess = self.draft.excess(self.excess)
        if excess == 0 or excess < self.excess:
            self.excess = excess
        else:
            self.draft.truncate(first)
            self.refusals += 1
