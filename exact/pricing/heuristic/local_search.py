"""Heuristic pricing by short Metropolis walks. A move cuts a part back and regrows it, as in the search."""

import cython
from cython.cimports.libc.math import log

from biconpart.core.problem import Doubles
from biconpart.core.shaping.reshaping import Reshaper
from biconpart.exact.pricing.column_pool import ColumnPool

MOVES = 16  # in one walk
TEMPERATURE = 0.6
FROM_BEST = 0.2  # the share of the walks that start from the best column
FROM_NEW_CYCLE = 0.3
AT_FULL_PRICES = 0.25  # the share that count prices in full from their first move
OUTSIDE_THE_LP = 0.4  # what weight that an LP solution does not hold costs a part that follows it


class LocalSearch:
    """It offers each part that it meets to the `pool`."""

    def __init__(self, pool: ColumnPool) -> None:
        self.pool = pool
        self.rng = self.pool.rng
        self.market = self.pool.market
        self.draft = self.pool.draft
        self.reshaper = Reshaper(self.pool.draft, self.pool.shapes)

    def run(self, walks: int) -> None:
        with cython.nogil:
            for _ in range(walks):
                slot = self.pool.best if self.rng.unit() < FROM_BEST else self.pool.random_slot()
                if slot >= self.pool.count or self.pool.is_banned(slot) or self.rng.unit() < FROM_NEW_CYCLE:
                    slot = self.new_cycle()
                price_share = 1.0 if self.rng.unit() < AT_FULL_PRICES else self.rng.unit()
                self.walk(slot, price_share, MOVES)

    def new_cycle(self) -> int:
        """Start a part with a cycle through a random node, of some profit if one turns up.

        Returns its slot.
        """
        target = 1 + self.rng.below(self.pool.size - 1)
        for _ in range(5):
            if self.pool.node_profit[target] <= 0:
                target = 1 + self.rng.below(self.pool.size - 1)
        self.draft.begin(0)
        self.reshaper.grow(target, 0.3)
        self.pool.store(self.pool.scratch)
        return self.pool.scratch

    def complete_draft(self, point: Doubles) -> None:
        """Grow the pool's draft along an LP solution. That finds the long, thin parts that walks miss."""
        if self.draft.room < 0:
            self.draft.truncate(1)
        target, seen = -1, 0.0
        for node in range(1, self.pool.size):
            share = min(max(point[node], 0.0), 1.0)
            weight = self.market.weights[node]
            self.market.cost[node] = (1 - share) * (self.pool.price[node] + OUTSIDE_THE_LP * weight + 0.1)
            seen += share * weight
            if self.rng.unit() * seen < share * weight:
                target = node
        self.reshaper.grow(target, 1.0)
        for node in range(1, self.pool.size):
            self.market.cost[node] = self.pool.price[node]
        self.pool.offer_draft()
        self.pool.store(self.pool.scratch)
        self.walk(self.pool.scratch, 1.0, MOVES // 2)

    def walk(self, slot: int, price_share: float, moves: int) -> None:
        """In its first half only `price_share` of each price counts, which lets a part grow."""
        for move in range(moves):
            if 2 * move >= moves:
                price_share = 1
            self.reshaper.reshape(0, slot, price_share)
            profit = self.pool.offer_draft()
            value = self.draft.value * self.market.value_scale
            now = price_share * profit + (1 - price_share) * value
            paid = self.pool.shapes.cost(slot, self.market) + self.pool.paid_for_cuts(slot)
            before = self.pool.shapes.value[slot] * self.market.value_scale - price_share * paid
            if now - TEMPERATURE * log(self.rng.unit()) > before and self.draft.count > 1:
                slot = self.pool.scratch
                self.pool.store(slot)
