"""One thread's share of a negotiation."""

import cython
import numpy as np

from biconpart.core.problem import Doubles, Ints, Mask, Problem
from biconpart.core.rng import Rng
from biconpart.core.shaping.draft import Draft
from biconpart.core.shaping.market import Market
from biconpart.heuristics.negotiation.bidder import Bidder
from biconpart.heuristics.parameters import SearchParameters

COLD = 0.03  # the last temperature
CALM = 0.25  # the share of its effort that a part gets while nobody wants its nodes


def can_grow(problem: Problem) -> Mask:
    """The parts whose root could lie on a cycle, and never none."""
    degrees = problem.degrees[problem.roots]
    return degrees >= min(2, degrees.max())


class Sweeper:
    """A sweep gives each of its `parts` a turn, and then adjusts the prices of its `nodes`."""

    def __init__(
        self,
        problem: Problem,
        market: Market,
        parameters: SearchParameters,
        parts: Ints,
        nodes: range,
        seed: object,
    ) -> None:
        self.parameters = parameters.negotiation
        self.market = market
        self.parts = parts
        self.growing = parts[can_grow(problem)[parts]]
        self.first_node = nodes.start
        self.end_node = nodes.stop
        self.draft = Draft(problem, market, Rng(seed), parameters.shaping)
        self.bidder = Bidder(self.draft, self.parameters.memory)
        self.credit = np.zeros(len(problem.roots))
        self.effort = self.parameters.effort * (2 + len(problem.adjacent) / problem.size)
        self.step = self.parameters.step
        self.history_step = self.parameters.history_step
        self.turns = 0

    @property
    def work(self) -> int:
        return self.draft.work

    def advance(self, progress: float, work: int) -> None:
        """Go on at `progress` (0 to 1) of the schedule, for `work` more arcs."""
        given = self.parameters
        self.bidder.temperature = given.hot * (COLD / given.hot) ** progress
        self.market.charge = given.last_charge * progress**given.charge_power
        # This rises very late, since parts that still take turns at a place try more solutions.
        self.market.price_charge = given.price_charge * progress**8
        end = self.draft.work + work
        while self.draft.work < end:
            self.bidder.shapes.make_room()
            with cython.nogil:
                while self.draft.work < end and not self.bidder.shapes.is_full():
                    self.turn()

    def turn(self) -> None:
        position = self.turns % len(self.growing)
        if position == 0:
            self.market.adjust(self.step, self.history_step, self.first_node, self.end_node)
            self.draft.work += 1 + (self.end_node - self.first_node) // 3
        self.turns += 1
        part = self.growing[position]
        self.bidder.withdraw(part)
        share = CALM if self.bidder.is_at_peace() else 1.0
        self.credit[part] += share * self.effort * (self.bidder.largest[part] + 10)
        while self.credit[part] > 0 and not self.bidder.shapes.is_full():
            began = self.draft.work
            self.bidder.move()
            self.credit[part] -= self.draft.work - began
        self.bidder.claim(part, 1)

    def claim_again(self) -> None:
        """After the market has forgotten all claims."""
        for position in range(len(self.growing)):
            self.bidder.claim(self.growing[position], 1)

    def prioritise(self, priority: Doubles) -> None:
        self.bidder.priority = priority
