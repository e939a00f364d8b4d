"""The subgradient phase: steps over the known columns, with heuristic pricing between them.

Heuristic pricing misses parts, so this only estimates the bound. It finds good prices far sooner than an LP.
"""

import math

import numpy as np

from biconpart.core.problem import FREE, Doubles, Ints
from biconpart.core.run import Run
from biconpart.exact.pricing.cut_prices import CutPrices
from biconpart.exact.pricing.master.lagrangian import Lagrangian
from biconpart.exact.pricing.master.smoothed_steps import SmoothedSteps
from biconpart.exact.pricing.subproblem.pricer import Column, Support

STEPS = 10  # in one round
WALKS = 2  # in one round, for each root
SAMPLINGS = 6  # in one phase, for each root
AVERAGED_FROM = 0.5  # the progress from which a phase's prices count towards its result
SOFTNESS = 3.0  # of the maximum, in step lengths
NEAR = 1.5  # columns further below the best profit than this, and ten steps, take no part in a round
LEAST_SHARE = 0.005


class Subgradient:
    def __init__(self, lagrangian: Lagrangian) -> None:
        self._lagrangian = lagrangian
        self._triples: Ints | None = None

    def run_phase(self, rounds: int, first_step: float, last_step: float, run: Run) -> None:
        """It leaves the Lagrangian at the mean of its later prices. Steps shrink faster if time is short."""
        lagrangian = self._lagrangian
        seconds = math.inf if run.limits.must_repeat else run.seconds_left
        spacing = math.ceil(rounds / SAMPLINGS)
        mean = lagrangian.prices
        averaged = 0
        with run.monitor.phase("subgradient"):
            for done in range(rounds):
                time_spent = 1 - run.seconds_left / seconds if 0 < seconds < math.inf else 0
                progress = max(done / rounds, time_spent)
                if run.finished:
                    break
                prices = self.step(STEPS, first_step * (last_step / first_step) ** progress)
                lagrangian.set_prices(prices, WALKS, sampled=lagrangian.pricers[done % spacing :: spacing])
                if progress > AVERAGED_FROM:
                    averaged += 1
                    mean = mean + (prices - mean) / averaged
            if averaged:
                lagrangian.set_prices(np.maximum(mean, 0), WALKS)

    def step(self, steps: int, length: float) -> Doubles:
        """The prices after so many steps. The Lagrangian keeps its own."""
        pricers = self._lagrangian.pricers
        self._follow_the_cuts()
        near_best = [pricer.parts(pricer.best_profit - NEAR - 10 * length) for pricer in pricers]
        self._nodes = np.concatenate([nodes for nodes, _, _ in near_best])
        sizes = np.concatenate([sizes for _, sizes, _ in near_best])
        self._first_node = np.append(0, np.cumsum(sizes)).astype(np.int32)
        self._first_column = np.cumsum([0, *(len(sizes) for _, sizes, _ in near_best)], dtype=np.int32)
        payers = np.array([FREE if pricer.is_exempt else pricer.nodes[0] for pricer in pricers], np.int32)
        roots = np.repeat(payers, np.diff(self._first_column))
        rows, first_row = self._cuts.appended(roots, self._nodes, self._first_node)
        self._steps.set_columns(rows, first_row, self._first_column)
        prices = self._lagrangian.prices.copy()
        self._steps.advance(prices, steps, length, SOFTNESS * length)
        return prices

    def support(self, length: float) -> Support:
        """Nearly an LP solution: the mean demand of the roots, as the prices sway about where they are."""
        self.step(10 * STEPS, length)
        shares = np.asarray(self._steps.shares) / (10 * STEPS)
        support = []
        for number in np.flatnonzero(shares > LEAST_SHARE):
            pricer = self._lagrangian.pricers[np.searchsorted(self._first_column, number, "right") - 1]
            nodes = self._nodes[self._first_node[number] : self._first_node[number + 1]]
            support.append((Column(pricer, np.append(pricer.nodes[0], nodes)), shares[number]))
        return support

    def _follow_the_cuts(self) -> None:
        lagrangian = self._lagrangian
        if self._triples is lagrangian.triples:
            return
        self._triples = lagrangian.triples
        problem = lagrangian.run.problem
        cuts = len(self._triples)
        self._cuts = CutPrices(self._triples, problem.size, np.zeros(cuts))
        pace = np.sqrt(np.maximum(lagrangian.values, 0) + 0.3) * ~problem.is_root()
        self._steps = SmoothedSteps(np.pad(lagrangian.values, (0, cuts)), np.append(pace, np.ones(cuts)))
