"""The column pool of one root: the parts that are known, with their profits at the going prices.

Proofs rest on three things here.

- Every column is a valid part, and `best_profit` is that of a column or of the root alone.
- A valid part that is offered leaves `best_profit` at least at its own. Branch and cut closes its leaves so.
- Nothing is evicted until the pool is full, and then never the best. So it can hold a whole listing.
"""

from typing import Any

import cython
import numpy as np

from biconpart.core.problem import Bytes, Doubles, Ints, Problem, longs
from biconpart.core.rng import Rng
from biconpart.core.shaping.draft import Draft
from biconpart.core.shaping.market import Market
from biconpart.core.shaping.shapes import Shapes
from biconpart.exact.pricing.cut_prices import NO_TRIPLES, CutPrices

ROOT_ALONE = 0  # slots
SCRATCH = 1
FIRST_COLUMN = 2
BANNED = -1e9  # the profit of a node that branching has taken from this root
ADMISSION = 1.5  # a part within this of the best profit is kept
USEFUL = 0.3  # a column within this of the best profit counts as just used
EVICTION_SAMPLE = 8


class ColumnPool:
    """`graph` is a root, as node 0, and its domain. `unit` and `rate` are as in `Market`.

    The slots from FIRST_COLUMN to `count` hold the columns, and `best` is the slot with the most `profit`.
    Parts are put together in `draft`, and a local search may keep one in the slot `scratch`.
    """

    def __init__(self, graph: Problem, unit: float, rate: float, capacity: int, seed: object) -> None:
        slots = FIRST_COLUMN + capacity
        self.size = graph.size
        self.scratch = SCRATCH
        self.rng = Rng(seed)
        self.market = Market(graph, unit, rate)
        self.draft = Draft(graph, self.market, self.rng)
        self.shapes = Shapes(slots, graph.size)
        self.price = np.zeros(graph.size)
        self.node_profit = np.zeros(graph.size)
        self.cut_prices = CutPrices(NO_TRIPLES, graph.size, np.zeros(0))
        self.profit = np.zeros(slots)
        self.used_at = longs(slots)
        self.key = longs(slots)  # the sum of its nodes' keys, which finds duplicates
        self.node_key = np.random.RandomState(0).randint(0, 2**40, graph.size, np.int64)
        self.count = FIRST_COLUMN
        self.best = ROOT_ALONE
        self.clock = 0  # counts the changes of prices
        self.generated = 0  # columns, with those that were evicted
        self.shapes.make_room()

    @property
    def best_profit(self) -> float:
        return self.profit[self.best]

    def set_prices(self, price: Doubles, allowed: Bytes, cut_prices: CutPrices) -> None:
        self.cut_prices = cut_prices
        with cython.nogil:
            self.clock += 1
            for node in range(1, self.size):
                self.price[node] = price[node]
                self.market.cost[node] = price[node]
                self.market.closed[node] = not allowed[node]
                self.node_profit[node] = self.market.values[node] - price[node] if allowed[node] else BANNED
            self.best = ROOT_ALONE
            for slot in range(FIRST_COLUMN, self.count):
                total = -self.paid_for_cuts(slot)
                for entry in range(
                    self.shapes.first[slot], self.shapes.first[slot] + self.shapes.count[slot]
                ):
                    total += self.node_profit[self.shapes.nodes[entry]]
                self.profit[slot] = total
                if total > self.profit[self.best]:
                    self.best = slot
            for slot in range(FIRST_COLUMN, self.count):
                if self.profit[slot] > self.profit[self.best] - USEFUL:
                    self.used_at[slot] = self.clock

    def paid_for_cuts(self, slot: int) -> float:
        nodes = cython.address(self.shapes.nodes[self.shapes.first[slot]])
        return self.cut_prices.total(nodes, self.shapes.count[slot])

    def is_banned(self, slot: int) -> bool:
        return self.profit[slot] < BANNED / 2

    def parts(self, least: float) -> tuple[Any, Any, Any]:
        """Those with at least that profit, without the root: all their nodes, their sizes and profits."""
        profits = np.asarray(self.profit)
        slots = FIRST_COLUMN + np.flatnonzero(profits[FIRST_COLUMN : self.count] >= least)
        first = np.asarray(self.shapes.first)[slots]
        sizes = np.asarray(self.shapes.count)[slots]
        entries = np.repeat(first - np.cumsum(sizes) + sizes, sizes) + np.arange(sizes.sum())
        return np.asarray(self.shapes.nodes)[entries], sizes, profits[slots]

    def add(self, nodes: Ints) -> None:
        """Keep the root's block among `nodes` if it fits, whatever its profit."""
        self.draft.begin(0)
        for position in range(len(nodes)):
            if not self.draft.inside[nodes[position]]:
                self.draft.add(nodes[position])
        self.draft.cut_back()
        self.keep(1e300)

    def offer_point(self, point: Doubles) -> None:
        """Offer the root's block among the nodes that are above one half. It is left in `draft`."""
        self.draft.begin(0)
        for node in range(1, self.size):
            if point[node] > 0.5 and not self.market.closed[node]:
                self.draft.add(node)
        self.draft.cut_back()
        self.offer_draft()

    def offer_draft(self) -> float:
        """It must be one block. Returns its profit."""
        return self.keep(ADMISSION)

    def keep(self, margin: float) -> float:
        """Keep the draft if it fits, is new and comes within `margin` of the best. Returns its profit."""
        profit = -self.cut_prices.total(cython.address(self.draft.members[0]) + 1, self.draft.count - 1)
        key = 0
        for position in range(1, self.draft.count):
            profit += self.node_profit[self.draft.members[position]]
            key += self.node_key[self.draft.members[position]]
        if self.draft.room < 0 or self.draft.count == 1 or profit < self.profit[self.best] - margin:
            return profit
        for slot in range(FIRST_COLUMN, self.count):
            if self.key[slot] == key and self.shapes.holds(slot, self.draft):
                return profit
        slot = self.spare_slot()
        self.store(slot)
        self.key[slot] = key
        self.profit[slot] = profit
        self.used_at[slot] = self.clock
        self.generated += 1
        if profit > self.profit[self.best]:
            self.best = slot
        return profit

    def spare_slot(self) -> int:
        """A new one, or of a few the one that has gone longest without being near the best."""
        if self.count < len(self.key):
            self.count += 1
            return self.count - 1
        spare, tries = -1, 0
        while tries < EVICTION_SAMPLE or spare < 0:
            slot = self.random_slot()
            tries += 1
            if slot != self.best and (spare < 0 or self.merit(slot) < self.merit(spare)):
                spare = slot
        return spare

    def random_slot(self) -> int:
        """`count` if there is no column."""
        return FIRST_COLUMN + self.rng.below(self.count - FIRST_COLUMN)

    def merit(self, slot: int) -> float:
        return self.used_at[slot] + 10 * max(self.profit[slot] - self.profit[self.best], -5.0)

    def store(self, slot: int) -> None:
        if self.shapes.is_full():
            with cython.gil:
                self.shapes.make_room()
        self.shapes.store(slot, self.draft)
