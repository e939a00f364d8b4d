"""The `anneal` method: ever longer negotiations, and between them the steps that have paid."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from biconpart.core.hints import Hints
from biconpart.core.run import Run
from biconpart.heuristics.annealing.chain import Covering
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.negotiation.schedule import Negotiations
from biconpart.heuristics.plan import SearchPlan
from biconpart.heuristics.regrowth.regrowth import Regrowth
from biconpart.heuristics.regrowth.renegotiation import Renegotiation

ROUND = 10_000  # arcs for each node: 0.1 to 0.2 ms a node
TURN = 0.1  # rounds
OPENING = 0.25  # rounds before any negotiation, which has no solution for most of its time
GROWTH = 3.0  # of the negotiations, from one to the next
NODES_OVER_ALL_THREADS = 2_000_000  # each thread holds the whole graph, so huge graphs get fewer threads


def anneal(run: Run, plan: SearchPlan, rounds: float = math.inf) -> None:
    Search(run, plan).spend(rounds)


class Search:
    """It can pause, and then goes on with all that it has learnt."""

    def __init__(self, run: Run, plan: SearchPlan) -> None:
        self._budget = Budget(run)
        self._plan = plan.fitted_to(run.problem)
        threads = min(run.limits.threads, max(1, NODES_OVER_ALL_THREADS // run.problem.size))
        self._seeds = [(run.seed, run.iterations, thread) for thread in range(threads)]
        self._searchers: dict[object, _Searcher] = {}

    def spend(self, rounds: float = math.inf) -> None:
        """Search until the run ends, or until each thread has done about `rounds` more rounds."""
        with ThreadPoolExecutor(len(self._seeds)) as pool:
            others = [pool.submit(self._spend, seed, rounds) for seed in self._seeds[1:]]
            self._spend(self._seeds[0], rounds)
            for other in others:
                other.result()

    def hints(self) -> Hints | None:
        """What the first thread's negotiations have taught."""
        searcher = self._searchers.get(self._seeds[0])
        return searcher.negotiations.hints() if searcher else None

    def _spend(self, seed: object, rounds: float) -> None:
        if self._budget.spent < 1:
            if seed not in self._searchers:
                self._searchers[seed] = _Searcher(self._budget, self._plan, seed)
            self._searchers[seed].spend(rounds)


@dataclass
class _Step:
    """Its share of the turns is its `floor`, and its share of all `credit` for narrowing the gap."""

    phase: str
    spend: Callable[[float], None]
    floor: float
    credit: float = 0.0
    owed: float = 0.0


class _Searcher:
    """One thread's search. All share the run's best solution."""

    def __init__(self, budget: Budget, plan: SearchPlan, seed: object) -> None:
        self.budget = budget
        self.run = budget.run
        self.plan = plan
        self.round = ROUND * self.run.problem.size
        self.negotiations = Negotiations(budget, plan, seed)
        self.covering = Covering(budget, plan.covering, seed)
        self.renegotiation = _Step("renegotiation", Renegotiation(budget, self.negotiations, seed).spend, 0.0)
        self.steps = [_Step("annealing", self.covering.spend, plan.floor, owed=1), self.renegotiation]
        if plan.regrowth:
            for settings, at_holes in ((plan.cooling, False), (plan.mending, True)):
                regrowth = Regrowth(budget, settings, seed, at_holes, plan.effort)
                self.steps.append(_Step("regrowth", regrowth.spend, plan.floor))
        self.done = 0.0  # in rounds
        self.last_gain = 0.0
        self.spent = 0.0  # the share of the budget that those took
        self.length = 0.0  # of the last negotiation
        self.due = math.inf  # when the next is

    @property
    def gap(self) -> int:
        return max(self.run.bound - self.run.value, 0)

    def spend(self, rounds: float) -> None:
        end = self.done + rounds
        while (spent := self.budget.spent) < 1 and self.done < end:
            left = min(end - self.done, (1 - spent) * self.done / self.spent if self.spent else math.inf)
            if length := self.next_length(left):
                self.negotiate(length)
            else:
                self.take_turn()
            self.spent += self.budget.spent - spent

    def next_length(self, rounds_left: float) -> float:
        """Of a negotiation that is due. 0 if it would be shorter than the last, and so no better."""
        terms = self.negotiations.terms
        room = terms.share * rounds_left
        if not self.plan.negotiation or room < self.length:
            return 0
        if not self.length:
            is_due = self.done > OPENING and self.done * self.gap >= terms.patience * self.run.bound
            return min(terms.first_length, room) if is_due else 0
        if self.done < self.due:
            return 0
        # One that would leave too little for a longer one takes all the room.
        return room if room < 2.5 * GROWTH * self.length else GROWTH * self.length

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
            self.covering.start_again()
            for step in self.steps:
                step.credit = 0.0

    def take_turn(self) -> None:
        credit = sum(step.credit for step in self.steps) or 1
        trust = self.last_gain / (self.done or 1)  # while nothing gains, all get their turns
        shares = [step.floor + trust * step.credit / credit for step in self.steps]
        for step, share in zip(self.steps, shares, strict=True):
            step.owed += share / sum(shares)
        step = max(self.steps, key=lambda step: step.owed)
        gap, turn = self.gap, TURN * self.plan.effort
        with self.run.monitor.phase(step.phase):
            step.spend(turn * self.round)
        step.owed -= 1
        self.done += turn
        if self.gap < gap:
            step.credit += math.log((gap + 1) / (self.gap + 1)) * self.done  # later gains tell more
            self.last_gain = self.done
