"""What a team does next: ever longer negotiations, and between them turns of three steps."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from biconpart.core.levelling import History
from biconpart.heuristics.annealing.chain import Chain
from biconpart.heuristics.budget import EPOCH, Budget
from biconpart.heuristics.negotiation.negotiations import Negotiations
from biconpart.heuristics.parameters import SearchParameters
from biconpart.heuristics.regrowth.regrowth import Regrowth
from biconpart.heuristics.regrowth.renegotiation import Renegotiation

SHORTEST_LAST = 2.5  # with room for less than this many times its length, a negotiation takes all of it


class State(Enum):
    OPENING = auto()  # the steps take turns from the bare roots; the wider the gap stays, the sooner it ends
    NEGOTIATING = auto()  # over the whole graph, afresh
    IMPROVING = auto()  # the steps take turns on the best solution, until the next negotiation is due


@dataclass
class _Step:
    phase: str
    spend: Callable[[float], None]
    share: float
    turns: int = 0


class Schedule:
    """It improves the best solution of its budget's run, which other teams may share. It counts in epochs."""

    def __init__(self, budget: Budget, parameters: SearchParameters, seed: object) -> None:
        self.state = State.OPENING
        self.done = 0.0
        self.negotiations = Negotiations(budget, parameters, seed)
        self._budget = budget
        self._run = budget.run
        self._parameters = parameters
        self._given = parameters.schedule
        self._seed = seed
        self._epoch = EPOCH * self._run.problem.size
        self._chain: Chain | None = None
        self._steps = [
            _Step("annealing", self._anneal, self._given.annealing),
            _Step("regrowth", Regrowth(budget, parameters, seed).spend, self._given.regrowth),
        ]
        self._history = History()
        self._spent = 0.0  # the share of the budget that `done` took
        self._length = 0.0  # of the last negotiation
        self._due = 0.0  # when the next is

    @property
    def has_levelled_off(self) -> bool:
        return self.done >= self._given.least_epochs and self._history.has_levelled_off(self._run.gap)

    def spend(self, epochs: float, until: Callable[[], bool]) -> None:
        end = self.done + epochs
        while (spent := self._budget.spent) < 1 and self.done < end and not until():
            length = self._next_length(min(end - self.done, self._epochs_left()))
            if length and self._is_negotiation_due():
                self._negotiate(length)
            else:
                self._take_turn()
            self._spent += self._budget.spent - spent
            self._history.note(self.done, self._run.value)

    def _is_negotiation_due(self) -> bool:
        if self.state is State.OPENING:
            return self.done > 0 and self.done * self._run.gap >= self._given.opening * self._run.bound
        return self.done >= self._due

    def _epochs_left(self) -> float:
        """In the budget, at the pace so far."""
        return (1 - self._budget.spent) * self.done / self._spent if self._spent else math.inf

    def _next_length(self, epochs_left: float) -> float:
        """Of the next negotiation. 0 if it would be shorter than the last, and so no better."""
        if not self._given.negotiation:
            return 0
        room = self._given.negotiation * epochs_left
        if room < self._length:
            return 0
        length = self._given.growth * self._length or self._given.first_length
        return room if room < SHORTEST_LAST * length else length

    def _negotiate(self, length: float) -> None:
        if self.state is State.OPENING:  # renegotiation needs the prices that this will find
            renegotiation = Renegotiation(self._budget, self._parameters, self.negotiations, self._seed)
            self._steps.append(_Step("renegotiation", renegotiation.spend, self._given.renegotiation))
        self.state = State.NEGOTIATING
        before, share = self._run.value, self._given.negotiation
        with self._run.monitor.phase("negotiation"):
            reached = self.negotiations.hold(length * self._epoch, share * (1 - self._budget.spent))
        if reached > before:  # the chain's prices were for a solution that is gone
            self._chain = None
        self._length = length
        self._due = self.done + length / share
        self.done += length
        self.state = State.IMPROVING
        for step in self._steps:
            step.turns = 0

    def _take_turn(self) -> None:
        """The step that is furthest behind its share. The first of all turns is annealing's."""
        steps = [step for step in self._steps if step.share] if self.done else []
        step = min(steps, key=lambda step: (step.turns + 0.5) / step.share, default=self._steps[0])
        length = self._given.turn * self._budget.team.size
        with self._run.monitor.phase(step.phase):
            step.spend(length * self._epoch)
        step.turns += 1
        self.done += length

    def _anneal(self, work: float) -> None:
        """One long chain, which keeps its own solution, since its prices are for that.

        It takes one thread: room must travel all over the graph, and would not cross the border of a share.
        """
        if self._chain is None:
            run = self._run
            self._chain = Chain(self._budget, run.problem, run.owner, self._parameters.annealing, self._seed)
        self._chain.search(work / self._budget.team.size)
