"""One thread's share of a negotiation."""

import cython
import numpy as np

from biconpart.core.problem import Doubles, Ints, Problem
from biconpart.core.rng import Rng
from biconpart.core.shaping.draft import Draft
from biconpart.core.shaping.market import Market
from biconpart.heuristics.negotiation.bidder import Bidder
from biconpart.heuristics.negotiation.terms import NegotiationParameters

HOT, COLD = 0.3, 0.03  # in typical nodes, at the start and the end of the schedule
LOOSE = 0.015  # the charge for overlap at the start
TENURE = 0.8  # at the end; it rises late, since parts that still take turns try more solutions
CALM = 0.25  # the share of its effort that a part gets while nobody wants its nodes


def growing_parts(problem: Problem) -> Ints:
    """Those whose root could lie on a cycle, and never none."""
    degrees = problem.degrees[problem.roots]
    return np.flatnonzero(degrees >= min(2, degrees.max())).astype(np.int32)


class Sweeper:
    """A sweep gives each of its `parts` a turn, and then adjusts the prices of its `nodes`."""

    def __init__(
        self,
        problem: Problem,
        market: Market,
        terms: NegotiationParameters,
        parts: Ints,
        nodes: range,
        seed: object,
    ) -> None:
        self.terms = terms
        self.market = market
        self.parts = parts
        self.growing = np.intersect1d(parts, growing_parts(problem))
        self.first_node = nodes.start
        self.end_node = nodes.stop
        self.draft = Draft(problem, market, Rng(seed))
        self.bidder = Bidder(self.draft)
        self.credit = np.zeros(len(problem.roots))
        self.effort = terms.effort * (2 + len(problem.adjacent) / problem.size)
        self.turns = 0

    @property
    def work(self) -> int:
        return self.draft.work

    def advance(self, progress: float, work: int) -> None:
        """Go on at `progress` (0 to 1) of the schedule, for `work` more arcs."""
        terms = self.terms
        self.bidder.temperature = HOT * (COLD / HOT) ** progress
        self.market.firmness = LOOSE + (terms.firmness - LOOSE) * progress**terms.lateness
        self.market.tenure = 0.0 if terms.full_cover else TENURE * progress**8
        self.step = terms.first_step * (terms.last_step / terms.first_step) ** progress
        end = self.draft.work + work
        while self.draft.work < end:
            self.bidder.shelf.make_room()
            with cython.nogil:
                while self.draft.work < end and not self.bidder.shelf.is_full():
                    self.turn()

    def turn(self) -> None:
        position = self.turns % len(self.growing)
        if position == 0:
            self.market.adjust(self.step, self.first_node, self.end_node)
            self.draft.work += 1 + (self.end_node - self.first_node) // 3
        self.turns += 1
        part = self.growing[position]
        self.bidder.withdraw(part)
        share = CALM if self.bidder.is_at_peace() else 1.0
        self.credit[part] += share * self.effort * (self.bidder.largest[part] + 10)
        while self.credit[part] > 0 and not self.bidder.shelf.is_full():
            began = self.draft.work
            self.bidder.move()
            self.credit[part] -= self.draft.work - began
        self.bidder.claim(part, 1)

    def hold(self, part: int, members: Ints) -> None:
        """Before its first turn, give the part a shape."""
        self.draft.begin(part)
        for position in range(len(members)):
            if members[position] != self.draft.root:
                self.draft.add(members[position])
        self.bidder.held[part] = self.bidder.kept_slot(part, 0)
        self.bidder.adopt(part, self.bidder.held[part])
        self.bidder.claim(part, 1)

    def claim_again(self) -> None:
        """After the market has forgotten all claims."""
        for position in range(len(self.growing)):
            self.bidder.claim(self.growing[position], 1)

    def favour(self, eagerness: Doubles) -> None:
        self.bidder.eagerness = eagerness
