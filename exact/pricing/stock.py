"""The parts of one root that are known, and the search for better ones.

It gives columns, and never a proof.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.math import log

from biconpart.core.problem import Bytes, Doubles, Ints, Problem, longs
from biconpart.core.rng import Rng
from biconpart.core.shaping.draft import Draft
from biconpart.core.shaping.market import Market
from biconpart.core.shaping.reshaping import Reshaper
from biconpart.core.shaping.shelf import Shelf
from biconpart.exact.pricing.charges import NO_TRIPLES, Charges

BARE, WALKER, FIRST_KEPT = 0, 1, 2  # slots of the shelf
BANNED = -1e9
NEARLY = 1.5  # a part within this of the best profit is kept
STRIDE = 16  # moves in one walk
TEMPERATURE = 0.6
FROM_BEST, AFRESH = 0.2, 0.3  # the shares of walks that start from the best part, and from a new cycle
SOBER = 0.25  # the share that count prices in full from the start
STRAYING = 0.4  # what weight that the LP does not hold costs a walk that follows it


class Stock:
    """`graph` is a root, as node 0, and its domain. Amounts are in typical nodes, as in `Market`.

    Slots below `count` hold parts. Each has its `profit` at the going prices; `best` is the slot with the
    most.
    """

    def __init__(self, graph: Problem, unit: float, rate: float, capacity: int, seed: object) -> None:
        self.size, self.rng, self.market = graph.size, Rng(seed), Market(graph, unit, rate, False)
        self.draft, self.shelf = Draft(graph, self.market, self.rng), Shelf(FIRST_KEPT + capacity, graph.size)
        self.reshaper = Reshaper(self.draft, self.shelf)
        self.price, self.gain = np.zeros(graph.size), np.zeros(graph.size)
        self.profit, self.useful_at = np.zeros(FIRST_KEPT + capacity), longs(FIRST_KEPT + capacity)
        self.key, self.node_key = (
            longs(FIRST_KEPT + capacity),
            np.random.RandomState(0).randint(0, 2**40, graph.size, np.int64),
        )
        self.count, self.best, self.clock = FIRST_KEPT, BARE, 0
        self.charges = Charges(NO_TRIPLES, graph.size, np.zeros(0))
        self.shelf.make_room()

    def set_prices(self, price: Doubles, allowed: Bytes, charges: Charges) -> None:
        self.charges = charges
        with cython.nogil:
            self.clock += 1
            for node in range(1, self.size):
                self.price[node] = self.market.cost[node] = price[node]
                self.market.closed[node] = not allowed[node]
                self.gain[node] = self.market.values[node] - price[node] if allowed[node] else BANNED
            self.best, self.profit[WALKER] = BARE, BANNED
            for slot in range(FIRST_KEPT, self.count):
                total = -self.charge(slot)
                for entry in range(self.shelf.first[slot], self.shelf.first[slot] + self.shelf.count[slot]):
                    total += self.gain[self.shelf.nodes[entry]]
                self.profit[slot] = total
                if total > self.profit[self.best]:
                    self.best = slot
            for slot in range(FIRST_KEPT, self.count):
                if self.profit[slot] > self.profit[self.best] - 0.3:
                    self.useful_at[slot] = self.clock

    def charge(self, slot: int) -> float:
        return self.charges.total(
            cython.address(self.shelf.nodes[self.shelf.first[slot]]), self.shelf.count[slot]
        )

    @property
    def best_profit(self) -> float:
        return self.profit[self.best]

    def parts(self, least: float) -> tuple[Any, Any, Any]:
        """Those with at least that profit, without the root: their nodes, sizes and profits."""
        slots = FIRST_KEPT + np.flatnonzero(np.asarray(self.profit)[FIRST_KEPT : self.count] >= least)
        first, counts = np.asarray(self.shelf.first)[slots], np.asarray(self.shelf.count)[slots]
        entries = np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
        return np.asarray(self.shelf.nodes)[entries], counts, np.asarray(self.profit)[slots]

    def add(self, nodes: Ints) -> None:
        """Keep what is valid of `nodes`, whatever its profit."""
        self.draft.begin(0)
        for position in range(len(nodes)):
            if not self.draft.inside[nodes[position]]:
                self.draft.add(nodes[position])
        self.draft.cut_back()
        self.keep(1e300)

    def search(self, walks: int) -> None:
        with cython.nogil:
            for _ in range(walks):
                slot = (
                    self.best
                    if self.rng.unit() < FROM_BEST
                    else FIRST_KEPT + self.rng.below(self.count - FIRST_KEPT)
                )
                if slot >= self.count or self.profit[slot] < BANNED / 2 or self.rng.unit() < AFRESH:
                    slot = self.venture()
                thrift = 1.0 if self.rng.unit() < SOBER else self.rng.unit()
                self.walk(slot, thrift, STRIDE)

    def venture(self) -> int:
        """Start a part with a cycle through any node that gains. Returns its slot."""
        target = 1 + self.rng.below(self.size - 1)
        for _ in range(5):
            target = target if self.gain[target] > 0 else 1 + self.rng.below(self.size - 1)
        self.draft.begin(0)
        self.reshaper.grow(target, 0.3)
        self.put(WALKER)
        return WALKER

    def follow(self, point: Doubles) -> None:
        """Round an LP solution. Walks alone miss long, thin parts, and led by the LP they find many."""
        self.draft.begin(0)
        for node in range(1, self.size):
            if point[node] > 0.5 and not self.market.closed[node]:
                self.draft.add(node)
        self.draft.cut_back()
        self.keep(NEARLY)
        if self.draft.room < 0:
            self.draft.truncate(1)
        target, seen = -1, 0.0
        for node in range(1, self.size):
            share = min(max(point[node], 0.0), 1.0)
            self.market.cost[node] = (1 - share) * (
                self.price[node] + STRAYING * self.market.weights[node] + 0.1
            )
            seen += share * self.market.weights[node]
            if self.rng.unit() * seen < share * self.market.weights[node]:
                target = node
        self.reshaper.grow(target, 1.0)
        for node in range(1, self.size):
            self.market.cost[node] = self.price[node]
        self.keep(NEARLY)
        self.put(WALKER)
        self.walk(WALKER, 1.0, STRIDE // 2)

    def walk(self, slot: int, thrift: float, moves: int) -> None:
        """By the Metropolis rule. In its first half prices count only by `thrift`, which lets a part grow."""
        for move in range(moves):
            if 2 * move >= moves:
                thrift = 1
            self.reshaper.reshape(0, slot, thrift)
            profit = self.keep(NEARLY)
            value = self.draft.value * self.market.value_scale
            now = thrift * profit + (1 - thrift) * value
            cost = self.shelf.cost(slot, self.market) + self.charge(slot)
            before = self.shelf.value[slot] * self.market.value_scale - thrift * cost
            if now - TEMPERATURE * log(self.rng.unit()) > before and self.draft.count > 1:
                slot = WALKER
                self.put(slot)

    def keep(self, margin: float) -> float:
        """Keep the draft if it fits, is new and comes within `margin` of the best. Returns its profit."""
        profit = -self.charges.total(cython.address(self.draft.members[0]) + 1, self.draft.count - 1)
        key = 0
        for position in range(1, self.draft.count):
            profit += self.gain[self.draft.members[position]]
            key += self.node_key[self.draft.members[position]]
        self.draft.work += 20 + self.draft.count
        if self.draft.room < 0 or self.draft.count == 1 or profit < self.profit[self.best] - margin:
            return profit
        for slot in range(FIRST_KEPT, self.count):
            if self.key[slot] == key and self.shelf.holds(slot, self.draft):
                return profit
        slot = self.spare_slot()
        self.put(slot)
        self.key[slot], self.profit[slot], self.useful_at[slot] = key, profit, self.clock
        if profit > self.profit[self.best]:
            self.best = slot
        return profit

    def spare_slot(self) -> int:
        """A new one, or of a few the one that has gone longest without being near the best."""
        if self.count < len(self.key):
            self.count += 1
            return self.count - 1
        spare, tries = -1, 0
        while tries < 8 or spare < 0:
            slot = FIRST_KEPT + self.rng.below(self.count - FIRST_KEPT)
            tries += 1
            if slot != self.best and (spare < 0 or self.merit(slot) < self.merit(spare)):
                spare = slot
        return spare

    def merit(self, slot: int) -> float:
        return self.useful_at[slot] + max(self.profit[slot] - self.profit[self.best], -5.0) * 10

    def put(self, slot: int) -> None:
        if self.shelf.is_full():
            with cython.gil:
                self.shelf.make_room()
        self.shelf.store(slot, self.draft)
