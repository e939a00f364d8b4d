"""A quota: a limit to the sum of an amount of each bus. The sum is exact, whatever its digits."""

from dataclasses import dataclass, replace

import numpy as np

from biconpart.core.conditions import NOBODY, Conditions, PartTest
from biconpart.core.excess.gauge import Gauge
from biconpart.core.index_set import IndexSet
from biconpart.core.knapsack import most_value
from biconpart.core.problem import Ints, Longs, Problem

BITS = 40  # of a digit, so that those of millions of buses add up within 64
BASE = 2**40


@dataclass(frozen=True, eq=False)
class Quota(PartTest):
    """`digits` has a row for each digit of the amounts, highest first. `too_much` is the first sum to fail.

    Most quotas need one digit. Where there are more, the highest alone gives bounds that are nearly tight.
    """

    digits: Longs
    too_much: Longs

    cost = 1

    @classmethod
    def of(cls, amounts: list[int], bus_of: Ints, size: int, most: int) -> "Quota":
        """Each of the `amounts` goes to its bus, if it has one."""
        totals, too_much = [0] * size, most + 1
        for bus, amount in zip(bus_of.tolist(), amounts, strict=True):
            if bus >= 0:
                totals[bus] = min(totals[bus] + amount, too_much)
        spare = -too_much.bit_length() % BITS if too_much >> BITS else 0  # so that the highest digit is full
        shifts = list(reversed(range(0, too_much.bit_length() + spare, BITS)))
        digits = [[(total << spare >> shift) % BASE for total in totals] for shift in shifts]
        return cls(
            np.array(digits, np.int64), np.array([(too_much << spare >> shift) % BASE for shift in shifts])
        )

    def can_bind(self, graph: Problem) -> bool:
        """False if no set of buses within the largest limit has too much."""
        rounded_up = self.digits[0] + (len(self.digits) > 1)
        return most_value(rounded_up, graph.weights, int(graph.limits.max())) >= self.too_much[0]

    def gauge(self, conditions: Conditions, buses: IndexSet) -> Gauge:
        amounts = self.digits[0]
        typical = max(1, int(amounts.sum())) / max(1, int(np.count_nonzero(amounts)))
        return QuotaSum(self, buses, conditions.unit / typical)

    def as_weights(self) -> tuple[Longs, int]:
        return self.digits[0], int(self.too_much[0]) - (len(self.digits) == 1)

    def narrowed(self, problem: Problem, conditions: Conditions) -> Problem:
        """A node with too much is for nobody, and a part weighs no more than its quota can buy."""
        by_bus, most = self.as_weights()
        amounts = conditions.by_node(by_bus)
        pins = np.where(amounts > most, NOBODY, conditions.pins).astype(np.int32)
        weights = np.where(problem.is_root() | (pins == NOBODY), 0, problem.weights)
        least = int(amounts[problem.roots].min())
        room = np.where(amounts[problem.roots] > most, 0, most_value(weights, amounts, max(0, most - least)))
        limits = np.minimum(problem.limits, problem.weights[problem.roots] + room)
        return replace(problem, limits=limits, conditions=replace(conditions, pins=pins))


class QuotaSum(Gauge):
    """`scale` turns the highest digit into units of weight."""

    def __init__(self, quota: Quota, buses: IndexSet, scale: float) -> None:
        Gauge.__init__(self, buses)
        self.digits = quota.digits
        self.too_much = quota.too_much
        self.scale = scale

    def excess(self, most: float) -> float:
        over = 0
        for digit in range(len(self.too_much) - 1, -1, -1):
            over = (over >> BITS) - self.too_much[digit]
            for place in range(self.buses.size):
                over += self.digits[digit, self.buses.items[place]]
        self.work += self.buses.size // 2
        return 0 if over < 0 else (over + 1) * self.scale
