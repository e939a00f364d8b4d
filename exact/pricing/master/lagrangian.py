"""The Lagrangian relaxation of "each node is in at most one part", which falls apart into one problem a root.

For any prices that are not negative, no solution covers more than the roots, plus the sum of the prices, plus
each root's best profit. At the best prices that equals the set-packing LP over all parts.
"""

from collections.abc import Callable, Container, Iterable
from concurrent.futures import Executor
from functools import cache, partial

import numpy as np

from biconpart.core.errors import FalseBoundError
from biconpart.core.hints import Hints
from biconpart.core.knapsack import most_value
from biconpart.core.problem import Doubles, Ints
from biconpart.core.run import Run
from biconpart.exact.linear import whole_bound
from biconpart.exact.pricing.cut_prices import NO_TRIPLES
from biconpart.exact.pricing.parameters import PricingParameters
from biconpart.exact.pricing.subproblem.pricer import Column, RootPricer, mean_value

FIRST_TURN = 2e6  # the work of a root's first turn at exact pricing
LATER_TURN = 0.5  # a later turn adds this share of its work so far
FIRST_WALKS = 30  # local search beside exact pricing shows early what the prices have missed
WORK_FOR_A_WALK = 4e5


class Lagrangian:
    """`prices` are in `unit`s of value. After those of the nodes come those of the subset-row cuts,
    `triples`.

    Roots are priced side by side, on all the run's threads. One whose domain is None, or one too many, is not
    priced: `unpriced` is all that those could add.
    """

    def __init__(
        self, run: Run, domains: Iterable[Ints | None], parameters: PricingParameters, threads: Executor
    ) -> None:
        problem = run.problem
        self.run = run
        self.parameters = parameters
        self.unit = mean_value(problem)
        self.values = np.where(problem.is_root(), 0, problem.values / self.unit)
        self.pricers: list[RootPricer] = []
        self.unpriced = 0
        self._threads = threads
        self._columns_counted = 0
        self._add_pricers(domains)
        self.is_listed = all(pricer.is_listed for pricer in self.pricers)
        self.set_triples(NO_TRIPLES)
        self._start_from(run.hints or Hints(np.maximum(problem.values, 0) / 2, [[]] * len(problem.roots)))

    @property
    def estimate(self) -> float:
        """What the bound would be if the known columns were the best. It is no bound."""
        return self._total(sum(pricer.best_profit for pricer in self.pricers))

    @property
    def proved(self) -> float:
        """The bound at the going prices, which falls while `price_exactly` works."""
        return self._total(sum(pricer.bound for pricer in self.pricers))

    @property
    def bound(self) -> int:
        """`proved` as a whole number, with a margin for rounding."""
        terms = self.unit * len(self.pricers) * (self.prices.sum() + np.maximum(self.values, 0).sum())
        return whole_bound(min(self.proved, self.run.problem.ceiling), terms)

    @property
    def work(self) -> int:
        """Of exact pricing at the going prices."""
        return sum(pricer.work for pricer in self.pricers)

    @property
    def cuts_key(self) -> tuple[bytes, int]:
        """It changes whenever the cuts that any column pays for do."""
        return self.triples.tobytes(), sum(pricer.is_exempt for pricer in self.pricers)

    def set_triples(self, triples: Ints) -> None:
        """Call `set_prices` next."""
        self.triples = triples
        for pricer in self.pricers:
            pricer.set_triples(triples)

    def rows_of(self, column: Column) -> Ints:
        """The prices that it pays: its nodes' and its cuts'."""
        is_due = (np.isin(self.triples, column.nodes).sum(axis=1) > 1) & (not column.pricer.is_exempt)
        return np.append(column.nodes, len(self.values) + np.flatnonzero(is_due))

    def set_prices(self, prices: Doubles, walks: int = 0, sampled: Container[RootPricer] = ()) -> None:
        """Heuristic pricing follows: so many `walks` for each root, and a longer search for the `sampled`."""
        if not (np.isfinite(prices) & (prices >= 0)).all():
            raise FalseBoundError("a price is negative or not finite, and so gives no bound")
        self.prices = prices

        def price_heuristically(pricer: RootPricer) -> None:
            pricer.set_prices(prices)
            if self.run.seconds_left:
                pricer.search(walks)
            if pricer in sampled and self.run.seconds_left:
                pricer.sample(lambda: not self.run.finished)

        self._for_each(price_heuristically, self.pricers, is_long=walks > 0)

    def price_exactly(self, slack: float, go_on: Callable[[], bool], report: Callable[[], None]) -> None:
        """Every root, to within `slack` in all, in turns while `go_on`. `report` is called often."""
        slack_of_each = slack / self.unit / max(1, sum(not pricer.is_listed for pricer in self.pricers))

        def may_work() -> bool:
            report()
            return not self.run.finished

        def begin(pricer: RootPricer) -> None:
            if self.run.seconds_left:
                pricer.search(min(FIRST_WALKS, pricer.graph.size // 10))
                pricer.begin_proof(slack_of_each)

        def take_turn(pricer: RootPricer) -> None:
            work = FIRST_TURN + LATER_TURN * pricer.work
            pricer.search(int(work / WORK_FOR_A_WALK))
            pricer.prove(work, may_work)

        self._for_each(begin, self.pricers)
        while may_work() and (waiting := [pricer for pricer in self.pricers if pricer.is_open]) and go_on():
            self._name_the_loosest(waiting)
            waiting.sort(key=lambda pricer: -_expected_gain(pricer))
            self._for_each(take_turn, waiting[: max(len(waiting) // 2, 4 * self.run.limits.threads)])
        self.run.monitor.open_roots = ()

    def _add_pricers(self, domains: Iterable[Ints | None]) -> None:
        run, problem = self.run, self.run.problem
        most_within = cache(partial(most_value, problem.values, problem.weights))
        entries = 0
        for index, domain in enumerate(domains):
            entries += 0 if domain is None else len(domain)
            if domain is None or entries > self.parameters.most_entries or not run.seconds_left:
                room = int(problem.limits[index] - problem.weights[problem.roots[index]])
                self.unpriced += room if problem.own_values is None else most_within(room)
            elif (problem.values[domain] > 0).any():
                self.pricers.append(RootPricer(problem, index, domain, self.parameters, run.seed))

    def _start_from(self, hints: Hints) -> None:
        """Hints are not trusted. Their prices are brought into range, and the pools keep only valid parts."""
        highest = self.values.clip(0).sum() + 1
        prices = np.nan_to_num(hints.prices / self.unit).clip(0, highest)
        self.set_prices(np.where(self.run.problem.is_root(), 0, prices))
        for pricer in self.pricers:
            pricer.add(np.flatnonzero(self.run.owner == pricer.index).astype(np.int32))
            for shape in hints.shapes[pricer.index]:
                pricer.add(shape)

    def _name_the_loosest(self, waiting: list[RootPricer]) -> None:
        loosest = sorted(waiting, key=lambda pricer: pricer.best_profit - pricer.bound)
        self.run.monitor.open_roots = tuple(self.run.whole_parts[pricer.index] for pricer in loosest)

    def _total(self, profits: float) -> float:
        return float(self.run.problem.root_value + self.unpriced + self.unit * (self.prices.sum() + profits))

    def _for_each(
        self, task: Callable[[RootPricer], None], pricers: list[RootPricer], is_long: bool = True
    ) -> None:
        waiting = iter(pricers)

        def take_tasks(thread: int) -> None:
            for pricer in waiting:
                task(pricer)

        if self.is_listed or self.run.limits.threads == 1 or not is_long:
            take_tasks(0)
        else:
            list(self._threads.map(take_tasks, range(self.run.limits.threads)))
        generated = sum(pricer.columns_generated for pricer in self.pricers)
        self.run.monitor.add("columns", generated - self._columns_counted)
        self._columns_counted = generated


def _expected_gain(pricer: RootPricer) -> float:
    """A root's bound falls by about the same each time that its work doubles, and by more if it is loose."""
    return max(pricer.bound - pricer.best_profit, 0) ** 0.5 / (FIRST_TURN + pricer.work)
