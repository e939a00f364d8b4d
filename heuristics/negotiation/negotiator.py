"""Each part in turn seeks its best profit at the going prices, whatever the others hold."""

from dataclasses import replace

import cython
import numpy as np

from biconpart.core.problem import FREE, Doubles, Ints, Problem, grouped, ints
from biconpart.core.rng import Rng
from biconpart.core.shaping.draft import Draft
from biconpart.core.shaping.market import Market
from biconpart.heuristics.negotiation.bidder import Bidder
from biconpart.heuristics.negotiation.settlement import settle
from biconpart.heuristics.negotiation.terms import NegotiationParameters

HOT, COLD = 0.3, 0.03  # in typical nodes, at the start and the end of the schedule
LOOSE = 0.015  # the charge for overlap at the start
TENURE = 0.8  # at the end; it rises late, since parts that still take turns try more solutions
CALM = 0.25  # the share of its effort that a part gets while nobody wants its nodes
MOVE = 100  # arcs that count as one move, which is about what the annealer's take


class Negotiator:
    """A sweep gives each part a turn, and then adjusts the prices.

    `unit` and `rate` are those of `Market`.
    """

    def __init__(
        self, problem: Problem, unit: float, terms: NegotiationParameters, seed: object, rate: float = 1.0
    ) -> None:
        self.given = problem
        problem = _with_resting_roots(problem)
        degrees = problem.degrees[problem.roots]
        self.growing = np.flatnonzero(degrees >= min(2, degrees.max())).astype(np.int32)
        self.terms = terms
        self.market = Market(problem, unit, rate, terms.full_cover)
        self.draft = Draft(problem, self.market, Rng(seed))
        self.bidder = Bidder(self.draft)
        self.credit = np.zeros(len(problem.roots))
        self.effort = terms.effort * (2 + len(problem.adjacent) / problem.size)
        self.moves = 0
        self.turns = 0

    @property
    def work(self) -> int:
        return self.draft.work

    def advance(self, progress: float, moves: int, work: int) -> None:
        """Go on at `progress` (0 to 1) of the schedule until `moves` or `work` is reached."""
        terms = self.terms
        self.bidder.temperature = HOT * (COLD / HOT) ** progress
        self.market.firmness = LOOSE + (terms.firmness - LOOSE) * progress**terms.lateness
        self.market.tenure = 0.0 if terms.full_cover else TENURE * progress**8
        self.step = terms.first_step * (terms.last_step / terms.first_step) ** progress
        began = self.draft.work
        work = min(work, began + MOVE * min(moves - self.moves, work))
        while self.draft.work < work:
            self.bidder.shelf.make_room()
            with cython.nogil:
                while self.draft.work < work and not self.bidder.shelf.is_full():
                    self.turn()
        self.moves = min(moves, self.moves + 1 + (self.draft.work - began) // MOVE)

    def turn(self) -> None:
        position = self.turns % len(self.growing)
        if position == 0:
            self.market.adjust(self.step)
            self.draft.work += 1 + len(self.market.users) // 3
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

    def start_from(self, owner: Ints) -> None:
        """Before the first turn, let the parts hold those of a solution."""
        for part, members in enumerate(grouped(owner, len(self.credit))):
            self.hold(part, members.astype(np.int32))

    def hold(self, part: int, members: Ints) -> None:
        self.draft.begin(part)
        for position in range(len(members)):
            if members[position] != self.draft.root:
                self.draft.add(members[position])
        self.bidder.held[part] = self.bidder.kept_slot(part, 0)
        self.bidder.adopt(part, self.bidder.held[part])
        self.bidder.claim(part, 1)

    def favour(self, eagerness: Doubles) -> None:
        """Set what weight is worth to each part."""
        self.bidder.eagerness = eagerness

    def solution(self) -> Ints:
        owner = ints(len(self.market.users), FREE)
        settle(self.bidder, owner)
        return (
            owner if self.given.candidates is None else self.given.with_every_part(owner[: self.given.size])
        )


def _with_resting_roots(problem: Problem) -> Problem:
    """Where roots may move, each part gets a node of its own, so that its shapes can lie anywhere."""
    if problem.candidates is None:
        return problem
    added = (0, len(problem.roots))
    return replace(
        problem,
        start=np.pad(problem.start, added, mode="edge"),
        weights=np.pad(problem.weights, added),
        roots=np.arange(problem.size, problem.size + len(problem.roots), dtype=np.int32),
        candidates=np.pad(problem.candidates, added),
        own_values=None if problem.own_values is None else np.pad(problem.own_values, added),
    )
