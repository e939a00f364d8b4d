"""Node prices, and the bound that they give. Roots are priced side by side, on all the run's threads."""

import time
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from biconpart.core.problem import Doubles, Ints
from biconpart.core.run import Run
from biconpart.exact.linear import whole_bound
from biconpart.exact.pricing.branch_and_cut import Pricing
from biconpart.exact.pricing.root_pricer import RootPricer

T = TypeVar("T")

STEPS_PER_SEARCH = 5
MOMENTUM = 0.85
WALKS = 4  # for each root, between steps


@dataclass(frozen=True)
class Proof:
    """`is_tight` if every root's pricing ran to its end."""

    bound: int
    is_tight: bool


class Lagrangian:
    """For any prices p ≥ 0, no solution covers more than the roots, plus the sum of p, plus each root's best
    profit: the weight of a part less its price. Prices are in typical nodes, `unit`.
    """

    def __init__(self, run: Run, domains: list[Ints], most_listed: int, threads: Executor) -> None:
        problem = run.problem
        self.run, self.unit, self._threads = run, problem.typical_weight, threads
        self.weights = np.where(problem.is_root(), 0, problem.weights / self.unit)
        self.pricers = [
            RootPricer(problem, index, domain, most_listed, run.seed)
            for index, domain in enumerate(domains)
            if len(domain) and run.seconds_left
        ]
        self.is_listed = all(pricer.is_listed for pricer in self.pricers)
        for pricer in self.pricers:
            pricer.add(np.flatnonzero(run.owner[pricer.nodes] == pricer.index).astype(np.int32))

    def estimate(self, prices: Doubles) -> float:
        """What the bound would be if the known parts were the best. It is no bound."""
        gains = self.weights - prices
        return self._amount(prices.sum() + sum(pricer.profits(gains).max() for pricer in self.pricers))

    def search(self, prices: Doubles, walks: int) -> None:
        gains = self.weights - prices
        self._for_each(lambda pricer: pricer.search(gains, walks if self.run.seconds_left else 0))

    def descend(self, prices: Doubles, rounds: int, first_step: float, last_step: float, run: Run) -> Doubles:
        """Subgradient steps with momentum. They shrink faster if the time of `run` is short."""
        direction, pace = np.zeros(len(prices)), np.sqrt(self.weights + 0.3) * ~self.run.problem.is_root()
        seconds = np.inf if run.limits.must_repeat else run.seconds_left
        for done in range(rounds):
            progress = max(done / rounds, 1 - run.seconds_left / seconds if 0 < seconds < np.inf else 0)
            if run.finished:
                break
            self.search(prices, WALKS)
            for _ in range(STEPS_PER_SEARCH):
                surplus, gains = np.full(len(prices), -1.0), self.weights - prices
                for pricer in self.pricers:
                    surplus[pricer.nodes[pricer.part(int(pricer.profits(gains).argmax()))]] += 1
                direction = MOMENTUM * direction + (1 - MOMENTUM) * surplus
                prices = np.maximum(
                    prices + first_step * (last_step / first_step) ** progress * pace * direction, 0
                )
        return prices

    def prove(self, prices: Doubles, slack: float, work: float) -> Proof:
        """Price every root exactly, to within `slack` in all, as far as `work` for each and time allow."""
        run, gains = self.run, self.weights - prices
        waiting = [pricer for pricer in self.pricers if not pricer.is_listed]
        each = slack / self.unit / max(1, len(waiting))

        def price(pricer: RootPricer) -> Pricing:
            deadline = np.inf
            if not pricer.is_listed:
                with run.lock:  # every root must get its turn, or the others' bounds are worth nothing
                    share = min(1, 1.5 * run.limits.threads / (len(waiting) + 0.5 * run.limits.threads))
                    deadline = time.monotonic() + share * (0.98 * run.seconds_left - 0.1)
                    waiting.remove(pricer)
            return pricer.prove(gains, each, work, lambda: time.monotonic() < deadline and not run.finished)

        pricings = self._for_each(price)
        terms = self._amount(prices.sum() + len(pricings) * np.abs(gains).sum())
        bound = self._amount(prices.sum() + sum(pricing.bound for pricing in pricings))
        return Proof(whole_bound(bound, terms), all(pricing.is_tight for pricing in pricings))

    def _amount(self, typical_nodes: float) -> float:
        return float(self.run.problem.root_weight + self.unit * typical_nodes)

    def _for_each(self, task: Callable[[RootPricer], T]) -> list[T]:
        in_turn = self.is_listed or self.run.limits.threads == 1
        return list(map(task, self.pricers) if in_turn else self._threads.map(task, self.pricers))
