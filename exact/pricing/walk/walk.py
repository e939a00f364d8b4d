"""Metropolis moves for one part: it takes an ear, gives up a node, or trades one for the other."""

import cython
from cython.cimports.libc.math import exp

from biconpart.core.problem import Doubles, Problem
from biconpart.core.rng import Rng
from biconpart.exact.pricing.walk.ears import CheapEars
from biconpart.exact.pricing.walk.part import Part

REMOVALS = 0.25  # the share of moves that start by removing a node
TRADES = 0.85  # the chance that a new ear replaces a member beside one of its ends
DETOURS = 0.7  # the chance to look for a way back to what a removal cut off
VISITS = 40  # nodes that an ear search may expand, over a uniform random number
MOST_FALLEN = 6  # likewise, members that a removal may shake
CROWDING = 0.03  # the penalty on the square of any excess


class PartWalk:
    """Maximises the part's profit less a `penalty` on its load. The caller sets the terms.

    `value` is each node's profit, in typical nodes, as are `temperature` and the terms of the penalty.
    """

    def __init__(self, problem: Problem, value: Doubles, rng: Rng) -> None:
        self.rng = rng
        self.part = Part(problem, value)
        self.ears = CheapEars(problem, self.part, rng)
        self.scale = 1 / problem.typical_weight
        self.limit = 0
        self.temperature = self.rate = 0.0
        self.pinned = self.banned = -1

    def penalty(self, load: int) -> float:
        over = (load - self.limit) * self.scale
        return over * (self.rate + CROWDING * max(over, 0.0))

    def score(self) -> float:
        return self.part.profit - self.penalty(self.part.load)

    def any_member(self) -> int:
        return self.part.members.items[self.rng.below(self.part.members.size)]

    def step(self, member: int) -> None:
        """One move at `member`."""
        before = self.score()
        if not (self.shrink(member) if self.rng.unit() < REMOVALS else self.grow(member)):
            self.part.roll_back()
            return
        gain = self.score() - before
        if (self.pinned >= 0 and not self.part.inside[self.pinned]) or (
            self.banned >= 0 and self.part.inside[self.banned]
        ):
            gain = -1e300
        if gain < 0 and (gain < -20 * self.temperature or self.rng.unit() >= exp(gain / self.temperature)):
            self.part.roll_back()
        else:
            self.part.commit()

    def kick(self, reach: int) -> None:
        """A change that no single move would make: an ear through a far node, or the loss of any member.

        The next moves would only undo it, so until `release` that node stays in, or out.
        """
        if self.part.count == 1 or self.rng.below(2):
            self.pinned = self.ears.add_far(2 + self.rng.below(reach))
        elif (member := self.any_member()) != self.part.root:
            self.part.remove(member, 1 << 30)
            self.banned = member
        self.part.commit()

    def release(self) -> None:
        self.pinned = self.banned = -1

    def set_rate(self, rate: float) -> None:
        """The price of weight."""
        self.rate, self.ears.rate = rate, self.scale * rate

    def grow(self, member: int) -> bool:
        first, end = self.part.start[member], self.part.start[member + 1]
        arc = first + self.rng.below(end - first)
        for _ in range(end - first):
            arc = arc + 1 if arc + 1 < end else first
            other = self.part.adjacent[arc]
            if not self.part.inside[other] and not self.ears.barred[other]:
                return self.ears.add_from(member, other, self.heavy_tailed(VISITS)) and self.trade(member)
        return False

    def trade(self, anchor: int) -> bool:
        if self.rng.unit() >= TRADES:
            return True
        member = self.neighbour(anchor if self.rng.below(2) else self.ears.end)
        if member == self.part.root or not self.part.members.has(member):
            return True
        return self.part.remove(member, self.heavy_tailed(MOST_FALLEN))

    def shrink(self, member: int) -> bool:
        if member == self.part.root or not self.part.remove(member, self.heavy_tailed(MOST_FALLEN)):
            return False
        count = self.part.fallen_count
        if count < 3 or self.part.profit > self.part.settled_profit - 2 or self.rng.unit() >= DETOURS:
            return True
        position = self.rng.below(count)
        for _ in range(count):
            position = position + 1 if position + 1 < count else 0
            node = self.part.fallen[position]
            if not self.part.inside[node] and (anchor := self.part.touches(node, -1)) >= 0:
                self.ears.barred[member] = 1
                found = self.ears.add_from(anchor, node, count + self.heavy_tailed(VISITS))
                self.ears.barred[member] = 0
                if found:
                    self.part.adopt(count)
                return found
        return True

    def neighbour(self, node: int) -> int:
        first = self.part.start[node]
        return self.part.adjacent[first + self.rng.below(self.part.start[node + 1] - first)]

    def heavy_tailed(self, typical: int) -> int:
        """Large now and then, and cheap on average."""
        return cython.cast(cython.int, min(typical / self.rng.unit(), 1e9))
