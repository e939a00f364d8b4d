"""Lowers the bound of one node of the tree.

Cheap methods find prices, and exact pricing proves their worth.
"""

import bisect
import math
import time
from functools import cached_property

from biconpart.exact.pricing.master.lagrangian import FIRST_TURN, Lagrangian
from biconpart.exact.pricing.master.restricted_master import RestrictedMaster
from biconpart.exact.pricing.master.subgradient import Subgradient

FIRST_ROUNDS = 70  # of the first subgradient phase
LATER_ROUNDS = 22  # of any other, at the least
WORK_FOR_A_ROUND = 1e6  # long exact pricing earns a longer phase: a round for this much work of each root
TIME_FOR_A_PHASE = 0.3  # of what is left
STEP_AT_THE_ROOT = 0.08  # where a phase begins
STEP_AFTER_BRANCHING = 0.03
STEP_AFTER_CUTS = 0.015
LAST_STEP = 0.006  # where it ends
SHRINKING = 0.8  # of that, from one phase to the next
LEAST_STEP = 0.002
MISSED_SHARE = 0.03  # of the gap: prices are good enough once exact pricing finds no more than this missing
SLACK_SHARE = 0.005  # of the gap, which exact pricing may leave unproved

GAIN_FOR_MISSED_PROFIT = 1.2  # what better prices gain, for each unit that exact pricing found missing
RESTART_GROWTH = 2.5  # of the work, from a round that was given up to the next
HORIZON = 3  # a new round is judged by this many times the work so far


class NodeBounding:
    """`bound` is that of the node in hand. At the root node it is the run's too."""

    def __init__(self, lagrangian: Lagrangian) -> None:
        self.lagrangian = lagrangian
        self.subgradient = Subgradient(lagrangian)
        self._run = lagrangian.run
        self.last_step = LAST_STEP
        self.begin(self._run.bound, is_root=True)

    @cached_property
    def master(self) -> RestrictedMaster:
        return RestrictedMaster(self.lagrangian)

    @property
    def is_open(self) -> bool:
        return self.bound > self._run.value and self._run.may_go_on

    def begin(self, bound: int, is_root: bool) -> None:
        self.bound = min(bound, self._run.bound)
        self.is_root = is_root
        if not is_root:
            self._run.monitor.expected_gain = 0
        self._work = 0  # of all exact pricing in this node
        self._last_work = 0

    def by_subgradient(self) -> None:
        """Phases and exact pricing in turn, until that finds little which the phase had missed."""
        run, lagrangian = self._run, self.lagrangian
        rounds = FIRST_ROUNDS if self.is_root else LATER_ROUNDS
        first_step = STEP_AT_THE_ROOT if self.is_root else STEP_AFTER_BRANCHING
        self.last_step = LAST_STEP
        if self.is_root:
            run.monitor.expected_gain = run.bound - lagrangian.estimate
        while self.is_open:
            rounds = min(rounds, 2 * run.problem.size)
            self.subgradient.run_phase(rounds, first_step, self.last_step, run.child(TIME_FOR_A_PHASE))
            estimate = lagrangian.estimate
            if not self._could_gain(estimate):
                run.count()
                return
            self._price_exactly(SLACK_SHARE)
            missed = lagrangian.estimate - estimate
            is_proved = not any(pricer.is_open for pricer in lagrangian.pricers)
            if is_proved and missed < MISSED_SHARE * max(estimate - run.value, lagrangian.unit):
                return
            rounds = max(LATER_ROUNDS, int(lagrangian.work / len(lagrangian.pricers) / WORK_FOR_A_ROUND))
            first_step = 2 * self.last_step
            self.last_step = max(SHRINKING * self.last_step, LEAST_STEP)

    def after_new_cuts(self) -> None:
        """One phase, and one round of exact pricing."""
        self.subgradient.run_phase(
            LATER_ROUNDS, STEP_AFTER_CUTS, LAST_STEP, self._run.child(TIME_FOR_A_PHASE)
        )
        if self._could_gain(self.lagrangian.estimate):
            self._price_exactly(SLACK_SHARE)

    def by_column_generation(self, to_the_end: bool = False) -> None:
        """With exact pricing whenever that could lower the bound."""
        run, lagrangian = self._run, self.lagrangian
        while self.is_open:
            with run.monitor.phase("master LP"):
                self.master.solve(enough=run.value + 0.5)
            estimate = lagrangian.estimate
            could_gain = estimate < self.bound - 1e-6 if to_the_end else self._could_gain(estimate)
            if not could_gain:
                run.count()
                return
            self._price_exactly(0 if to_the_end else SLACK_SHARE)
            if lagrangian.estimate <= estimate + 1e-7 * lagrangian.unit:  # no column was missing
                return

    def _could_gain(self, estimate: float) -> bool:
        """With fine weights nearly every round would lower the bound a little, and branching gains more."""
        too_little = 0 if self.is_root or self.lagrangian.is_listed else (self.bound - self._run.value) // 20
        return estimate < self.bound - too_little - 1e-6

    def _price_exactly(self, slack_share: float) -> None:
        run, lagrangian = self._run, self.lagrangian
        estimate = lagrangian.estimate
        rule = _RestartRule(lagrangian, self._work, self._last_work)

        def go_on() -> bool:
            is_worthwhile = self.bound > run.value and rule.go_on()
            if self.is_root:
                run.monitor.expected_gain = run.bound - rule.expected_bound
            return is_worthwhile

        run.count()
        # Bounds are whole numbers, and one below the best value is no better than one that meets it.
        rounding_slack = 0.9 * (max(math.floor(estimate + 1e-6), run.value) + 1 - estimate)
        slack = max(rounding_slack, slack_share * (estimate - run.value))
        with run.monitor.phase("exact pricing"):
            lagrangian.price_exactly(slack, go_on, self._take_bound)
        self._work += lagrangian.work
        self._last_work = lagrangian.work

    def _take_bound(self) -> None:
        with self._run.lock:
            self.bound = min(self.bound, self.lagrangian.bound)
            if self.is_root:
                self._run.tighten(self.bound)


