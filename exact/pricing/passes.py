"""Lowers the bound of one subproblem: descents find prices, and exact passes prove what they are worth."""

import math
import time
from collections import deque
from functools import cached_property

from biconpart.exact.pricing.lagrangian import FIRST_TURN, Lagrangian
from biconpart.exact.pricing.master import Master

FIRST_ROUNDS, LATER_ROUNDS = 70, 22  # of a descent, at the least
FIRST_STEP, BRANCH_STEP, CUT_STEP = 0.08, 0.03, 0.015  # where each kind of descent begins
LAST_STEP, SHRINKING, LEAST_STEP = 0.006, 0.8, 0.002  # where it ends, and how that falls from one to the next
WORK_FOR_A_ROUND = 1e6  # a long pass earns a longer descent: a round for this many arcs of each root
CURE = 1.2  # what better prices gain, over the profit that a pass has found missing; it finds only some
GROWTH = 2.5  # of the work, from a pass that was given up to the next
HORIZON = 3  # a new pass is judged by this many times the work so far
LITTLE, SLACK = 0.03, 0.005  # of the gap: what a pass may find missing at the last, and leave unproved


class Passes:
    """`bound` is that of the subproblem in hand. At the top it is the run's too."""

    def __init__(self, lagrangian: Lagrangian) -> None:
        self.lagrangian, self.run = lagrangian, lagrangian.run
        self.bound, self.at_top = self.run.bound, True
        self.step = LAST_STEP
        self._work = self._last_work = 0.0  # of all passes in this subproblem, and of the last

    @cached_property
    def master(self) -> Master:
        return Master(self.lagrangian)

    @property
    def is_open(self) -> bool:
        return self.bound > self.run.value and self.run.may_go_on

    def begin(self, bound: int, at_top: bool) -> None:
        self.bound, self.at_top, self._work = min(bound, self.run.bound), at_top, 0
        self._last_work = 0

    def approach(self) -> None:
        """Descents and passes in turn, until a pass finds little that the descent had missed."""
        run, lagrangian = self.run, self.lagrangian
        rounds, step = (FIRST_ROUNDS, FIRST_STEP) if self.at_top else (LATER_ROUNDS, BRANCH_STEP)
        self.step = LAST_STEP
        while self.is_open:
            lagrangian.descend(min(rounds, 2 * run.problem.size), step, self.step, run.child(0.3))
            estimate = lagrangian.estimate
            if not self._could_gain(estimate):
                run.count()
                return
            self._pass(SLACK)
            little = LITTLE * max(estimate - run.value, lagrangian.unit)
            if lagrangian.estimate - estimate < little and not any(
                pricer.is_open for pricer in lagrangian.pricers
            ):
                return
            rounds = max(
                LATER_ROUNDS, int(lagrangian.proof_work / len(lagrangian.pricers) / WORK_FOR_A_ROUND)
            )
            step = 2 * self.step
            self.step = max(SHRINKING * self.step, LEAST_STEP)

    def adapt(self) -> None:
        """One descent and one pass, after a small change such as new cuts."""
        self.lagrangian.descend(LATER_ROUNDS, CUT_STEP, LAST_STEP, self.run.child(0.3))
        if self._could_gain(self.lagrangian.estimate):
            self._pass(SLACK)

    def converge(self, to_the_end: bool = False) -> None:
        """Column generation, with an exact pass whenever that could lower the bound."""
        lagrangian = self.lagrangian
        while self.is_open:
            self.master.solve(1_000, enough=self.run.value + 0.5)
            estimate = lagrangian.estimate
            if not (estimate < self.bound - 1e-6 if to_the_end else self._could_gain(estimate)):
                self.run.count()
                return
            self._pass(0 if to_the_end else SLACK)
            if lagrangian.estimate <= estimate + 1e-7 * lagrangian.unit:  # no part was missing
                return

    def _could_gain(self, estimate: float) -> bool:
        """With fine weights nearly every pass would lower the bound a little, and branching gains more."""
        too_little = 0 if self.at_top or self.lagrangian.is_listed else (self.bound - self.run.value) // 20
        return estimate < self.bound - too_little - 1e-6

    def _pass(self, slack_share: float) -> None:
        """Price exactly, until starting again at better prices seems to give more."""
        run, lagrangian = self.run, self.lagrangian
        estimate, began = lagrangian.estimate, time.perf_counter()
        history: deque[tuple[int, float]] = deque()  # the work, and how loose the bound was then

        def go_on() -> bool:
            work, loose = lagrangian.proof_work, lagrangian.proved - lagrangian.estimate
            history.append((work, loose))
            while len(history) > 2 and 2 * history[1][0] <= work:
                history.popleft()
            if self.bound <= run.value or len(history) < 2 or not history[0][0]:
                return self.bound > run.value
            # The bound falls by about `pace` each time that the work grows by a factor of e.
            pace = (history[0][1] - loose) / max(math.log(work / history[0][0]), 0.1)
            ahead = HORIZON * (self._work + work + 2 * FIRST_TURN * len(lagrangian.pricers))
            if not run.limits.must_repeat:
                ahead = min(ahead, 0.7 * run.seconds_left * work / (time.perf_counter() - began + 1e-9) + 1)
            forgone = min(pace * math.log(1 + work / ahead), loose)
            return (
                ahead < work
                or work < GROWTH * self._last_work
                or CURE * (lagrangian.estimate - estimate) <= forgone
            )

        def report() -> None:
            with run.lock:
                self.bound = min(self.bound, lagrangian.bound)
                if self.at_top:
                    run.tighten(self.bound)

        run.count()
        # Bounds are whole numbers, and one below the best value is no better than one that meets it.
        slack = 0.9 * (max(math.floor(estimate + 1e-6), run.value) + 1 - estimate)
        lagrangian.prove(max(slack, slack_share * (estimate - run.value)), go_on, report)
        self._work, self._last_work = self._work + lagrangian.proof_work, lagrangian.proof_work
