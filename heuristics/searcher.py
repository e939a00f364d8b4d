"""One team's schedule: ever longer negotiations, and between them the steps that have paid."""

import bisect
import math
from collections.abc import Callable
from dataclasses import dataclass

from biconpart.heuristics.annealing.chain import Chain
from biconpart.heuristics.budget import ROUND, Budget
from biconpart.heuristics.negotiation.schedule import Negotiations
from biconpart.heuristics.plan import SearchPlan
from biconpart.heuristics.regrowth.regrowth import Regrowth
from biconpart.heuristics.regrowth.renegotiation import Renegotiation

TURN = 0.1  # rounds
OPENING = 0.25  # rounds before any negotiation, which has no solution for most of its time
GROWTH = 3.0  # of the negotiations, from one to the next
SHORTEST_LAST = 2.5  # with room for less than this many times its length, a negotiation takes all of it
LITTLE_OF_THE_VALUE = 0.002
LITTLE_OF_THE_GAP = 0.03


@dataclass
class _Step:
    """Its share of the turns is its `floor`, and its share of all `credit` for narrowing the gap."""

    phase: str
    spend: Callable[[float], None]
    floor: float
    credit: float = 0.0
    owed: float = 0.0


class Searcher:
    """It improves the best solution of its budget's run, which other searchers may share."""

    def __init__(self, budget: Budget, plan: SearchPlan, seed: object) -> None:
        self.budget = budget
        self.run = budget.run
        self.plan = plan
        self.round = ROUND * self.run.problem.size
        self.negotiations = Negotiations(budget, plan, seed)
        self.seed = seed
        self.chain: Chain | None = None
        self.renegotiation = _Step("renegotiation", Renegotiation(budget, self.negotiations, seed).spend, 0.0)
        covering_floor = plan.floor + self.negotiations.terms.covering_floor
        self.steps = [_Step("annealing", self.cover, covering_floor, owed=1), self.renegotiation]
        if plan.regrowth:
            for settings, at_holes in ((plan.cooling, False), (plan.mending, True)):
                regrowth = Regrowth(budget, settings, seed, at_holes, plan.effort)
                self.steps.append(_Step("regrowth", regrowth.spend, plan.floor))
        self.done = 0.0  # in rounds
        self.history = [(self.done, self.run.value)]
        self.last_gain = 0.0
        self.spent = 0.0  # the share of the budget that those took
        self.length = 0.0  # of the last negotiation
        self.due = math.inf  # when the next is

    @property
    def gap(self) -> int:
        return max(self.run.bound - self.run.value, 0)

    @property
    def rounds_left(self) -> float:
        """In the budget, at its pace so far."""
        return (1 - self.budget.spent) * self.done / self.spent if self.spent else math.inf

    @property
    def has_levelled_off(self) -> bool:
        """Whether the later half of its work has gained next to nothing."""
        halfway = bisect.bisect(self.history, (self.done / 2, math.inf))
        gain = self.run.value - self.history[halfway - 1][1]
        return gain <= min(LITTLE_OF_THE_VALUE * self.run.value, LITTLE_OF_THE_GAP * self.gap)

    def spend(self, rounds: float, until: Callable[[], bool] = lambda: False) -> None:
        end = self.done + rounds
        while (spent := self.budget.spent) < 1 and self.done < end and not until():
            if length := self.next_length(min(end - self.done, self.rounds_left)):
                self.negotiate(length)
            else:
                self.take_turn()
            self.spent += self.budget.spent - spent
            if self.run.value > self.history[-1][1]:
                self.history.append((self.done, self.run.value))

    def next_length(self, rounds_left: float) -> float:
        """Of a negotiation that is due. 0 if it would be shorter than the last, and so no better."""
        terms = self.negotiations.terms
        room = terms.share * rounds_left
        if not self.plan.negotiation or room < self.length:
            return 0
        if not self.length:
            is_due = self.done > OPENING and self.done * self.gap >= terms.patience * self.run.bound
            is_the_only_one = terms.full_cover and room < SHORTEST_LAST * terms.first_length
            length = room if is_the_only_one else min(terms.first_length, room)
            return length if is_due else 0
        if self.done < self.due:
            return 0
        return room if room < SHORTEST_LAST * GROWTH * self.length else GROWTH * self.length

    def negotiate(self, length: float) -> None:
        before, share = self.run.value, self.negotiations.terms.share
        with self.run.monitor.phase("negotiation"):
            reached = self.negotiations.hold(length * self.round, share * (1 - self.budget.spent))
        merit = (self.gap + 1) / (max(self.run.bound - reached, self.gap) + 1)
        self.done = self.done + length
        self.length = length
        self.due = self.done + length * (1 / (share * merit) - 1)
        if self.plan.renegotiation and not self.negotiations.terms.full_cover:
            self.renegotiation.floor = merit
        if reached > before:  # what the steps had gained is gone with the old solution
            self.chain = None
            for step in self.steps:
                step.credit = 0.0

    def cover(self, work: float) -> None:
        """One long chain, which keeps its own solution, since its prices are for that.

        It takes one thread: room must travel all over the graph, and would not cross the border of a share.
        """
        if self.chain is None:
            self.chain = Chain(self.budget, self.run.problem, self.run.owner, self.plan.covering, self.seed)
        self.chain.search(work / self.budget.team.size)

    def take_turn(self) -> None:
        credit = sum(step.credit for step in self.steps) or 1
        trust = self.last_gain / (self.done or 1)  # while nothing gains, all get their turns
        shares = [step.floor + trust * step.credit / credit for step in self.steps]
        for step, share in zip(self.steps, shares, strict=True):
            step.owed += share / sum(shares)
        step = max(self.steps, key=lambda step: step.owed)
        gap, turn = self.gap, TURN * self.plan.effort * self.budget.team.size
        with self.run.monitor.phase(step.phase):
            step.spend(turn * self.round)
        step.owed -= 1
        self.done += turn
        if self.gap < gap:
            step.credit += math.log((gap + 1) / (self.gap + 1)) * self.done  # later gains tell more
            self.last_gain = self.done