class _RestartRule:
    """Gives up a round of exact pricing once starting again, at better prices, seems to give more."""

    def __init__(self, lagrangian: Lagrangian, earlier_work: int, last_work: int) -> None:
        self._lagrangian = lagrangian
        self._earlier_work = earlier_work
        self._last_work = last_work
        self._first_estimate = lagrangian.estimate
        self._began = time.perf_counter()
        self.expected_bound = lagrangian.estimate  # when the time is up
        self._history: list[tuple[int, float]] = []  # the work, and how loose the bound was then

    def go_on(self) -> bool:
        lagrangian, history = self._lagrangian, self._history
        work = lagrangian.work
        looseness = lagrangian.proved - lagrangian.estimate
        history.append((work, looseness))
        work_before, looseness_before = self._at(work / 2)
        if not 0 < work_before < work:
            return True
        # The bound falls by about `pace` each time that the work grows by a factor of e.
        pace = (looseness_before - looseness) / max(math.log(work / work_before), 0.1)
        fall = pace * math.log(1 + self._work_in_time_left(work) / work)
        self.expected_bound = lagrangian.estimate + max(looseness - fall, 0)
        work_ahead = self._work_ahead(work)
        if work_ahead >= work and work < RESTART_GROWTH * self._last_work:
            return True
        if work_ahead >= work:
            lost_by_restart = min(pace * math.log(1 + work / work_ahead), looseness)
        else:  # a new round would not get as far as this one
            lost_by_restart = self._at(work_ahead)[1] - max(
                looseness - pace * math.log(1 + work_ahead / work), 0
            )
        gained_by_restart = GAIN_FOR_MISSED_PROFIT * (lagrangian.estimate - self._first_estimate)
        return gained_by_restart <= lost_by_restart

    def _at(self, work: float) -> tuple[int, float]:
        """The last entry of the history before that much work, or else the first."""
        return self._history[max(bisect.bisect(self._history, (work, math.inf)) - 1, 0)]

    def _work_ahead(self, work: int) -> float:
        run = self._lagrangian.run
        ahead = HORIZON * (self._earlier_work + work + 2 * FIRST_TURN * len(self._lagrangian.pricers))
        if run.limits.must_repeat:
            return ahead
        return min(ahead, 0.7 * self._work_in_time_left(work) + 1)

    def _work_in_time_left(self, work: int) -> float:
        seconds_left = min(self._lagrangian.run.seconds_left, 1e9)
        return work * seconds_left / (time.perf_counter() - self._began + 1e-9)
